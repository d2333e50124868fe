//! The bifurcations of a model in two parameters.

use indexmap::IndexMap;
use serde::Serialize;

use super::Variation;
use super::derive::conserved;
use super::draw::{Easel, Picture};
use crate::dynamics::cycles::Forcing;
use crate::dynamics::diagram::{Branching, criticality};
use crate::dynamics::plane::{self, CurveKind, End, Kind, Survey, parameters_of};
use crate::model::Model;
use crate::numerics::{Number, Numbers};
use crate::results::{Conserved, FORMAT, Quantity};
use crate::source::Result;
use crate::warning::Warnings;

/// All curves of bifurcations that were found, and the special points on them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Plane {
    format: u32,
    /// The totals that are held at their initial values.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conserved: Vec<Conserved>,
    /// The period of a forcing, as an expression.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forcing_period: Option<String>,
    /// Each once, by kind.
    pub points: Vec<PlanePoint>,
    /// Where a curve of saddle loops joins a curve of folds, and goes on as a SNIC.
    pub saddle_node_loops: Vec<PlanePoint>,
    /// The special points of cycles and of a map's orbits, such as `cycle-cusp` or `resonance-1-2`.
    pub cycle_points: Vec<PlanePoint>,
    /// The kinds of curve that these equations can have, and that were not looked for.
    pub not_sought: Vec<&'static str>,
    /// What failed or may have been missed.
    pub warnings: Vec<String>,
    problems: Warnings,
    /// A curve of Hopf points, doublings or tori is cut wherever its criticality changes.
    pub branches: Vec<PlaneCurve>,
    #[serde(skip)]
    easel: Easel,
}

/// A point that it takes two parameters to reach.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PlanePoint {
    /// Such as `cusp` or `bogdanov-takens`; `turn` on a curve.
    pub kind: &'static str,
    /// Where it lies.
    #[serde(flatten)]
    pub place: Place,
    /// The larger of the two parameters' errors.
    pub error: f64,
    /// An estimate of the error of each parameter.
    pub parameter_errors: IndexMap<String, f64>,
    /// The same for each variable.
    pub state_errors: IndexMap<String, f64>,
    /// Of the normal form, the angular frequencies, and the `period` of a cycle. One that cannot be told from zero is 0.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub coefficients: IndexMap<&'static str, f64>,
}

/// Values of the two parameters, with a state.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// By name.
    pub parameters: IndexMap<String, f64>,
    /// The equilibrium; the saddle of a loop; or the cycle's point at which the first variable is greatest.
    pub state: IndexMap<String, f64>,
    /// Of the cycle, on a curve of cycles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
}

/// A curve of bifurcations.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PlaneCurve {
    /// `fold`, `branch-point`, `hopf`, `neutral-saddle`, `cycle-fold`, `homoclinic`, `period-doubling`, `torus` or
    /// `cycle-branch-point`.
    pub kind: &'static str,
    /// Of a curve of Hopf points, doublings or tori: `supercritical`, `subcritical` or `degenerate`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub criticality: Option<&'static str>,
    /// Of a curve of branch points: `transcritical` or `pitchfork`, or `degenerate` if it is not one of them throughout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub branching: Option<&'static str>,
    /// Its orbits lead from one saddle to another.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub heteroclinic: bool,
    /// Why it ends at its first and at its last point, such as `range` or `bogdanov-takens`.
    pub ends: [&'static str; 2],
    /// Where one of the parameters is extreme.
    pub turns: Vec<PlanePoint>,
    /// In order along the curve.
    pub points: Vec<Place>,
}

