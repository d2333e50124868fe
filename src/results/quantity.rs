//! A value with its error, and the digits that the error supports.

use serde::{Deserialize, Serialize};

use crate::numerics::Number;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Quantity {
    pub value: f64,
    pub error: f64,
}

impl From<&Number> for Quantity {
    fn from(number: &Number) -> Self {
        // An exact number is as close as a double can be. Other errors are rounded up to two digits.
        let error = if number.exact.is_some() { 0.0 } else { number.error() };
        Self { value: number.value, error: format!("{:.1e}", 1.05 * error).parse().unwrap_or(error) }
    }
}

impl Quantity {
    /// More are rounding, even in an exact number.
    pub const ALL_DIGITS: usize = 15;
    /// A move of more than this many times the error is drift.
    pub const DRIFT: u8 = 4;

    /// The error to one digit, rounded up.
    pub fn error_digits(self) -> String {
        let rounded = |factor: f64| format!("{:.0e}", factor * self.error);
        if self.error == 0.0 {
            "0".into()
        } else {
            [1.0, 1.2]
                .map(rounded)
                .into_iter()
                .find(|text| text.parse().is_ok_and(|x: f64| x >= self.error))
                .unwrap_or(rounded(1.5))
        }
    }

    /// How far a recomputed value may lie from a stored one before that counts as drift.
    pub fn tolerance(self) -> f64 {
        f64::from(Self::DRIFT) * self.error + 1e-13 * self.value.abs()
    }

    /// At most `most` significant digits, the last of which is right to within one unit.
    pub fn digits(self, most: usize) -> String {
        let exponent_of =
            |text: &str| text.rsplit('e').next().and_then(|e| e.parse::<i32>().ok()).unwrap_or(0);
        if self.value.abs() <= self.error {
            return if self.error < 0.5 {
                "0".into()
            } else {
                format!("0e{}", exponent_of(&format!("{:e}", 20.0 * self.error)))
            };
        }
        let supported = match self.error {
            0.0 => 17,
            error => exponent_of(&format!("{:e}", self.value)) - exponent_of(&format!("{:e}", 2.0 * error)),
        };
        let mut count = supported.clamp(1, most.max(1) as i32) as usize;
        let rounded = |count: usize| format!("{:.*e}", count - 1, self.value);
        // Zeros that end an exact number say nothing.
        let is_whole_story = |text: String| {
            text.parse().is_ok_and(|x: f64| (x - self.value).abs() <= self.error.min(1e-14 * x.abs()))
        };
        count = (1..count).find(|&fewer| supported > 12 && is_whole_story(rounded(fewer))).unwrap_or(count);
        let (text, exact) = (rounded(count), is_whole_story(rounded(count)));
        let exponent = exponent_of(&text);
        let places = count as i32 - 1 - exponent;
        match text.parse::<f64>() {
            Ok(value) if exponent >= -4 && (places >= 0 || (exact && places > -6)) => {
                format!("{value:.*}", places.max(0) as usize)
            }
            _ => text,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Quantity;

    #[test]
    fn no_digit_is_printed_that_the_error_does_not_support() {
        for (value, error, most, text) in [
            (0.383970731627, 1e-16, 6, "0.383971"),
            (0.383970731627, 3e-4, 6, "0.384"),
            (0.383970731627, 6e-4, 6, "0.38"),
            (0.25, 0.0, 6, "0.25"),
            (0.2500001, 0.0, 4, "0.2500"),
            (-1200.0, 0.0, 6, "-1200"),
            (7888816358.57, 1e-5, 4, "7.889e9"),
            (5850026000.0, 0.0, 10, "5850026000"),
            (2.73503e-12, 0.0, 4, "2.735e-12"),
            (9.99996, 1e-9, 3, "10.0"),
            (1e-17, 1e-15, 6, "0"),
        ] {
            assert_eq!(Quantity { value, error }.digits(most), text);
        }
    }
}
