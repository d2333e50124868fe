//! Solutions against time.

use std::ops::ControlFlow;

use super::scene::{Plotted, Scene, fitted_range};
use crate::dynamics::equilibria::{self, Kind};
use crate::dynamics::flow::{Accuracy, Checkpoints, Ending, Flow, Outcome};
use crate::expr::{Symbol, Tape, rational};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, Window};
use crate::picture::{axis, stability, warn_if_incomplete};
use crate::results::{Axis, Curve, Figure, FigureKind, Mark, MarkKind, Role, Stability, markup};
use crate::source::toml::{Item, Value};
use crate::source::{Result, Span, unknown_name};
use crate::warning::Doubt;

/// More steps than this cannot be told apart on a page.
const MOST_STEPS: usize = 500_000;
/// An error of this share of a solution's size would show on a page.
pub(super) const VISIBLE_ERROR: f64 = 3e-3;

/// One solution, and the expressions along it that are drawn.
struct Solution {
    flow: Flow,
    time: f64,
    state: Vec<f64>,
    /// From the variables and the time.
    shown: Tape<f64>,
    styles: Vec<Curve>,
    /// States along each half of the last trace.
    checkpoints: Vec<Checkpoints>,
}

impl Solution {
    /// A line for each expression over the times in `window`, and how the two halves of the solution end.
    fn trace(&mut self, window: Window) -> (Vec<Vec<Point>>, Vec<Ending>) {
        let (mut lines, mut endings) = (vec![Vec::new(); self.styles.len()], Vec::new());
        let mut inputs = [&self.state[..], &[self.time]].concat();
        let n = self.state.len();
        self.checkpoints.clear();
        for (end, is_backward) in
            [(window.0[0][0].min(self.time), true), (window.0[0][1].max(self.time), false)]
        {
            if is_backward {
                lines
                    .iter_mut()
                    .zip(self.shown.run(&inputs))
                    .for_each(|(line, &y)| line.push([self.time, y]));
            }
            let mut checkpoints = Checkpoints::new(&self.state, self.time);
            endings.push(self.flow.run(&self.state, [self.time, end], None, &mut |step| {
                (step.solution)(step.to, &mut inputs[..n]);
                checkpoints.add_unless_abrupt(step, &inputs[..n], end - self.time);
                for (index, line) in lines.iter_mut().enumerate() {
                    let mut curve = |t: f64| {
                        (step.solution)(t, &mut inputs[..n]);
                        inputs[n] = t;
                        [t, self.shown.run(&inputs)[index]]
                    };
                    sample(&mut curve, step.from, step.to, window, line);
                }
                ControlFlow::Continue(())
            }));
            self.checkpoints.push(checkpoints);
            if is_backward {
                lines.iter_mut().for_each(|line| line.reverse());
            }
        }
        (lines, endings)
    }
}

pub(super) fn compute(scene: &mut Scene) -> Result<Figure> {
    if scene.members[0].model.is_map {
        return super::iterates::compute(scene);
    }
    let (variables, t) = (scene.system(0)?.variables, Symbol::time());
    scene.allow_ranges(&[&variables[..], &[t]].concat())?;
    let horizontal = axis(t, &scene.required_range(t)?);
    let mut plotted = scene.plotted()?;
    // The one variable of a model whose equilibria can be drawn as levels.
    let sole = variables.first().copied().filter(|_| variables.len() == 1 && plotted.is_empty());
    if plotted.is_empty() {
        plotted.extend(
            variables.iter().map(|x| Plotted {
                source: Span::new("the default curve", x.name()),
                label: markup::maths(x),
            }),
        );
    }
    let mut solutions = solutions(scene, &plotted, horizontal.range[0])?;
    let data = data(scene)?;
    let given = match (scene.vertical_range()?, sole) {
        (None, Some(x)) => scene.range(x)?.map(|range| range.map(|end| end.value)),
        (range, _) => range,
    };
    let vertical = given.unwrap_or_else(|| {
        let coarse = Window([horizontal.range, [-1e150, 1e150]]);
        let lines = solutions.iter_mut().flat_map(|solution| {
            let (lines, endings) = solution.trace(coarse);
            let blows_up =
                endings.iter().any(|ending| matches!(ending.outcome, Outcome::BlowUp | Outcome::Overflow));
            lines.into_iter().map(move |line| {
                if blows_up { evenly_in_time(&line) } else { extremes(&line, horizontal.range) }
            })
        });
        fitted_range(&lines.chain(data.iter().map(|(points, _)| points.clone())).collect::<Vec<_>>())
    });
    let label = plotted.iter().map(|curve| curve.label.as_str()).collect::<Vec<_>>().join(", ");
    let mut figure = Figure::new(FigureKind::TimeSeries, horizontal, Some(Axis::new(label, vertical)));
    if sole.is_some() && scene.family.is_none() {
        add_levels(&mut figure, &scene.system(0)?);
    }
    solutions.iter_mut().for_each(|solution| add_solution(&mut figure, solution));
    if let Some(period) = scene.table.get("period") {
        add_periodic(&mut figure, scene, period, &plotted)?;
    }
    if let Some((mut points, credit)) = data {
        points.retain(|&point| figure.window().contains(point));
        figure.curves.push(Curve { points, ..Curve::new(Role::Data) });
        figure.credit = credit;
    }
    Ok(figure)
}

