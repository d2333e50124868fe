//! The record that `bifurcations` gives for two parameters.

use super::branches::{OPEN_CYCLE, OPEN_HOPF, doubt, either};
use super::{Answer, Evaluator, Value};
use crate::dynamics::plane::{Curve, CurveKind, Kind, Survey};
use crate::numerics::Number;
use crate::source::Span;

impl Evaluator<'_> {
    /// A list for each kind of point and of curve. A list that a warning bears on is unsettled.
    pub(super) fn plane_record(&mut self, survey: &Survey, with_cycles: bool, place: &Span) -> Answer<Value> {
        let plane = self.context.memory.plane(survey, with_cycles);
        let unless_in_doubt = |sources: &[CurveKind], list: Value| {
            plane.doubt_about(sources).map_or(list, |warning| Value::Unsettled(doubt(warning, place)))
        };
        self.rely_on_search();
        let (names, mut fields) = ([&survey.system.variables[..], &survey.parameters].concat(), Vec::new());
        for kind in Kind::ALL
            .into_iter()
            .filter(|&kind| with_cycles || kind < Kind::SaddleNodeLoop || survey.system.is_map)
        {
            let points = plane.points.iter().filter(|point| point.kind == kind).map(|point| {
                let coefficients: Vec<_> =
                    point.coefficients.iter().map(|(name, value)| self.field(name, value)).collect();
                let coefficients = ("coefficients".to_owned(), Value::record(coefficients));
                Value::record(self.point_record(&names, &point.place).into_iter().chain([coefficients]))
            });
            fields.push((kind.name(), unless_in_doubt(kind.sources(), Value::list(points))));
        }
        for kind in CurveKind::ALL.into_iter().filter(|&kind| survey.seeks(kind, with_cycles)) {
            let curves = plane
                .curves
                .iter()
                .filter(|curve| curve.kind == kind)
                .map(|curve| self.curve_record(survey, curve));
            fields.push((kind.name(), unless_in_doubt(kind.sources(), Value::list(curves))));
        }
        Ok(Value::record(fields.into_iter().map(|(name, list)| (name.replace('-', "_"), list))))
    }

    fn curve_record(&mut self, survey: &Survey, curve: &Curve) -> Value {
        let (names, bounds) = ([&survey.system.variables[..], &survey.parameters].concat(), survey.bounds());
        let rough = |place: &Vec<f64>| {
            place
                .iter()
                .zip(&bounds)
                .map(|(&x, [low, high])| Number::estimate(x, 1e-7 * (high - low)))
                .collect::<Vec<_>>()
        };
        // Evenly spaced points from its inside stand for the curve.
        let lengths: Vec<_> = curve
            .places
            .windows(2)
            .scan(0.0, |sum, pair| (*sum += survey.apart(&pair[0], &pair[1]), Some(*sum)).1)
            .collect();
        let at = |k: u32| {
            lengths
                .partition_point(|&length| length < lengths[lengths.len() - 1] * (f64::from(k) + 0.5) / 8.0)
        };
        let samples: Vec<_> = (0..8).map(|k| rough(&curve.places[at(k).max(1)])).collect();
        let [points, turns] = [&samples, &curve.turns].map(|places| {
            Value::list(places.iter().map(|place| Value::record(self.point_record(&names, place))))
        });
        let ends = Value::list(curve.ends.map(|end| Value::Text(end.name().to_owned())));
        let fields = [("points", points), ("turns", turns), ("ends", ends)]
            .map(|(name, value)| (name.to_owned(), value));
        let doubt = if curve.kind == CurveKind::Hopf { OPEN_HOPF } else { OPEN_CYCLE };
        let criticality = (curve.kind.has_criticality())
            .then(|| either(curve.is_supercritical, ["supercritical", "subcritical"], doubt));
        Value::record(fields.into_iter().chain(criticality.into_iter().flatten()))
    }
}
