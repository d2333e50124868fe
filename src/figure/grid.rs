//! Contour maps and region maps, from expressions on a grid of two parameters. With `until`, the
//! expressions see the final state of a sweep.

use super::contours::{add_area, add_contours, levels};
use super::keys::{Plotted, Vary, list, words};
use super::pointwise::place;
use super::scene::{Scene, sides};
use super::solutions::{Start, VISIBLE_ERROR};
use crate::dynamics::flow::{Accuracy, Outcome};
use crate::dynamics::sweep::{Sweeper, is_spot_checked};
use crate::expr::{Expr, LaneTape, Symbol, Syntax, parse};
use crate::model::System;
use crate::numerics::areas::{self, CELLS, NODES};
use crate::numerics::{Interval, Number};
use crate::results::{Area, Figure, FigureKind};
use crate::source::toml::{Item, Table};
use crate::source::{Result, Span};
use crate::warning::{Doubt, Warning};

const MOST_LEVELS: usize = 30;

#[derive(Clone)]
pub(super) struct Grid {
    pub vary: Vary<2>,
    /// Of a contour map.
    value: Option<Plotted>,
    levels: Vec<Span>,
    /// Each with its label, and the inequalities that hold in it.
    regions: Vec<(String, Vec<Span>)>,
    until: Option<Span>,
    start: Option<Start>,
}

impl Grid {
    pub fn read(table: &Table, kind: FigureKind) -> Result<Self> {
        let value = || {
            let plain = Plotted::plain(table.require("value")?.expression()?.clone());
            Ok::<_, crate::Error>(Plotted { label: words(table, "title")?.unwrap_or(plain.label), ..plain })
        };
        let region = |item: &Item| {
            let region = item.table()?.allow(&["label", "where"])?;
            region.require("label").and(region.require("where"))?;
            Ok((
                words(region, "label")?.unwrap_or_default(),
                list(region, "where", |item| item.text().cloned())?,
            ))
        };
        if let Some(start) = table.get("start").filter(|_| table.get("until").is_none()) {
            return Err(start.span.error("a start needs an end time, `until`"));
        }
        Ok(Self {
            vary: Vary::read(table)?,
            value: (kind == FigureKind::ContourMap).then(value).transpose()?,
            levels: list(table, "levels", |item| item.expression().cloned())?,
            regions: list(table, "regions", region)?,
            until: table.expression("until")?,
            start: table.get("start").map(Start::read).transpose()?,
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let (parameters, ranges) = scene.parameters(&self.vary)?;
        let logarithmic = scene.wants_logarithms([&[parameters[0].name()], &[parameters[1].name()]])?;
        let mut axis = |i: usize| {
            scene.parameter_axis(
                i,
                parameters[i],
                Number::box_values(&ranges)[i],
                logarithmic[i] == Some(true),
            )
        };
        let figure = Figure::new(
            if self.value.is_some() { FigureKind::ContourMap } else { FigureKind::RegionMap },
            axis(0)?,
            Some(axis(1)?),
        );
        let point = |index| {
            let at = figure.window().place(areas::node(index));
            [0, 1].map(|i| figure.scales()[i].value(at[i]))
        };
        let mut nodes =
            Nodes { inputs: parameters.to_vec(), nodes: (0..NODES).flat_map(point).collect(), figure };
        if let Some(until) = &self.until {
            nodes.sweep(scene, until, self.start.as_ref())?;
        }
        if let Some(value) = &self.value {
            nodes.add_contours(scene, value, &self.levels)?;
        }
        nodes.add_regions(scene, &self.regions)?;
        Ok(nodes.figure)
    }
}

struct Nodes {
    figure: Figure,
    /// The two parameters, then the variables if there is a sweep.
    inputs: Vec<Symbol>,
    /// Their values at one node after another.
    nodes: Vec<f64>,
}

impl Nodes {
    fn sweep(&mut self, scene: &mut Scene, until: &Span, start: Option<&Start>) -> Result<()> {
        let (mut system, end) = (scene.system(0)?, scene.function(0, until, &self.inputs)?.0);
        let ends = self.sample(scene, end);
        let is_fixed = ends.iter().all(|&time| time == ends[0]);
        let time = if is_fixed { ends[0] } else { 1.0 };
        if system.is_map && !is_fixed {
            return Err(until.error("for a map, the end time must not depend on the axes"));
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
            return Err(
                until.error("the end time must be positive, and for a map a whole number up to a million")
            );
        }
        let from = Start::values(start, scene, 0)?.time;
        if let Some(start) = start.filter(|_| from.is_some()) {
            return Err(start.span().error("a sweep starts at the time 0"));
        }
        // The initial values may follow the varied parameters.
        let mut starts = Vec::new();
        for x in &system.variables {
            let given = start.map_or(Ok(None), |start| start.source_of(*x, &system.variables))?;
            starts.push(match (given, scene.members[0].model.initial.get(x).copied()) {
                (Some(source), _) => scene.function(0, source, &self.inputs)?.0,
                (None, initial) => scene.members[0]
                    .closed(initial.unwrap_or(x.expr()), &self.inputs, until)
                    .map_err(|failure| failure.into_error(until))?,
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
        let ends = scene.context.memory.sweep(&system, grid, || sweeper.run(&self.nodes));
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
    fn add_regions(&mut self, scene: &mut Scene, regions: &[(String, Vec<Span>)]) -> Result<()> {
        let mut labels = Vec::new();
        for (label, conditions) in regions {
            let mut margins = Vec::new();
            for condition in conditions {
                let (sides, admits_equality) = sides(condition)?;
                margins.push(areas::with_signed_ties(&self.values(scene, &sides)?.0, admits_equality));
            }
            labels.extend((!labels.contains(&label)).then_some(label));
            let series = labels.iter().take_while(|known| **known != label).count();
            let loops = areas::area(margins.len(), |k, node| margins[k][node]);
            add_area(
                &mut self.figure,
                Area { series, label: Some(label.clone()), loops: Vec::new() },
                &loops,
                None,
                |_| true,
            );
        }
        Ok(())
    }

    fn add_contours(&mut self, scene: &mut Scene, value: &Plotted, sources: &[Span]) -> Result<()> {
        let (mut values, formula) = self.values(scene, &[parse(&value.source)?])?;
        formula.into_iter().for_each(|formula| self.blank_poles(scene, formula, &mut values));
        values.iter_mut().filter(|value| value.is_infinite()).for_each(|value| *value = f64::NAN);
        let given: Vec<_> =
            sources.iter().map(|level| Ok(scene.number(0, level)?.value)).collect::<Result<_>>()?;
        if given.len() > MOST_LEVELS || !given.is_sorted_by(|a, b| a < b) {
            return Err(sources[0].error(format!("give up to {MOST_LEVELS} levels, in rising order")));
        }
        add_contours(&mut self.figure, &values, &if given.is_empty() { levels(&values) } else { given });
        if values.iter().any(|value| value.is_nan()) && self.figure.warnings.is_empty() {
            self.figure.warn(Doubt::UndefinedValues);
        }
        self.figure.title = Some(value.label.clone());
        Ok(())
    }
}
