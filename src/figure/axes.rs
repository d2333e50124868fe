//! The scales, ranges, titles and ticks of the axes.

use super::scene::Scene;
use crate::expr::Symbol;
use crate::numerics::Scale;
use crate::numerics::polyline::span;
use crate::results::{Axis, Figure, Quantity, Tick, markup};
use crate::source::{Result, unknown_choice};
use crate::warning::Doubt;

const NAMES: [&str; 3] = ["x", "y", "z"];
/// A logarithmic axis that the program fits spans at most so many powers of ten.
const MOST_DECADES: f64 = 12.0;

impl Scene<'_> {
    /// Whether the user wants each axis logarithmic, if that is said. The key `log` may call an axis by what it `shows`,
    /// or else `x` and `y`.
    pub fn wants_logarithms(&self, shows: [&[&str]; 2]) -> Result<[Option<bool>; 2]> {
        let mut wanted = [0, 1].map(|i| self.setup.axes[i].log.as_ref().map(|(is_wanted, _)| *is_wanted));
        // `log = false` is for both axes.
        wanted[0] = wanted[0].or(wanted[1].filter(|&is_wanted| !is_wanted));
        for name in &self.setup.logarithmic {
            let is_named = |own: &&str| own.eq_ignore_ascii_case(name.text());
            let exact = shows.iter().position(|names| names.contains(&name.text()));
            let index = exact
                .or(NAMES[..2].iter().position(|own| *own == name.text()))
                .or(shows.iter().position(|names| names.iter().any(is_named)));
            let index = index
                .ok_or_else(|| unknown_choice("axis", name, shows.concat().into_iter().chain(["x", "y"])))?;
            wanted[index] = Some(true);
        }
        Ok(wanted)
    }

    /// The range that the user gave to an axis.
    pub fn axis_range(&mut self, index: usize) -> Result<Option<[f64; 2]>> {
        let setup = self.setup;
        let ends = |range| Ok(self.ends(Symbol::new(NAMES[index]), range)?.map(|end| end.value));
        setup.axes[index].range.as_ref().map(ends).transpose()
    }

    fn needs_positive_range(&self, index: usize) -> crate::Error {
        let axis = &self.setup.axes[index];
        let place = axis.range.as_ref().map(|range| &range.span).or(axis.log.as_ref().map(|(_, span)| span));
        let place = place.or(self.setup.logarithmic.first()).unwrap_or(&self.setup.place);
        place.error("a logarithmic axis needs a positive range")
    }

    /// An axis over this range, of which the user may have chosen a part. If it is logarithmic it cannot reach zero.
    pub fn parameter_axis(
        &mut self,
        index: usize,
        name: Symbol,
        range: [f64; 2],
        is_logarithmic: bool,
    ) -> Result<Axis> {
        let shown = self.axis_range(index)?.unwrap_or(range);
        if let Some(given) =
            self.setup.axes[index].range.as_ref().filter(|_| shown[0] < range[0] || shown[1] > range[1])
        {
            return Err(given
                .span
                .error(format!("this axis can show only a part of the range of `{name}` in `vary`")));
        }
        if is_logarithmic && range[0] <= 0.0 {
            return Err(self
                .needs_positive_range(index)
                .help(format!("let `{name}` start above zero in `vary`")));
        }
        Ok(Axis::scaled(
            markup::maths(name),
            shown,
            if is_logarithmic { Scale::Logarithmic } else { Scale::Linear },
        ))
    }

    /// An axis over the user's range, or else over this one. A logarithmic one that starts at zero is linear below the `least` value that matters.
    pub fn axis(&mut self, index: usize, label: String, range: [f64; 2], least: Option<f64>) -> Result<Axis> {
        let given = self.axis_range(index)?;
        let [low, high] = given.unwrap_or(range);
        Ok(match least {
            None => Axis::new(label, [low, high]),
            Some(_) if low > 0.0 => Axis::scaled(label, [low, high], Scale::Logarithmic),
            Some(_) if high <= 0.0 || (low < 0.0 && given.is_some()) => {
                return Err(self.needs_positive_range(index));
            }
            Some(least) => {
                let top = libm::log10(high);
                let power = (libm::log10(least) - 0.5).clamp(top - MOST_DECADES, top - 1.5).floor();
                Axis::scaled(label, [0.0, high], Scale::FromZero(power as i32))
            }
        })
    }

    /// A vertical axis for these values, which have the `linear` range unless the axis is logarithmic.
    pub fn fitted_axis(
        &mut self,
        label: String,
        linear: [f64; 2],
        values: &[f64],
        is_logarithmic: bool,
    ) -> Result<Axis> {
        if !is_logarithmic {
            return self.axis(1, label, linear, None);
        }
        let [least, high] =
            span(values.iter().copied().filter(|&x| x > 0.0).map(libm::log10)).unwrap_or([-1.0, 0.0]);
        let low = least.max(high - MOST_DECADES);
        let margin = 0.05 * (high - low).max(0.2);
        self.axis(
            1,
            label,
            [low - margin, high + margin].map(|end| libm::exp10((100.0 * end).round() / 100.0)),
            Some(libm::exp10(low)),
        )
    }

    /// Gives the axes the user's titles and ticks.
    pub fn finish_axes(&mut self, figure: &mut Figure) -> Result<()> {
        let setup = self.setup;
        for (index, (keys, axis)) in
            setup.axes.iter().zip([Some(&mut figure.x), figure.y.as_mut(), figure.z.as_mut()]).enumerate()
        {
            let Some(axis) = axis else {
                let is_given = keys.span.is_some() || keys.range.is_some() || keys.log.is_some();
                self.idle.extend(is_given.then(|| format!("axes.{}", NAMES[index])));
                continue;
            };
            axis.label = keys.title.clone().unwrap_or(std::mem::take(&mut axis.label));
            let mut tick = |(source, label): &(crate::source::Span, Option<String>)| {
                let value = self.framing_number(source)?.value;
                let (at, [low, high]) = (axis.scale().coordinate(value), axis.range);
                if !(-1e-9..=1.0 + 1e-9).contains(&((at - low) / (high - low))) {
                    return Err(source.error(format!(
                        "this tick lies at {}, outside its axis",
                        Quantity { value, error: 0.0 }.digits(6)
                    )));
                }
                Ok(Tick { at, label: label.clone().unwrap_or_else(|| markup::maths(source.text())) })
            };
            axis.ticks =
                keys.ticks.as_ref().map(|ticks| ticks.iter().map(&mut tick).collect()).transpose()?;
        }
        for frame in &mut figure.stack {
            frame.x = figure.x.clone();
            if let Some((own, whole)) = frame.y.as_mut().zip(figure.y.as_ref()) {
                let is_within = |tick: &&Tick| (own.range[0]..=own.range[1]).contains(&tick.at);
                own.ticks =
                    whole.ticks.as_ref().map(|ticks| ticks.iter().filter(is_within).cloned().collect());
                own.label = setup.axes[1]
                    .title
                    .as_ref()
                    .map_or(own.label.clone(), |title| format!("{title} {}", own.label));
            }
        }
        Ok(())
    }
}

