//! The bifurcation diagram of a model in one parameter.

use indexmap::IndexMap;
use serde::Serialize;

use super::Complex;
use super::derive::conserved;
use super::draw::{Easel, Picture, quoted};
use crate::dynamics::cycles::{Forcing, Summary};
use crate::dynamics::diagram::{self, Family, Kind, Options};
use crate::dynamics::effort::{Effort, Progress};
use crate::expr::Symbol;
use crate::model::Model;
use crate::numerics::{Number, Numbers};
use crate::results::{Conserved, FORMAT, Quantity};
use crate::source::{Result, Span};
use crate::warning::Warnings;

/// What to vary. Start from [`Variation::new`] and change what differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variation {
    /// The parameter's name.
    pub parameter: String,
    /// The ends of its range: numbers, or expressions such as `1/3`.
    pub range: [String; 2],
    /// Whether to follow limit cycles too.
    pub cycles: bool,
    /// The period of a forcing, such as `2*pi/omega`. Without it, it is read from the equations.
    pub period: Option<String>,
    /// How much work the cycles may take, as a multiple of the usual, from 0.1 to 100.
    pub effort: f64,
    pub(crate) progress: Progress,
}

impl Variation {
    /// With cycles.
    pub fn new(parameter: &str, low: &str, high: &str) -> Self {
        Self {
            parameter: parameter.into(),
            range: [low.into(), high.into()],
            cycles: true,
            period: None,
            effort: 1.0,
            progress: Progress::default(),
        }
    }

    /// Its options while these parameters are free, and the same as keys of a figure.
    pub(super) fn options(&self, model: &Model, free: &[Symbol]) -> Result<(Options, String)> {
        let period = |text: &String| {
            let source = Span::new("the period", text);
            let period = model.close(model.formula(&source)?, free);
            match period.symbols().into_iter().find(|name| !free.contains(name)) {
                Some(name) => Err(source.error(format!("a period cannot depend on `{name}`"))),
                None => Ok(period),
            }
        };
        let effort = Effort { progress: self.progress.clone(), ..Effort::new(self.effort)? };
        let keys = self.period.iter().map(|text| format!("period = {}\n", quoted(text))).collect::<String>();
        let options = Options { period: self.period.as_ref().map(period).transpose()?, effort };
        Ok((options, format!("{keys}effort = {:?}\n", self.effort)))
    }

    /// The parameter, its range, and both as an entry of a figure's `vary`.
    pub(super) fn resolve(&self, model: &Model) -> Result<(Symbol, [Number; 2], String)> {
        let parameter = model.find(
            "parameter",
            &self.parameter,
            &model.parameters.keys().copied().collect::<Vec<_>>(),
        )?;
        let [low, high] = self
            .range
            .each_ref()
            .map(|end| model.constant_expression(&Span::new(format!("the range of {parameter}"), end)));
        let ends = [low?, high?];
        let key = format!("vary.{} = [{}]\n", quoted(parameter), ends.map(quoted).join(", "));
        Ok((parameter, model.ends(parameter, ends, &Numbers::default())?, key))
    }
}

/// All branches and special points that were found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Bifurcations {
    format: u32,
    /// The totals that are held at their initial values.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conserved: Vec<Conserved>,
    /// The period of a forcing, as an expression.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forcing_period: Option<String>,
    /// Each once, in the order of the parameter.
    pub points: Vec<SpecialPoint>,
    /// Where two branches of cycles cross.
    pub cycle_branch_points: Vec<SpecialPoint>,
    /// Of a map.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cascades: Vec<Cascade>,
    /// What failed or may have been missed.
    pub warnings: Vec<String>,
    problems: Warnings,
    /// Of equilibria, then of cycles.
    pub branches: Vec<Branch>,
    #[serde(skip)]
    easel: Easel,
}

