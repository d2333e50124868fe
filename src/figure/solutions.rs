//! One solution as lines against time, and the initial values that a request gives.

use std::ops::ControlFlow;

use super::keys::words;
use super::scene::Scene;
use crate::dynamics::flow::{Accuracy, Checkpoints, Ending, Flow, Outcome};
use crate::dynamics::maps::Map;
use crate::expr::{Expr, Symbol, Tape};
use crate::model::System;
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, Window};
use crate::numerics::{Numbers, Scale};
use crate::results::LineStyle;
use crate::source::toml::{Item, Table, Value};
use crate::source::{Result, Span};
use crate::warning::{Doubt, Warning};

/// An error of this share of a solution's size would show on a page.
pub(super) const VISIBLE_ERROR: f64 = 3e-3;

/// A table of variables and perhaps `t`, or a bare value for a model with one variable. Which of its keys are variables
/// only the model can tell.
#[derive(Clone)]
pub(super) struct Start(Item);

pub(super) struct InitialValues {
    pub time: Option<f64>,
    pub state: Vec<f64>,
    pub label: Option<String>,
    pub style: LineStyle,
}

impl Start {
    pub fn read(item: &Item) -> Result<Self> {
        Ok(Self(item.clone()))
    }

    pub fn span(&self) -> &Span {
        &self.0.span
    }

    pub fn source_of(&self, x: Symbol, variables: &[Symbol]) -> Result<Option<&Span>> {
        match &self.0.value {
            Value::Table(table) => table.get(x.name()).map(Item::expression).transpose(),
            _ if variables.len() == 1 => variables.contains(&x).then(|| self.0.expression()).transpose(),
            _ => Err(self
                .0
                .span
                .error(format!("a start names its variables, such as {{ {} = 1 }}", variables[0]))),
        }
    }

    /// Variables that it leaves out take the model's initial values, as all do without a start.
    pub fn values(start: Option<&Self>, scene: &mut Scene, member: usize) -> Result<InitialValues> {
        let (variables, mut label, mut style) = (scene.variables(), None, LineStyle::default());
        if let Some(Self(Item { value: Value::Table(table), .. })) = start {
            let names: Vec<_> = variables.iter().map(|x| x.name()).chain(["t"]).collect();
            let entries =
                table.entries.iter().filter(|(key, _)| !names.contains(&key.text())).cloned().collect();
            let rest = Table { span: table.span.clone(), entries };
            (style, label) =
                (LineStyle::read(&rest, &[&names[..], &["label"]].concat())?, words(&rest, "label")?);
        }
        let place = start.map_or(&scene.setup.place, Self::span).clone();
        let mut value = |x: Symbol| match (
            start.map_or(Ok(None), |start| start.source_of(x, &variables))?,
            scene.members[member].model.initial.get(&x).copied(),
        ) {
            (Some(source), _) => Ok(Some(scene.number(member, source)?.value)),
            (None, Some(value)) => scene.members[member]
                .number_of(value, &place)
                .map(|number| Some(number.value))
                .map_err(|failure| failure.into_error(&place)),
            (None, None) => Ok(None),
        };
        let time = value(Symbol::time())?;
        let missing = |x| {
            place
                .error(format!("`{x}` has no initial value"))
                .help("give it in `starts`, or in the model's `initial`")
        };
        let state = variables.iter().map(|&x| value(x)?.ok_or_else(|| missing(x))).collect::<Result<_>>()?;
        Ok(InitialValues { time, state, label, style })
    }
}

pub(super) struct Solution {
    system: System,
    accuracy: Accuracy,
    pub time: f64,
    state: Vec<f64>,
    /// From the variables and the time.
    shown: Tape<f64>,
}

/// A line for each expression, and how the solution fared.
pub(super) struct Trace {
    pub lines: Vec<Vec<Point>>,
    /// Backwards and forwards, with the states along each.
    halves: Vec<(Ending, Checkpoints)>,
    flow: Option<Flow>,
    failure: Option<Warning>,
}

impl Solution {
    pub fn new(
        system: &System,
        accuracy: Accuracy,
        (time, state): (f64, Vec<f64>),
        shown: &[Expr],
        numbers: &Numbers,
    ) -> Self {
        Self {
            system: system.clone(),
            accuracy,
            time,
            state,
            shown: numbers.tape(shown, &system.variables_and_time()),
        }
    }

