//! Contour maps and region maps, from expressions on a grid of two parameters. With `until`, the
//! expressions see the final state of a sweep.

use super::pointwise::place;
use super::scene::{Scene, sides};
use super::time_series::{VISIBLE_ERROR, read_start};
use crate::dynamics::flow::{Accuracy, Outcome};
use crate::dynamics::sweep::{Sweeper, is_spot_checked};
use crate::expr::{Expr, LaneTape, Symbol, Syntax, parse};
use crate::model::System;
use crate::numerics::Interval;
use crate::numerics::areas::{self, CELLS, NODES};
use crate::picture::{self, axis};
use crate::results::{Area, Figure, FigureKind, markup};
use crate::source::toml::Item;
use crate::source::{Result, unknown_name};
use crate::warning::{Doubt, Warning};

struct Grid {
    figure: Figure,
    /// The two parameters, then the variables if there is a sweep.
    inputs: Vec<Symbol>,
    /// Their values at one node after another.
    nodes: Vec<f64>,
}

impl Grid {
    fn new(scene: &mut Scene, kind: FigureKind) -> Result<Self> {
        let (table, (parameters, ranges)) = (scene.table, scene.varied_parameters::<2>()?);
        let mut axes = [0, 1].map(|i| axis(parameters[i], &ranges[i]));
        for name in table.items("log") {
            let (name, known) = (name.text()?, parameters.map(Symbol::name));
            let index = known
                .iter()
                .position(|own| *own == name.text())
                .ok_or_else(|| unknown_name("varied parameter", name.text(), known).at(name))?;
            if ranges[index][0].value <= 0.0 {
                return Err(name.error("a logarithmic axis needs a positive range"));
            }
            (axes[index].range, axes[index].logarithmic) =
                (ranges[index].each_ref().map(|end| libm::log10(end.value)), true);
        }
        let ([x, y], is_logarithmic) = (axes.clone(), axes.map(|axis| axis.logarithmic));
        let figure = Figure::new(kind, x, Some(y));
        let point = |index| {
            let at = figure.window().place(areas::node(index));
            [0, 1].map(|i| if is_logarithmic[i] { libm::exp10(at[i]) } else { at[i] })
        };
        let mut grid =
            Self { inputs: parameters.to_vec(), nodes: (0..NODES).flat_map(point).collect(), figure };
        match (table.get("until"), table.get("start")) {
            (Some(until), start) => grid.sweep(scene, until, start)?,
            (None, Some(start)) => return Err(start.span.error("a start needs an end time, `until`")),
            (None, None) => {}
        }
        Ok(grid)
    }

    fn sweep(&mut self, scene: &mut Scene, until: &Item, start: Option<&Item>) -> Result<()> {
        let (mut system, end) = (scene.system(0)?, scene.function(0, until.expression()?, &self.inputs)?.0);
        let ends = self.sample(scene, end);
        let is_fixed = ends.iter().all(|&time| time == ends[0]);
        let time = if is_fixed { ends[0] } else { 1.0 };
        if system.is_map && !is_fixed {
            return Err(until.span.error("for a map, the end time must not depend on the axes"));
        }
        // An end time that differs from node to node becomes the unit of time.
        let clock = Symbol::time();
        system
            .rates
            .iter_mut()
            .filter(|_| !is_fixed)
            .for_each(|rate| *rate = end * rate.at(clock, end * clock.expr()));
        let is_valid = |time: &f64| time.is_finite() && (*time > 0.0 || (*time == 0.0 && !is_fixed));
        if !ends.iter().all(is_valid) || (system.is_map && (time.fract() != 0.0 || time > 1e6)) {
            return Err(until
                .span
                .error("the end time must be positive, and for a map a whole number up to a million"));
        }
        let (from, _) = read_start(scene, 0, start)?;
        if let Some(start) = start.filter(|_| from.is_some()) {
            return Err(start.span.error("a sweep starts at the time 0"));
        }
        // The initial values may follow the varied parameters.
        let mut starts = Vec::new();
        for x in &system.variables {
            let given =
                start.and_then(|start| start.table().map_or(Some(start), |table| table.get(x.name())));
            starts.push(match (given, scene.members[0].model.initial.get(x).copied()) {
                (Some(item), _) => scene.function(0, item.expression()?, &self.inputs)?.0,
                (None, initial) => scene.members[0]
                    .closed(initial.unwrap_or(x.expr()), &self.inputs, &until.span)
                    .map_err(|failure| failure.into_error(&until.span))?,
            });
        }
        let system = System { numbers: scene.members[0].numbers.clone(), ..system };
        let accuracy = Accuracy { relative: 1e-8, absolute: None, most_steps: 200_000 };
        let axes = (
            self.figure.window().0,
            self.figure.x.logarithmic,
            self.figure.y.as_ref().map(|y| y.logarithmic),
        );
        let first = system.numbers.tape(&starts, &self.inputs);
        let grid = (
            &self.inputs,
            axes,
            time,
            starts.iter().map(Expr::to_string).collect::<Vec<_>>(),
            first.registers(),
        );
        let sweeper = Sweeper::new(system.clone(), &self.inputs, &starts, time, accuracy);
        let ends = scene.study.memory.sweep(&system, grid, || sweeper.run(&self.nodes));
        if let Some(outcome) = ends.outcomes.iter().find(|&&outcome| outcome != Outcome::Reached) {
            self.figure.warn(Warning::from(Doubt::FailedSweep).caused_by(outcome.cause()));
        }
        for ((point, end), index) in self.nodes.chunks(2).zip(ends.states.chunks(starts.len())).zip(0..) {
            if is_spot_checked(index, NODES as u64)
                && sweeper.error_of(point, end).is_some_and(|error| error > VISIBLE_ERROR)
            {
                self.figure.warn(Doubt::SweepErrorsGrow.at(place(&self.inputs, point)));
            }
        }
        self.nodes = self
            .nodes
            .chunks(2)
            .zip(ends.states.chunks(starts.len()))
            .flat_map(|(point, state)| [point, state].concat())
            .collect();
        self.inputs.extend(system.variables);
        Ok(())
    }

