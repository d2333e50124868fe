//! The final states of many trajectories that differ in their parameters or starts.

use std::ops::ControlFlow;

use super::flow::{Accuracy, Checkpoints, Flow, Outcome, per_capita_rates, size_at_start};
use super::maps::Map;
use crate::expr::{Expr, Function, LaneTape, Node, Symbol, Tape};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::integrate::{ABSOLUTE_SHARE, Ensemble, Jobs};
use crate::numerics::linear::largest;

#[derive(Clone)]
pub(crate) struct Sweeper {
    system: System,
    varied: Vec<Symbol>,
    /// The initial state, from the varied values.
    starts: Tape<f64>,
    accuracy: Accuracy,
    /// Of each variable: it cannot change its sign, and so needs no absolute tolerance.
    keeps_sign: Vec<bool>,
    ensemble: Ensemble,
    /// For the trajectories that go alone.
    flow: Flow,
    suits_lanes: bool,
}

/// Lanes look neither for switches nor for pulses. So the equations must be smooth, and a forcing must be a quotient
/// of low degree in the time and in its sines, which has no narrow feature without wide flanks.
fn suits_lanes(system: &System) -> bool {
    const MOST_DEGREE: u32 = 4;
    let (moving, time) = (system.variables_and_time(), Symbol::time());
    let is_gentle = |rate: Expr| {
        let waves = rate.transform(|node| match *node.node() {
            Node::Apply(Function::Sin | Function::Cos, phase) if phase.degree_in(&[time]) == Some(1) => phase,
            _ => node,
        });
        <[Expr; 2]>::from(waves.as_fraction())
            .iter()
            .all(|part| part.degree_in(&[time]).is_some_and(|n| n <= MOST_DEGREE))
    };
    let is_smooth = |rate: Expr| !rate.seams().iter().any(|seam| moving.iter().any(|&x| seam.depends_on(x)));
    !system.is_map && system.rates.iter().all(|&rate| is_smooth(rate) && is_gentle(rate))
}

/// The ends of some trajectories, in the order of their points.
#[derive(Default)]
pub(crate) struct Ends {
    /// One after another; undefined where the outcome is a failure.
    pub states: Vec<f64>,
    pub outcomes: Vec<Outcome>,
    /// Those taken on lanes.
    #[cfg_attr(not(test), allow(dead_code))]
    pub steps: u64,
}

struct Batch<'a> {
    sweeper: &'a mut Sweeper,
    points: &'a [f64],
    ends: Ends,
}

impl Sweeper {
    /// The `system` and the `starts` have the `varied` symbols left free. `until` is a whole number for a map.
    pub fn new(system: System, varied: &[Symbol], starts: &[Expr], until: f64, accuracy: Accuracy) -> Self {
        let inputs = [&system.variables_and_time()[..], varied].concat();
        let tape = LaneTape::new(
            system.numbers.tape(&system.rates, &inputs),
            inputs.len(),
            system.variables.len() + 1,
        );
        Self {
            starts: system.numbers.tape(starts, varied),
            keeps_sign: per_capita_rates(&system).iter().map(Option::is_some).collect(),
            ensemble: Ensemble {
                tape,
                inputs: inputs.len(),
                until,
                relative: accuracy.relative,
                is_autonomous: system.is_autonomous(),
                follows_small_values: accuracy.absolute.is_none(),
            },
            flow: Flow::careful(&system, varied, accuracy).with_long_steps(),
            suits_lanes: suits_lanes(&system),
            varied: varied.to_vec(),
            accuracy,
            system,
        }
    }

    /// `points` holds the varied values of one trajectory after another.
    pub fn run(&self, points: &[f64]) -> Ends {
        self.run_by(points, Ensemble::run)
    }

    fn run_by(&self, points: &[f64], run: fn(&mut Ensemble, &mut dyn Jobs) -> u64) -> Ends {
        let count = points.len() / self.varied.len();
        let ends = Ends {
            states: vec![f64::NAN; count * self.system.variables.len()],
            outcomes: vec![Outcome::Reached; count],
            steps: 0,
        };
        let mut batch = Batch { sweeper: &mut self.clone(), points, ends };
        if !self.suits_lanes {
            (0..count).for_each(|job| batch.finish(job, None));
        } else {
            batch.ends.steps = run(&mut self.ensemble.clone(), &mut batch);
        }
        batch.ends
    }

