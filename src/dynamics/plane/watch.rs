//! The test functions along curves of folds and Hopf points, and what their zeros are.
//!
//! A cusp is where a curve of folds stands still in the plane, so the tests for turns find it too.

use super::{CurveKind, Kind, Point, Survey};
use crate::dynamics::normal_forms::{Forms, Sum};
use crate::expr::{Tape, jacobian};
use crate::numerics::continuation::scan::{Crossing, Test};
use crate::numerics::continuation::{Finding, Implicit, Monitor, Node, Spot, difference};
use crate::numerics::linear::{Complex, Lu, eigenvector, largest, null_vectors, transposed};
use crate::numerics::{Interval, Number, eigen};

/// The tests for a turn in each parameter come first.
const SPECTRUM: usize = 2;
const SECOND_PAIR: usize = 3;
pub(super) const LYAPUNOV: usize = 4;
/// The share of its terms that rounding adds to the Lyapunov coefficient, before a slow frequency magnifies it.
const PAIR_ROUNDING: f64 = 1e-14;
/// Below this ratio of the fastest rate to the frequency, that rounding stays within the usual noise.
const HARMLESS_STIFFNESS: f64 = 100.0;
/// The share of its terms by which a coefficient may be off, at a point that is itself computed.
const COEFFICIENT_ERROR: f64 = 1e-7;

pub(super) enum Event {
    Point(Point),
    Turn(Vec<Number>),
}

pub(super) struct Watch<'a> {
    survey: &'a Survey,
    pub kind: CurveKind,
    forms: Forms,
    /// The derivatives by the two parameters.
    slopes: Tape<f64>,
}

fn modulus(z: Complex) -> f64 {
    libm::hypot(z.re, z.im)
}

/// Each pair of indices, from the least sum of eigenvalues to the greatest.
fn pairs(eigenvalues: &[Complex]) -> Vec<[usize; 2]> {
    let mut pairs: Vec<_> = (0..eigenvalues.len()).flat_map(|j| (0..j).map(move |i| [i, j])).collect();
    let size = |[i, j]: &[usize; 2]| modulus(eigenvalues[*i] + eigenvalues[*j]);
    pairs.sort_by(|a, b| size(a).total_cmp(&size(b)));
    pairs
}

/// The sign of a real product, with the size of its `kept` first factors, so that it cannot underflow.
fn signed_product(factors: &[Complex], kept: usize) -> f64 {
    let unit =
        |(k, &z): (usize, &Complex)| if k < kept || z == Complex::default() { z } else { z / modulus(z) };
    let product: Complex = factors.iter().enumerate().map(unit).product();
    modulus(product).copysign(product.re)
}

/// The frequency, if these two eigenvalues are a complex pair.
fn frequency(eigenvalues: &[Complex], [i, j]: [usize; 2]) -> Option<f64> {
    (eigenvalues[i].im != 0.0
        && modulus(eigenvalues[i] - eigenvalues[j].conj()) < 1e-3 * eigenvalues[i].im.abs())
    .then(|| eigenvalues[i].im.abs())
}

impl<'a> Watch<'a> {
    pub fn new(survey: &'a Survey) -> Self {
        let (system, unknowns) = (&survey.system, survey.unknowns());
        let slopes = system.numbers.tape(&jacobian(&system.rates, &survey.parameters), &unknowns);
        Self { survey, kind: CurveKind::Fold, forms: Forms::new(system, &unknowns, 3), slopes }
    }

    /// By rising modulus.
    fn eigenvalues(&mut self, place: &[f64]) -> Option<Vec<Complex>> {
        let matrix: Vec<_> = self.forms.jacobian(place).into_iter().map(Interval::point).collect();
        let found = eigen::enclose_roughly(&matrix, self.survey.dimension())?;
        let mut values: Vec<_> = found
            .iter()
            .map(|e| Complex::new(e.re.middle(), if e.is_real() { 0.0 } else { e.im.middle() }))
            .collect();
        values.sort_by(|a, b| modulus(*a).total_cmp(&modulus(*b)));
        Some(values)
    }

    /// Of the pair whose sum is nearest zero, unless that pair is real.
    pub fn frequency(&mut self, place: &[f64]) -> Option<f64> {
        let eigenvalues = self.eigenvalues(place)?;
        frequency(&eigenvalues, *pairs(&eigenvalues).first()?)
    }

