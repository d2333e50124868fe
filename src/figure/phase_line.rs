//! The equilibria of a model with one variable and the direction of motion between them, under `curves` if there are any.

use super::function_graph::{graphs, variable_axis};
use super::keys::{Names, Plotted, list};
use super::marks::{mark, warn_if_incomplete};
use super::scene::Scene;
use crate::dynamics::equilibria::Equilibria;
use crate::expr::Expr;
use crate::model::System;
use crate::numerics::zeros::Problem;
use crate::numerics::{Interval, Number, Scale};
use crate::results::{Arrow, Figure, FigureKind, Note};
use crate::source::Result;
use crate::source::toml::Table;

#[derive(Clone, Default)]
pub(super) struct PhaseLine {
    curves: Vec<Plotted>,
    intervals: Option<Names>,
}

impl PhaseLine {
    pub fn read(table: &Table) -> Result<Self> {
        Ok(Self {
            curves: list(table, "curves", Plotted::read)?,
            intervals: Names::under(table, "intervals")?,
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let place = &scene.setup.place;
        let &[x] = &scene.variables()[..] else {
            return Err(place.error("a phase line needs a model with one variable"));
        };
        scene.require_single()?;
        scene.allow_ranges(&[x])?;
        let (system, (horizontal, range)) = (scene.system(0)?, variable_axis(scene, x, &self.curves)?);
        system
            .require_autonomous()
            .and(system.require_flow("a phase line"))
            .map_err(|error| error.at(place))?;
        let mut figure = match self.curves[..] {
            [] => Figure::new(FigureKind::PhaseLine, horizontal, None),
            _ => graphs(scene, FigureKind::PhaseLine, (x, horizontal), &self.curves)?.0,
        };
        add_motion(
            &mut figure,
            &system,
            &range,
            &scene.context.memory.equilibria(&system, std::slice::from_ref(&range)),
        );
        if figure.scales()[1] == Scale::Logarithmic {
            return Err(place.error("the line lies at the height 0, which a logarithmic axis does not have"));
        }
        scene.name_marks(&mut figure)?;
        if let Some(names) = &self.intervals {
            let names = names.for_each_of(figure.arrows.len(), "interval")?;
            figure.notes = figure
                .arrows
                .iter()
                .zip(names)
                .map(|(arrow, text)| Note::new(arrow.at, text.clone()))
                .collect();
        }
        Ok(figure)
    }
}

/// Marks the equilibria on the horizontal axis and puts an arrow between them.
fn add_motion(figure: &mut Figure, system: &System, range: &[Number; 2], all: &Equilibria) {
    let (ranges, [low, high], scale) = (std::slice::from_ref(range), figure.x.range, figure.x.scale());
    warn_if_incomplete(figure, all);
    figure.marks = all
        .found
        .iter()
        .map(|equilibrium| mark(system, equilibrium, figure.place([equilibrium.state[0].value, 0.0])))
        .collect();
    // The direction can also change at a pole or a jump.
    let rate = system.rates[0];
    let zeros_of = |f: Expr| {
        Problem { equations: &[f], unknowns: &system.variables, numbers: &system.numbers, ranges }.solve()
    };
    let breaks = [rate.as_fraction().1].into_iter().chain(rate.switches()).flat_map(|f| zeros_of(f).found);
    let cuts = breaks
        .map(|zero| zero.point[0].value)
        .chain(all.unresolved.iter().flat_map(|cell| [cell[0].low, cell[0].high]));
    let mut cuts: Vec<_> = cuts
        .map(|x| scale.coordinate(x))
        .chain(figure.marks.iter().map(|mark| mark.at[0]))
        .chain([low, high])
        .collect();
    cuts.iter_mut().for_each(|cut| *cut = cut.max(low));
    cuts.sort_by(f64::total_cmp);
    let mut bounds = system.numbers.interval_tape(&system.rates, &system.variables);
    for pair in cuts.windows(2).filter(|pair| pair[1] - pair[0] > 1e-3 * (high - low)) {
        let middle = scale.value(pair[0].midpoint(pair[1]));
        let is_settled = !all.unresolved.iter().any(|cell| cell[0].contains(middle));
        if let Some(sign) =
            bounds.run(&[Interval::point(middle)])[0].sign().filter(|sign| sign.is_ne() && is_settled)
        {
            figure.arrows.push(Arrow::new(
                figure.rounded(figure.place([middle, 0.0])),
                [f64::from(sign as i8), 0.0],
                None,
            ));
        }
    }
}
