//! The axes of a portrait, which may be logarithmic or show any functions of the variables.

use super::arrows::{add_arrowheads, add_field};
use super::axes::fitted_range;
use super::scene::Scene;
use super::solutions::InitialValues;
use crate::dynamics::cycles::Census;
use crate::dynamics::equilibria::Equilibria;
use crate::expr::{Expr, Symbol};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::polyline::Point;
use crate::numerics::scalar::spread;
use crate::results::{Axis, Curve, Emphasis, Figure, FigureKind, Mark, Role, mapped};
use crate::source::Result;

/// What is known of the system before anything is drawn.
pub(super) struct Findings {
    pub system: System,
    pub ranges: Vec<[Number; 2]>,
    pub equilibria: std::sync::Arc<Equilibria>,
    pub census: std::sync::Arc<Census>,
    pub starts: Vec<InitialValues>,
}

impl Findings {
    /// Whether an equilibrium at which this variable is positive would seem to lie on the other axis.
    pub fn is_squeezed(&self, variable: Symbol) -> bool {
        const SQUEEZED: f64 = 0.008;
        let i = self.system.variables.iter().take_while(|&&x| x != variable).count();
        let is_small = |x: &Number| x.bounds.low > 0.0 && x.value < SQUEEZED * self.ranges[i][1].value;
        self.ranges[i][0].value == 0.0
            && self.equilibria.found.iter().any(|equilibrium| is_small(&equilibrium.state[i]))
    }

    /// Over the range of a variable, or over the values that an expression takes in the box.
    pub fn axis(
        &self,
        scene: &mut Scene,
        index: usize,
        shown: Expr,
        label: String,
        is_logarithmic: bool,
    ) -> Result<Axis> {
        /// Points of the box, each second of them moved to its nearest corner.
        const PROBES: usize = 600;
        let (bounds, mut tape) = (
            Number::box_values(&self.ranges),
            self.system.numbers.tape(&[shown], &self.system.variables_and_time()),
        );
        let mut value = |state: Vec<f64>| tape.run(&[state, vec![0.0]].concat())[0];
        let range = match self.system.variables.iter().position(|x| x.expr() == shown) {
            Some(i) => bounds[i],
            None => {
                let share = |k: usize, i: usize| {
                    if k.is_multiple_of(2) { spread(k, i) } else { spread(k, i).round() }
                };
                let probe = |k: usize| {
                    bounds
                        .iter()
                        .enumerate()
                        .map(|(i, [low, high])| low + share(k, i) * (high - low))
                        .collect()
                };
                fitted_range(&(0..PROBES).map(probe).map(&mut value).collect::<Vec<_>>())
            }
        };
        let cycles = self.census.found.iter().flat_map(|cycle| cycle.summary.states());
        let states = self
            .equilibria
            .found
            .iter()
            .map(|own| own.values())
            .chain(cycles)
            .chain(self.starts.iter().map(|start| start.state.clone()));
        let least =
            is_logarithmic.then(|| states.map(value).filter(|&x| x > 1e-300).fold(0.03 * range[1], f64::min));
        scene.axis(index, label, range, least)
    }
}

/// A portrait of two variables on axes that show functions of them.
pub(super) fn carried_over(plain: &Figure, system: &System, shown: [Expr; 2], [x, y]: [Axis; 2]) -> Figure {
    let mut figure = Figure::new(FigureKind::PhasePortrait, x, Some(y));
    let ([from, to], mut tape) =
        ([plain.scales(), figure.scales()], system.numbers.tape(&shown, &system.variables_and_time()));
    let mut map = |point: Point| {
        let values = tape.run(&[from[0].value(point[0]), from[1].value(point[1]), 0.0]);
        [0, 1].map(|i| to[i].coordinate(values[i]))
    };
    // Where the edge of the box runs through the picture, it shows why orbits end there.
    let [across, up] = plain.window().0;
    let edge = Curve {
        points: [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(|[i, j]| [across[i], up[j]]).to_vec(),
        ..Curve::new(Role::Guide)
    };
    let is_swapped = shown == [1, 0].map(|i| system.variables[i].expr());
    for curve in (!is_swapped).then_some(&edge).into_iter().chain(&plain.drafts) {
        let is_whole = curve.role == Role::Cycle || curve.emphasis == Emphasis::Given;
        for piece in if is_whole { vec![curve.points.clone()] } else { plain.window().clip(&curve.points) } {
            figure.add_line(curve, &mapped(&piece, figure.window(), &mut map));
        }
    }
    figure.marks = plain.marks.iter().map(|mark| Mark { at: map(mark.at), ..mark.clone() }).collect();
    add_arrowheads(&mut figure, 1.0);
    let ahead = |arrow: &crate::results::Arrow| [0, 1].map(|i| arrow.at[i] + 1e-5 * arrow.direction[i]);
    let field = plain
        .arrows
        .iter()
        .filter(|arrow| arrow.role == Some(Role::Field))
        .map(|arrow| [map(arrow.at), map(ahead(arrow))]);
    let field: Vec<_> = field
        .filter(|[at, next]| at != next && figure.window().contains(*at))
        .map(|[at, next]| [at, [0, 1].map(|i| next[i] - at[i])])
        .collect();
    add_field(&mut figure, &field);
    plain.problems.iter().for_each(|warning| figure.warn(warning.clone()));
    figure
}
