//! Bifurcation diagrams: a variable, an expression or the period along one parameter.

use super::axes::warn_of_negatives;
use super::diagram_heights::{Height, all_heights, vertical_axis};
use super::diagram_marks::{add_marks, mark};
use super::keys::{CycleKeys, Plotted, Vary};
use super::marks::stability;
use super::scene::{Chart, Scene};
use crate::dynamics::cycles::Forcing;
use crate::dynamics::diagram::{self, Family, Interpolator, Kind, Sample};
use crate::expr::{Symbol, parse};
use crate::numerics::Scale;
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, span};
use crate::numerics::sampled::Reading;
use crate::results::{Arrow, Axis, Curve, Extreme, Figure, FigureKind, Quantity, Role, markup};
use crate::source::Result;
use crate::source::toml::Table;
use crate::warning::{Doubt, Warning};

#[derive(Clone)]
pub(super) struct Diagram {
    pub vary: Vary<1>,
    show: Option<Plotted>,
    /// A function of the parameter for the horizontal axis.
    against: Option<Plotted>,
    cycles: bool,
    keys: CycleKeys,
    /// Marks every bifurcation, however crowded.
    all_points: bool,
    /// Shows where the state goes when its stable equilibrium vanishes in a fold.
    jumps: bool,
}

impl Diagram {
    pub fn read(table: &Table) -> Result<Self> {
        Ok(Self {
            vary: Vary::read(table)?,
            show: table.get("show").map(Plotted::read).transpose()?,
            against: table.get("against").map(Plotted::read).transpose()?,
            cycles: table.flag("cycles")?.unwrap_or(true),
            keys: CycleKeys::read(table)?,
            all_points: table.flag("all_points")?.unwrap_or(false),
            jumps: table.flag("jumps")?.unwrap_or(false),
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let (([parameter], own), place) = (scene.parameters(&self.vary)?, &scene.setup.place);
        let (range, variables) = (own[0].each_ref().map(|end| end.value), scene.system(0)?.variables);
        let shown = self.show.clone().unwrap_or_else(|| Plotted::by_default(variables[0]));
        let across = self.against.as_ref().map_or(parameter.name(), |against| against.source.text());
        let logarithmic = scene.wants_logarithms([&[across, parameter.name()], &[shown.source.text()]])?;
        let scale = if logarithmic[0] == Some(true) && (self.against.is_none() || range[0] > 0.0) {
            Scale::Logarithmic
        } else {
            Scale::Linear
        };
        let horizontal = self
            .against
            .is_none()
            .then(|| scene.parameter_axis(0, parameter, range, scale != Scale::Linear))
            .transpose()?;
        let varied = scene.varying([parameter], &own, [scale], &self.keys)?;
        let family =
            Family::with(varied.system, varied.unknowns[0], varied.ranges, scene.hint(), varied.options)
                .map_err(|error| error.at(place))?;
        Forcing::require_cycles(family.forcing.as_ref(), self.cycles).map_err(|error| error.at(place))?;
        let found = scene.context.memory.diagram(&family, self.cycles);
        let values = found.points.iter().map(|point| scale.value(point.parameter.value));
        let mut chart =
            Chart { parameters: vec![parameter], across: None, breaks: values.chain(range).collect() };
        chart.breaks.sort_by(f64::total_cmp);
        chart.breaks.dedup_by(|b, a| {
            scale.coordinate(*b) - scale.coordinate(*a)
                < 1e-8 * (family.parameter_range()[1] - family.parameter_range()[0])
        });
        let (horizontal, warnings) = match (horizontal, &self.against) {
            (Some(axis), _) => (axis, Vec::new()),
            (None, against) => axis_against(
                scene,
                against.as_ref().unwrap_or(&shown),
                &Axis::scaled(String::new(), range, scale),
                &mut chart,
                logarithmic[0] == Some(true),
            )?,
        };
        let (mut height, label) = self.height(scene, &shown, &family, (parameter, scale))?;
        let heights = all_heights(&family, &found, &mut height);
        let vertical =
            vertical_axis(scene, (&family, &found), (&mut height, &heights), label, logarithmic[1])?;
        let mut figure = Figure::new(FigureKind::BifurcationDiagram, horizontal, Some(vertical));
        warn_of_negatives(&mut figure, &heights);
        let mut drawing = Drawing { figure: &mut figure, family: &family, height, chart: &chart, scale };
        drawing.add_branches(&found);
        drawing.add_points(&found, self.jumps, self.all_points);
        if !matches!(drawing.height, Height::Period) && heights.iter().any(|y| y.is_nan()) {
            figure.warn(Doubt::UndefinedCurve);
        }
        found.warnings.iter().cloned().chain(warnings).for_each(|warning| figure.warn(warning));
        scene.chart = Some(chart);
        scene.name_marks(&mut figure)?;
        Ok(figure)
    }

    /// With the title of its axis.
    fn height(
        &self,
        scene: &mut Scene,
        shown: &Plotted,
        family: &Family,
        (parameter, scale): (Symbol, Scale),
    ) -> Result<(Height, String)> {
        let variables = &family.system.variables;
        scene.along[1] = scene.variable(&shown.source);
        if let Some(i) = variables.iter().position(|&x| Some(x) == scene.along[1]) {
            let is_plain = shown.label == markup::maths(shown.source.text());
            return Ok((
                Height::Variable(i),
                if is_plain { markup::maths(variables[i]) } else { shown.label.clone() },
            ));
        }
        if shown.source.text() == "period" && !scene.members[0].names().contains(&"period") {
            return Ok((
                Height::Period,
                if shown.label == "`period`" { "period".into() } else { shown.label.clone() },
            ));
        }
        let function = scene.function(0, &shown.source, &[&variables[..], &[parameter]].concat())?.0;
        let function = function.at(parameter, scale.value_of(family.parameter.expr()));
        let tape =
            scene.members[0].numbers.tape(&[function], &[&variables[..], &[family.parameter]].concat());
        Ok((Height::Expression(tape), shown.label.clone()))
    }
}

/// The axis of a function of the parameter, which runs along `own`. The chart gets its graph.
fn axis_against(
    scene: &mut Scene,
    against: &Plotted,
    own: &Axis,
    chart: &mut Chart,
    is_logarithmic: bool,
) -> Result<(Axis, Vec<Warning>)> {
    let (syntax, source, parameter) = (parse(&against.source)?, &against.source, chart.parameters[0]);
    let (mut graph, _, warnings) = scene.sampled_graph(0, &syntax, parameter, own)?;
    for &value in &chart.breaks {
        let reading = scene.members[0].reading_at(&|own| own.scalar(&syntax), &[parameter], &[value], source);
        if let Reading::Value(height, _) = reading.map_err(|failure| failure.into_error(source))? {
            graph.push([value, height]);
        }
    }
    let is_whole = graph.iter().flatten().all(|x| x.is_finite());
    graph.sort_by(|a, b| a[0].total_cmp(&b[0]));
    graph.dedup_by_key(|point| point[0]);
    // Otherwise branches would lie on top of each other.
    let slack = 1e-9 * graph.iter().fold(0.0, |size: f64, point| size.max(point[1].abs()));
    let is_monotone =
        [1.0, -1.0].iter().any(|sign| graph.windows(2).all(|pair| sign * (pair[1][1] - pair[0][1]) > -slack));
    let range = span(graph.iter().map(|point| point[1]))
        .filter(|[low, high]| is_whole && is_monotone && high - low > 1e-9 * high.abs().max(low.abs()));
    let range = range.ok_or_else(|| {
        source.error(format!(
            "this must either rise or fall with `{parameter}`, and be finite and continuous over its whole range"
        ))
    })?;
    (chart.across, scene.along[0]) = (Some(graph), None);
    Ok((scene.axis(0, against.label.clone(), range, is_logarithmic.then_some(1e-3 * range[1]))?, warnings))
}

struct Drawing<'a> {
    figure: &'a mut Figure,
    family: &'a Family,
    height: Height,
    chart: &'a Chart,
    /// Of the family's parameter.
    scale: Scale,
}

impl Drawing<'_> {
    fn place(&self, parameter: f64, height: f64) -> Point {
        let [across, up] = self.figure.scales();
        let x = if self.chart.across.is_some() {
            across.coordinate(self.chart.horizontal(self.scale.value(parameter)))
        } else {
            parameter
        };
        [x, up.coordinate(height)]
    }

