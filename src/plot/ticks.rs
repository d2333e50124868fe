//! Round values along an axis, with labels that differ and do not touch.

use super::drawing::{Extents, TEXT_SIZE, extent};
use crate::numerics::Scale;
use crate::results::{Axis, markup};

pub(super) struct Tick {
    pub value: f64,
    pub text: String,
    /// Zero for a minor tick, which has no text.
    pub width: f64,
}

impl Tick {
    fn new(value: f64, digits: &str) -> Self {
        Self { value, text: markup::maths(digits), width: Self::width_of(digits) }
    }

    /// From the widths of the maths font's glyphs.
    fn width_of(digits: &str) -> f64 {
        if let Some((mantissa, exponent)) = digits.split_once('e') {
            return TEXT_SIZE * if mantissa == "1" { 1.05 } else { 2.8 } + 0.75 * Self::width_of(exponent);
        }
        let em = |glyph| match glyph {
            '-' => 0.778,
            '.' => 0.278,
            _ => 0.5,
        };
        let whole_digits =
            digits.trim_start_matches('-').find('.').unwrap_or(digits.trim_start_matches('-').len());
        let thin_spaces = if whole_digits > 5 { (whole_digits - 1) / 3 } else { 0 };
        TEXT_SIZE * (digits.chars().map(em).sum::<f64>() + thin_spaces as f64 / 6.0)
    }
}

/// The power of ten that the labels of a very large or very small axis leave out.
pub(super) fn unit_exponent(axis: &Axis) -> i32 {
    let exponent = libm::log10(axis.range[0].abs().max(axis.range[1].abs()) * (1.0 + 1e-12)).floor() as i32;
    if (-3..5).contains(&exponent) || axis.logarithmic || axis.ticks.is_some() { 0 } else { exponent }
}

pub(super) fn title(axis: &Axis) -> String {
    match unit_exponent(axis) {
        0 => axis.label.clone(),
        exponent => format!("{} (in units of {})", axis.label, markup::maths(format!("1e{exponent}"))),
    }
}

/// The most ticks that leave each label its `room` on an axis `length` points long.
pub(super) fn choose(axis: &Axis, length: f64, extents: &Extents, room: impl Fn(&Tick) -> f64) -> Vec<Tick> {
    let (scale, [low, high]) = (axis.scale(), axis.range);
    match &axis.ticks {
        Some(given) => given
            .iter()
            .map(|tick| Tick {
                value: tick.at,
                text: tick.label.clone(),
                width: extent(extents, &tick.label)[0],
            })
            .collect(),
        None if scale == Scale::Linear => {
            round_values(axis.range, libm::exp10(unit_exponent(axis).into()), length, room)
        }
        // Over less than a power of ten, the axis is nearly linear.
        None if high - low < 0.9 && scale.value(low) > 0.0 || scale.value(high) < 3.0 * libm::exp10(low) => {
            let mut ticks = round_values(axis.range.map(|end| scale.value(end)), 1.0, 0.6 * length, room);
            ticks.iter_mut().for_each(|tick| tick.value = scale.coordinate(tick.value));
            ticks
        }
        None => powers_of_ten(scale, axis.range, length, room),
    }
}

/// Labelled in this `unit`.
fn round_values(range: [f64; 2], unit: f64, length: f64, room: impl Fn(&Tick) -> f64) -> Vec<Tick> {
    let [low, high] = range.map(|end| end / unit);
    let finest = libm::log10(high - low).floor() as i32 - 1;
    let steps = (finest..finest + 3)
        .flat_map(|exponent| [1.0, 2.0, 5.0].map(|digit| (digit * libm::exp10(exponent.into()), exponent)));
    let mut chosen = Vec::new();
    for (step, exponent) in steps {
        let slack = 1e-9 + 4.0 * f64::EPSILON * low.abs().max(high.abs()) / step;
        let tick = |k: i64| {
            Tick::new(k as f64 * step * unit, &format!("{:.*}", (-exponent).max(0) as usize, k as f64 * step))
        };
        let ticks: Vec<_> = ((low / step - slack).ceil() as i64..=(high / step + slack).floor() as i64)
            .take(200)
            .map(tick)
            .collect();
        let fits =
            |ticks: &[Tick], step: f64| ticks.iter().all(|tick| room(tick) <= step / (high - low) * length);
        if ticks.len() < 2 {
            // Two ticks are needed to read a scale: keep the outer ones of the last finer choice.
            chosen.drain(1.min(chosen.len())..chosen.len().saturating_sub(1).max(1.min(chosen.len())));
            break;
        }
        let is_roomy = fits(&ticks, step);
        chosen = ticks;
        if is_roomy {
            break;
        }
    }
    chosen
}

/// Whole powers of ten, thinned out on a long axis and joined by their multiples on a short one.
fn powers_of_ten(scale: Scale, [low, high]: [f64; 2], length: f64, room: impl Fn(&Tick) -> f64) -> Vec<Tick> {
    let decade = length / (high - low);
    let tick = |exponent: i32, multiple: u32| {
        let value = f64::from(multiple) * libm::exp10(exponent.into());
        let is_short = low > -3.5 && high < 4.5;
        Tick::new(
            scale.coordinate(value),
            &if is_short {
                format!("{value:.*}", (-exponent).max(0) as usize)
            } else {
                format!("{multiple}e{exponent}")
            },
        )
    };
    let needed = room(&tick(low.ceil() as i32, 1)).max(room(&tick(high.floor() as i32, 1))) * 0.8;
    let stride = [1, 2, 3, 5, 10, 20, 50]
        .into_iter()
        .find(|&stride| f64::from(stride) * decade >= needed)
        .unwrap_or(100);
    let labelled: &[u32] = if high - low < 2.2 && 0.3 * decade >= needed {
        &[1, 2, 5]
    } else if high - low < 2.0 {
        &[1, 3]
    } else {
        &[1]
    };
    let zero = (scale.value(low) == 0.0).then(|| Tick::new(low, "0"));
    let mut ticks = Vec::new();
    for (exponent, multiple) in (low.floor() as i32..=high.ceil() as i32)
        .take(700)
        .flat_map(|exponent| (1..10).map(move |multiple| (exponent, multiple)))
    {
        let own = tick(exponent, multiple);
        // Next to zero the axis is linear.
        let is_clear = zero.is_none() || (own.value - low) * decade > 0.6 * needed && own.value - low > 0.9;
        if exponent % stride == 0 && labelled.contains(&multiple) && is_clear {
            ticks.push(own);
        } else if is_clear && if multiple == 1 { decade > 3.0 } else { decade > 26.0 } {
            ticks.push(Tick { text: String::new(), width: 0.0, ..own });
        }
    }
    zero.into_iter().chain(ticks).filter(|tick| (low - 1e-9..=high + 1e-9).contains(&tick.value)).collect()
}
