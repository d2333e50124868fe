//! A system of equations made ready for integration, with what watches over its steps.

use super::field::{Field, Inputs};
use super::pulses::Pulses;
use super::switches::Switches;
use super::{Progress, Step, Stop};
use crate::expr::{Expr, Guards, Symbol};
use crate::numerics::Numbers;

/// A step shorter than this share of the span is not searched for pulses. It may be passing the pole of a piece
/// that does not hold there.
const NARROWEST_PULSE: f64 = 1e-12;
/// So many switches in a row, with no time between them to speak of, are a singularity.
const MOST_SWITCHES_AT_ONCE: usize = 1000;

#[derive(Clone)]
pub(crate) struct Problem {
    pub(super) field: Field,
    pub(super) lookout: Lookout,
}

#[derive(Clone)]
pub(super) struct Lookout {
    inputs: Inputs,
    switches: Option<Switches>,
    pulses: Option<Pulses>,
    /// The time of the last switch, and how many have come right after one another.
    burst: (f64, usize),
}

/// What a step that passed the error test has run into.
#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    /// The step holds up to this time, where the equations change.
    Switch(f64),
    /// The step has missed something, and does not hold. One that ends at this time may.
    Retry(f64),
}

impl Problem {
    /// The `constants` get their values with each start. A `careful` problem follows small values to their relative
    /// accuracy, and also looks for pulses that depend on the state.
    pub fn new(
        rates: &[Expr],
        variables: &[Symbol],
        constants: &[Symbol],
        numbers: &Numbers,
        careful: bool,
    ) -> Self {
        let (moving, mut guards) = ([variables, &[Symbol::time()]].concat(), Guards::default());
        let lock = |&rate: &Expr| if rate.seams().is_empty() { rate } else { guards.lock(rate, &moving) };
        let locked: Vec<_> = rates.iter().map(lock).collect();
        let modes: Vec<_> = guards.0.iter().map(|guard| guard.mode).collect();
        let inputs = Inputs {
            symbols: [&moving, constants, &modes].concat(),
            dimension: variables.len(),
            numbers: numbers.clone(),
            lasting: vec![f64::NAN; constants.len() + modes.len()],
        };
        let has_guards = !modes.is_empty();
        let locked = if has_guards { locked } else { rates.to_vec() };
        Self {
            field: Field::new(&locked, has_guards.then_some(rates), careful, &inputs),
            lookout: Lookout {
                pulses: Pulses::new(&locked, careful, &inputs),
                switches: has_guards.then(|| Switches::new(guards.0, locked, &inputs)),
                burst: (f64::NAN, 0),
                inputs,
            },
        }
    }

    /// Readies it for a solution from `y` at the time `t`, and returns the rates there.
    pub fn start(&mut self, t: f64, y: &[f64], constants: impl Iterator<Item = f64>) -> Vec<f64> {
        let Lookout { inputs, switches, burst, .. } = &mut self.lookout;
        inputs.lasting.iter_mut().zip(constants).for_each(|(input, value)| *input = value);
        *burst = (t, 0);
        if let Some(switches) = switches {
            switches.start(&[y, &[t]].concat(), &mut self.field, inputs);
        }
        self.load();
        let mut rates = vec![0.0; y.len()];
        self.field.rates(t, y, &mut rates);
        rates
    }

    fn load(&mut self) {
        self.field.load(&self.lookout.inputs);
        self.lookout.pulses.iter_mut().for_each(|pulses| pulses.load(&self.lookout.inputs));
    }

    /// Changes to the equations that hold beyond the switch which `progress` has reached.
    pub(super) fn switch(&mut self, progress: &Progress) -> Result<(), Stop> {
        let Lookout { inputs, switches, burst, .. } = &mut self.lookout;
        let resolution = 64.0 * f64::EPSILON * (progress.t.abs() + 1e-3 * progress.span.abs());
        *burst = (progress.t, if (progress.t - burst.0).abs() <= resolution { burst.1 + 1 } else { 0 });
        if burst.1 > MOST_SWITCHES_AT_ONCE {
            return Err(Stop::StepTooSmall);
        }
        if let Some(switches) = switches {
            let point = [&progress.y[..], &[progress.t]].concat();
            switches
                .pass(&point, progress.span.signum(), &mut self.field, inputs)
                .map_err(|_| Stop::StepTooSmall)?;
        }
        self.load();
        Ok(())
    }
}

impl Lookout {
    /// A step `is_mixed` if some of its stages had to use the equations beyond a switch. Those say nothing about the
    /// stretch before the switch, so the solution creeps up to it in steps that end just short of it.
    #[inline]
    pub fn review(&mut self, step: &Step, span: f64, is_mixed: bool) -> Option<Obstacle> {
        const APPROACH: f64 = 0.99;
        let dimension = self.inputs.dimension;
        let switch = self.switches.as_mut().and_then(|switches| switches.first_in(step, dimension));
        let smooth = switch.unwrap_or(step.to) - step.from;
        let is_long = smooth.abs() > NARROWEST_PULSE * span.abs().max(step.to.abs());
        if is_mixed && is_long && switch.is_some() {
            return Some(Obstacle::Retry(step.from + APPROACH * smooth));
        }
        // The whole step is searched, since none of its stages lies at the switch, where a pulse may peak.
        let pulse = self
            .pulses
            .as_mut()
            .filter(|_| is_long)
            .and_then(|pulses| pulses.first_in(step, dimension, span));
        pulse.map(Obstacle::Retry).or(switch.map(Obstacle::Switch))
    }
}