    /// One trajectory on its own: one that does not suit the lanes, or needs its failure named.
    fn run_alone(&mut self, point: &[f64]) -> Result<Vec<f64>, Outcome> {
        let (mut state, until) = (self.starts.run(point).to_vec(), self.ensemble.until);
        if !state.iter().all(|x| x.is_finite()) {
            return Err(Outcome::LeftDomain);
        }
        if self.system.is_map {
            let values: Vec<_> = point.iter().map(|&x| Number::double(x)).collect();
            let system =
                System { numbers: self.system.numbers.with(&self.varied, &values), ..self.system.clone() };
            let mut map = Map::new(&system, Symbol::time());
            return (0..until as u64).try_for_each(|time| map.step(&mut state, time as f64)).map(|()| state);
        }
        self.flow.parameters.copy_from_slice(point);
        let ending = self.flow.run_unobserved(&state, [0.0, until], None);
        if ending.outcome == Outcome::Reached { Ok(ending.state) } else { Err(ending.outcome) }
    }

    /// An estimate of the error of the `end` that was found for this point, as a share of each variable's largest size.
    /// It costs far more than a trajectory on a lane. None for a map, or for a failure.
    pub fn error_of(&self, point: &[f64], end: &[f64]) -> Option<f64> {
        if self.system.is_map || end.iter().any(|x| x.is_nan()) {
            return None;
        }
        let (start, mut flow) = (self.starts.clone().run(point).to_vec(), self.flow.clone());
        let mut checkpoints = Checkpoints::new(&start, 0.0);
        flow.parameters.copy_from_slice(point);
        let mut ending = flow.run(&start, [0.0, self.ensemble.until], None, &mut |step| {
            checkpoints.add_unless_abrupt(
                step,
                &step.point(step.to, start.len())[..start.len()],
                self.ensemble.until,
            );
            ControlFlow::Continue(())
        });
        (ending.time, ending.state) = (self.ensemble.until, end.to_vec());
        Some(flow.discrepancy(checkpoints, &ending).share)
    }
}

/// Whether the trajectory with this index is one of the few, spread over all `total`, whose errors are estimated.
pub(crate) fn is_spot_checked(index: u64, total: u64) -> bool {
    const SPOT_CHECKS: u64 = 24;
    // An odd stride does not keep to one column of a grid.
    index.is_multiple_of((total / SPOT_CHECKS) | 1)
}

