//! The derivative of a sampled function.

use super::{Function, Reading};
use crate::numerics::Number;

/// The derivative at `x` by central differences and Richardson's extrapolation. The error also covers any difference
/// between the slopes on the two sides. None if the function does not look smooth at any scale.
pub(crate) fn slope<E>(function: &mut Function<E>, x: f64) -> Result<Option<Number>, E> {
    let Reading::Value(here, own_error) = function(x)? else { return Ok(None) };
    let (scale, mut best) = (if x == 0.0 { 1.0 } else { x.abs() }, None::<Number>);
    'scales: for step in [1.3e-2, 1.1e-3, 0.9e-4, 1.2e-5].map(|share| share * scale) {
        let (mut central, mut bend, mut noise) = ([0.0; 3], [0.0; 3], 0.0_f64);
        for (k, h) in [step, step / 2.0, step / 4.0].into_iter().enumerate() {
            let (Reading::Value(after, e), Reading::Value(before, f)) = (function(x + h)?, function(x - h)?)
            else {
                continue 'scales;
            };
            (central[k], bend[k]) = ((after - before) / (2.0 * h), (after - 2.0 * here + before) / h);
            noise = noise.max((e + f + own_error + f64::EPSILON * (here.abs() + (central[k] * x).abs())) / h);
        }
        let [rough, fine] = [0, 1].map(|k| (4.0 * central[k + 1] - central[k]) / 3.0);
        let corner = (16.0 * bend[2] - 10.0 * bend[1] + bend[0]) / 7.0;
        let truncation = (fine - rough).abs() + corner.abs();
        if best.as_ref().is_none_or(|best| truncation + noise < best.error()) {
            best = Some(Number::estimate(fine, truncation + noise));
        }
        if truncation < 10.0 * noise {
            return Ok(best);
        }
    }
    Ok(best.filter(|best| best.error() <= 1e-3 * best.value.abs() + 1e-7 * here.abs() / scale))
}
