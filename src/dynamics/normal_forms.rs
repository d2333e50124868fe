//! Coefficients of normal forms on the centre manifold, from exact derivatives.
//!
//! The formulas are those of Kuznetsov, *Elements of Applied Bifurcation Theory*. Critical eigenvectors
//! have length 1.

use crate::expr::{Arithmetic, Expr, Symbol, Tape, jacobian};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::linear::{
    Complex, dot, eigenvector, null_vectors, solve_bordered, solve_shifted, transposed,
};

use crate::numerics::scalar::spread;

/// The derivatives of the right sides, as forms in several directions.
#[derive(Clone)]
pub(crate) struct Forms {
    first: Tape<f64>,
    /// From the second on.
    higher: Vec<Tape<f64>>,
}

/// A sum, and the sum of its terms' sizes, against which its rounding is judged.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sum {
    pub value: f64,
    pub size: f64,
}

impl Sum {
    fn of(terms: &[f64]) -> Self {
        Self { value: terms.iter().sum(), size: terms.iter().map(|term| term.abs()).sum() }
    }

    pub fn estimate(self, share: f64) -> Number {
        Number::estimate(self.value, share * self.size)
    }
}

/// The powers of z and its conjugate, and their coefficient in the centre manifold.
type Monomial = ([usize; 2], Vec<Complex>);

/// Every way to choose monomials, with repetition, whose powers add up to `powers`.
fn factorings(monomials: &[Monomial], powers: [usize; 2]) -> Vec<Vec<usize>> {
    if powers == [0, 0] {
        return vec![Vec::new()];
    }
    let ending_with = |(index, ([j, k], _)): (usize, &Monomial)| {
        let rest = [powers[0].checked_sub(*j)?, powers[1].checked_sub(*k)?];
        Some(
            factorings(&monomials[..=index], rest)
                .into_iter()
                .map(move |start| [start, vec![index]].concat()),
        )
    };
    monomials.iter().enumerate().filter_map(ending_with).flatten().collect()
}

fn conjugate(vector: &[Complex]) -> Vec<Complex> {
    vector.iter().map(Complex::conj).collect()
}

