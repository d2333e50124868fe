//! How values lie along an axis.

use std::f64::consts::LN_10;

use crate::expr::{Expr, Function, rational};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scale {
    #[default]
    Linear,
    /// The coordinate is the logarithm to the base 10.
    Logarithmic,
    /// An inverse hyperbolic sine: logarithmic well above this power of ten and linear below it, so that zero has a place.
    FromZero(i32),
}

impl Scale {
    /// The coordinate of zero on a logarithmic axis: far outside, but finite, so that a line can be clipped on its way there.
    const DEPTH: f64 = -1e4;

    pub fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic if value <= 0.0 => Self::DEPTH,
            Self::Logarithmic => libm::log10(value),
            Self::FromZero(power) => {
                f64::from(power) + libm::asinh(0.5 * value / libm::exp10(power.into())) / LN_10
            }
        }
    }

    pub fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Linear => coordinate,
            Self::Logarithmic => libm::exp10(coordinate),
            Self::FromZero(power) => {
                2.0 * libm::exp10(power.into()) * libm::sinh((coordinate - f64::from(power)) * LN_10)
            }
        }
    }

    pub fn coordinate_of(self, value: Expr) -> Expr {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.apply(Function::Log10),
            Self::FromZero(power) => {
                let (half, unit) = (value / Expr::integer(2), Expr::number(rational::power_of_ten(power)));
                (half + (half.powi(2) + unit.powi(2)).apply(Function::Sqrt)).apply(Function::Log10)
            }
        }
    }

    pub fn value_of(self, coordinate: Expr) -> Expr {
        let raised = (coordinate * Expr::integer(10).apply(Function::Ln)).apply(Function::Exp);
        match self {
            Self::Linear => coordinate,
            Self::Logarithmic => raised,
            Self::FromZero(power) => raised - Expr::number(rational::power_of_ten(2 * power)) / raised,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::Symbol;
    use crate::numerics::Numbers;

    #[test]
    fn numbers_and_formulas_agree_and_undo_each_other() {
        let x = Symbol::new("x");
        for scale in [Scale::Linear, Scale::Logarithmic, Scale::FromZero(-3)] {
            let formulas = [scale.coordinate_of(x.expr()), scale.value_of(x.expr())];
            let mut tape = Numbers::default().tape(&formulas, &[x]);
            for value in [1e-4, 0.02, 7.0] {
                let coordinate = scale.coordinate(value);
                assert!((tape.run(&[value])[0] - coordinate).abs() < 1e-13);
                assert!(
                    [scale.value(coordinate), tape.run(&[coordinate])[1]]
                        .iter()
                        .all(|x| (x / value - 1.0).abs() < 1e-12)
                );
            }
        }
        assert_eq!([Scale::FromZero(-3).coordinate(0.0), Scale::FromZero(-3).value(-3.0)], [-3.0, 0.0]);
        assert!((Scale::FromZero(-3).coordinate(10.0) - 1.0).abs() < 1e-8);
    }
}