    pub fn left_null_vector(&mut self, place: &[f64]) -> Option<Vec<f64>> {
        null_vectors(&self.forms.jacobian(place)).map(|[_, left]| left)
    }

    fn lyapunov(forms: &mut Forms, place: &[f64], frequency: f64, count: usize) -> Option<Vec<Sum>> {
        let q = eigenvector(&forms.jacobian(place), Complex::new(0.0, frequency))?;
        forms.lyapunov(place, frequency, &q, count)
    }

    /// How far the frequency lies below the rates that cancel in it. A fast variable that only follows the others
    /// cancels nothing, which the eigenvalue's componentwise condition number |p|ᵀ|J||q| / |pᵀq| tells.
    fn condition(&mut self, place: &[f64], frequency: f64, fastest: f64) -> f64 {
        let stiffness = fastest / frequency;
        if stiffness < HARMLESS_STIFFNESS {
            return stiffness;
        }
        let (matrix, rotation) = (self.forms.jacobian(place), Complex::new(0.0, frequency));
        let (Some(p), Some(q)) =
            (eigenvector(&transposed(&matrix), rotation), eigenvector(&matrix, rotation))
        else {
            return stiffness;
        };
        let n = q.len();
        let terms: f64 =
            matrix.iter().enumerate().map(|(k, entry)| modulus(p[k / n] * entry * q[k % n])).sum();
        let overlap = modulus(p.iter().zip(&q).map(|(p, q)| p * q).sum());
        stiffness.min(terms / (overlap * frequency))
    }

    /// How strongly the parameters push along the null direction. It vanishes where branches cross.
    fn transversality(&mut self, place: &[f64], units: &[f64]) -> f64 {
        let left = self.left_null_vector(place).unwrap_or_default();
        let (slopes, n) = (self.slopes.run(place), units.len() - 2);
        let push = |k: usize| {
            left.iter().enumerate().map(|(i, w)| w * slopes[2 * i + k] * units[n + k]).sum::<f64>()
        };
        libm::hypot(push(0), push(1))
    }

    fn cusp(&mut self, curve: &Implicit, ends: [&Node; 2], node: &Node, place: Vec<Number>) -> Option<Event> {
        let speed = |node: &Node| libm::hypot(node.tests[0].value, node.tests[1].value);
        if self.kind != CurveKind::Fold || speed(node) > 1e-4 * speed(ends[0]).max(speed(ends[1])) + 1e-10 {
            return Some(Event::Turn(place));
        }
        let units = curve.metric.units(&node.spot.u);
        let [before, here, after] =
            [ends[0], node, ends[1]].map(|node| self.transversality(&node.spot.u, &units));
        let cubic = self
            .forms
            .cusp(&node.spot.u)
            .filter(|c| c.size.is_finite())
            .map(|c| ("c", c.estimate(COEFFICIENT_ERROR)));
        (here > 0.1 * before.max(after)).then(|| {
            Event::Point(Point { coefficients: cubic.into_iter().collect(), ..Point::new(Kind::Cusp, place) })
        })
    }

    /// A zero eigenvalue meets a pair that sums to zero. `ends` show how small counts as zero.
    fn zero_and_pair(&mut self, ends: [&Node; 2], u: &[f64], place: Vec<Number>) -> Option<Point> {
        let eigenvalues = self.eigenvalues(u)?;
        let second_least =
            ends.map(|end| self.eigenvalues(&end.spot.u).map_or(0.0, |values| modulus(values[1])));
        if modulus(eigenvalues[1]) > 0.1 * second_least[0].max(second_least[1]) {
            let others = &eigenvalues[1..];
            let frequency = frequency(others, *pairs(others).first()?)?;
            let coefficients = vec![("frequency", Number::estimate(frequency, 1e-8 * frequency))];
            return Some(Point { coefficients, ..Point::new(Kind::ZeroHopf, place) });
        }
        let found =
            self.forms.bogdanov_takens(u).map(|(sums, _)| sums.map(|sum| sum.estimate(COEFFICIENT_ERROR)));
        let coefficients: Vec<_> = ["a", "b"]
            .into_iter()
            .zip(found.into_iter().flatten())
            .filter(|(_, x)| x.error().is_finite())
            .collect();
        // With a = 0, a fold meets the invasion of another population, and no Hopf curve need start.
        let is_generic = coefficients.first().is_some_and(|(_, a)| !a.bounds.contains(0.0));
        (is_generic || self.kind == CurveKind::Hopf)
            .then(|| Point { coefficients, ..Point::new(Kind::BogdanovTakens, place) })
    }