/// Warns if the vertical axis is logarithmic, and hides some of these values for being negative.
pub(super) fn warn_of_negatives(figure: &mut Figure, values: &[f64]) {
    if figure.scales()[1] != Scale::Linear
        && span(values.iter().copied()).is_some_and(|[low, high]| low < -1e-7 * high.abs())
    {
        figure.warn(Doubt::NegativeValues);
    }
}

/// A vertical range with a margin around the values. Values beside a pole are left out.
pub(super) fn fitted_range(values: &[f64]) -> [f64; 2] {
    let mut heights: Vec<f64> = values.iter().copied().filter(|y| y.abs() < 1e150).collect();
    heights.sort_by(f64::total_cmp);
    let quantile = |share: f64| {
        heights.get((share * heights.len().saturating_sub(1) as f64) as usize).copied().unwrap_or(0.0)
    };
    let (inner_low, inner_high) = (quantile(0.04), quantile(0.96));
    let reach = 4.0 * (inner_high - inner_low);
    let (low, high) = match reach > 1e-3 * inner_high.abs().max(inner_low.abs()) {
        true => (quantile(0.0).max(inner_low - reach), quantile(1.0).min(inner_high + reach)),
        false => (quantile(0.0), quantile(1.0)),
    };
    let size = low.abs().max(high.abs());
    let margin =
        if high - low > 1e-9 * size && size > 1e-150 { 0.06 * (high - low) } else { 0.1 * size.max(1.0) };
    // Three digits of the margin keep the range steady under rounding.
    let unit = libm::exp10(libm::log10(margin).floor() - 1.0);
    let steady = |x: f64| format!("{:.14e}", (x / unit).round() * unit).parse().unwrap_or(x);
    [if low >= 0.0 && low < margin { 0.0 } else { steady(low - margin) }, steady(high + margin)]
}
