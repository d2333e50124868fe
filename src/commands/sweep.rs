//! The final states of a model over a grid of parameters or initial values.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::Simulation;
use super::simulate::tidy;
use crate::dynamics::flow::{Accuracy, Outcome};
use crate::dynamics::sweep::{Ends, Sweeper, is_spot_checked};
use crate::expr::Symbol;
use crate::model::Model;
use crate::numerics::Numbers;
use crate::source::{Error, Result, Span};

const MOST_POINTS_AN_AXIS: usize = 10_000_000;
const MOST_POINTS: f64 = 1e10;

/// The ends of some trajectories, their points, and the errors of those that were checked.
type Block = (Ends, Vec<f64>, Vec<Option<f64>>);

/// What to sweep. Start from [`Sweep::new`], and add what to [`vary`](Sweep::vary).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// The points on each axis, both ends included.
    pub grid: usize,
    /// The end time; the start is 0.
    pub until: f64,
    /// The relative tolerance of each step.
    pub rtol: f64,
    /// The absolute tolerance; chosen from each variable's size if None.
    pub atol: Option<f64>,
    axes: Vec<[String; 3]>,
}

/// One trajectory of a sweep.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SweepRow<'a> {
    /// The varied values, in the order of the axes.
    pub values: &'a [f64],
    /// The final state; not a number if the trajectory failed.
    pub state: &'a [f64],
    /// Whether it reached the end time, or why not.
    pub outcome: Outcome,
    /// In a few rows spread over the grid: an estimate of the error, relative to the largest size of each variable.
    pub error: Option<f64>,
}

impl Sweep {
    /// With the default tolerances.
    pub fn new(grid: usize, until: f64) -> Self {
        Self { grid, until, rtol: Accuracy::default().relative, atol: None, axes: Vec::new() }
    }

    /// Adds an axis for a parameter, or for a variable's initial value. The last axis runs fastest.
    pub fn vary(mut self, name: &str, low: &str, high: &str) -> Self {
        self.axes.push([name, low, high].map(str::to_owned));
        self
    }

    pub(crate) fn names(&self, model: &Model) -> Result<Vec<Symbol>> {
        let known: Vec<_> = model.parameters.keys().chain(&model.variables).copied().collect();
        self.axes.iter().map(|[name, ..]| model.find("parameter or variable", name, &known)).collect()
    }

    /// The values along each axis.
    fn ticks(&self, model: &Model, names: &[Symbol]) -> Result<Vec<Vec<f64>>> {
        let fits = (2..=MOST_POINTS_AN_AXIS).contains(&self.grid)
            && libm::pow(self.grid as f64, names.len() as f64) <= MOST_POINTS;
        if !fits || names.is_empty() {
            return Err(Error::input(
                "a grid needs at least one axis, 2 to 10 million points on each, and at most 10 billion in all",
            ));
        }
        let axis = |(index, [_, low, high]): (usize, &[String; 3])| {
            let name = names[index];
            if names[..index].contains(&name) {
                return Err(Error::input(format!("`{name}` is varied twice")));
            }
            let [low, high] = [low, high]
                .map(|end| model.constant_expression(&Span::new(format!("the range of {name}"), end)));
            let [low, high] = model.ends(name, [low?, high?], &Numbers::default())?.map(|end| end.value);
            let (last, inner) = (self.grid - 1, |share: f64| tidy(low * (1.0 - share) + high * share));
            Ok((0..=last)
                .map(|k| {
                    if k == 0 {
                        low
                    } else if k == last {
                        high
                    } else {
                        inner(k as f64 / last as f64)
                    }
                })
                .collect())
        };
        self.axes.iter().enumerate().map(axis).collect()
    }
}

