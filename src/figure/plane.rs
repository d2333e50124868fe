//! A plane of two parameters with its curves of bifurcations. The regions between them are described by their attractors,
//! or in a region map by the value of a query.

use super::keys::{CycleKeys, Ranges, Vary, ranges, words};
use super::marks::stability;
use super::regions::{Label, add_regions, inventory, shorten};
use super::scene::Scene;
use crate::dynamics::cycles::Forcing;
use crate::dynamics::plane::{self, CurveKind, Kind, Survey, parameters_of};
use crate::expr::{parse, rational};
use crate::numerics::Number;
use crate::numerics::polyline::{Point, Window};
use crate::query::Failure;
use crate::results::{Axis, Curve, Figure, FigureKind, Mark, MarkKind, Quantity, Role, markup};
use crate::source::toml::Table;
use crate::source::{Result, Span, unknown_choice};

#[derive(Clone)]
pub(super) struct Plane {
    pub vary: Vary<2>,
    /// The part to show, if not all of it.
    pub view: Ranges,
    cycles: bool,
    keys: CycleKeys,
    /// Marks the special points of doubled cycles too.
    all_points: bool,
    regions: bool,
    /// Of a region map: the query, and what it is called.
    value: Option<(Span, String)>,
}

pub(super) fn style(curve: &plane::Curve) -> Curve {
    let role = match curve.kind {
        CurveKind::Fold => Role::Fold,
        CurveKind::BranchPoint => Role::BranchPoint,
        CurveKind::Hopf => Role::Hopf,
        CurveKind::NeutralSaddle => Role::NeutralSaddle,
        CurveKind::CycleFold => Role::CycleFold,
        CurveKind::Homoclinic if curve.heteroclinic => Role::Heteroclinic,
        CurveKind::Homoclinic => Role::Homoclinic,
        CurveKind::PeriodDoubling => Role::PeriodDoubling,
        CurveKind::Torus => Role::Torus,
        CurveKind::CycleBranchPoint => Role::CycleBranchPoint,
    };
    Curve {
        stability: curve.kind.has_criticality().then(|| stability(curve.is_supercritical)),
        form: super::diagram_marks::form(curve.branching),
        doublings: curve.doublings,
        ..Curve::new(role)
    }
}

/// With the customary abbreviation.
pub(super) fn mark(point: &plane::Point) -> Mark {
    let (kind, label) = match point.kind {
        Kind::Cusp => (MarkKind::Cusp, "CP"),
        Kind::BogdanovTakens => (MarkKind::BogdanovTakens, "BT"),
        Kind::GeneralizedHopf => (MarkKind::GeneralizedHopf, "GH"),
        Kind::ZeroHopf => (MarkKind::ZeroHopf, "ZH"),
        Kind::DoubleHopf => (MarkKind::DoubleHopf, "HH"),
        Kind::SaddleNodeLoop => (MarkKind::SaddleNodeLoop, "SNL"),
        Kind::CycleCusp => (MarkKind::CycleCusp, "CPC"),
        Kind::Resonance1 => (MarkKind::StrongResonance, "R1"),
        Kind::Resonance2 => (MarkKind::StrongResonance, "R2"),
        Kind::Resonance3 => (MarkKind::StrongResonance, "R3"),
        Kind::Resonance4 => (MarkKind::StrongResonance, "R4"),
        Kind::GeneralizedPeriodDoubling => (MarkKind::GeneralizedPeriodDoubling, "GPD"),
        Kind::FoldFlip => (MarkKind::FoldFlip, "LPPD"),
        Kind::Chenciner => (MarkKind::Chenciner, "CH"),
        Kind::FoldTorus => (MarkKind::TorusInteraction, "LPNS"),
        Kind::FlipTorus => (MarkKind::TorusInteraction, "PDNS"),
        Kind::DoubleTorus => (MarkKind::TorusInteraction, "NSNS"),
    };
    let [x, y] = parameters_of(&point.place).each_ref().map(Quantity::from);
    Mark { error: x.error.max(y.error), label: Some(label.into()), ..Mark::new(kind, [x.value, y.value]) }
}

/// With the axes of the two parameters, as the user wants them.
pub(super) fn survey(scene: &mut Scene, vary: &Vary<2>, keys: &CycleKeys) -> Result<(Survey, [Axis; 2])> {
    let (parameters, own) = scene.parameters(vary)?;
    let logarithmic = scene.wants_logarithms([&[parameters[0].name()], &[parameters[1].name()]])?;
    let mut axis = |i: usize| {
        scene.parameter_axis(i, parameters[i], Number::box_values(&own)[i], logarithmic[i] == Some(true))
    };
    let axes = [axis(0)?, axis(1)?];
    let varied = scene.varying(parameters, &own, axes.each_ref().map(Axis::scale), keys)?;
    let survey = Survey::new(varied.system, varied.unknowns, varied.ranges, scene.hint(), varied.options);
    Ok((survey.map_err(|error| error.at(&scene.setup.place))?, axes))
}

