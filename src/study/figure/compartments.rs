//! Compartment diagrams, of one model or of several.

use super::scene::Scene;
use crate::picture;
use crate::results::{Axis, Figure, FigureKind};
use crate::source::Result;
use crate::source::toml::Item;

/// More do not fit in a row.
const MOST_COMPARTMENTS: usize = 8;

pub(super) fn compute(scene: &mut Scene) -> Result<Figure> {
    let (table, with_rates) = (scene.table, scene.flag("rates", true)?);
    let mut models: Vec<_> = table
        .items("models")
        .iter()
        .map(|name| Ok(scene.study.model(Some(name.text()?))?.1))
        .collect::<Result<_>>()?;
    if models.is_empty() {
        models.push(scene.study.model(table.text("model")?)?.1);
    }
    let mut figure = Figure::new(FigureKind::CompartmentDiagram, Axis::new(String::new(), [0.0, 1.0]), None);
    for model in &models {
        let find = |item: &Item| {
            model
                .find("variable", item.text()?.text(), &model.variables)
                .map_err(|error| error.at(&item.span))
        };
        let mut shown: Vec<_> = table.items("show").iter().map(find).collect::<Result<_>>()?;
        if shown.is_empty() {
            shown.clone_from(&model.variables);
        }
        if model.is_map || !(1..=MOST_COMPARTMENTS).contains(&shown.len()) {
            return Err(table.span.error(format!(
                "a compartment diagram needs a model of 1 to {MOST_COMPARTMENTS} differential equations"
            )));
        }
        figure.schemes.push(picture::scheme(model, &shown, with_rates));
    }
    Ok(figure)
}
