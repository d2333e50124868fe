//! The period of a forcing, and the phases at which it jumps.

use crate::expr::algebra::Tidier;
use crate::expr::{Expr, Function, Node, Special, Symbol};
use crate::model::System;
use crate::numerics::scalar::spread;
use crate::source::{Error, Result};

/// The most periods of one part of a forcing that a common period may hold.
const MOST_LAPS: i64 = 12;
/// Times at which the equations are compared, and at which jumps are looked for.
const SAMPLES: usize = 4099;
const MOST_JUMPS: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Forcing {
    /// It may depend on the free parameters.
    pub period: Expr,
    /// As shares of the period, from 0 to below 1.
    pub jumps: Vec<f64>,
}

/// A system in its box: the ranges of the variables, then of the free parameters.
struct Setting<'a> {
    system: &'a System,
    parameters: &'a [Symbol],
    bounds: &'a [[f64; 2]],
}

impl Setting<'_> {
    /// The `k`-th of some scattered values of the variables and the parameters.
    fn sample(&self, k: usize) -> Vec<f64> {
        self.bounds.iter().enumerate().map(|(i, [low, high])| low + spread(k, i) * (high - low)).collect()
    }

    fn values(&self, outputs: &[Expr]) -> impl FnMut(usize, f64) -> Vec<f64> + use<'_> {
        let inputs = [&self.system.variables[..], self.parameters, &[Symbol::time()]].concat();
        let mut tape = self.system.numbers.tape(outputs, &inputs);
        move |k, time| tape.run(&[&self.sample(k)[..], &[time]].concat()).to_vec()
    }

    /// Tested densely over the first periods, so that a short pulse shows, and thinly up to ten thousand.
    fn repeats_after(&self, period: Expr) -> bool {
        const FARTHEST: f64 = 1e4;
        let (mut rates, mut period) = (self.values(&self.system.rates), self.values(&[period]));
        let pairs = (0..SAMPLES).map(|k| {
            let (period, share) = (period(k, 0.0)[0], spread(k, self.bounds.len()));
            let time = period * if k % 8 == 0 { libm::pow(FARTHEST, share) } else { 2.0 * share };
            (period > 0.0 && period.is_finite()).then(|| [rates(k, time), rates(k, time + period)])
        });
        let Some(pairs) = pairs.collect::<Option<Vec<_>>>() else { return false };
        (0..self.system.rates.len()).all(|i| {
            let sizes = pairs.iter().map(|[now, _]| now[i].abs()).filter(|size| size.is_finite());
            let rounding = 1e-10 * sizes.sum::<f64>() / SAMPLES as f64;
            let differs = |[now, later]: &[Vec<f64>; 2]| {
                (now[i] - later[i]).abs() > 1e-8 * (now[i].abs() + later[i].abs()) + rounding
            };
            !pairs.iter().any(differs)
        })
    }

    /// The least period, if the time enters through sines, cosines and `mod` whose periods have a small common multiple.
    fn plain_period(&self) -> Option<Expr> {
        let (system, time) = (self.system, Symbol::time());
        let own_period = |node: Expr| {
            let (length, argument) = match *node.node() {
                Node::Apply(Function::Sin | Function::Cos | Function::Tan, a) => {
                    (Expr::integer(2) * Expr::pi(), a)
                }
                Node::Apply(Function::Special(Special::Floor), a) => (Expr::integer(1), a),
                _ => return None,
            };
            let pace = argument.derivative(time);
            let is_steady = system.variables_and_time().iter().all(|&x| !pace.depends_on(x));
            (argument.depends_on(time) && is_steady && !pace.is_zero())
                .then(|| if self.values(&[pace])(0, 0.0)[0] < 0.0 { -length / pace } else { length / pace })
        };
        let parts: Vec<_> = Expr::nodes_under(&system.rates).into_iter().filter_map(own_period).collect();
        let lengths = self.values(&parts)(0, 0.0);
        let longest = parts[(0..parts.len()).max_by(|&i, &j| lengths[i].total_cmp(&lengths[j]))?];
        let common =
            (1..=MOST_LAPS).map(|k| longest * Expr::integer(k)).find(|&own| self.repeats_after(own))?;
        // An even function of a sine repeats twice as often. Samples could not show that of a pulse, however short.
        let has_jumps = system.rates.iter().flat_map(|rate| rate.jumps()).any(|test| test.depends_on(time));
        let half = common / Expr::integer(2);
        Some(Tidier::new(&[]).tidy(if !has_jumps && self.repeats_after(half) { half } else { common }))
    }

    /// At the `k`-th sample of the parameters.
    fn jumps(&self, period: Expr, k: usize) -> Vec<f64> {
        let step = |node: Expr| match *node.node() {
            Node::Switch(test, ..) => Some(Expr::switch(test, Expr::integer(1), Expr::integer(0))),
            Node::Apply(Function::Special(Special::Floor), _) => Some(node),
            _ => None,
        };
        let is_in_time = |step: &Expr| self.system.variables.iter().all(|&x| !step.depends_on(x));
        let steps: Vec<_> =
            Expr::nodes_under(&self.system.rates).into_iter().filter_map(step).filter(is_in_time).collect();
        let (period, mut values) = (self.values(&[period])(k, 0.0)[0], self.values(&steps));
        let (mut at, mut found) = (|phase: f64| values(k, period * phase), Vec::new());
        for sample in (0..SAMPLES).filter(|_| !steps.is_empty()) {
            let [mut low, end] = [sample, sample + 1].map(|own| (own as f64 + 0.5) / SAMPLES as f64);
            while found.len() <= MOST_JUMPS && at(low) != at(end) {
                let (before, mut high) = (at(low), end);
                for _ in 0..45 {
                    let middle = low.midpoint(high);
                    *(if at(middle) == before { &mut low } else { &mut high }) = middle;
                }
                found.push(if (high - 1.0).abs() < 1e-12 { 0.0 } else { high.fract() });
                low = high;
            }
        }
        found.sort_by(f64::total_cmp);
        found.dedup_by(|b, a| *b - *a < 1e-12);
        found
    }
}

