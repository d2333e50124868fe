//! Exact changes of variables and of time: substitutions, blow-ups and Poincaré charts.

mod read;
#[cfg(test)]
mod tests;

use crate::expr::algebra::{Algebra, Tidier};
use crate::expr::{Expr, Function, Symbol, determinant, jacobian_rows};
use crate::source::{Error, Result};
pub(crate) use read::{KEYS, read};

/// A common factor that hides in a function, as in `sin(x*y)`, is looked for up to this power.
const MOST_HIDDEN_POWER: i32 = 8;

/// One end of a coordinate axis of the plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub axis: usize,
    pub is_negative: bool,
}

impl Side {
    fn signed(self, length: Expr) -> Expr {
        if self.is_negative { -length } else { length }
    }
}

/// What the new field is multiplied by.
#[derive(Clone, Copy)]
pub(crate) enum Clock {
    Factor(Expr),
    /// The power of this variable that leaves it in no denominator, and no factor of all rates.
    Clears(Symbol),
    /// The common denominator.
    Polynomial,
}

pub(crate) struct Change {
    pub variables: Vec<Symbol>,
    /// Old names in terms of the new.
    pub substitution: Vec<(Symbol, Expr)>,
    /// Applied one after another.
    pub clocks: Vec<Clock>,
}

/// How a model came from an earlier one.
#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub from: String,
    pub substitution: Vec<(Symbol, Expr)>,
    /// The derivative of the old time by the new.
    pub factor: Expr,
}

impl Change {
    pub fn directional(
        old: [Symbol; 2],
        new: [Symbol; 2],
        side: Side,
        at: [Expr; 2],
        weights: [i32; 2],
    ) -> Self {
        let radial = new[side.axis];
        let image = |i: usize| {
            let scale = radial.expr().powi(weights[i]);
            (old[i], at[i] + if i == side.axis { side.signed(scale) } else { new[i].expr() * scale })
        };
        Self {
            variables: new.into(),
            substitution: vec![image(0), image(1)],
            clocks: vec![Clock::Clears(radial)],
        }
    }

    pub fn polar(old: [Symbol; 2], [radius, angle]: [Symbol; 2], at: [Expr; 2]) -> Self {
        let image = |i: usize, function| (old[i], at[i] + radius.expr() * angle.expr().apply(function));
        Self {
            variables: vec![radius, angle],
            substitution: vec![image(0, Function::Cos), image(1, Function::Sin)],
            clocks: vec![Clock::Clears(radius)],
        }
    }

    /// Infinity lies where the second new variable vanishes.
    pub fn chart(old: [Symbol; 2], [slope, nearness]: [Symbol; 2], side: Side) -> Self {
        let image = |i: usize| {
            (
                old[i],
                if i == side.axis { side.signed(Expr::integer(1)) } else { slope.expr() } / nearness.expr(),
            )
        };
        Self {
            variables: vec![slope, nearness],
            substitution: vec![image(0), image(1)],
            clocks: vec![Clock::Clears(nearness)],
        }
    }

    /// The new rates, by Cramer's rule, and the factor by which the change of time has multiplied them.
    pub fn apply(&self, old: &[Symbol], rates: &[Expr]) -> Result<(Vec<Expr>, Expr)> {
        let image =
            |name: Symbol| self.substitution.iter().find(|(own, _)| *own == name).map(|(_, image)| *image);
        let images: Vec<_> = old.iter().map(|&x| image(x).unwrap_or(x.expr())).collect();
        let rows = jacobian_rows(&images, &self.variables);
        let mut tidier = Tidier::new(&self.variables);
        let volume = tidier.tidy(determinant(&rows));
        if volume.is_zero() {
            return Err(Error::input(
                "this substitution cannot be inverted, since its Jacobian determinant is zero",
            ));
        }
        let rate = |column: usize| {
            let mut rows = rows.clone();
            for ((row, rate), moving) in rows.iter_mut().zip(rates).zip(&images) {
                row[column] = rate.substitute(image) - moving.derivative(Symbol::time());
            }
            determinant(&rows) / volume
        };
        let (mut rates, mut factor): (Vec<_>, _) = ((0..old.len()).map(rate).collect(), Expr::integer(1));
        for clock in &self.clocks {
            let own = match *clock {
                Clock::Factor(own) => own,
                Clock::Clears(x) => x.expr().powi(-common_power(&mut tidier, &rates, x)),
                Clock::Polynomial => tidier.common_denominator(&rates),
            };
            rates.iter_mut().chain([&mut factor]).for_each(|expr| *expr = own * *expr);
        }
        let factor = tidier.tidy(factor);
        if factor.is_zero() || (!factor.is_one() && rates.iter().any(|rate| rate.depends_on(Symbol::time())))
        {
            return Err(Error::input(
                "a change of time needs a factor that is not zero, and equations without `t`",
            ));
        }
        Ok((rates.into_iter().map(|rate| tidier.tidy(rate)).collect(), factor))
    }
}

/// The order to which all these functions vanish at `x = 0`; negative at a pole.
fn common_power(tidier: &mut Tidier, functions: &[Expr], x: Symbol) -> i32 {
    let order = |&function: &Expr| {
        let visible = tidier.power_of(function, x)?;
        let rest = tidier.tidy(function * x.expr().powi(-visible));
        let derivatives =
            std::iter::successors(Some(rest), |f| Some(f.derivative(x))).take(MOST_HIDDEN_POWER as usize);
        Some(
            visible
                + derivatives.take_while(|f| Algebra::is_identically_zero(f.at(x, Expr::integer(0)))).count()
                    as i32,
        )
    };
    functions.iter().filter_map(order).min().unwrap_or(0)
}