    /// At each node, the first of the `sides` less any second. The formula comes too, if there is one.
    fn values(&mut self, scene: &mut Scene, sides: &[Syntax]) -> Result<(Vec<f64>, Option<Expr>)> {
        let formulas: Option<Vec<_>> =
            sides.iter().map(|side| scene.formula(0, side, &self.inputs)).collect::<Result<_>>()?;
        if let Some(function) =
            formulas.and_then(|all| all.into_iter().map(|(formula, _)| formula).reduce(|a, b| a - b))
        {
            return Ok((self.sample(scene, function), Some(function)));
        }
        let (values, warning) = scene.sampled_grid(sides, &self.inputs, &self.nodes)?;
        warning.into_iter().for_each(|warning| self.figure.warn(warning));
        Ok((values, None))
    }

    fn sample(&self, scene: &Scene, function: Expr) -> Vec<f64> {
        let (tape, width, mut values) =
            (scene.members[0].numbers.tape(&[function], &self.inputs), self.inputs.len(), Vec::new());
        LaneTape::new(tape, width, width).run_all(self.nodes.chunks(width), &mut values);
        values
    }

    /// Blanks the cells with a pole, across which every level would seem to be crossed.
    fn blank_poles(&self, scene: &Scene, function: Expr, values: &mut [f64]) {
        let (mut tape, width) =
            (scene.members[0].numbers.interval_tape(&[function], &self.inputs), self.inputs.len());
        // Over a sweep, only single cells have their states bounded by their corners.
        let side = if width == 2 { 16 } else { 1 };
        let mut blocks: Vec<_> = (0..CELLS)
            .step_by(side)
            .flat_map(|y| (0..CELLS).step_by(side).map(move |x| (y * (CELLS + 1) + x, side)))
            .collect();
        while let Some((first, side)) = blocks.pop() {
            let corners =
                |side: usize| [0, side, side * (CELLS + 1), side * (CELLS + 2)].map(|offset| first + offset);
            let hull = |k: usize| {
                corners(side)
                    .map(|node| Interval::point(self.nodes[node * width + k]))
                    .into_iter()
                    .reduce(Interval::hull)
            };
            let bounds = tape.run(&(0..width).filter_map(hull).collect::<Vec<_>>())[0];
            match side {
                _ if bounds.is_bounded() || bounds.is_empty() => {}
                1 => corners(1).into_iter().for_each(|node| values[node] = f64::NAN),
                _ => blocks.extend(corners(side / 2).map(|node| (node, side / 2))),
            }
        }
    }

    /// Each lies on top of those before it, and those with one label look alike.
    fn add_regions(&mut self, scene: &mut Scene) -> Result<()> {
        let (table, mut labels) = (scene.table, Vec::new());
        for region in table.items("regions") {
            let region = region.table()?.allow(&["label", "where"])?;
            let label = markup::without_references(region.require("label")?.text()?)?;
            let mut margins = Vec::new();
            for condition in region.require("where")?.items() {
                let (sides, admits_equality) = sides(condition.text()?)?;
                margins.push(areas::with_signed_ties(&self.values(scene, &sides)?.0, admits_equality));
            }
            labels.extend((!labels.contains(&label)).then(|| label.clone()));
            let series = labels.iter().take_while(|known| **known != label).count();
            let loops = areas::area(margins.len(), |k, node| margins[k][node]);
            picture::add_area(
                &mut self.figure,
                Area { series, label: Some(label), loops: Vec::new() },
                &loops,
                None,
                |_| true,
            );
        }
        Ok(())
    }
}

pub(super) fn region_map(scene: &mut Scene) -> Result<Figure> {
    let mut grid = Grid::new(scene, FigureKind::RegionMap)?;
    grid.add_regions(scene)?;
    Ok(grid.figure)
}

pub(super) fn contour_map(scene: &mut Scene) -> Result<Figure> {
    let (table, mut grid) = (scene.table, Grid::new(scene, FigureKind::ContourMap)?);
    let source = table.require("value")?.expression()?;
    let (mut values, formula) = grid.values(scene, &[parse(source)?])?;
    formula.into_iter().for_each(|formula| grid.blank_poles(scene, formula, &mut values));
    values.iter_mut().filter(|value| value.is_infinite()).for_each(|value| *value = f64::NAN);
    let mut levels: Vec<_> = table
        .items("levels")
        .iter()
        .map(|level| Ok(scene.number(0, level.expression()?)?.value))
        .collect::<Result<_>>()?;
    if levels.is_empty() {
        levels = picture::levels(&values);
    } else if levels.len() > 30 || !levels.is_sorted_by(|a, b| a < b) {
        return Err(table.require("levels")?.span.error("give up to 30 levels, in rising order"));
    }
    picture::add_contours(&mut grid.figure, &values, &levels);
    if values.iter().any(|value| value.is_nan()) && grid.figure.warnings.is_empty() {
        grid.figure.warn(Doubt::UndefinedValues);
    }
    grid.figure.title = Some(
        table.text("title")?.map_or_else(|| Ok(markup::maths(source.text())), markup::without_references)?,
    );
    grid.add_regions(scene)?;
    Ok(grid.figure)
}