    fn add_branches(&mut self, found: &diagram::Diagram) {
        let is_plain = matches!(self.height, Height::Variable(_))
            && self.chart.across.is_none()
            && self.figure.scales()[1] == Scale::Linear;
        let mut interpolator = (!is_plain).then(|| Interpolator::new(self.family));
        let mut lines = Vec::new();
        for (branch, number) in found.branches.iter().zip(1..) {
            for (stable, samples) in branch.stretches() {
                let style = |role| Curve {
                    stability: Some(stability(stable)),
                    branch: Some(number),
                    doublings: branch.doublings,
                    ..Curve::new(role)
                };
                if !branch.of_cycles {
                    lines.push((style(Role::Equilibria), self.equilibria(samples, interpolator.as_mut())));
                    continue;
                }
                let periods: Vec<_> = samples
                    .iter()
                    .map(|sample| sample.cycle.as_ref().map_or(f64::NAN, |cycle| cycle.period.value))
                    .collect();
                let heights: Vec<_> =
                    samples.iter().map(|sample| self.height.of_sample(self.family, sample)).collect();
                let sides = if let Height::Period = self.height {
                    vec![(1, None)]
                } else {
                    vec![(1, Some(Extreme::Maximum)), (0, Some(Extreme::Minimum))]
                };
                for (side, extreme) in sides {
                    let line = samples
                        .iter()
                        .zip(&heights)
                        .map(|(sample, heights)| self.place(sample.parameter, heights[side]))
                        .collect();
                    lines.push((Curve { extreme, periods: periods.clone(), ..style(Role::Cycles) }, line));
                }
            }
        }
        // Where branches overlap in this projection, the stable one must show.
        lines.sort_by_key(|(style, _)| {
            (style.role == Role::Equilibria, style.stability, std::cmp::Reverse(style.doublings))
        });
        lines.iter().for_each(|(style, line)| self.figure.add_line(style, line));
        // A curve that stops in mid-air would pass for a branch that ends.
        for (sample, hidden) in self.family.exits(found) {
            let height = self.height.of_state(&sample.state, sample.parameter);
            let at = self.figure.window().to_unit(self.place(sample.parameter, height));
            let is_shown = matches!(self.height, Height::Variable(i) if i == hidden);
            if at.iter().all(|x| (0.0..=1.0).contains(x)) && !is_shown {
                self.figure.warn(
                    Doubt::BranchLeaves
                        .at(self.family.place(sample.parameter))
                        .naming(self.family.system.variables[hidden]),
                );
            }
        }
    }