    /// Two Hopf curves cross here, which blurs the one equation that both satisfy. So Newton's method
    /// finishes on the real parts of the two pairs, with differences for derivatives.
    fn double_hopf(&mut self, u: &[f64], units: &[f64]) -> Option<Point> {
        let eigenvalues = self.eigenvalues(u)?;
        let all = pairs(&eigenvalues);
        let other = all.iter().find(|pair| pair.iter().all(|i| !all[0].contains(i)))?;
        let [one, two] = [frequency(&eigenvalues, all[0])?, frequency(&eigenvalues, *other)?];
        let (system, size) = (&self.survey.system, u.len());
        let mut rates = system.numbers.tape(&system.rates, &self.survey.unknowns());
        let mut residual = |u: &[f64]| {
            let eigenvalues = self.eigenvalues(u)?;
            let nearest = |frequency: f64| {
                eigenvalues.iter().min_by(|a, b| {
                    modulus(*a - Complex::i() * frequency).total_cmp(&modulus(*b - Complex::i() * frequency))
                })
            };
            Some([rates.run(u), &[nearest(one)?.re, nearest(two)?.re]].concat())
        };
        let (mut place, mut step) = (u.to_vec(), Vec::new());
        for _ in 0..3 {
            step = residual(&place)?;
            let mut columns = Vec::new();
            for k in 0..size {
                let mut moved = place.clone();
                moved[k] += 1e-7 * units[k];
                columns.extend(difference(&residual(&moved)?, &step).iter().map(|change| change / 1e-7));
            }
            Lu::new(transposed(&columns), size)?.solve(&mut step);
            (0..size).for_each(|k| place[k] -= step[k] * units[k]);
        }
        let place = (0..size)
            .map(|k| Number::estimate(place[k], (10.0 * largest(&step) + 1e-13) * units[k]))
            .collect();
        let named = [("frequency", one.max(two)), ("second_frequency", one.min(two))];
        let coefficients = named.map(|(name, value)| (name, Number::estimate(value, 1e-6 * value))).to_vec();
        (largest(&step) < 1e-8).then(|| Point { coefficients, ..Point::new(Kind::DoubleHopf, place) })
    }

    /// The Lyapunov coefficient is infinite where the frequency falls to zero, and its sign there is rounding.
    fn is_at_a_pole(&mut self, ends: [&Node; 2], node: &Node) -> bool {
        let [a, b, here] = [ends[0], ends[1], node].map(|node| self.frequency(&node.spot.u).unwrap_or(0.0));
        let [first, last, own] = [ends[0], ends[1], node].map(|node| node.tests[LYAPUNOV]);
        // It also has a pole where a real eigenvalue passes zero, at a zero-Hopf point.
        let [before, after] = ends.map(|end| end.tests[SPECTRUM].sign());
        let is_singular = before.is_none() || before != after;
        here < 0.01 * a.max(b)
            || (is_singular
                && own.value.abs().max(own.noise) > 1e-5 * first.value.abs().min(last.value.abs()))
            || own.value.abs() > 100.0 * own.noise + 1e-5 * first.value.abs().min(last.value.abs())
    }

    fn generalized_hopf(&mut self, curve: &mut Implicit, spot: &Spot, place: Vec<Number>) -> Option<Point> {
        let frequency = self.frequency(&spot.u)?;
        let mut coefficients = vec![("frequency", Number::estimate(frequency, 1e-8 * frequency))];
        let mut forms = Forms::new(&self.survey.system, &self.survey.unknowns(), 5);
        coefficients.extend(
            Self::lyapunov(&mut forms, &spot.u, frequency, 2)
                .map(|found| ("l2", found[1].estimate(COEFFICIENT_ERROR))),
        );
        let near = |offset: f64| {
            let guess: Vec<_> = spot.u.iter().zip(&spot.tangent).map(|(x, t)| x + offset * t).collect();
            let u = curve.correct(&guess, &spot.tangent)?.u;
            self.frequency(&u).map(|frequency| (u, frequency))
        };
        let beside = [1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5]
            .into_iter()
            .flat_map(|offset| [offset, -offset])
            .filter_map(near)
            .collect();
        Some(Point { coefficients, beside, ..Point::new(Kind::GeneralizedHopf, place) })
    }
}

