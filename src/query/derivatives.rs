//! Derivatives of expressions that hold computed numbers.
//!
//! A zero of equations moves as the implicit function theorem says, and the end of a solution as its variational
//! equations do. Either derivative is again of one of these kinds, so they can be repeated.

use rustc_hash::FxHashMap;

use super::rule::Rule;
use super::{Answer, Evaluator, Failure};
use crate::expr::{Expr, Symbol};
use crate::source::Span;

/// How fast symbols move; all others stand still.
pub(super) struct Motion(FxHashMap<Symbol, Expr>);

impl Motion {
    pub fn of(&self, symbol: Symbol) -> Expr {
        self.0.get(&symbol).copied().unwrap_or(Expr::integer(0))
    }
}

impl Evaluator<'_> {
    /// Marks these numbers, which were just kept, as a zero of `equations` in the `unknowns`.
    pub(super) fn explain_as_zero(&mut self, numbers: &[Expr], equations: &[Expr], unknowns: &[Symbol]) {
        let point = unknowns.iter().copied().zip(numbers.iter().copied()).collect();
        let equations = equations.iter().map(|&f| self.substituted(f, &point)).collect();
        self.explain(
            numbers,
            Rule::Zero { equations, numbers: numbers.iter().filter_map(|x| x.as_symbol()).collect() },
        );
    }

    /// None if `expr` holds a computed number that has no rule.
    pub(super) fn try_derivative(&mut self, expr: Expr, by: Symbol, place: &Span) -> Answer<Option<Expr>> {
        self.refresh(expr, &[])?;
        let expr = self.exposed(expr, &[by]);
        Ok(self.motion(&[expr], by, &[], place)?.map(|motion| expr.two_sided_derivative(&|x| motion.of(x))))
    }

    pub(super) fn derivative(&mut self, expr: Expr, by: Symbol, place: &Span) -> Answer<Expr> {
        self.try_derivative(expr, by, place)?.ok_or_else(|| no_rule(place))
    }

    /// How the symbols of these exposed expressions move with `by`, if all but those `held` have a rule.
    pub(super) fn motion(
        &mut self,
        exprs: &[Expr],
        by: Symbol,
        held: &[Symbol],
        place: &Span,
    ) -> Answer<Option<Motion>> {
        let mut motion = FxHashMap::from_iter([(by, Expr::integer(1))]);
        for &expr in exprs {
            for number in self.functions_of(expr, by, place)? {
                if !held.contains(&number) && !motion.contains_key(&number) {
                    let Some(slopes) = self.reading(|own| own.slopes(number, by, place)).0? else {
                        return Ok(None);
                    };
                    motion.extend(slopes);
                }
            }
        }
        Ok(Some(Motion(motion)))
    }

    /// The derivative of a computed number, and of those that were found with it.
    fn slopes(&mut self, number: Symbol, by: Symbol, place: &Span) -> Answer<Option<Vec<(Symbol, Expr)>>> {
        let Some((rule, here)) = self.scope.rule_of(number) else { return Ok(None) };
        let (numbers, slopes) = match &*rule {
            Rule::Formula(formula) => {
                (&vec![number], self.try_derivative(here(*formula), by, place)?.map(|x| vec![x]))
            }
            Rule::Zero { equations, numbers } => {
                let equations: Vec<_> = equations.iter().map(|&f| self.exposed(here(f), &[by])).collect();
                (numbers, self.implicit_slopes(&equations, numbers, by, place)?)
            }
            Rule::End { trajectory, numbers } => {
                (numbers, self.sensitivities(&trajectory.map(here), numbers, by, place)?)
            }
        };
        Ok(slopes.map(|slopes| numbers.iter().copied().zip(slopes).collect()))
    }

    fn implicit_slopes(
        &mut self,
        equations: &[Expr],
        zero: &[Symbol],
        by: Symbol,
        place: &Span,
    ) -> Answer<Option<Vec<Expr>>> {
        let Some(motion) = self.motion(equations, by, zero, place)? else { return Ok(None) };
        let singular = || {
            Failure::Unsettled(format!(
                "in `{}` a zero is multiple or at a corner, so it may have no derivative",
                place.text()
            ))
        };
        let mut rows = Vec::new();
        for &f in equations {
            let partial = |x: &Symbol| f.two_sided_partial(*x);
            let row = zero.iter().map(partial).chain([-f.two_sided_derivative(&|symbol| motion.of(symbol))]);
            let with_value = |entry: Expr| Ok((entry, self.estimate(entry, place)?.ok_or_else(singular)?));
            rows.push(row.map(with_value).collect::<Answer<Vec<_>>>()?);
        }
        let (slopes, pivots) = eliminated(rows);
        for pivot in pivots {
            self.estimate(Expr::integer(1) / pivot, place)?.ok_or_else(singular)?;
        }
        for &slope in &slopes {
            self.estimate(slope, place)?.ok_or_else(singular)?;
        }
        Ok(Some(slopes))
    }

    /// The value of `expr`, if its bounds are finite.
    fn estimate(&mut self, expr: Expr, place: &Span) -> Answer<Option<f64>> {
        let closed = self.closed(expr, &[], place)?;
        Ok(Some(self.numbers.bounds(closed))
            .filter(|bounds| bounds.is_bounded())
            .map(|bounds| bounds.middle()))
    }
}

pub(super) fn no_rule(place: &Span) -> Failure {
    Failure::Unsettled(format!(
        "in `{}` an analysis can be differentiated only by `diff` of one number",
        place.text()
    ))
}

/// Solves linear equations by Gaussian elimination on their formulas. Each row ends with its right side, and each
/// entry comes with its value, which chooses the pivots. Returns the solution and those.
fn eliminated(mut rows: Vec<Vec<(Expr, f64)>>) -> (Vec<Expr>, Vec<Expr>) {
    let n = rows.len();
    for column in 0..n {
        let size = |row: &usize| {
            let largest =
                rows[*row][column..n].iter().fold(1e-300_f64, |largest, entry| largest.max(entry.1.abs()));
            rows[*row][column].1.abs() / largest
        };
        let best = (column..n).rev().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(column);
        rows.swap(column, best);
        let pivot = rows[column].clone();
        for row in rows.iter_mut().skip(column + 1).filter(|row| !row[column].0.is_zero()) {
            let factor = (row[column].0 / pivot[column].0, row[column].1 / pivot[column].1);
            for (entry, above) in row.iter_mut().zip(&pivot).skip(column + 1) {
                *entry = (entry.0 - factor.0.times(above.0), entry.1 - factor.1 * above.1);
            }
        }
    }
    let mut solution = vec![Expr::integer(0); n];
    for (i, row) in rows.iter().enumerate().rev() {
        let known: Expr = (i + 1..n).map(|j| row[j].0.times(solution[j])).sum();
        solution[i] = (row[n].0 - known) / row[i].0;
    }
    (solution, (0..n).map(|i| rows[i][i].0).collect())
}
