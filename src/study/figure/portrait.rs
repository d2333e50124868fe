//! Phase portraits.

use super::scene::Scene;
use super::time_series::read_start;
use crate::dynamics::equilibria;
use crate::dynamics::global::{Landscape, basins};
use crate::dynamics::portrait::{disc, portrait};
use crate::picture::{self, Layer};
use crate::results::{Figure, Mark, MarkKind, one_of};
use crate::source::Result;
use crate::source::toml::Item;

pub(super) fn compute(scene: &mut Scene) -> Result<Figure> {
    let (table, variables) = (scene.table, scene.variables());
    if variables.len() == 1 {
        return super::one_variable::phase_line(scene);
    }
    scene.require_single()?;
    scene.allow_ranges(&variables)?;
    let system = scene.system(0)?;
    system
        .require_autonomous()
        .and(system.require_flow("a portrait"))
        .map_err(|error| error.at(&table.span))?;
    let ranges: Vec<_> = variables.iter().map(|&x| scene.required_range(x)).collect::<Result<_>>()?;
    let layer = |item: &Item| one_of("part of a portrait", item.text()?, &Layer::ALL);
    let hidden: Vec<_> = table.items("hide").iter().map(layer).collect::<Result<_>>()?;
    let mut starts: Vec<_> = table
        .items("starts")
        .iter()
        .map(|start| Ok(read_start(scene, 0, Some(start))?.1))
        .collect::<Result<_>>()?;
    if variables.len() > 2 && starts.is_empty() {
        starts.push(read_start(scene, 0, None)?.1);
    }
    let extras = [scene.flag("basins", false)?, scene.flag("disc", false)?, table.get("within").is_some()];
    match extras.iter().filter(|&&is_wanted| is_wanted).count() {
        0 => {}
        1 => system.require_planar("this portrait").map_err(|error| error.at(&table.span))?,
        _ => return Err(table.span.error("give only one of `basins`, `disc` and `within`")),
    }
    let ([has_basins, is_disc, _], fills) = (extras, !hidden.contains(&Layer::Trajectories));
    let census = scene.study.memory.cycles(&system, &ranges, starts.first().map(Vec::as_slice));
    let start = |at| Mark::new(MarkKind::Start, at);
    if is_disc {
        let disc = disc(&system, &ranges, &census, &starts, fills).map_err(|error| error.at(&table.span))?;
        let mut figure = picture::disc(&system, &disc, &hidden);
        scene.name_marks(&mut figure)?;
        figure.marks.extend(starts.iter().map(|at| start(disc.sphere.project([at[0], at[1]]))));
        return Ok(figure);
    }
    let found = portrait(&system, &ranges, equilibria::find(&system, &ranges), &census, &starts, fills);
    let mut figure = picture::portrait(&system, &ranges, &found, &hidden);
    if let Some(condition) = table.text("within")? {
        let margin = scene.margin(condition, &variables)?;
        picture::restrict(&mut figure, &system, &ranges, margin);
    }
    scene.name_marks(&mut figure)?;
    if has_basins {
        let mut landscape = Landscape::new(&system, &ranges, &found.equilibria, &census);
        let basins = basins(&mut landscape);
        picture::add_basins(&mut figure, &landscape, &basins);
    }
    figure.marks.extend(starts.iter().map(|at| start([at[0], at[1]])));
    Ok(figure)
}
