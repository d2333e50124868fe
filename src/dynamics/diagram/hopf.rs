//! What is known of the cycles that a Hopf point gives birth to.

use std::f64::consts::TAU;

use crate::dynamics::cycles::{Chart, Direction, Orbit, even_mesh};
use crate::dynamics::equilibria::Equilibrium;
use crate::dynamics::normal_forms::Forms;
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::linear::{Complex, eigenvector};

#[derive(Clone, Debug)]
pub(crate) struct Hopf {
    /// The angular frequency of the crossing pair.
    pub frequency: f64,
    /// The first Lyapunov coefficient, for an eigenvector of length 1. Negative at a supercritical point.
    pub lyapunov: Number,
    pub eigenvector: Vec<Complex>,
}

/// The word for a Hopf point whose cycles attract, repel, or neither as far as can be told.
pub(crate) fn criticality(is_supercritical: Option<bool>) -> &'static str {
    is_supercritical.map_or("degenerate", |is| if is { "supercritical" } else { "subcritical" })
}

/// Whether this equilibrium has one imaginary pair of eigenvalues, and orbits spiral around it all the same.
pub(crate) fn is_weak_focus(system: &System, equilibrium: &Equilibrium) -> bool {
    weak_focus_attracts(system, equilibrium).is_some()
}

/// If it is such a focus, whether the orbits spiral inwards within its centre manifold.
pub(crate) fn weak_focus_attracts(system: &System, equilibrium: &Equilibrium) -> Option<bool> {
    let critical: Vec<_> = equilibrium.eigenvalues.iter().filter(|e| e.re.contains(0.0)).collect();
    let [upper, _] = critical[..] else { return None };
    let mut forms = Forms::new(system, &system.variables, 3);
    let hopf = || Hopf::at(&mut forms, &equilibrium.values(), upper.im.middle().abs());
    (!upper.is_real()).then(hopf)??.is_supercritical()
}

impl Hopf {
    /// `u` is the state, then the free parameters.
    pub fn at(forms: &mut Forms, u: &[f64], frequency: f64) -> Option<Self> {
        let eigenvector = eigenvector(&forms.jacobian(u), Complex::new(0.0, frequency))?;
        let lyapunov = forms
            .lyapunov(u, frequency, &eigenvector, 1)
            .map_or(Number::estimate(0.0, f64::MAX), |found| found[0].estimate(1e-9));
        Some(Self { frequency, lyapunov, eigenvector })
    }

    /// Whether the cycles that are born here attract within the centre manifold, if that is settled.
    pub fn is_supercritical(&self) -> Option<bool> {
        self.lyapunov.bounds.sign().filter(|sign| sign.is_ne()).map(|sign| sign.is_lt())
    }

    /// The eigenvector's `i`-th component in the chart.
    pub fn wave(&self, chart: &Chart, state: &[f64], i: usize) -> Complex {
        self.eigenvector[i] / if chart.is_logarithmic(i) { state[i] } else { 1.0 }
    }

    /// The equilibrium as an orbit, and the direction Re(q·exp(iωt)) in which it opens into cycles.
    pub fn ellipse(&self, chart: &Chart, state: &[f64], parameter: f64) -> (Orbit, Direction) {
        let orbit = |value: &dyn Fn(usize, f64) -> f64| {
            Orbit::sampled(&even_mesh(), state.len(), TAU / self.frequency, parameter, |phase, node| {
                node.iter_mut().enumerate().for_each(|(i, x)| *x = value(i, TAU * phase));
            })
        };
        let wave = orbit(&|i, angle| {
            (self.wave(chart, state, i) * Complex::new(libm::cos(angle), libm::sin(angle))).re
        });
        (orbit(&|i, _| chart.coordinate(i, state[i])), wave.since(&orbit(&|_, _| 0.0)))
    }
}
