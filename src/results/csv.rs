//! Figure data as CSV, for other plotting programs.

#[cfg(feature = "report")]
use super::{Axis, Figure, name_of};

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

/// A row for each point of each curve, mark and area. Logarithmic axes give the values themselves.
#[cfg(feature = "report")]
pub(crate) fn of_figure(figure: &Figure) -> String {
    let axes: Vec<&Axis> = [&figure.x].into_iter().chain(&figure.y).chain(&figure.z).collect();
    let plain = |text: &str| super::markup::stripped(text);
    let titles = axes
        .iter()
        .zip(["x", "y", "z"])
        .map(|(axis, name)| if axis.label.is_empty() { name.to_owned() } else { plain(&axis.label) });
    let mut text = line(
        &["item", "role", "label", "stability"]
            .map(str::to_owned)
            .into_iter()
            .chain(titles)
            .collect::<Vec<_>>(),
    ) + "\n";
    let mut count = 0;
    let mut add =
        |role: String, label: &Option<String>, stability: String, points: &[[f64; 2]], heights: &[f64]| {
            count += 1;
            let start =
                line(&[count.to_string(), role, plain(label.as_deref().unwrap_or_default()), stability]);
            for (index, point) in points.iter().enumerate() {
                let values = point.iter().chain(heights.get(index)).zip(&axes).map(|(&x, axis)| {
                    if axis.logarithmic { format!(",{:.6e}", libm::exp10(x)) } else { format!(",{x:?}") }
                });
                text += &format!("{start}{}\n", values.collect::<String>());
            }
        };
    for curve in &figure.curves {
        add(
            name_of(&curve.role),
            &curve.label,
            curve.stability.as_ref().map(name_of).unwrap_or_default(),
            &curve.points,
            &curve.heights,
        );
    }
    for mark in &figure.marks {
        add(
            format!("mark {}", name_of(&mark.kind)),
            &mark.label,
            String::new(),
            &[mark.at],
            mark.height.as_slice(),
        );
    }
    for (area, outline) in
        figure.areas.iter().flat_map(|area| area.loops.iter().map(move |outline| (area, outline)))
    {
        add("area".into(), &area.label, String::new(), outline, &[]);
    }
    for region in &figure.regions {
        add("region".into(), &Some(region.description.clone()), String::new(), &region.outline, &[]);
    }
    text
}