/// Integrates from every point of the grid on all threads, and passes the rows in order to `row`, which may
/// interrupt. The memory does not grow with the grid.
///
/// ```
/// let model = phasebook::Model::from_ode("par k=1\nx' = k\ninit x=0")?;
/// let mut ends = Vec::new();
/// phasebook::sweep(&model, &phasebook::Sweep::new(3, 2.0).vary("k", "0", "1"), |row| {
///     ends.push(row.state[0].round());
///     std::ops::ControlFlow::Continue(())
/// })?;
/// assert_eq!(ends, [0.0, 1.0, 2.0]);
/// # Ok::<(), phasebook::Error>(())
/// ```
pub fn sweep(
    model: &Model,
    sweep: &Sweep,
    mut row: impl FnMut(SweepRow) -> ControlFlow<()> + Send,
) -> Result<()> {
    let simulation = Simulation { rtol: sweep.rtol, atol: sweep.atol, ..Simulation::until(sweep.until) };
    simulation.checked_step()?;
    model.is_map.then(|| simulation.checked_stride()).transpose()?;
    if model.run.start != 0.0 && model.rates.iter().any(|rate| rate.depends_on(Symbol::time())) {
        return Err(Error::input("a sweep starts at the time 0, and this model's option `t0` names another"));
    }
    let (names, mut model) = (sweep.names(model)?, model.clone());
    let ticks = sweep.ticks(&model, &names)?;
    let varied: Vec<_> =
        names
            .iter()
            .map(|&name| {
                if model.variables.contains(&name) { Symbol::new(&format!("#{name} at first")) } else { name }
            })
            .collect();
    let own_starts: Vec<_> = names.iter().zip(&varied).filter(|(name, symbol)| name != symbol).collect();
    model.initial.extend(own_starts.iter().map(|(name, _)| (**name, crate::expr::Expr::integer(0))));
    model.initial_state(&Numbers::default())?;
    model.initial.extend(own_starts.iter().map(|(name, symbol)| (**name, symbol.expr())));
    let (system, starts): (_, Vec<_>) = (
        model.system(&varied, &Numbers::default()),
        model.variables.iter().map(|x| model.close(model.initial[x], &varied)).collect(),
    );
    if let Some(unused) =
        varied.iter().find(|&&name| !system.rates.iter().chain(&starts).any(|expr| expr.depends_on(name)))
    {
        return Err(Error::input(format!("the model does not depend on `{unused}`")));
    }
    let accuracy = Accuracy { relative: sweep.rtol, absolute: sweep.atol, most_steps: 2_000_000 };
    let (sweeper, n) = (Sweeper::new(system, &varied, &starts, sweep.until, accuracy), starts.len());
    let (total, threads) = ((sweep.grid as u64).pow(names.len() as u32), rayon::current_num_threads() as u64);
    // Blocks are long enough to keep the lanes full, and short enough to share out.
    let length = (total / (4 * threads)).clamp(32, (16_384 / (n as u64 + 1)).max(256));
    let block = |index: u64| {
        let mut points = Vec::new();
        for mut rest in index * length..total.min((index + 1) * length) {
            let from = points.len();
            for axis in ticks.iter().rev() {
                points.push(axis[(rest % sweep.grid as u64) as usize]);
                rest /= sweep.grid as u64;
            }
            points[from..].reverse();
        }
        let ends = sweeper.run(&points);
        let rows = points.chunks(names.len()).zip(ends.states.chunks(n)).zip(index * length..);
        let errors = rows
            .map(|((point, end), row)| is_spot_checked(row, total).then(|| sweeper.error_of(point, end))?)
            .collect();
        (ends, points, errors)
    };
    let (blocks, mut ready): (_, Vec<Block>) = (total.div_ceil(length), Vec::new());
    for first in (0..blocks + 4 * threads).step_by(4 * threads as usize) {
        let pass_on = || {
            let rows = ready.iter().flat_map(|(ends, points, errors)| {
                points.chunks(names.len()).zip(ends.states.chunks(n)).zip(ends.outcomes.iter().zip(errors))
            });
            rows.into_iter().try_for_each(|((values, state), (&outcome, &error))| {
                row(SweepRow { values, state, outcome, error })
            })
        };
        let (wish, next) = rayon::join(pass_on, || {
            (first..blocks.min(first + 4 * threads)).into_par_iter().map(block).collect()
        });
        if wish.is_break() {
            break;
        }
        ready = next;
    }
    Ok(())
}
