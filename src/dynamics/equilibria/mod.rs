//! All equilibria in a box, with their eigenvalues and types.

mod blow_up;
mod sectors;
#[cfg(test)]
mod tests;

use std::cmp::Ordering::{self, Greater, Less};

use crate::expr::{Arithmetic, Expr, jacobian};
use crate::model::System;
use crate::numerics::eigen::{self, Eigenvalue};
use crate::numerics::linear::{Complex, eigenvector, largest};
use crate::numerics::zeros::{Cell, Problem, Zero};
use crate::numerics::{Interval, Number};
pub(crate) use blow_up::Unsettled;
pub(crate) use sectors::{SectorKind, Shape, inward_angles};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    StableNode,
    StableFocus,
    UnstableNode,
    UnstableFocus,
    Saddle,
    SaddleFocus,
    /// All eigenvalues are imaginary and none is zero. The nonlinear terms decide the stability.
    Center,
    /// With one variable: attracts from one side and repels to the other.
    SemiStable {
        from_below: bool,
    },
    /// This and the next four are planar, with an eigenvalue of zero. Their sectors tell them apart.
    SaddleNode,
    Cusp,
    DegenerateSaddle,
    DegenerateNode,
    Degenerate,
    /// An eigenvalue's real part cannot be told from zero, and nothing else settles the kind.
    NonHyperbolic,
    /// The Jacobian does not exist.
    NonSmooth,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::StableNode => "stable-node",
            Self::StableFocus => "stable-focus",
            Self::UnstableNode => "unstable-node",
            Self::UnstableFocus => "unstable-focus",
            Self::Saddle => "saddle",
            Self::SaddleFocus => "saddle-focus",
            Self::Center => "center",
            Self::SemiStable { .. } => "semi-stable",
            Self::SaddleNode => "saddle-node",
            Self::Cusp => "cusp",
            Self::DegenerateSaddle => "degenerate-saddle",
            Self::DegenerateNode => "degenerate-node",
            Self::Degenerate => "degenerate",
            Self::NonHyperbolic => "non-hyperbolic",
            Self::NonSmooth => "non-smooth",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Equilibrium {
    pub state: Vec<Number>,
    /// See [`Zero::exists`].
    pub exists: bool,
    /// By falling growth; empty where the Jacobian does not exist.
    pub eigenvalues: Vec<Eigenvalue>,
    pub kind: Kind,
    /// Whether it is asymptotically stable (true) or unstable (false), if that is settled.
    pub stable: Option<bool>,
    /// The kind and stability rest on proved bounds.
    pub kind_proved: bool,
    /// In the plane, where an eigenvalue is zero.
    pub shape: Option<Result<Shape, Unsettled>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Equilibria {
    pub found: Vec<Equilibrium>,
    /// Parts of the box that may hold more.
    pub unresolved: Vec<Cell>,
    /// See [`Problem::gap`].
    pub gap: Option<Cell>,
}

impl Equilibrium {
    pub fn is_hyperbolic(&self, is_map: bool) -> bool {
        !self.eigenvalues.is_empty() && self.eigenvalues.iter().all(|e| !growth(is_map, e).contains(0.0))
    }

    /// A planar node whose eigenvalues may just as well be complex.
    pub fn may_be_a_focus(&self) -> bool {
        !self.kind_proved && self.eigenvalues.len() == 2 && may_rotate(self.kind, &self.eigenvalues)
    }

    /// Every planar cycle surrounds an equilibrium of positive index.
    pub fn may_lie_in_a_cycle(&self) -> bool {
        !matches!(self.kind, Kind::Saddle | Kind::SaddleNode | Kind::Cusp | Kind::DegenerateSaddle)
    }

    /// The first two coordinates.
    pub fn place(&self) -> [f64; 2] {
        [self.state[0].value, self.state[1].value]
    }

    /// Whether an open set of the orbits that lie at these angles from it reach it in this direction of time.
    pub fn captures(&self, angles: [f64; 2], direction: f64) -> bool {
        match &self.shape {
            Some(Ok(shape)) => shape.sectors_within(angles).any(|kind| kind.captures(direction)),
            _ => {
                !self.eigenvalues.is_empty()
                    && self.eigenvalues.iter().all(|e| (e.re * Interval::point(direction)).high < 0.0)
            }
        }
    }

    /// Whether the orbit through a state close by reaches it in this direction of time.
    pub fn takes_in(&self, state: &[f64], direction: f64) -> bool {
        let angle = libm::atan2(state[1] - self.state[1].value, state[0] - self.state[0].value);
        self.captures([angle - 0.02, angle + 0.02], direction)
    }

    /// Whether all the orbits nearby that lie at these angles end at it.
    pub fn is_stable_within(&self, angles: [f64; 2]) -> bool {
        match &self.shape {
            Some(Ok(shape)) => shape.sectors_within(angles).all(|kind| kind == SectorKind::Attracting),
            _ => self.stable == Some(true),
        }
    }

    /// In the plane: a start on each separatrix, with the direction of time that leads away along it. Those of a saddle
    /// lie a millionth of `sizes` away.
    pub fn separatrices(&self, system: &System, sizes: &[f64]) -> Vec<(Vec<f64>, f64)> {
        let (at, mut starts) = (self.values(), Vec::new());
        if let Some(Ok(shape)) = &self.shape {
            return shape
                .departures(sizes)
                .map(|(offset, direction)| (vec![at[0] + offset[0], at[1] + offset[1]], direction))
                .collect();
        }
        if self.kind != Kind::Saddle || at.len() != 2 {
            return starts;
        }
        let matrix = system
            .numbers
            .tape(&jacobian(&system.rates, &system.variables), &system.variables)
            .run(&at)
            .to_vec();
        for (eigenvalue, direction) in self.eigenvalues.iter().zip([1.0, -1.0]) {
            let Some(vector) = eigenvector(&matrix, Complex::new(eigenvalue.re.middle(), 0.0)) else {
                continue;
            };
            let shares = [0, 1].map(|i| vector[i].re / sizes[i]);
            // A separatrix along an invariant axis must not be pushed off it by rounding.
            let offset = |i: usize| {
                if shares[i].abs() < 1e-12 * largest(&shares) {
                    0.0
                } else {
                    1e-6 * vector[i].re / largest(&shares)
                }
            };
            starts.extend(
                [1.0, -1.0].map(|side| ((0..2).map(|i| at[i] + side * offset(i)).collect(), direction)),
            );
        }
        starts
    }

    /// For a message.
    pub fn rough_place(&self) -> String {
        let short = |x: &Number| format!("{:.5e}", x.value).parse::<f64>().unwrap_or(x.value);
        format!("{:?}", Vec::from_iter(self.state.iter().map(short)))
    }

    pub fn values(&self) -> Vec<f64> {
        self.state.iter().map(|x| x.value).collect()
    }
}

pub(crate) fn find(system: &System, ranges: &[[Number; 2]]) -> Equilibria {
    find_with_effort(system, ranges, 1.0)
}

/// With this share of the usual work limit.
pub(crate) fn find_with_effort(system: &System, ranges: &[[Number; 2]], effort: f64) -> Equilibria {
    let problem = Problem {
        equations: &system.resting(),
        unknowns: &system.variables,
        numbers: &system.numbers,
        ranges,
    };
    let zeros = problem.solve_with_effort(effort);
    Equilibria {
        found: classify(system, &zeros.found, ranges),
        gap: problem.gap(&zeros),
        unresolved: zeros.unresolved,
    }
}

/// The equilibria at these zeros of the right sides, which are all that the ranges hold.
pub(crate) fn classify(system: &System, zeros: &[Zero], ranges: &[[Number; 2]]) -> Vec<Equilibrium> {
    if !system.dependent.is_empty() {
        let kept = system.independent();
        let within = |zero: &Zero| Zero {
            point: kept.iter().map(|&i| zero.point[i].clone()).collect(),
            ..zero.clone()
        };
        let ranges: Vec<_> = kept.iter().map(|&i| ranges[i].clone()).collect();
        let found = classify(&system.reduced(), &zeros.iter().map(within).collect::<Vec<_>>(), &ranges);
        // The angles of sectors mean nothing among more variables.
        return found
            .into_iter()
            .zip(zeros)
            .map(|(own, zero)| Equilibrium { state: zero.point.clone(), shape: None, ..own })
            .collect();
    }
    let mut slopes =
        system.numbers.interval_tape(&jacobian(&system.rates, &system.variables), &system.variables);
    let classify = |zero: &Zero| {
        let cell: Cell = zero.point.iter().map(|x| Interval { regular: true, ..x.bounds }).collect();
        let matrix = slopes.run(&cell);
        let is_smooth = matrix.iter().all(|entry| entry.regular) && !lies_on_a_switch(system, zero);
        let eigenvalues = is_smooth.then(|| eigen::enclose(matrix, cell.len())).flatten().unwrap_or_default();
        let eigenvalues = by_falling_growth(system, eigenvalues);
        let as_rates: Vec<_> =
            eigenvalues.iter().map(|e| Eigenvalue { re: growth(system.is_map, e), ..*e }).collect();
        let (mut kind, mut stable) = by_eigenvalues(&as_rates);
        let mut kind_proved = stable.is_some() && zero.exists && eigenvalues.iter().all(|e| e.proved);
        if may_rotate(kind, &eigenvalues) {
            match rotates_exactly(system, zero) {
                Some(true) => {
                    kind = if stable == Some(true) { Kind::StableFocus } else { Kind::UnstableFocus }
                }
                Some(false) => {}
                None => kind_proved = false,
            }
        }
        if let ([x], [[low, high]], None, false) = (&cell[..], ranges, stable, system.is_map) {
            let others = zeros.iter().map(|other| (other.point[0].value - x.middle()).abs());
            let room = others.filter(|&gap| gap > x.width()).fold(high.value - low.value, f64::min);
            (kind, stable) = by_phase_line(system, *x, room).unwrap_or((kind, stable));
            kind_proved = false;
        }
        let shape = (kind == Kind::NonHyperbolic && cell.len() == 2 && !system.is_map)
            .then(|| Shape::of(system, &zero.point));
        if let Some(Ok(shape)) = &shape {
            (kind, stable) = (shape.kind().0, Some(shape.kind().1));
            kind_proved = shape.is_proved && zero.exists;
        }
        Equilibrium {
            state: zero.point.clone(),
            exists: zero.exists,
            eigenvalues,
            kind,
            stable,
            kind_proved,
            shape,
        }
    };
    zeros.iter().map(classify).collect()
}

fn may_rotate(kind: Kind, eigenvalues: &[Eigenvalue]) -> bool {
    matches!(kind, Kind::StableNode | Kind::UnstableNode) && eigenvalues.iter().any(|e| !e.im.is_zero())
}

/// Tells a planar focus from a node by the sign of the discriminant, where the eigenvalues' bounds cannot.
fn rotates_exactly(system: &System, zero: &Zero) -> Option<bool> {
    let [a, b, c, d] = jacobian(&system.rates, &system.variables)[..] else { return None };
    let discriminant = (a - d).powi(2) + Expr::integer(4) * b * c;
    let numbers = system.numbers.with(&system.variables, &zero.point);
    numbers.with_algebra(|algebra| algebra.sign(discriminant)).map(Ordering::is_lt)
}

/// Negative for a direction that contracts: the real part, or for a map |μ|² − 1.
pub(crate) fn growth(is_map: bool, eigenvalue: &Eigenvalue) -> Interval {
    let Eigenvalue { re, im, .. } = *eigenvalue;
    if is_map { re.whole_power(2) + im.whole_power(2) - Interval::point(1.0) } else { re }
}

pub(crate) fn by_falling_growth(system: &System, mut eigenvalues: Vec<Eigenvalue>) -> Vec<Eigenvalue> {
    eigenvalues
        .sort_by(|a, b| growth(system.is_map, b).middle().total_cmp(&growth(system.is_map, a).middle()));
    eigenvalues
}

/// At a corner or jump the derivative is only that of one side.
fn lies_on_a_switch(system: &System, zero: &Zero) -> bool {
    let around: Cell = zero.point.iter().map(|x| x.bounds + Interval::new(-1e-300, 1e-300)).collect();
    let switches = system
        .rates
        .iter()
        .chain(&jacobian(&system.rates, &system.variables))
        .flat_map(|f| f.switches())
        .collect::<Vec<_>>();
    let mut tests = system.numbers.interval_tape(&switches, &system.variables);
    tests.run(&around).iter().any(|test| test.low < 0.0 && test.high >= 0.0)
}

/// The kind and the stability that the linearisation shows.
pub(crate) fn by_eigenvalues(eigenvalues: &[Eigenvalue]) -> (Kind, Option<bool>) {
    let count = |sign: Ordering| eigenvalues.iter().filter(|e| e.re.sign() == Some(sign)).count();
    let (growing, decaying) = (count(Greater), count(Less));
    let rotates = eigenvalues.iter().any(|e| !e.is_real());
    let either = |focus, node| if rotates { focus } else { node };
    match (growing, decaying) {
        _ if eigenvalues.is_empty() => (Kind::NonSmooth, None),
        (0, 0) if eigenvalues.iter().all(|e| !e.is_real()) => (Kind::Center, None),
        _ if growing + decaying < eigenvalues.len() => (Kind::NonHyperbolic, (growing > 0).then_some(false)),
        (0, _) => (either(Kind::StableFocus, Kind::StableNode), Some(true)),
        (_, 0) => (either(Kind::UnstableFocus, Kind::UnstableNode), Some(false)),
        _ => (either(Kind::SaddleFocus, Kind::Saddle), Some(false)),
    }
}

/// With one variable, the direction of motion on each side settles what the slope cannot.
fn by_phase_line(system: &System, x: Interval, room: f64) -> Option<(Kind, Option<bool>)> {
    let mut rate = system.numbers.interval_tape(&system.rates, &system.variables);
    // Whether a side attracts, at the nearest distance that shows a sign; `Some(None)` outside the domain.
    let mut attracts = |side: f64| {
        (1..48)
            .rev()
            .map(|halvings| room * libm::exp2(-f64::from(halvings)))
            .filter(|&gap| gap > x.width())
            .find_map(|gap| {
                let value = rate.run(&[Interval::point(x.middle() + side * gap)])[0];
                let sign = value.sign().filter(|sign| sign.is_ne());
                if value.is_empty() {
                    Some(None)
                } else {
                    sign.map(|sign| Some(sign.is_gt() == (side < 0.0)))
                }
            })
    };
    let (below, above) = (attracts(-1.0)?, attracts(1.0)?);
    Some(match (below.or(above)?, above.or(below)?) {
        (true, true) => (Kind::StableNode, Some(true)),
        (false, false) => (Kind::UnstableNode, Some(false)),
        (from_below, _) => (Kind::SemiStable { from_below }, Some(false)),
    })
}
