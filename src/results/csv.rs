//! Figure data as CSV, for other plotting programs.

#[cfg(feature = "report")]
use {
    super::{Axis, Curve, Figure, FigureKind, markup, name_of},
    crate::numerics::polyline::Point,
};

/// Text stays text: it is quoted where needed, and a spreadsheet will not take it for a formula.
pub(crate) fn line(cells: &[impl AsRef<str>]) -> String {
    let cell = |text: &str| {
        let text =
            if text.starts_with(['=', '+', '-', '@', '\t']) { format!("'{text}") } else { text.to_owned() };
        if text.contains([',', ';', '"', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    cells.iter().map(|text| cell(text.as_ref())).collect::<Vec<_>>().join(",")
}

/// The points of a curve, a mark or an outline.
#[cfg(feature = "report")]
#[derive(Default)]
struct Item<'a> {
    role: String,
    label: Option<&'a String>,
    curve: Option<&'a Curve>,
    points: &'a [Point],
    heights: &'a [f64],
    periods: &'a [f64],
}

#[cfg(feature = "report")]
fn items(figure: &Figure) -> Vec<Item<'_>> {
    let curves = figure.curves.iter().map(|curve| Item {
        role: name_of(&curve.role),
        label: curve.label.as_ref(),
        curve: Some(curve),
        points: &curve.points,
        heights: &curve.heights,
        periods: &curve.periods,
    });
    let marks = figure.marks.iter().map(|mark| Item {
        role: format!("mark {}", name_of(&mark.kind)),
        label: mark.label.as_ref(),
        curve: None,
        points: std::slice::from_ref(&mark.at),
        heights: mark.height.as_slice(),
        periods: mark.period.as_slice(),
    });
    let areas = figure.areas.iter().flat_map(|area| {
        area.loops.iter().map(|points| Item {
            role: "area".into(),
            label: area.label.as_ref(),
            points,
            ..Item::default()
        })
    });
    let regions = figure.regions.iter().map(|region| Item {
        role: "region".into(),
        label: Some(&region.description),
        points: &region.outline,
        ..Item::default()
    });
    curves.chain(marks).chain(areas).chain(regions).collect()
}

/// A row for each point of each curve, mark and area. Logarithmic axes give the values themselves.
#[cfg(feature = "report")]
pub(crate) fn of_figure(whole: &Figure) -> String {
    fn axes(figure: &Figure) -> Vec<&Axis> {
        [&figure.x].into_iter().chain(&figure.y).chain(&figure.z).collect()
    }
    let (is_group, has_branches) =
        (!whole.panels.is_empty(), whole.parts().any(|part| part.kind == FigureKind::BifurcationDiagram));
    let count = whole.parts().map(|part| axes(part).len()).max().unwrap_or(0);
    let title = |(index, name): (usize, &str)| match axes(whole)
        .get(index)
        .filter(|axis| !is_group && !axis.label.is_empty())
    {
        Some(axis) => markup::stripped(&axis.label),
        None => name.to_owned(),
    };
    let mut header = ["item", "role", "label", "stability"].map(str::to_owned).to_vec();
    header.extend(["x", "y", "z"].into_iter().enumerate().take(count).map(title));
    header.extend(
        ["branch", "extreme", "period"]
            .into_iter()
            .filter(|_| has_branches)
            .chain(is_group.then_some("panel"))
            .map(str::to_owned),
    );
    let (mut text, mut number) = (line(&header) + "\n", 0);
    let ids = [""].into_iter().chain(whole.panels.iter().map(|panel| panel.id.as_str()));
    let frames = whole.parts().zip(ids).flat_map(|(part, id)| {
        if part.stack.is_empty() { std::slice::from_ref(part) } else { &part.stack }
            .iter()
            .map(move |frame| (frame, id))
    });
    for (frame, id, item) in
        frames.flat_map(|(frame, id)| items(frame).into_iter().map(move |item| (frame, id, item)))
    {
        number += 1;
        let word = |word: Option<String>| word.unwrap_or_default();
        let stability = word(item.curve.and_then(|curve| curve.stability.as_ref().map(name_of)));
        let start = line(&[
            number.to_string(),
            item.role,
            word(item.label.map(|label| markup::stripped(label))),
            stability,
        ]);
        for (index, point) in item.points.iter().enumerate() {
            let value = |(&x, axis): (&f64, &Axis)| {
                if axis.logarithmic { format!("{:.6e}", axis.scale().value(x)) } else { format!("{x:?}") }
            };
            let mut cells: Vec<_> =
                point.iter().chain(item.heights.get(index)).zip(axes(frame)).map(value).collect();
            cells.resize(count, String::new());
            if has_branches {
                cells.push(word(item.curve.and_then(|curve| Some(curve.branch?.to_string()))));
                cells.push(word(item.curve.and_then(|curve| curve.extreme.as_ref().map(name_of))));
                cells.push(word(item.periods.get(index).map(|period| format!("{period:?}"))));
            }
            cells.extend(is_group.then(|| line(&[id])));
            text += &format!("{start},{}\n", cells.join(","));
        }
    }
    text
}