impl Monitor for Watch<'_> {
    type Event = Event;

    fn tests(&mut self, Spot { u, tangent }: &Spot) -> Option<Vec<Test>> {
        let (n, bounds) = (self.survey.dimension(), self.survey.bounds());
        let turn = |k: usize| Test { value: tangent[k] / (bounds[k][1] - bounds[k][0]), noise: 1e-11 };
        let (mut tests, eigenvalues) = (vec![turn(n), turn(n + 1)], self.eigenvalues(&u[..n + 2])?);
        let (all, scale) = (pairs(&eigenvalues), largest(&self.forms.jacobian(&u[..n + 2])));
        let sums = |pairs: &[[usize; 2]]| {
            let sums: Vec<_> = pairs.iter().map(|&[i, j]| eigenvalues[i] + eigenvalues[j]).collect();
            Test {
                value: signed_product(&sums, 1),
                noise: 1e-13 * modulus(eigenvalues[n - 1]) + 1e-15 * scale,
            }
        };
        match self.kind {
            CurveKind::Fold => tests.push(sums(&all)),
            CurveKind::Hopf => {
                let noise =
                    1e-13 * modulus(eigenvalues[1]) * modulus(eigenvalues[n - 1]) + 1e-18 * scale * scale;
                let others: Vec<_> =
                    all.iter().copied().filter(|pair| pair.iter().all(|i| !all[0].contains(i))).collect();
                let lyapunov = frequency(&eigenvalues, all[0])
                    .map(|frequency| Self::lyapunov(&mut self.forms, u, frequency, 1));
                let condition = frequency(&eigenvalues, all[0])
                    .map_or(1.0, |slow| self.condition(u, slow, modulus(eigenvalues[n - 1])));
                // Rounding is magnified twice: in the equilibrium, and in its eigenvector.
                let share = 1e-10 + PAIR_ROUNDING * condition * condition;
                let lyapunov = match lyapunov {
                    Some(Some(found)) => Test { value: found[0].value, noise: share * found[0].size },
                    Some(None) => Test { value: 0.0, noise: f64::MAX },
                    None => Test { value: 0.0, noise: f64::INFINITY },
                };
                tests.extend([
                    Test { value: signed_product(&eigenvalues, 2), noise },
                    sums(&others),
                    lyapunov,
                ]);
            }
            _ => {}
        }
        Some(tests)
    }

    fn explain(
        &mut self,
        curve: &mut Implicit,
        ends: [&Node; 2],
        test: usize,
        crossing: &Crossing<Node>,
    ) -> Finding<Event> {
        let (node, size) = (&crossing.node, self.survey.dimension() + 2);
        // The Lyapunov coefficient's noise is set high to keep false points out, and its rounding is far less.
        let Test { value, noise } = node.tests[test];
        let share = if test == LYAPUNOV {
            (value.abs() + 0.01 * noise) / (value.abs() + noise + 1e-300)
        } else {
            1.0
        };
        let crossing =
            &Crossing { node: node.clone(), uncertainty: share * crossing.uncertainty, ..*crossing };
        let place = curve.located(ends, crossing)[..size].to_vec();
        let event = match test {
            SECOND_PAIR => {
                self.double_hopf(&node.spot.u, &curve.metric.units(&node.spot.u)).map(Event::Point)
            }
            // The Lyapunov coefficient also changes sign through a pole.
            _ if !crossing.is_zero(ends, test) => None,
            SPECTRUM => self.zero_and_pair(ends, &node.spot.u, place).map(Event::Point),
            // Where it vanishes all along, its rounding changes sign anywhere.
            LYAPUNOV if ends.iter().all(|end| end.tests[LYAPUNOV].sign().is_none()) => None,
            LYAPUNOV if self.is_at_a_pole(ends, node) => None,
            LYAPUNOV => self.generalized_hopf(curve, &node.spot, place).map(Event::Point),
            _ => self.cusp(curve, ends, node, place),
        };
        event.map_or(Finding::Nothing, |event| Finding::Event { event, at: None, branches: false })
    }
}
