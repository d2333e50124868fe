//! Ties a figure over parameters to those that were drawn at particular values.

use super::keys::Given;
use super::request::{MOST_PANELS, Request, Requests};
use super::scene::{Chart, Scene};
use crate::expr::Symbol;
use crate::numerics::Scale;
use crate::numerics::polyline::{Point, along, distance, distance_to_line};
use crate::results::{Curve, Figure, Mark, MarkKind, Note, Quantity, Region, Role, markup};
use crate::source::{Result, Span, unknown_name};
use crate::warning::{Doubt, Warning};

/// Marks where a figure lies that spans these values of the chart's parameters: a point, a line or a rectangle. False if that is outside the axes.
fn add(figure: &mut Figure, chart: &Chart, ranges: &[[f64; 2]], note: Note) -> bool {
    let window = figure.window();
    let across = ranges[0].map(|value| figure.scales()[0].coordinate(chart.horizontal(value)));
    let up =
        ranges.get(1).map_or(window.0[1], |range| range.map(|value| figure.scales()[1].coordinate(value)));
    let corners = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(|[i, j]| [across[i], up[j]]);
    let at = if corners[0] == corners[2] {
        figure.marks.extend(window.contains(corners[0]).then(|| Mark::new(MarkKind::Sample, corners[0])));
        Some(corners[0]).filter(|&at| window.contains(at))
    } else {
        let (is_line, count) = (across[0] == across[1] || up[0] == up[1], figure.curves.len());
        let style = Curve { series: figure.notes.len(), ..Curve::new(Role::Cut) };
        figure.add_line(&style, &if is_line { vec![corners[0], corners[2]] } else { corners.to_vec() });
        // The label goes to the upper end, or as near it as is clear of marks and other labels.
        let pieces = figure.curves[count..].iter().map(|curve| window.in_unit(&curve.points));
        let mut places: Vec<_> = pieces
            .flat_map(|line| along(&line, 0.02).into_iter().map(|(at, _)| at).chain(line.last().copied()))
            .collect();
        places.sort_by(|a, b| (b[1] + 1e-3 * b[0]).total_cmp(&(a[1] + 1e-3 * a[0])));
        let taken = || figure.marks.iter().map(|mark| mark.at).chain(figure.notes.iter().map(|note| note.at));
        let clear = places.iter().find(|&&at| taken().all(|other| distance(window.to_unit(other), at) > 0.1));
        clear.or(places.first()).map(|&at| figure.rounded(window.place(at)))
    };
    figure.notes.extend(at.map(|at| Note { at, ..note }));
    at.is_some()
}

/// Marks the figures with these ids, each with its label or else its number.
pub(super) fn mark(
    scene: &mut Scene,
    figure: &mut Figure,
    ties: &[(Span, Option<String>)],
    others: &Requests,
) -> Result<()> {
    let Some(chart) = scene.chart.clone() else { return Ok(()) };
    // Points come first, so that the label of a cut can keep clear of them.
    let mut ties = Vec::from_iter(ties);
    ties.sort_by_key(|(id, _)| others.get(id.text()).map(|request| request.subject.varied().len()));
    for (id, label) in ties {
        let request =
            others.get(id.text()).ok_or_else(|| unknown_name("figure", id.text(), others.keys()).at(id))?;
        let other = &mut Scene::new(scene.context, &request.setup)?;
        let (varied, name) = (request.subject.varied(), markup::plain(id.text()));
        let mut is_inside = false;
        for member in 0..other.members.len() {
            let mut range =
                |&parameter: &Symbol| match varied.iter().find(|(own, _)| own.text() == parameter.name()) {
                    Some((_, range)) => Ok(other
                        .ends(parameter, request.subject.view(parameter).unwrap_or(range))?
                        .map(|end| end.value)),
                    None if other.members[member].valued_names().contains(&parameter) => {
                        Ok([other.value_of(member, parameter)?.value; 2])
                    }
                    None => Err(id.error(format!("this figure has no value of `{parameter}`"))),
                };
            let ranges: Vec<_> = chart.parameters.iter().map(&mut range).collect::<Result<_>>()?;
            let text = label.clone().unwrap_or_else(|| name.clone());
            let note =
                Note { figure: label.is_none().then(|| id.text().to_owned()), ..Note::new([0.0; 2], text) };
            is_inside |= add(figure, &chart, &ranges, note);
        }
        if !is_inside {
            figure.warn(Warning::from(Doubt::FigureOutside).naming(&name));
        } else if !agree(
            scene,
            other,
            &chart.parameters,
            varied.iter().map(|(name, _)| Symbol::new(name.text())).collect(),
        )? {
            figure.warn(Warning::from(Doubt::OtherValues).naming(&name));
        }
    }
    Ok(())
}

