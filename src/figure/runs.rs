//! The solutions that a time series overlays: one for each run, member of a family and start.

use super::keys::{Plotted, Setup, list, words};
use super::scene::Scene;
use super::solutions::{Solution, Start};
use crate::dynamics::flow::Accuracy;
use crate::results::{Curve, LineStyle, Role, markup};
use crate::source::Result;
use crate::source::toml::Item;

/// More dots than this cannot be told apart on a page.
const MOST_ITERATES: f64 = 2000.0;
/// The iterates of a map that may be skipped.
const LONGEST_TRANSIENT: f64 = 1e6;
/// The solutions of one model with one set of values.
#[derive(Clone)]
pub(super) struct Run {
    /// None for the figure's own.
    pub setup: Option<Setup>,
    pub label: Option<String>,
    pub style: LineStyle,
    pub starts: Vec<Start>,
    pub curves: Vec<Plotted>,
}

/// A solution, with the look of each of its lines and the index of the quantity that it shows.
pub(super) struct Drawn {
    pub solution: Solution,
    pub lines: Vec<(Curve, usize)>,
}

/// What the curves of all runs have in common.
#[derive(Default)]
pub(super) struct Gathered {
    pub drawn: Vec<Drawn>,
    pub quantities: Vec<Plotted>,
    pub series: usize,
}

impl Run {
    pub fn read(item: &Item, figure: &Self, setup: &Setup) -> Result<Self> {
        let table = item.table()?;
        let style = LineStyle::read(table, &["model", "set", "chosen", "starts", "curves", "label"])?;
        let mut setup = Setup { place: item.span.clone(), ranges: Vec::new(), ..setup.inherited() };
        setup.model = table.text("model")?.cloned().or(setup.model);
        setup.add_values(table)?;
        let values = setup.values.iter().filter(|given| !given.is_inherited && given.values.len() == 1);
        let values =
            values.map(|given| markup::maths(format!("{} = {}", given.name.text(), given.values[0].text())));
        let parts: Vec<_> =
            table.text("model")?.map(|name| markup::plain(name.text())).into_iter().chain(values).collect();
        Ok(Self {
            label: words(table, "label")?.or(Some(parts.join(", "))).filter(|label| !label.is_empty()),
            starts: if table.get("starts").is_some() {
                list(table, "starts", Start::read)?
            } else {
                figure.starts.clone()
            },
            curves: if table.get("curves").is_some() {
                list(table, "curves", Plotted::read)?
            } else {
                figure.curves.clone()
            },
            setup: Some(setup),
            style,
        })
    }

    pub fn plotted(&self, scene: &Scene) -> Vec<Plotted> {
        if self.curves.is_empty() {
            scene.variables().iter().map(Plotted::by_default).collect()
        } else {
            self.curves.clone()
        }
    }

    /// `times` are the default start, the first time shown and the last.
    pub fn gather(
        &self,
        scene: &mut Scene,
        times: [f64; 3],
        accuracy: Accuracy,
        all: &mut Gathered,
    ) -> Result<()> {
        let plotted = self.plotted(scene);
        let mut index_of = |curve: &Plotted| {
            let known = all.quantities.iter().position(|known| known.label == curve.label);
            known.unwrap_or_else(|| (all.quantities.push(curve.clone()), all.quantities.len() - 1).1)
        };
        let quantities: Vec<_> = plotted.iter().map(&mut index_of).collect();
        let starts: Vec<_> =
            if self.starts.is_empty() { vec![None] } else { self.starts.iter().map(Some).collect() };
        for member in 0..scene.members.len() {
            let (system, mut shared) = (scene.system(member)?, None);
            let inputs = system.variables_and_time();
            let functions: Vec<_> = plotted
                .iter()
                .map(|curve| Ok(scene.function(member, &curve.source, &inputs)?.0))
                .collect::<Result<_>>()?;
            for &start in &starts {
                let initial = Start::values(start, scene, member)?;
                let time = initial.time.unwrap_or(if system.is_map { times[0].ceil() } else { times[0] });
                if system.is_map
                    && (times[2] - times[1].max(time) > MOST_ITERATES || times[2] - time > LONGEST_TRANSIENT)
                {
                    return Err(scene.setup.place.error(format!(
                        "a figure shows at most {MOST_ITERATES} iterates, after at most {LONGEST_TRANSIENT}"
                    )));
                }
                // Solutions from several starts look alike, unless they are named, or are the zigzags of a map.
                let stands_apart = initial.label.is_some() || (system.is_map && plotted.len() == 1);
                let first = shared
                    .filter(|_| !stands_apart)
                    .unwrap_or_else(|| (all.series += plotted.len(), all.series - plotted.len()).1);
                shared = shared.or((!stands_apart).then_some(first));
                let setting = [self.label.clone(), scene.member_label(member)?, initial.label];
                let line = |(k, curve): (usize, &Plotted)| {
                    let label = setting.iter().flatten().cloned().reduce(|a, b| format!("{a}, {b}"));
                    let style = initial.style.or(curve.style).or(self.style);
                    (
                        Curve {
                            series: first + k,
                            label,
                            style,
                            ..Curve::new(if system.is_map { Role::Iterates } else { Role::Trajectory })
                        },
                        quantities[k],
                    )
                };
                let solution = Solution::new(
                    &system,
                    accuracy,
                    (time, initial.state),
                    &functions,
                    &scene.members[member].numbers,
                );
                all.drawn.push(Drawn { solution, lines: plotted.iter().enumerate().map(line).collect() });
            }
        }
        Ok(())
    }
}
