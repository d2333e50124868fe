//! What a diagram consists of: branches, their ends, and special points.

use super::{Branching, Cascade, Hopf, criticality};
use crate::dynamics::cycles::Summary;
use crate::numerics::Number;
use crate::numerics::continuation::{self, Metric};
use crate::warning::{Cause, Subject, Warning, Warnings};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Fold,
    BranchPoint,
    Hopf,
    CycleFold,
    CycleBranchPoint,
    PeriodDoubling,
    Torus,
    Homoclinic,
    Snic,
}

impl Kind {
    pub const ALL: [Self; 9] = {
        use Kind::*;
        [Fold, BranchPoint, Hopf, CycleFold, CycleBranchPoint, PeriodDoubling, Torus, Homoclinic, Snic]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::BranchPoint => "branch-point",
            Self::Hopf => "hopf",
            Self::CycleFold => "cycle-fold",
            Self::CycleBranchPoint => "cycle-branch-point",
            Self::PeriodDoubling => "period-doubling",
            Self::Torus => "torus",
            Self::Homoclinic => "homoclinic",
            Self::Snic => "snic",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub kind: Kind,
    pub parameter: Number,
    /// The equilibrium; the saddle of a loop; or the cycle's point with the largest first variable.
    pub state: Vec<Number>,
    pub hopf: Option<Hopf>,
    /// Of a branch point of equilibria.
    pub branching: Option<Branching>,
    /// For a loop, the last cycle before it.
    pub cycle: Option<Summary>,
    /// The loop passes several saddles.
    pub heteroclinic: bool,
    /// False for a fold at a corner of the equations.
    pub is_smooth: bool,
    /// Of a period doubling or a torus, if it is settled: whether what is born attracts within the centre manifold.
    pub is_supercritical: Option<bool>,
    /// Its cubic coefficient could be computed.
    pub(super) has_coefficient: bool,
    /// How often the cycle that bifurcates has doubled.
    pub doublings: usize,
    /// Of a torus: that of the critical multiplier, from 0 to π.
    pub angle: Option<f64>,
}

impl Point {
    pub(super) fn new(kind: Kind, parameter: Number, state: Vec<Number>) -> Self {
        Self {
            kind,
            parameter,
            state,
            hopf: None,
            branching: None,
            cycle: None,
            heteroclinic: false,
            is_smooth: true,
            is_supercritical: None,
            has_coefficient: false,
            doublings: 0,
            angle: None,
        }
    }

    pub(super) fn of_cycle(kind: Kind, parameter: Number, cycle: Summary) -> Self {
        Self { cycle: Some(cycle.clone()), ..Self::new(kind, parameter, cycle.crest) }
    }

    /// Of a Hopf point, a period doubling or a torus. The inner answer is None at a degenerate one.
    pub fn supercriticality(&self) -> Option<Option<bool>> {
        let of_cycle =
            matches!(self.kind, Kind::PeriodDoubling | Kind::Torus).then_some(self.is_supercritical);
        self.hopf.as_ref().map(Hopf::is_supercritical).or(of_cycle)
    }

    pub fn criticality(&self) -> Option<&'static str> {
        let is_computed = self.hopf.is_some() || self.has_coefficient;
        self.supercriticality().map(|own| if is_computed { criticality(own) } else { "undetermined" })
    }

    /// Whether the cycle that bifurcates is stable on one side.
    pub fn bounds_an_attractor(&self) -> bool {
        /// More than the error of a critical multiplier's logarithm.
        const SLACK: f64 = 1e-3;
        self.cycle.as_ref().is_some_and(|cycle| cycle.multipliers.iter().all(|m| m.log_modulus < SLACK))
    }

    /// The frequency of a Hopf point, or the angle of a torus.
    pub(super) fn rotation(&self) -> Option<f64> {
        self.hopf.as_ref().map(|hopf| hopf.frequency).or(self.angle)
    }

    /// The state, then the parameter.
    pub fn place(&self) -> Vec<f64> {
        self.state.iter().chain([&self.parameter]).map(|x| x.value).collect()
    }
}

/// Why a branch goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Range,
    Box,
    Closed,
    At(Kind),
    /// The cycle shrinks to an equilibrium outside the box, or sinks into a coordinate plane.
    Vanishes,
    PeriodLimit,
    Stalled,
    WorkLimit,
}

impl End {
    pub fn name(self) -> &'static str {
        match self {
            Self::Range => "range",
            Self::Box => "box",
            Self::Closed => "closed",
            Self::At(kind) => kind.name(),
            Self::Vanishes => "vanishes",
            Self::PeriodLimit => "period-limit",
            Self::Stalled => "stalled",
            Self::WorkLimit => "work-limit",
        }
    }

    /// For a branch whose unknowns are `n` variables, then parameters.
    pub fn of_branch(end: continuation::End, n: usize) -> Self {
        match end {
            continuation::End::Face(index) if index >= n => Self::Range,
            continuation::End::Face(_) => Self::Box,
            continuation::End::Closed => Self::Closed,
            continuation::End::Stalled => Self::Stalled,
            continuation::End::WorkLimit => Self::WorkLimit,
        }
    }

    /// Why the branch stops before its natural end, if it does.
    pub fn fault(self) -> Option<Cause> {
        match self {
            Self::PeriodLimit => Some(Cause::PeriodLimit),
            Self::Stalled => Some(Cause::Stalled),
            Self::WorkLimit => Some(Cause::WorkLimit),
            _ => None,
        }
    }
}