/// Whether two figures have the same equations, with the same values for all parameters but those that either varies.
fn agree(own: &mut Scene, other: &mut Scene, charted: &[Symbol], varied: Vec<Symbol>) -> Result<bool> {
    let rates = own.members[0].model.rates.clone();
    let mut is_same = rates == other.members[0].model.rates;
    let follows_chart = |scene: &Scene, name: Symbol| {
        scene.members[0]
            .names_in(name.expr())
            .iter()
            .any(|source| charted.contains(source) || varied.contains(source))
    };
    let names: Vec<_> = rates.iter().flat_map(|&rate| own.members[0].names_in(rate)).collect();
    for name in own.members[0].valued_names().into_iter().filter(|name| names.contains(name)) {
        if is_same && !follows_chart(own, name) {
            let value = own.value_of(0, name)?;
            for member in 0..other.members.len() {
                is_same &= (other.value_of(member, name)?.value - value.value).abs() <= value.tolerance();
            }
        }
    }
    Ok(is_same)
}

/// Roundings of a value, from the coarsest.
fn roundings(value: f64, size: f64) -> impl Iterator<Item = f64> {
    let first = libm::log10(size).floor() as i32;
    (0..14)
        .map(move |k| libm::exp10((first - k).into()))
        .map(move |unit| format!("{:.12e}", (value / unit).round() * unit).parse().unwrap_or(value))
}

/// Values with few digits that lie well inside a region.
fn sample_of(frame: &Figure, region: &Region) -> Point {
    let (window, scales) = (frame.window(), frame.scales());
    let (at, exact) = (window.to_unit(region.at), [0, 1].map(|i| scales[i].value(region.at[i])));
    let depth = distance_to_line(at, &window.in_unit(&region.outline));
    [0, 1].map(|i| {
        let is_near = |&value: &f64| {
            let mut moved = region.at;
            moved[i] = scales[i].coordinate(value);
            distance(window.to_unit(moved), at) < 0.3 * depth
        };
        roundings(exact[i], scales[i].value(window.0[i][1]).abs().max(scales[i].value(window.0[i][0]).abs()))
            .find(is_near)
            .unwrap_or(exact[i])
    })
}

/// The letter of each region of a plane, or of each interval between a diagram's bifurcations, with the request for its portrait.
pub(super) fn portraits(
    scene: &mut Scene,
    figure: &mut Figure,
    template: &Request,
) -> Result<Vec<(String, Request)>> {
    let (chart, place) = (scene.chart.clone().unwrap_or_default(), &template.setup.place);
    let mut samples: Vec<(usize, Vec<f64>)> = Vec::new();
    for (frame, region) in [&*figure]
        .into_iter()
        .chain(&figure.insets)
        .flat_map(|frame| frame.regions.iter().map(move |region| (frame, region)))
    {
        if samples.iter().all(|(number, _)| *number != region.number) {
            samples.push((region.number, sample_of(frame, region).to_vec()));
        }
    }
    for (ends, number) in chart.breaks.windows(2).zip(1..) {
        let scale = if chart.across.is_none() { figure.scales()[0] } else { Scale::Linear };
        let [low, high] = [ends[0], ends[1]].map(|end| scale.coordinate(end));
        let middle = scale.value(low.midpoint(high));
        let is_near =
            |&value: &f64| (scale.coordinate(value) - low.midpoint(high)).abs() < 0.2 * (high - low);
        let value = roundings(middle, ends[0].abs().max(ends[1].abs())).find(is_near).unwrap_or(middle);
        add(figure, &chart, &[[value; 2]], Note::new([0.0; 2], Region::letter(number)));
        samples.push((number, vec![value]));
    }
    if !(1..=MOST_PANELS).contains(&samples.len()) {
        let error = place.error(format!(
            "portraits are drawn for 1 to {MOST_PANELS} regions, and this figure has {}",
            samples.len()
        ));
        return Err(error.help("narrow `vary`, and let a plane keep its `regions`"));
    }
    samples.sort_by_key(|(number, _)| *number);
    let request = |(number, values): (usize, Vec<f64>)| {
        let mut request = template.clone();
        for (parameter, value) in chart.parameters.iter().zip(values) {
            let digits = place.standing_for(&Quantity { value, error: 0.0 }.digits(15));
            request.setup.add_value(Given {
                name: place.standing_for(parameter.name()),
                values: vec![digits],
                is_chosen: false,
                is_inherited: false,
            });
        }
        (Region::letter(number), request)
    };
    Ok(samples.into_iter().map(request).collect())
}
