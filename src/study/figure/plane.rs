//! Figures over two parameters: planes, region maps and surfaces.

use super::scene::Scene;
use crate::dynamics::plane::{Survey, parameters_of};
use crate::expr::{parse, rational};
use crate::numerics::Number;
use crate::picture;
use crate::results::{Figure, FigureKind, Quantity, Region, markup};
use crate::source::{Error, Result};
use crate::study::query::Failure;

fn survey(scene: &mut Scene) -> Result<Survey> {
    let (parameters, system, ranges) = scene.varying()?;
    Survey::new(system, parameters, ranges, scene.hint()).map_err(|error| error.at(&scene.table.span))
}

pub(super) fn parameter_plane(scene: &mut Scene) -> Result<Figure> {
    let (survey, table, with_cycles) = (survey(scene)?, scene.table, scene.flag("cycles", true)?);
    let mut view = None;
    if let Some(item) = table.get("view") {
        let ranges = item.table()?.allow(&survey.parameters.map(|p| p.name()))?;
        let [x, y] = survey
            .parameters
            .map(|p| Ok::<_, Error>(scene.ends(p, ranges.require(p.name())?)?.map(|end| end.value)));
        let (wanted, whole) = ([x?, y?], parameters_of(&survey.bounds()));
        if (0..2).any(|i| wanted[i][0] < whole[i][0] || wanted[i][1] > whole[i][1]) {
            return Err(item.span.error("the view must lie within the ranges of `vary`"));
        }
        view = Some(wanted);
    }
    let (plane, with_regions) =
        (scene.study.memory.plane(&survey, with_cycles), scene.flag("regions", true)?);
    let draw = |view, known: &[Region]| {
        let mut figure = picture::plane(&survey, &plane, FigureKind::ParameterPlane, view);
        if with_regions {
            picture::add_regions(&mut figure, known, |at| Ok(picture::inventory(&survey, at, with_cycles)))?;
        }
        Ok::<_, Error>(figure)
    };
    // A close-up keeps the letters and tints of the whole.
    let mut figure = draw(None, &[])?;
    if view.is_some() {
        figure = draw(view, &figure.regions)?;
    }
    scene.name_marks(&mut figure)?;
    Ok(figure)
}

/// The regions between the curves, each with the value of a query; or else the `regions` that are listed.
pub(super) fn region_map(scene: &mut Scene) -> Result<Figure> {
    let has_regions = scene.table.get("regions").is_some();
    let own: &[_] = if has_regions {
        &["vary", "regions", "until", "start", "log"]
    } else {
        &["vary", "value", "title", "cycles", "names"]
    };
    scene.table.allow(&[&super::COMMON_KEYS, own].concat())?;
    if has_regions {
        return super::grid::region_map(scene);
    }
    let (survey, table) = (survey(scene)?, scene.table);
    let source = table.require("value")?.expression()?;
    let title = table.text("title")?.map_or_else(|| Ok("value".into()), markup::without_references)?;
    let plane = scene.study.memory.plane(&survey, scene.flag("cycles", true)?);
    let (mut figure, syntax) = (picture::plane(&survey, &plane, FigureKind::RegionMap, None), parse(source)?);
    picture::add_regions(&mut figure, &[], |at| {
        let values: Vec<_> =
            at.into_iter().filter_map(rational::shortest_decimal).map(Number::exact).collect();
        match scene.members[0].probe(&survey.parameters, &values, |own| own.number(&syntax)) {
            Ok(number) => Ok(Some(format!("{title}: {}", markup::maths(Quantity::from(&number).digits(6))))),
            Err(Failure::Unsettled(_)) => Ok(None),
            Err(failure) => Err(failure.into_error(source)),
        }
    })?;
    scene.name_marks(&mut figure)?;
    Ok(figure)
}

pub(super) fn surface(scene: &mut Scene) -> Result<Figure> {
    let survey = survey(scene)?;
    let mut figure =
        picture::surface(&survey, &scene.study.memory.plane(&survey, false), scene.shown_variable()?);
    scene.name_marks(&mut figure)?;
    Ok(figure)
}
