//! Figures: a typed [`Request`], and the figure data that answers it. Studies and commands both come here.
//!
//! Each kind has a file with its keys and its data. Knows nothing of studies or of drawing.

mod additions;
mod arrows;
mod axes;
mod compartments;
mod contours;
mod diagram;
mod diagram_heights;
mod diagram_marks;
mod function_graph;
mod grid;
mod insets;
mod keys;
mod lines;
mod marks;
mod orbit_diagram;
mod panels;
mod phase_line;
mod plane;
mod pointwise;
mod portrait;
mod portrait_axes;
mod portrait_parts;
mod regions;
mod request;
mod runs;
mod scene;
mod schematic;
mod solutions;
mod surface;
#[cfg(test)]
mod tests;
mod ties;
mod time_series;

use indexmap::IndexMap;

use crate::query::Context;
use crate::results::{Figure, FigureKind, Panel};
use crate::source::Result;
use crate::warning::{Doubt, Warning};
pub(crate) use diagram_heights::fitted_heights;
pub(crate) use panels::{check_panels, collect};
use request::Subject;
pub(crate) use request::{Request, Requests};
use scene::Scene;

/// `others` are the figures that it may name. Portraits that it asks for are among its panels, with their letters as their ids.
pub(crate) fn compute(context: &Context, request: &Request, others: &Requests) -> Result<Figure> {
    let scene = &mut Scene::new(context, &request.setup)?;
    scene.data = request.additions.data(context)?;
    let mut figure = request.subject.compute(scene)?;
    let is_empty = figure.curves.is_empty() && figure.areas.is_empty() && figure.y.is_some();
    scene.finish_axes(&mut figure)?;
    request.additions.apply(scene, &mut figure)?;
    ties::mark(scene, &mut figure, &request.ties, others)?;
    insets::add(scene, &mut figure, &request.insets)?;
    if let Subject::Plane(plane) = &request.subject {
        plane.add_regions(scene, &mut figure)?;
    }
    if is_empty && figure.regions.is_empty() {
        figure.warn(Doubt::NoCurve);
    }
    if let Some(template) = &request.portraits {
        for (letter, portrait) in ties::portraits(scene, &mut figure, template)? {
            let panel = compute(context, &portrait, &IndexMap::new())?;
            figure.panels.push(Panel { id: letter.to_lowercase(), letter, figure: Some(Box::new(panel)) });
        }
    }
    scene.idle.extend(
        (request.style.grid == Some(true) && figure.kind == FigureKind::PhaseLine && figure.y.is_none())
            .then(|| "grid".into()),
    );
    figure.parameters = scene.settings()?;
    scene
        .members
        .iter()
        .filter_map(|member| member.level_set.clone())
        .for_each(|warning| figure.warn(warning));
    scene.idle_keys().into_iter().for_each(|key| figure.warn(Warning::from(Doubt::IdleKey).naming(key)));
    figure.model =
        scene.model_name.clone().filter(|name| !name.is_empty() && figure.kind != FigureKind::Panels);
    figure.caption = request
        .caption()
        .map(|text| text.text().split_whitespace().collect::<Vec<_>>().join(" "))
        .unwrap_or_default();
    (figure.source_label, figure.heading) = (request.label.clone(), request.title.clone());
    (figure.style, figure.panel_columns) = (request.style.clone(), request.columns);
    figure.drafts = Vec::new();
    figure.insets.iter_mut().chain(&mut figure.stack).for_each(|part| part.drafts = Vec::new());
    if figure.kind != FigureKind::Panels {
        request.picks.check(figure.parts())?;
    }
    Ok(figure)
}