/// Period doublings that follow each other ever faster.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cascade {
    /// The limit of the ratios of successive gaps between them.
    pub feigenbaum: f64,
    /// An estimate of its error.
    pub feigenbaum_error: f64,
    /// The value of the parameter at which they accumulate.
    pub accumulation: f64,
    /// An estimate of its error.
    pub accumulation_error: f64,
}

/// A bifurcation.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SpecialPoint {
    /// Such as `fold`, `hopf` or `homoclinic`.
    pub kind: &'static str,
    /// The value of the varied parameter.
    pub parameters: IndexMap<String, f64>,
    /// The equilibrium; the saddle of a loop; or the cycle's point at which the first variable is greatest.
    pub state: IndexMap<String, f64>,
    /// An estimate of the parameter's error.
    pub error: f64,
    /// The same for each variable.
    pub state_errors: IndexMap<String, f64>,
    /// Of a branch point of equilibria: `transcritical`, `pitchfork` or `degenerate`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub branching: Option<&'static str>,
    /// Of a Hopf point, a period doubling or a torus: `supercritical`, `subcritical`, `degenerate`, or for a cycle `undetermined`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub criticality: Option<&'static str>,
    /// Of a Hopf point: the first Lyapunov coefficient, for an eigenvector of length 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lyapunov: Option<f64>,
    /// Of a Hopf point: the angular frequency.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
    /// The loop passes several saddles.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub heteroclinic: bool,
    /// False for a fold at a corner of the equations, where no eigenvalue vanishes.
    pub smooth: bool,
    /// The cycle that bifurcates.
    #[serde(flatten)]
    pub cycle: Option<Cycle>,
}

/// A limit cycle.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cycle {
    /// Its period.
    pub period: f64,
    /// The least value of each variable.
    pub min: IndexMap<String, f64>,
    /// The greatest value of each variable.
    pub max: IndexMap<String, f64>,
    /// The Floquet multipliers but the trivial one, by falling modulus.
    pub multipliers: Vec<Complex>,
}

/// A branch of equilibria or of cycles.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Branch {
    /// `equilibria` or `cycles`.
    pub kind: &'static str,
    /// Why it ends at its first and at its last point, such as `range`, `closed` or `hopf`.
    pub ends: [&'static str; 2],
    /// How often its cycles have doubled.
    #[serde(skip_serializing_if = "is_zero")]
    pub doublings: usize,
    /// In order along the branch.
    pub points: Vec<BranchPoint>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// One point of a branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BranchPoint {
    /// The value of the varied parameter.
    pub parameters: IndexMap<String, f64>,
    /// The equilibrium, or the cycle's point at which the first variable is greatest.
    pub state: IndexMap<String, f64>,
    /// None at a bifurcation, and wherever the linearisation does not decide.
    pub stable: Option<bool>,
    /// On a branch of cycles.
    #[serde(flatten)]
    pub cycle: Option<Cycle>,
}

impl Cycle {
    pub(super) fn new(model: &Model, summary: &Summary) -> Self {
        let values = |state: &[Number]| model.named(state.iter().map(|x| x.value));
        let multipliers = summary.multipliers.iter().map(|multiplier| Complex::new(&multiplier.parts()));
        Self {
            period: summary.period.value,
            min: values(&summary.least),
            max: values(&summary.greatest),
            multipliers: multipliers.collect(),
        }
    }
}

