//! What a computed number is defined by, which is all that its derivatives need.

use crate::expr::{Expr, Symbol};

/// What defines some computed numbers. Its expressions hold names, and not their values.
pub(super) enum Rule {
    /// The number is the value of this.
    Formula(Expr),
    /// The equations, which are written in terms of these numbers, vanish.
    Zero { equations: Vec<Expr>, numbers: Vec<Symbol> },
    /// These numbers are the state at its end.
    End { trajectory: Trajectory, numbers: Vec<Symbol> },
}

/// An initial value problem in terms of names. Its variables and its time are hidden symbols, so that they are not
/// taken for names of the query.
#[derive(Clone)]
pub(super) struct Trajectory {
    pub rates: Vec<Expr>,
    pub starts: Vec<Expr>,
    pub times: [Expr; 2],
    /// The variables whose starts are the model's initial values. A derivative by one is by that value.
    pub defaults: Vec<Option<Expr>>,
}