    fn equilibria(&mut self, samples: &[Sample], interpolator: Option<&mut Interpolator>) -> Vec<Point> {
        let window = self.figure.window();
        let mut place = |state: &[f64], parameter: f64| {
            let height = self.height.of_state(state, parameter);
            self.place(parameter, height)
        };
        let Some(interpolator) = interpolator else {
            return samples.iter().map(|sample| place(&sample.state, sample.parameter)).collect();
        };
        let mut line = vec![place(&samples[0].state, samples[0].parameter)];
        for pair in samples.windows(2) {
            let mut curve = |share: f64| {
                let point = interpolator.between([&pair[0], &pair[1]], share);
                place(&point[..point.len() - 1], point[point.len() - 1])
            };
            sample(&mut curve, 0.0, 1.0, window, &mut line);
        }
        line
    }

    fn add_points(&mut self, found: &diagram::Diagram, with_jumps: bool, all_points: bool) {
        let mut marks = Vec::new();
        for point in &found.points {
            let (height, error) = self.height.of_point(self.family, point);
            let at = self.place(point.parameter.value, height);
            let is_snic = |other: &diagram::Point| other.kind == Kind::Snic && other.place() == point.place();
            if self.figure.window().contains(at)
                && !(point.kind == Kind::Fold && found.points.iter().any(is_snic))
            {
                let own = Quantity::from(&point.parameter).error;
                let moved = self.place(point.parameter.value + own, height + error);
                let across = if self.chart.across.is_some() {
                    (moved[0] - at[0]).abs() + 1e-12 * at[0].abs()
                } else {
                    own
                };
                let error = across.max(if self.figure.scales()[1] == Scale::Linear {
                    error
                } else {
                    moved[1] - at[1]
                });
                marks.push((point, mark(self.family, point, at, error)));
            }
            let Some(target) = with_jumps.then(|| self.family.jump_from(point)).flatten() else { continue };
            let height = self.height.of_state(&target, point.parameter.value);
            let line = [at, self.place(point.parameter.value, height)];
            self.figure.add_line(&Curve::new(Role::Jump), &line);
            if let Some(&[from, to]) = self.figure.window().clip(&line).first().map(|piece| &piece[..]) {
                let middle = self.figure.rounded([at[0], from[1].midpoint(to[1])]);
                self.figure.arrows.push(Arrow::new(
                    middle,
                    [0.0, (to[1] - from[1]).signum()],
                    Some(Role::Jump),
                ));
            }
        }
        add_marks(self.figure, marks, all_points);
    }
}