/// Finds every branch of equilibria within the ranges of the model's variables, the cycles, and their
/// bifurcations, with no starting point.
///
/// ```
/// let mut model = phasebook::Model::from_ode("par p=0\nx' = x*(1 - x) - p")?;
/// model.set_range("x", "0", "1")?;
/// let found = phasebook::bifurcations(&model, &phasebook::Variation::new("p", "0", "1"))?;
/// assert_eq!(found.points[0].kind, "fold");
/// assert!((found.points[0].parameters["p"] - 0.25).abs() < 1e-12);
/// # Ok::<(), phasebook::Error>(())
/// ```
pub fn bifurcations(model: &Model, variation: &Variation) -> Result<Bifurcations> {
    let (numbers, (parameter, range, vary)) = (Numbers::default(), variation.resolve(model)?);
    let ranges = [model.search_box(&numbers)?, vec![range]].concat();
    let (system, totals) = model.level_system(&[parameter]);
    let (options, keys) = variation.options(model, &[parameter])?;
    let family = Family::with(system, parameter, ranges, model.initial_state(&numbers).ok(), options)?;
    Forcing::require_cycles(family.forcing.as_ref(), variation.cycles)?;
    let kind = if model.is_map {
        "kind = 'orbit-diagram'".into()
    } else {
        format!("kind = 'bifurcation-diagram'\ncycles = {}", variation.cycles)
    };
    let easel = Easel::new(model, vary + &keys + &kind);
    let diagram = easel.context.memory.diagram(&family, variation.cycles);
    let named = |value: f64| IndexMap::from([(parameter.to_string(), value + 0.0)]);
    let point = |point: &diagram::Point| SpecialPoint {
        kind: point.kind.name(),
        parameters: named(point.parameter.value),
        state: model.named(point.state.iter().map(|x| x.value + 0.0)),
        error: Quantity::from(&point.parameter).error,
        state_errors: model.named(point.state.iter().map(|x| Quantity::from(x).error)),
        branching: point.branching.map(diagram::Branching::name),
        criticality: point.criticality(),
        lyapunov: point.hopf.as_ref().map(|hopf| hopf.lyapunov.value),
        frequency: point.hopf.as_ref().map(|hopf| hopf.frequency),
        heteroclinic: point.heteroclinic,
        smooth: point.is_smooth,
        cycle: point
            .cycle
            .as_ref()
            .filter(|_| point.kind < Kind::Homoclinic)
            .map(|cycle| Cycle::new(model, cycle)),
    };
    let sample = |sample: &diagram::Sample| BranchPoint {
        parameters: named(sample.parameter),
        state: model.named(sample.state.iter().copied()),
        stable: sample.stable,
        cycle: sample.cycle.as_ref().map(|cycle| Cycle::new(model, cycle)),
    };
    let branch = |branch: &diagram::Branch| Branch {
        kind: if branch.of_cycles { "cycles" } else { "equilibria" },
        doublings: branch.doublings,
        ends: branch.ends.map(diagram::End::name),
        points: branch.samples.iter().map(sample).collect(),
    };
    let cascade = |cascade: &diagram::Cascade| {
        let [ratio, limit] = [&cascade.feigenbaum, &cascade.accumulation].map(Quantity::from);
        Cascade {
            feigenbaum: ratio.value,
            feigenbaum_error: ratio.error,
            accumulation: limit.value,
            accumulation_error: limit.error,
        }
    };
    let (cycle_branch_points, points) =
        diagram.points.iter().map(point).partition(|point| point.kind == Kind::CycleBranchPoint.name());
    let (branches, warnings) = (diagram.branches.iter().map(branch).collect(), diagram.warnings.texts());
    Ok(Bifurcations {
        format: FORMAT,
        conserved: conserved(&totals),
        forcing_period: family.forcing.map(|own| own.period.to_string()),
        points,
        cycle_branch_points,
        cascades: diagram.cascades.iter().map(cascade).collect(),
        warnings,
        problems: diagram.warnings.clone(),
        branches,
        easel,
    })
}

impl Bifurcations {
    /// The diagram of this variable, or of the first. For a map it is the orbit diagram.
    pub fn picture(&self, variable: Option<&str>) -> Result<Picture> {
        self.picture_with(&variable.map(|name| format!("show = {}", quoted(name))).unwrap_or_default())
    }

    /// The same with the TOML keys of a study's figure, such as `log = true`.
    pub fn picture_with(&self, options: &str) -> Result<Picture> {
        self.easel.picture(options)
    }
}