/// A point of a branch. Where the stability changes, the point of change has none.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub parameter: f64,
    pub state: Vec<f64>,
    pub stable: Option<bool>,
    pub cycle: Option<Summary>,
}

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub of_cycles: bool,
    /// How often its cycles have doubled.
    pub doublings: usize,
    pub samples: Vec<Sample>,
    pub ends: [End; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Diagram {
    /// In the order of the parameter.
    pub points: Vec<Point>,
    pub branches: Vec<Branch>,
    /// Of a map.
    pub cascades: Vec<Cascade>,
    /// What failed or may have been missed.
    pub warnings: Warnings,
}

impl Diagram {
    /// A warning that points of this kind may be missing. Cycles are followed from the equilibria, and not the other way.
    pub fn doubt_about(&self, kind: Kind) -> Option<&Warning> {
        let is_about_cycles = |warning: &Warning| warning.subject == Some(Subject::Cycles);
        self.warnings
            .iter()
            .find(|warning| !warning.is_routine() && (kind > Kind::Hopf || !is_about_cycles(warning)))
    }

    /// Adds a point, unless it is there already; of two the more precise stays. Returns its index.
    pub(super) fn add_point(&mut self, new: Point, metric: &Metric) -> usize {
        let units = metric.units(&new.place());
        let is_same = |old: &Point| {
            let is_near = |a: &Number, b: &Number, slack: f64| {
                (a.value - b.value).abs() <= slack + 4.0 * (a.error() + b.error())
            };
            // A cycle's crest is ambiguous if it has two, and its extremes are not.
            let has_its_place = match (&old.cycle, &new.cycle) {
                (Some(own), Some(other)) if new.kind < Kind::Homoclinic => own.matches(other, 1e-3),
                _ => old.state.iter().zip(&new.state).zip(&units).all(|((a, b), unit)| {
                    is_near(a, b, unit * if new.cycle.is_some() { 1e-4 } else { 1e-9 })
                }),
            };
            // Two pairs may cross at once.
            let has_its_mode = match (old.rotation(), new.rotation()) {
                (Some(own), Some(other)) => (own - other).abs() < 1e-4 * own,
                _ => true,
            };
            old.kind == new.kind
                && is_near(&old.parameter, &new.parameter, 1e-9 * units[new.state.len()])
                && has_its_place
                && has_its_mode
        };
        let Some(index) = self.points.iter().position(is_same) else {
            self.points.push(new);
            return self.points.len() - 1;
        };
        if self.points[index].parameter.error() > new.parameter.error() {
            self.points[index] = new;
        }
        index
    }

    /// Whether a stable equilibrium or cycle reaches this point.
    pub fn is_on_an_attractor(&self, point: &Point) -> bool {
        let place = point.place();
        let is_at = |own: &Sample| {
            own.parameter == point.parameter.value && own.state[..] == place[..own.state.len()]
        };
        let is_beside = |[a, b]: &[Sample; 2]| {
            (is_at(a) && b.stable == Some(true)) || (is_at(b) && a.stable == Some(true))
        };
        point.bounds_an_attractor()
            || self
                .branches
                .iter()
                .any(|branch| !branch.of_cycles && branch.samples.array_windows().any(is_beside))
    }

    /// The stable cycles at this value of the parameter, each by a sample next to it. None close to a bifurcation.
    pub fn stable_cycles_at(&self, value: f64) -> Option<Vec<&Sample>> {
        let mut found = Vec::new();
        for branch in self.branches.iter().filter(|branch| branch.of_cycles) {
            for pair in branch
                .samples
                .windows(2)
                .filter(|pair| (pair[0].parameter < value) != (pair[1].parameter < value))
            {
                found.extend(pair[0].stable.or(pair[1].stable)?.then_some(&pair[0]));
            }
        }
        Some(found)
    }
}

impl Branch {
    /// Runs of samples with one stability, each sharing its last sample with the next.
    pub fn stretches(&self) -> Vec<(Option<bool>, &[Sample])> {
        let of_segment = |i: usize| self.samples[i + 1].stable.or(self.samples[i].stable);
        let (mut stretches, mut start) = (Vec::new(), 0);
        for end in 1..self.samples.len() {
            // A lone segment between two special points is too short to have a look of its own.
            let next = (end + 1 < self.samples.len()).then(|| of_segment(end));
            let is_blip = next == Some(None)
                && (end + 2..self.samples.len().min(end + 5)).any(|i| self.samples[i].stable.is_some());
            if next != Some(of_segment(start)) && !is_blip {
                stretches.push((of_segment(start), &self.samples[start..=end]));
                start = end;
            }
        }
        stretches
    }
}
