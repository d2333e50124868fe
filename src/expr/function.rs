//! The elementary functions of one argument.

use super::Expr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Sqrt,
    Exp,
    Ln,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Special(super::Special),
}

use Function::*;

const NAMES: [(&str, Function); 20] = [
    ("sqrt", Sqrt),
    ("exp", Exp),
    ("ln", Ln),
    ("log", Ln),
    ("log10", Log10),
    ("sin", Sin),
    ("cos", Cos),
    ("tan", Tan),
    ("asin", Asin),
    ("acos", Acos),
    ("atan", Atan),
    ("sinh", Sinh),
    ("cosh", Cosh),
    ("tanh", Tanh),
    ("abs", Abs),
    ("floor", Special(super::Special::Floor)),
    ("flr", Special(super::Special::Floor)),
    ("erf", Special(super::Special::Erf)),
    ("erfc", Special(super::Special::Erfc)),
    ("lgamma", Special(super::Special::LogGamma(0))),
];

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Its name, and the order that goes before its argument.
    pub fn spelling(self) -> (&'static str, Option<i16>) {
        match self {
            Special(special) => special.spelling(),
            _ => (NAMES.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0), None),
        }
    }

    /// The value at `x`, with the same bits on every platform.
    pub fn at(self, x: f64) -> f64 {
        match self {
            Sqrt => x.sqrt(),
            Exp => super::powers::exp(x),
            Ln => super::powers::ln(x),
            Log10 => libm::log10(x),
            Sin => libm::sin(x),
            Cos => libm::cos(x),
            Tan => libm::tan(x),
            Asin => libm::asin(x),
            Acos => libm::acos(x),
            Atan => libm::atan(x),
            Sinh => libm::sinh(x),
            Cosh => libm::cosh(x),
            Tanh => libm::tanh(x),
            Abs => x.abs(),
            Special(special) => special.at(x),
        }
    }

    /// The derivative at `x`.
    pub(super) fn slope(self, x: Expr) -> Expr {
        let one = Expr::integer(1);
        match self {
            Sqrt => one / (Expr::integer(2) * x.apply(Sqrt)),
            Exp => x.apply(Exp),
            Ln => one / x,
            Log10 => one / (x * Expr::integer(10).apply(Ln)),
            Sin => x.apply(Cos),
            Cos => -x.apply(Sin),
            Tan => one + x.apply(Tan).powi(2),
            Asin => one / (one - x.powi(2)).apply(Sqrt),
            Acos => -Asin.slope(x),
            Atan => one / (one + x.powi(2)),
            Sinh => x.apply(Cosh),
            Cosh => x.apply(Sinh),
            Tanh => one - x.apply(Tanh).powi(2),
            Abs => Expr::switch(x, one, -one),
            Special(special) => special.slope(x),
        }
    }
}