/// A solution that blows up takes most of its steps there, which must not set the scale.
fn evenly_in_time(line: &[Point]) -> Vec<Point> {
    let (first, last) = (line[0][0], line[line.len() - 1][0]);
    (0..50)
        .map(|i| line[line.partition_point(|p| p[0] < first + (last - first) * f64::from(i) / 50.0)])
        .collect()
}

/// The lowest and highest points within these times, often enough that neither counts as an outlier.
fn extremes(line: &[Point], [from, to]: [f64; 2]) -> Vec<Point> {
    let heights = || line.iter().filter(|point| (from..=to).contains(&point[0])).map(|point| point[1]);
    [[from, heights().fold(f64::INFINITY, f64::min)], [to, heights().fold(f64::NEG_INFINITY, f64::max)]]
        .repeat(25)
}

fn solutions(scene: &mut Scene, plotted: &[Plotted], first_time: f64) -> Result<Vec<Solution>> {
    let (table, mut solutions) = (scene.table, Vec::new());
    let starts: Vec<Option<&Item>> = match table.items("starts") {
        [] => vec![None],
        starts => starts.iter().map(Some).collect(),
    };
    for member in 0..scene.members.len() {
        let system = scene.system(member)?;
        let inputs = system.variables_and_time();
        let (mut functions, mut styles) = (Vec::new(), Vec::new());
        for (index, curve) in plotted.iter().enumerate() {
            functions.push(scene.function(member, &curve.source, &inputs)?.0);
            let parts = [(plotted.len() > 1).then(|| curve.label.clone()), scene.member_label(member)?];
            let label = parts.into_iter().flatten().reduce(|a, b| format!("{a}, {b}"));
            styles.push(Curve {
                series: member * plotted.len() + index,
                label,
                ..Curve::new(Role::Trajectory)
            });
        }
        let flow = Flow::careful(&system, &[], Accuracy { most_steps: MOST_STEPS, ..Accuracy::default() });
        for start in &starts {
            let (time, state) = read_start(scene, member, *start)?;
            let shown = scene.members[member].numbers.tape(&functions, &inputs);
            solutions.push(Solution {
                flow: flow.clone(),
                time: time.unwrap_or(first_time),
                state,
                shown,
                styles: styles.clone(),
                checkpoints: Vec::new(),
            });
        }
    }
    Ok(solutions)
}

/// A table of variables and perhaps `t`, or a bare value for a model with one variable. Variables that
/// it leaves out take the model's initial values.
pub(super) fn read_start(
    scene: &mut Scene,
    member: usize,
    start: Option<&Item>,
) -> Result<(Option<f64>, Vec<f64>)> {
    let variables = scene.variables();
    let names: Vec<_> = variables.iter().map(|x| x.name()).chain(["t"]).collect();
    let given = |name: &str| match start.map(|item| (item, &item.value)) {
        Some((_, Value::Table(table))) => Ok(table.allow(&names)?.get(name)),
        Some((item, _)) if variables.len() == 1 => Ok((name != "t").then_some(item)),
        Some((item, _)) => {
            Err(item.span.error(format!("a start names its variables, such as {{ {} = 1 }}", names[0])))
        }
        None => Ok(None),
    };
    let time = given("t")?.map(|item| scene.number(member, item.expression()?)).transpose()?;
    let place = start.map_or(&scene.table.span, |item| &item.span).clone();
    let mut state = Vec::new();
    for x in &variables {
        let number = match (given(x.name())?, scene.members[member].model.initial.get(x).copied()) {
            (Some(item), _) => scene.number(member, item.expression()?)?,
            (None, Some(value)) => scene.members[member]
                .number_of(value, &place)
                .map_err(|failure| failure.into_error(&place))?,
            (None, None) => {
                return Err(place
                    .error(format!("`{x}` has no initial value"))
                    .help("give it in `starts`, or in the model's `initial`"));
            }
        };
        state.push(number.value);
    }
    Ok((time.map(|time| time.value), state))
}