impl Jobs for Batch<'_> {
    fn count(&self) -> usize {
        self.ends.outcomes.len()
    }

    fn start(&mut self, job: usize, inputs: &mut [f64], absolute: &mut [f64]) {
        let (Sweeper { starts, accuracy, keeps_sign, varied, .. }, n) = (&mut *self.sweeper, absolute.len());
        let point = &self.points[job * varied.len()..][..varied.len()];
        inputs[..n].copy_from_slice(starts.run(point));
        inputs[n] = 0.0;
        inputs[n + 1..].copy_from_slice(point);
        let overall = largest(&inputs[..n]);
        for (i, tolerance) in absolute.iter_mut().enumerate() {
            let size = size_at_start(inputs[i], overall);
            // With no absolute tolerance, a population that underflows stalls its lane and is redone by its logarithm.
            let own = if keeps_sign[i] && inputs[i] != 0.0 {
                0.0
            } else {
                ABSOLUTE_SHARE * accuracy.relative * size
            };
            *tolerance = accuracy.absolute.unwrap_or(own);
        }
    }

    fn finish(&mut self, job: usize, state: Option<&[f64]>) {
        let (n, width) = (self.sweeper.keeps_sign.len(), self.sweeper.varied.len());
        let end = &mut self.ends.states[job * n..][..n];
        match state {
            Some(state) => end.copy_from_slice(state),
            None => match self.sweeper.run_alone(&self.points[job * width..][..width]) {
                Ok(state) => end.copy_from_slice(&state),
                Err(outcome) => self.ends.outcomes[job] = outcome,
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::tests::ode;
    use crate::numerics::Numbers;

    /// Over the parameter `p`, with every variable starting at 1.
    fn sweeper(text: &str, until: f64) -> Sweeper {
        let p = [Symbol::new("p")];
        let system = ode(&format!("par p=0;{text}")).system(&p, &Numbers::default());
        let starts = vec![Expr::integer(1); system.variables.len()];
        Sweeper::new(system, &p, &starts, until, Accuracy::default())
    }

    #[test]
    fn closed_forms_are_met_in_few_steps_with_the_same_bits_on_every_path() {
        let points: Vec<_> = (1..=100).map(|k| f64::from(k) / 20.0).collect();
        for until in [3.0, -0.5] {
            let sweeper = sweeper("x'=p*x*(1-x/2);y'=cos(p*t)*y^3/100+sqrt(p)*0", until);
            let ends = sweeper.run(&points);
            for (p, end) in points.iter().zip(ends.states.chunks(2)) {
                let exact = [
                    2.0 / (1.0 + libm::exp(-p * until)),
                    1.0 / (1.0 - libm::sin(p * until) / (50.0 * p)).sqrt(),
                ];
                assert!((0..2).all(|i| (end[i] / exact[i] - 1.0).abs() < 1e-10), "{p}: {end:?}");
            }
            assert_eq!(ends.states, sweeper.run_by(&points, Ensemble::run_portably).states);
            assert_eq!(ends.states[140..142], sweeper.run(&points[70..71]).states);
        }
        let steps = sweeper("x'=p*x*(1-x/2)", 3.0).run(&points).steps;
        assert!((500..2500).contains(&steps), "{steps}");
    }

    #[test]
    fn a_value_that_ends_tiny_keeps_its_digits() {
        let ends = sweeper("x'=-p*x+y;y'=-p*y", 30.0).run(&[0.1, 1.0, 5.0]);
        for (p, end) in [0.1, 1.0, 5.0].into_iter().zip(ends.states.chunks(2)) {
            assert!((end[0] / (31.0 * libm::exp(-30.0 * p)) - 1.0).abs() < 1e-7, "{p}: {end:?}");
        }
    }

    /// Every kind of instruction, alone and joined with another.
    #[test]
    fn a_lane_has_the_bits_of_the_plain_tape() {
        let text = "a=x+y;b=x-y;c=x*y;x'=(a+p)*(x-(y+t))-(t-x)*y+x^3*(-y);y'=y-(p-x)+(t+x-p)/(1+b^2)+c*c*p-abs(t*y*x+sin(p))*(p*x-y)+min(a,b)";
        let system = ode(&format!("par p=0;{text}")).system(&[Symbol::new("p")], &Numbers::default());
        let mut plain = system
            .numbers
            .tape(&system.rates, &[system.variables_and_time(), vec![Symbol::new("p")]].concat());
        let mut lanes = LaneTape::new(plain.clone(), 4, 3);
        let inputs = |lane: usize| [0, 1, 2, 3].map(|i| crate::numerics::scalar::spread(lane, i) - 0.4);
        for lane in 0..crate::expr::LANES {
            lanes.load(lane, &[0.0, 0.0, 0.0, inputs(lane)[3]]).for_each(drop);
            (0..3).for_each(|i| lanes.registers[i].0[lane] = inputs(lane)[i]);
        }
        lanes.run();
        (0..crate::expr::LANES).for_each(|lane| {
            assert_eq!([0, 1].map(|i| lanes.registers[lanes.outputs[i]].0[lane]), plain.run(&inputs(lane)))
        });
    }

    #[test]
    fn a_failure_is_named_and_spoils_no_neighbour() {
        let ends = sweeper("x'=p*x^2;y'=sqrt(p+1)", 2.0).run(&[0.25, 1.0, -2.0, 0.0]);
        assert_eq!(ends.outcomes, [Outcome::Reached, Outcome::BlowUp, Outcome::LeftDomain, Outcome::Reached]);
        assert!(
            (ends.states[0] - 2.0).abs() < 1e-9
                && ends.states[2].is_nan()
                && (ends.states[7] - 3.0).abs() < 1e-12
        );
    }

    #[test]
    fn stiff_trajectories_and_deep_troughs_leave_the_lanes() {
        let ends = sweeper("x'=p*(cos(t)-x)-sin(t)", 10.0).run(&[1.0, 1e8]);
        assert!(
            ends.states.iter().all(|x| (x - libm::cos(10.0)).abs() < 1e-7) && ends.steps < 1500,
            "{:?} {}",
            ends.states,
            ends.steps
        );
        let returned = sweeper("x'=p*(t-1)*x", 2.0).run(&[100.0, 3000.0]).states;
        assert!(returned.iter().all(|x| (x - 1.0).abs() < 1e-6), "{returned:?}");
    }
}