impl Forcing {
    /// None for autonomous equations. `bounds` are those of the variables, then of the free parameters.
    pub fn of(
        system: &System,
        parameters: &[Symbol],
        bounds: &[[f64; 2]],
        period: Option<Expr>,
    ) -> Result<Option<Self>> {
        match (system.is_autonomous(), period) {
            (true, None) => return Ok(None),
            (true, Some(_)) => {
                return Err(Error::input(
                    "a period is given, but the equations do not depend on the time `t`",
                ));
            }
            _ if system.is_map => system.require_autonomous()?,
            _ => {}
        }
        let setting = Setting { system, parameters, bounds };
        let period = period.or_else(|| setting.plain_period()).ok_or_else(|| {
            Error::input(
                "the equations depend on the time `t`, and no period of the forcing can be read from them",
            )
            .help("if they repeat, give the period with `--period`, or with `period` in a study")
        })?;
        if setting.values(&[period])(0, 0.0)[0] <= 0.0 {
            return Err(Error::input("the period must be positive"));
        }
        if !setting.repeats_after(period) {
            return Err(Error::input(format!(
                "the equations do not repeat after the time {period} throughout the ranges"
            ))
            .help("give the period exactly, and in terms of a varied frequency, such as `2*pi/omega`"));
        }
        let [jumps, others] = [0, 1].map(|k| setting.jumps(period, k));
        if jumps.len() > MOST_JUMPS {
            return Err(Error::input(format!("the forcing jumps more than {MOST_JUMPS} times in a period")));
        }
        if jumps.len() != others.len() || jumps.iter().zip(others).any(|(a, b)| (a - b).abs() > 1e-11) {
            return Err(Error::input("the forcing jumps at phases that change with a varied parameter")
                .help("smooth the jumps, as with `tanh`, or vary another parameter"));
        }
        Ok(Some(Self { period, jumps }))
    }

    pub fn require_cycles(forcing: Option<&Self>, with_cycles: bool) -> Result<()> {
        let message =
            "the equations depend on the time `t`, so they have no equilibria to follow without their cycles";
        if forcing.is_some() && !with_cycles { Err(Error::input(message)) } else { Ok(()) }
    }

    /// The phases of these jumps along an orbit that lasts so many periods.
    pub(super) fn phases_in(jumps: &[f64], laps: f64) -> Vec<f64> {
        let laps = laps.round();
        (0..laps as u32)
            .flat_map(|lap| jumps.iter().map(move |jump| (f64::from(lap) + jump) / laps))
            .collect()
    }
}