fn add_solution(figure: &mut Figure, solution: &mut Solution) {
    let window = figure.window();
    let (lines, endings) = solution.trace(window);
    let levels: Vec<_> =
        figure.curves.iter().filter(|c| c.role == Role::Equilibria).map(|c| c.points[0][1]).collect();
    for (line, style) in lines.iter().zip(&solution.styles) {
        // A constant solution would hide whether its level is stable.
        if !line.iter().all(|&point| levels.contains(&figure.rounded(point)[1]))
            || line.iter().any(|p| p[1] != line[0][1])
        {
            figure.add_line(style, line);
        }
        let start = line
            .iter()
            .find(|point| point[0] == solution.time && point[0] > window.0[0][0] && window.contains(**point));
        figure.marks.extend(start.map(|&at| Mark::new(MarkKind::Start, at)));
        for (ending, last) in endings.iter().zip([line[0], line[line.len() - 1]]) {
            let left_the_picture =
                matches!(ending.outcome, Outcome::BlowUp | Outcome::Overflow) && !window.contains(last);
            if ending.outcome != Outcome::Reached && !left_the_picture {
                figure.warn(Doubt::SolutionEnds.at_time(ending.time).caused_by(ending.outcome.cause()));
            }
        }
    }
    for (checkpoints, ending) in solution.checkpoints.drain(..).zip(&endings) {
        let worst = match ending.outcome {
            _ if ending.steps == 0 => None,
            Outcome::Reached => Some(solution.flow.discrepancy(checkpoints, ending)),
            _ => solution.flow.doubt_of(
                ending,
                &checkpoints,
                window.0[0][usize::from(ending.time > solution.time)],
            ),
        };
        if let Some(worst) = worst.filter(|worst| worst.share > VISIBLE_ERROR) {
            figure.warn(Doubt::ErrorsGrow.at_time(worst.time));
        }
    }
}

/// The solutions with the period of the forcing. One period of each is integrated in its stable
/// direction, and repeated.
fn add_periodic(figure: &mut Figure, scene: &mut Scene, item: &Item, plotted: &[Plotted]) -> Result<()> {
    scene.require_single()?;
    let (system, period, [times, heights]) =
        (scene.system(0)?, scene.number(0, item.expression()?)?, figure.window().0);
    let ranges: Vec<_> = system.variables.iter().map(|&x| scene.required_range(x)).collect::<Result<_>>()?;
    let all =
        scene.study.memory.responses(&system, &period, &ranges).map_err(|error| error.at(&item.span))?;
    let [first, last] = times.map(|t| (t / period.value).floor());
    if last - first > 1000.0 {
        return Err(item.span.error("the figure spans more than 1000 periods"));
    }
    let inputs = system.variables_and_time();
    let functions: Vec<_> = plotted
        .iter()
        .map(|curve| Ok(scene.function(0, &curve.source, &inputs)?.0))
        .collect::<Result<_>>()?;
    for response in &all.found {
        let style =
            Curve { stability: Some(stability(response.summary.stable())), ..Curve::new(Role::Periodic) };
        let mut solution = Solution {
            flow: Flow::careful(&system, &[], Accuracy { most_steps: MOST_STEPS, ..Accuracy::default() }),
            time: if response.direction > 0.0 { 0.0 } else { period.value },
            state: response.summary.crest_values(),
            shown: scene.members[0].numbers.tape(&functions, &inputs),
            styles: vec![style.clone(); functions.len()],
            checkpoints: Vec::new(),
        };
        for lap in solution.trace(Window([[0.0, period.value], heights])).0 {
            let laps = (first as i64..=last as i64)
                .flat_map(|k| lap.iter().map(move |[t, y]| [t + k as f64 * period.value, *y]));
            figure.add_line(&style, &laps.collect::<Vec<_>>());
        }
    }
    all.warning().into_iter().for_each(|warning| figure.warn(warning));
    Ok(())
}

/// The equilibria of a model with one variable, as horizontal lines.
fn add_levels(figure: &mut Figure, system: &System) {
    let [times, heights] = figure.window().0;
    let (true, [Some(low), Some(high)]) = (system.is_autonomous(), heights.map(rational::shortest_decimal))
    else {
        return;
    };
    let all = equilibria::find(system, &[[low, high].map(Number::exact)]);
    warn_if_incomplete(figure, &all);
    for equilibrium in &all.found {
        let stability = match (equilibrium.kind, equilibrium.stable) {
            (Kind::SemiStable { .. }, _) => Stability::SemiStable,
            (_, stable) => stability(stable),
        };
        let style = Curve { stability: Some(stability), ..Curve::new(Role::Equilibria) };
        figure.add_line(&style, &times.map(|t| [t, equilibrium.state[0].value]));
    }
}

/// The first two columns of the table under `data`, and its credit.
fn data(scene: &Scene) -> Result<Option<(Vec<Point>, Option<String>)>> {
    let Some(name) = scene.table.text("data")? else { return Ok(None) };
    let tables = &scene.study.tables;
    let table = tables
        .get(name.text())
        .ok_or_else(|| unknown_name("data table", name.text(), tables.keys()).at(name))?;
    if table.columns.len() < 2 {
        return Err(name.error("a table to draw needs two columns: the time, and the value"));
    }
    let points = table.rows.iter().map(|row| [0, 1].map(|column| rational::to_f64(&row[column])));
    Ok(Some((points.collect(), table.credit.clone())))
}