/// Finds the curves of bifurcations in the plane of two parameters, with no starting point. Curves of
/// cycles are followed if both variations ask for cycles. The period and the effort are those of the first.
///
/// ```
/// use phasebook::Variation;
/// let mut model = phasebook::Model::from_ode("par a=0, b=0\nx' = a + b*x - x^3")?;
/// model.set_range("x", "-2", "2")?;
/// let found = phasebook::plane(&model, [&Variation::new("a", "-1", "1"), &Variation::new("b", "-1", "1")])?;
/// assert_eq!(found.points[0].kind, "cusp");
/// # Ok::<(), phasebook::Error>(())
/// ```
pub fn plane(model: &Model, variations: [&Variation; 2]) -> Result<Plane> {
    let (numbers, [(first, first_range, first_key), (second, second_range, second_key)]) =
        (Numbers::default(), [variations[0].resolve(model)?, variations[1].resolve(model)?]);
    let (ranges, parameters) =
        ([model.search_box(&numbers)?, vec![first_range, second_range]].concat(), [first, second]);
    let (system, totals) = model.level_system(&parameters);
    let (options, keys) = variations[0].options(model, &parameters)?;
    let survey = Survey::new(system, parameters, ranges, model.initial_state(&numbers).ok(), options)?;
    let with_cycles = variations.iter().all(|variation| variation.cycles);
    Forcing::require_cycles(survey.forcing.as_ref(), with_cycles)?;
    let easel = Easel::new(
        model,
        format!("{first_key}{second_key}{keys}kind = 'parameter-plane'\ncycles = {with_cycles}"),
    );
    let found = easel.context.memory.plane(&survey, with_cycles);
    let place = |values: &[f64]| Place {
        parameters: parameters
            .iter()
            .map(ToString::to_string)
            .zip(parameters_of(values).map(|x| x + 0.0))
            .collect(),
        state: model.named(values.iter().map(|x| x + 0.0)),
        period: None,
    };
    let located = |kind: &'static str, numbers: &[Number]| {
        let errors = place(&numbers.iter().map(|x| Quantity::from(x).error).collect::<Vec<_>>());
        PlanePoint {
            kind,
            place: place(&numbers.iter().map(|x| x.value).collect::<Vec<_>>()),
            error: errors.parameters[0].max(errors.parameters[1]),
            parameter_errors: errors.parameters,
            state_errors: errors.state,
            coefficients: IndexMap::new(),
        }
    };
    let point = |point: &plane::Point| PlanePoint {
        coefficients: point
            .coefficients
            .iter()
            .map(|(name, x)| (*name, if x.bounds.contains(0.0) { 0.0 } else { x.value }))
            .collect(),
        ..located(point.kind.name(), &point.place)
    };
    let curve = |curve: &plane::Curve| PlaneCurve {
        kind: curve.kind.name(),
        criticality: curve.kind.has_criticality().then(|| criticality(curve.is_supercritical)),
        branching: (curve.kind == CurveKind::BranchPoint)
            .then(|| curve.branching.unwrap_or(Branching::Degenerate).name()),
        heteroclinic: curve.heteroclinic,
        ends: curve.ends.map(End::name),
        turns: curve.turns.iter().map(|turn| located("turn", turn)).collect(),
        points: (curve.places.iter().enumerate())
            .map(|(k, values)| Place {
                period: curve.periods.get(k).copied().filter(|own| own.is_finite()),
                ..place(values)
            })
            .collect(),
    };
    let points = |is_wanted: fn(Kind) -> bool| {
        found.points.iter().filter(|own| is_wanted(own.kind)).map(point).collect()
    };
    let (branches, warnings) = (found.curves.iter().map(curve).collect(), found.warnings.texts());
    Ok(Plane {
        format: FORMAT,
        conserved: conserved(&totals),
        forcing_period: survey.forcing.as_ref().map(|own| own.period.to_string()),
        points: points(|kind| kind < Kind::SaddleNodeLoop),
        saddle_node_loops: points(|kind| kind == Kind::SaddleNodeLoop),
        cycle_points: points(Kind::is_of_cycles),
        not_sought: survey.omitted(with_cycles),
        warnings,
        problems: found.warnings.clone(),
        branches,
        easel,
    })
}

impl Plane {
    /// The curves, and what lives in each region between them.
    pub fn picture(&self) -> Result<Picture> {
        self.picture_with("")
    }

    /// The same with the TOML keys of a study's figure, such as `portraits = true`.
    pub fn picture_with(&self, options: &str) -> Result<Picture> {
        self.easel.picture(options)
    }
}