    /// Over these `times`, each line finely enough for its window.
    pub fn trace(&mut self, times: [f64; 2], scales: [Scale; 2], windows: &[Window]) -> Trace {
        let mut trace =
            Trace { lines: vec![Vec::new(); windows.len()], halves: Vec::new(), flow: None, failure: None };
        let (mut inputs, n) = ([&self.state[..], &[self.time]].concat(), self.state.len());
        let place = |t: f64, y: f64| [scales[0].coordinate(t), scales[1].coordinate(y)];
        let mut add_point = |lines: &mut [Vec<Point>], inputs: &[f64]| {
            lines.iter_mut().zip(self.shown.run(inputs)).for_each(|(line, &y)| line.push(place(inputs[n], y)))
        };
        add_point(&mut trace.lines, &inputs);
        if self.system.is_map {
            let mut map = Map::new(&self.system, Symbol::time());
            while inputs[n] + 1.0 <= times[1] && trace.failure.is_none() {
                let time = inputs[n];
                trace.failure = map
                    .step(&mut inputs[..n], time)
                    .err()
                    .map(|outcome| Doubt::IteratesEnd.at_time(time).caused_by(outcome.cause()));
                inputs[n] += 1.0;
                trace.failure.is_none().then(|| add_point(&mut trace.lines, &inputs));
            }
            trace
                .lines
                .iter_mut()
                .for_each(|line| line.retain(|point| point[0] >= scales[0].coordinate(times[0])));
            return trace;
        }
        let mut flow = Flow::careful(&self.system, &[], self.accuracy);
        for end in [times[0].min(self.time), times[1].max(self.time)] {
            trace.lines.iter_mut().for_each(|line| line.reverse());
            let mut checkpoints = Checkpoints::new(&self.state, self.time);
            let ending = flow.run(&self.state, [self.time, end], None, &mut |step| {
                (step.solution)(step.to, &mut inputs[..n]);
                checkpoints.add_unless_abrupt(step, &inputs[..n], end - self.time);
                for (index, line) in trace.lines.iter_mut().enumerate() {
                    let mut curve = |t: f64| {
                        (step.solution)(t, &mut inputs[..n]);
                        inputs[n] = t;
                        place(t, self.shown.run(&inputs)[index])
                    };
                    sample(&mut curve, step.from, step.to, windows[index], line);
                }
                ControlFlow::Continue(())
            });
            trace.halves.push((ending, checkpoints));
        }
        Trace { flow: Some(flow), ..trace }
    }
}

impl Trace {
    pub fn blows_up(&self) -> bool {
        self.flow.is_none()
            || self
                .halves
                .iter()
                .any(|(ending, _)| matches!(ending.outcome, Outcome::BlowUp | Outcome::Overflow))
    }

    /// What a reader of these lines in these windows over these `times` must know.
    pub fn warnings(self, times: [f64; 2], windows: &[Window]) -> Vec<Warning> {
        let mut warnings = Vec::from_iter(self.failure);
        let Some(flow) = self.flow else { return warnings };
        for (half, (ending, checkpoints)) in self.halves.into_iter().enumerate() {
            let is_in_sight =
                |(line, window): (&Vec<Point>, &Window)| window.contains(line[half * (line.len() - 1)]);
            let has_left = matches!(ending.outcome, Outcome::BlowUp | Outcome::Overflow)
                && !self.lines.iter().zip(windows).any(is_in_sight);
            if ending.outcome != Outcome::Reached && !has_left {
                warnings.push(Doubt::SolutionEnds.at_time(ending.time).caused_by(ending.outcome.cause()));
            }
            let worst = match ending.outcome {
                _ if ending.steps == 0 => None,
                Outcome::Reached => Some(flow.discrepancy(checkpoints, &ending)),
                _ => flow.doubt_of(&ending, &checkpoints, times[half]),
            };
            warnings.extend(
                worst
                    .filter(|worst| worst.share > VISIBLE_ERROR)
                    .map(|worst| Doubt::ErrorsGrow.at_time(worst.time)),
            );
        }
        warnings
    }
}