fn product(a: &[Complex], b: &[Complex]) -> Complex {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(target: &mut [Complex], factor: Complex, vector: &[Complex]) {
    target.iter_mut().zip(vector).for_each(|(target, x)| *target -= factor * x);
}

impl Forms {
    /// Up to the derivative of this `order`. `unknowns` are the variables, then the free parameters.
    pub fn new(system: &System, unknowns: &[Symbol], order: usize) -> Self {
        let (mut inputs, mut derivatives, variables) =
            (unknowns.to_vec(), system.rates.clone(), &system.variables);
        let mut next = |order: usize| {
            let direction: Vec<_> =
                (0..variables.len()).map(|i| Symbol::new(&format!("#d{order}.{i}"))).collect();
            let motion = |symbol| {
                variables.iter().position(|&x| x == symbol).map_or(Expr::integer(0), |i| direction[i].expr())
            };
            derivatives = derivatives.iter().map(|f| f.derivative_along(motion)).collect();
            inputs.extend(&direction);
            system.numbers.tape(&derivatives, &inputs)
        };
        let higher = (1..=order).map(&mut next).collect::<Vec<_>>().split_off(1);
        Self { first: system.numbers.tape(&jacobian(&system.rates, variables), unknowns), higher }
    }

    pub fn jacobian(&mut self, u: &[f64]) -> Vec<f64> {
        self.first.run(u).to_vec()
    }

    fn real(&mut self, u: &[f64], directions: &[&[f64]]) -> Vec<f64> {
        self.higher[directions.len() - 2].run(&[u, &directions.concat()].concat()).to_vec()
    }

    /// Complex directions are taken apart into their real and imaginary parts.
    pub fn complex(&mut self, u: &[f64], directions: &[&[Complex]]) -> Vec<Complex> {
        let mut sum = vec![Complex::default(); directions[0].len()];
        let (tape, mut inputs) = (&mut self.higher[directions.len() - 2], u.to_vec());
        for choice in 0..1_u32 << directions.len() {
            inputs.truncate(u.len());
            for (k, direction) in directions.iter().enumerate() {
                inputs.extend(direction.iter().map(|z| if choice >> k & 1 == 1 { z.im } else { z.re }));
            }
            if inputs[u.len()..].chunks(sum.len()).all(|part| part.iter().any(|&x| x != 0.0)) {
                let weight = Complex::i().powu(choice.count_ones());
                sum.iter_mut().zip(tape.run(&inputs)).for_each(|(sum, value)| *sum += weight * value);
            }
        }
        sum
    }

    /// The terms of the right sides' Taylor series that have these powers.
    fn terms(&mut self, u: &[f64], monomials: &[Monomial], powers: [usize; 2]) -> Vec<Vec<Complex>> {
        let term = |indices: Vec<usize>| {
            let repeats: usize = indices.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len()).product();
            let directions: Vec<_> = indices.iter().map(|&index| &monomials[index].1[..]).collect();
            self.complex(u, &directions).into_iter().map(|z| z / repeats as f64).collect()
        };
        factorings(monomials, powers).into_iter().map(term).collect()
    }

    /// The first `count` Lyapunov coefficients, one or two, at a Hopf point with the eigenvector `q`.
    /// They are Re c/ω in z' = z(iω + c₁|z|² + c₂|z|⁴), solved for order by order.
    pub fn lyapunov(&mut self, u: &[f64], frequency: f64, q: &[Complex], count: usize) -> Option<Vec<Sum>> {
        let (matrix, rotation, n) = (self.jacobian(u), Complex::new(0.0, frequency), q.len());
        let left = eigenvector(&transposed(&matrix), rotation)?;
        let p: Vec<_> = left.iter().map(|z| z / product(&left, q)).collect();
        // Towards a Bogdanov–Takens point the two eigenvectors fall together, and rounding grows with this squared.
        let condition: f64 = p.iter().zip(q).map(|(p, q)| (p * q).l1_norm()).sum();
        let (mut monomials, mut first, mut found) =
            (vec![([1, 0], q.to_vec()), ([0, 1], conjugate(q))], Complex::default(), Vec::new());
        let steps: &[_] = if count == 1 {
            &[[1, 1], [2, 0], [2, 1]]
        } else {
            &[[1, 1], [2, 0], [3, 0], [2, 1], [2, 2], [3, 1], [3, 2]]
        };
        for &[j, k] in steps {
            let terms = self.terms(u, &monomials, [j, k]);
            let mut sum: Vec<Complex> = (0..n).map(|i| terms.iter().map(|term| term[i]).sum()).collect();
            let coefficient = if j == k + 1 {
                let parts: Vec<_> = terms.iter().map(|term| product(&p, term)).collect();
                first = parts.iter().sum();
                found.push(Sum {
                    value: first.re / frequency,
                    size: parts.iter().map(Complex::l1_norm).sum::<f64>() / frequency
                        * (1.0 + 1e-4 * condition * condition),
                });
                if found.len() == count {
                    break;
                }
                // The critical pair is moved away, and its part of the solution put back by hand.
                let across = product(&conjugate(&p), &sum);
                subtract(&mut sum, first, q);
                subtract(&mut sum, across, &conjugate(q));
                let moved: Vec<_> =
                    (0..n * n).map(|i| matrix[i] - 2.0 * frequency * (q[i / n] * p[i % n]).re).collect();
                let mut solution = solve_shifted(&moved, rotation, &sum)?;
                subtract(&mut solution, -across / (2.0 * rotation), &conjugate(q));
                solution
            } else {
                if let Some((_, lower)) = monomials.iter().find(|(powers, _)| powers.map(|x| x + 1) == [j, k])
                {
                    subtract(&mut sum, first * (j - 1) as f64 + first.conj() * (k - 1) as f64, lower);
                }
                solve_shifted(&matrix, rotation * (j - k) as f64, &sum)?
            };
            monomials.extend((j != k).then(|| ([k, j], conjugate(&coefficient))));
            monomials.push(([j, k], coefficient));
        }
        found.iter().all(|sum| sum.size.is_finite()).then_some(found)
    }

    /// A multiple of the coefficient a of x' = a·x² at a simple zero eigenvalue. Its size is what it would change by if the
    /// eigenvectors and the point were off by the variables' `widths`.
    pub fn fold(&mut self, u: &[f64], widths: &[f64]) -> Option<Sum> {
        let [q, p] = null_vectors(&self.jacobian(u))?;
        let most = |vector: &[f64], power: i32| {
            vector.iter().zip(widths).map(|(x, width)| x.abs() * width.whole_power(power)).fold(0.0, f64::max)
        };
        let (bend, length) = (self.real(u, &[&q, &q]), most(&q, -1));
        let other: Vec<_> =
            widths.iter().enumerate().map(|(i, width)| width * (0.5 + spread(1, i))).collect();
        let (turned, shifted) = (self.real(u, &[&q, &other]), self.real(u, &[&q, &q, &other]));
        let size = most(&p, 1) * (most(&bend, -1) + length * most(&turned, -1) + most(&shifted, -1));
        Some(Sum { value: dot(&p, &bend), size })
    }

    /// The coefficient c of x' = c·x³ at a cusp.
    pub fn cusp(&mut self, u: &[f64]) -> Option<Sum> {
        let matrix = self.jacobian(u);
        let [q, p] = null_vectors(&matrix)?;
        let bend = solve_bordered(&matrix, &q, &p, &self.real(u, &[&q, &q]), 0.0)?;
        let terms = [dot(&p, &self.real(u, &[&q, &q, &q])), -3.0 * dot(&p, &self.real(u, &[&q, &bend]))];
        Some(Sum::of(&terms.map(|term| term / (6.0 * dot(&p, &q)))))
    }

    /// The coefficients a and b of x' = y, y' = a·x² + b·x·y at a Bogdanov–Takens point, and the
    /// vectors along which x and y are measured.
    pub fn bogdanov_takens(&mut self, u: &[f64]) -> Option<([Sum; 2], [Vec<f64>; 2])> {
        let matrix = self.jacobian(u);
        let [q0, left] = null_vectors(&matrix)?;
        let q1 = solve_bordered(&matrix, &left, &q0, &q0, 0.0)?;
        let p1: Vec<_> = left.iter().map(|x| x / dot(&left, &q1)).collect();
        let p0 = solve_bordered(&transposed(&matrix), &q0, &q1, &p1, 0.0)?;
        let (square, mixed) = (self.real(u, &[&q0, &q0]), self.real(u, &[&q0, &q1]));
        let terms = |p: &[f64], form: &[f64], factor: f64| {
            p.iter().zip(form).map(|(p, x)| factor * p * x).collect::<Vec<_>>()
        };
        let b = [terms(&p0, &square, 1.0), terms(&p1, &mixed, 1.0)].concat();
        Some(([Sum::of(&terms(&p1, &square, 0.5)), Sum::of(&b)], [q0, q1]))
    }
}
