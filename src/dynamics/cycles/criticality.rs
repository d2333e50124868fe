//! The cubic coefficient of the return map at a period doubling or a torus bifurcation.
//!
//! The centre manifold is expanded along the orbit, as in the periodic normal forms of Kuznetsov, Govaerts, Doedel and
//! Dhooge (2005), but each of their linear boundary value problems is solved by a sweep and the monodromy matrix.

use super::field::Field;
use super::variation::{Factored, Variation};
use super::{Clock, Multiplier, Orbit};
use crate::dynamics::normal_forms::{Forms, Sum};
use crate::numerics::linear::{
    Complex, dot, eigenvector, identity, largest, solve_bordered, solve_shifted, transposed,
};

/// Beside a larger entry of the monodromy matrix, a sweep loses too many digits.
const LARGEST_GROWTH: f64 = 1e9;

/// The linearised equations once round an orbit.
struct Circuit<'a> {
    variation: &'a Variation,
    factored: Factored<'a>,
    dimension: usize,
}

impl Circuit<'_> {
    /// The perturbation at the end and at every point, under a forcing given at every point.
    fn sweep(&self, start: &[Complex], forcing: &[Complex]) -> (Vec<Complex>, Vec<Complex>) {
        let [re, im] = [|z: &Complex| z.re, |z: &Complex| z.im].map(|part| {
            let (mut state, mut values): (Vec<_>, Vec<_>) =
                (start.iter().map(part).collect(), forcing.iter().map(part).collect());
            if largest(&state).max(largest(&values)) > 0.0 {
                self.factored.carry(&mut state, &mut values);
            }
            (state, values)
        });
        let joined =
            |re: &[f64], im: &[f64]| re.iter().zip(im).map(|(&re, &im)| Complex::new(re, im)).collect();
        (joined(&re.0, &im.0), joined(&re.1, &im.1))
    }

    /// Where a forcing takes a perturbation that starts at zero.
    fn response(&self, forcing: &[Complex]) -> Vec<Complex> {
        self.sweep(&vec![Complex::default(); self.dimension], forcing).0
    }

    /// The state and the time at each point.
    fn points(&self) -> impl Iterator<Item = &[f64]> {
        self.variation.points.chunks(self.dimension + 1)
    }

    /// A derivative of the rates at every point, in directions that are given at every point.
    fn form(&self, forms: &mut Forms, parameters: &[f64], directions: &[&[Complex]]) -> Vec<Complex> {
        let n = self.dimension;
        let at = |(k, point): (usize, &[f64])| {
            let own: Vec<_> = directions.iter().map(|direction| &direction[k * n..][..n]).collect();
            forms.complex(&[point, parameters].concat(), &own)
        };
        self.points().enumerate().flat_map(at).collect()
    }
}

fn complex(values: &[f64]) -> Vec<Complex> {
    values.iter().map(|&x| Complex::new(x, 0.0)).collect()
}

/// The coefficient l with which one turn takes a small amplitude a of the `critical` mode to a·(1 + l·a²). It is negative
/// where the bifurcation is supercritical. The amplitude is in `units`. The count of stages is added to `work`.
pub(super) fn cubic_coefficient(
    (field, forms): (&mut Field, &mut Forms),
    orbit: &Orbit,
    critical: Multiplier,
    units: &[f64],
    work: &mut usize,
) -> Option<Sum> {
    let (n, mu) = (orbit.dimension, critical.value());
    let parameters = &[&[orbit.parameter][..], &orbit.others].concat()[..field.parameters];
    let variation = Variation::new(field, orbit);
    let circuit = Circuit { variation: &variation, factored: variation.factored()?, dimension: n };
    *work += variation.step_count() * if critical.is_real() { 8 } else { 25 };
    let mut columns = identity(n);
    for column in columns.chunks_mut(n) {
        circuit.factored.carry(column, &mut vec![0.0; variation.jacobians.len() / n]);
    }
    let monodromy = transposed(&columns);
    (0..n * n).all(|k| (monodromy[k] * units[k % n] / units[k / n]).abs() < LARGEST_GROWTH).then_some(())?;

    let (right, left) = (eigenvector(&monodromy, mu)?, eigenvector(&columns, mu)?);
    let nothing = vec![Complex::default(); circuit.points().count() * n];
    let q = circuit.sweep(&right, &nothing).1;
    let conjugate: Vec<_> = q.iter().map(Complex::conj).collect();

    // The term in |z|² is periodic. In a flow it also changes the period, by the share τ.
    let mut forcing = circuit.form(forms, parameters, &[&q, &conjugate]);
    let drift: Vec<_> = circuit.response(&forcing).iter().map(|z| z.re).collect();
    let (start, tau) = if orbit.clock == Clock::Free {
        let rates: Vec<_> = circuit.points().flat_map(|point| complex(&field.at(&point[..n])[..n])).collect();
        let slip: Vec<_> = circuit.response(&rates).iter().map(|z| z.re).collect();
        let row: Vec<_> = slip.iter().zip(units).map(|(x, unit)| x / (unit * unit)).collect();
        let matrix: Vec<_> = (0..n * n).map(|k| f64::from(k / n == k % n) - monodromy[k]).collect();
        let start = solve_bordered(&matrix, &slip, &row, &drift, 0.0)?;
        let excess: Vec<_> =
            matrix.chunks(n).zip(&drift).map(|(own, drift)| dot(own, &start) - drift).collect();
        let tau = dot(&excess, &row) / dot(&slip, &row);
        forcing.iter_mut().zip(rates).for_each(|(x, rate)| *x += tau * rate);
        (complex(&start), tau)
    } else {
        (solve_shifted(&monodromy, Complex::new(1.0, 0.0), &complex(&drift))?, 0.0)
    };
    let h11 = circuit.sweep(&start, &forcing).1;

    // For a real mode, the term in z² is the same as that one.
    let repeats = if critical.is_real() { 3.0 } else { 2.0 };
    let jacobians = variation.jacobians.chunks(n);
    let retiming =
        |(k, row): (usize, &[f64])| row.iter().zip(&q[k / n * n..]).map(|(a, z)| z * a * tau).sum();
    let mut terms = vec![
        (1.0, circuit.form(forms, parameters, &[&q, &q, &conjugate])),
        (repeats, circuit.form(forms, parameters, &[&q, &h11])),
        (repeats, jacobians.enumerate().map(retiming).collect()),
    ];
    if !critical.is_real() {
        let forcing = circuit.form(forms, parameters, &[&q, &q]);
        let start = solve_shifted(&monodromy, mu * mu, &circuit.response(&forcing))?;
        terms.push((1.0, circuit.form(forms, parameters, &[&conjugate, &circuit.sweep(&start, &forcing).1])));
    }
    let along = |vector: &[Complex]| left.iter().zip(vector).map(|(p, x)| p * x).sum::<Complex>();
    let amplitude =
        q.iter().zip(units.iter().cycle()).map(|(z, unit)| z.norm_sqr() / (unit * unit)).fold(0.0, f64::max);
    let scale = along(&right) * mu * amplitude * if critical.is_real() { 6.0 } else { 2.0 };
    let parts: Vec<_> =
        terms.iter().map(|(factor, term)| *factor * along(&circuit.response(term)) / scale).collect();
    let sum = Sum { value: parts.iter().map(|z| z.re).sum(), size: parts.iter().map(Complex::l1_norm).sum() };
    sum.size.is_finite().then_some(sum)
}