impl Plane {
    pub fn read(table: &Table, kind: FigureKind) -> Result<Self> {
        let value = || {
            Ok::<_, crate::Error>((
                table.require("value")?.expression()?.clone(),
                words(table, "title")?.unwrap_or("value".into()),
            ))
        };
        Ok(Self {
            vary: Vary::read(table)?,
            view: ranges(table, "view")?,
            cycles: table.flag("cycles")?.unwrap_or(true),
            keys: CycleKeys::read(table)?,
            all_points: table.flag("all_points")?.unwrap_or(false),
            regions: table.flag("regions")?.unwrap_or(true),
            value: (kind == FigureKind::RegionMap).then(value).transpose()?,
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let (survey, mut axes) = survey(scene, &self.vary, &self.keys)?;
        let parameters = scene.along.map(|name| name.map_or("", |name| name.name()));
        for (name, range) in &self.view {
            let i = parameters
                .iter()
                .position(|own| *own == name.text())
                .ok_or_else(|| unknown_choice("key", name, parameters))?;
            let [low, high] =
                scene.ends(survey.parameters[i], range)?.map(|end| axes[i].scale().coordinate(end.value));
            if low < axes[i].range[0] || high > axes[i].range[1] {
                return Err(range.span.error("the view must lie within the ranges of `vary`"));
            }
            axes[i].range = [low, high];
        }
        Forcing::require_cycles(survey.forcing.as_ref(), self.cycles)
            .map_err(|error| error.at(&scene.setup.place))?;
        let ([x, y], found) = (axes, scene.context.memory.plane(&survey, self.cycles));
        let mut figure = Figure::new(
            if self.value.is_some() { FigureKind::RegionMap } else { FigureKind::ParameterPlane },
            x,
            Some(y),
        );
        let mut curves: Vec<_> = found.curves.iter().collect();
        // Patterned curves go on top, where they leave the solid ones visible.
        curves.sort_by_key(|curve| (curve.kind != CurveKind::Fold, curve.kind != CurveKind::Hopf));
        for curve in curves {
            figure.add_line(
                &style(curve),
                &curve.places.iter().map(|place| parameters_of(place)).collect::<Vec<_>>(),
            );
        }
        figure.marks = found
            .points
            .iter()
            .filter(|point| self.all_points || !point.is_minor)
            .map(mark)
            .filter(|mark| figure.window().contains(mark.at))
            .collect();
        found.warnings.iter().for_each(|warning| figure.warn(warning.clone()));
        scene.name_marks(&mut figure)?;
        Ok(figure)
    }

    /// To the figure and to its insets, which may show regions too thin for the whole.
    pub fn add_regions(&self, scene: &mut Scene, figure: &mut Figure) -> Result<()> {
        if !self.regions {
            return Ok(());
        }
        let (survey, scales) = (survey(scene, &self.vary, &self.keys)?.0, figure.scales());
        let parameters: Vec<_> = scene.along.into_iter().flatten().collect();
        let query = self
            .value
            .as_ref()
            .map(|(source, title)| Ok::<_, crate::Error>((parse(source)?, title)))
            .transpose()?;
        let found = scene.context.memory.plane(&survey, self.cycles);
        let witnesses = if query.is_none() { found.witnesses(&survey) } else { Vec::new() };
        let mut budget = survey.effort.budget();
        let mut describe = |at: Point| {
            let Some((syntax, title)) = &query else {
                return Ok(inventory(&survey, &found, at, self.cycles, &mut budget));
            };
            let values: Vec<_> = (0..2)
                .filter_map(|i| rational::shortest_decimal(scales[i].value(at[i])))
                .map(Number::exact)
                .collect();
            match scene.members[0].probe(&parameters, &values, |own| own.number(syntax)) {
                Ok(number) => Ok(Some(Label::from(format!(
                    "{title}: {}",
                    markup::maths(Quantity::from(&number).digits(6))
                )))),
                Err(Failure::Unsettled(_)) => Ok(None),
                Err(failure) => Err(failure.into_error(&syntax.span)),
            }
        };
        // A close-up keeps the letters and tints of the whole.
        let (whole, mut known) = (Window(parameters_of(&survey.bounds())), Vec::new());
        if whole.0 != figure.window().0 {
            add_regions(&mut figure.close_up(whole), &witnesses, &mut known, &mut describe)?;
        }
        add_regions(figure, &witnesses, &mut known, &mut describe)?;
        let mut insets = std::mem::take(&mut figure.insets);
        for inset in &mut insets {
            add_regions(inset, &witnesses, &mut known, &mut describe)?;
            inset.warnings.clear();
            std::mem::take(&mut inset.problems).iter().for_each(|warning| figure.warn(warning.clone()));
        }
        figure.insets = insets;
        if query.is_none() {
            let regions =
                figure.insets.iter_mut().flat_map(|inset| &mut inset.regions).chain(&mut figure.regions);
            regions.for_each(|region| region.description = shorten(&region.description, &known));
        }
        Ok(())
    }
}
