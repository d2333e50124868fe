//! The curves of folds, branch points and Hopf points, each followed on a defining system that is regular.

use super::seeds::{self, Seed};
use super::watch::{Event, LYAPUNOV, Watch};
use super::{Curve, CurveKind, End, Kind, Plane, Survey};
use crate::dynamics::diagram;
use crate::expr::{Expr, Symbol, jacobian, rational};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::continuation::{Atlas, Branch, Implicit, Metric, Node, Passage, Singular};
use crate::warning::{Doubt, Subject, Warning};

/// Further lines of the plane on which a suspected curve is looked for.
const MOST_SUSPECTS: usize = 12;
/// Each step on a Hopf curve inverts a matrix with a row for every pair of variables.
const MOST_VARIABLES_FOR_HOPF: usize = 24;

struct Tracer<'a> {
    survey: &'a Survey,
    metric: Metric,
    watch: Watch<'a>,
    /// Of folds, of branch points between factors, and of Hopf points.
    atlases: [Atlas<Event>; 3],
    plane: Plane,
}

fn from_passages<'a>(survey: &'a Survey, passages: &[(CurveKind, Passage)]) -> Tracer<'a> {
    // Points at a face lie arbitrarily near zero, and say nothing about the scales.
    let telling = passages.iter().filter(|(_, passage)| !passage.is_at_a_face || passages[0].1.is_at_a_face);
    let mut tracer = Tracer::new(survey, Plane::default(), telling.map(|(_, passage)| &passage.point[..]));
    for (kind, passage) in passages {
        let place = &passage.point;
        let is_new = !tracer.comes_near(place, Some(*kind), Some(passage))
            && match kind {
                CurveKind::Hopf => tracer.watch.frequency(place).is_some(),
                // The arms of a pitchfork turn at its branch point.
                CurveKind::Fold => tracer.vanishing_factors(place).iter().all(|factors| factors.len() == 1),
                _ => true,
            };
        if is_new {
            tracer.follow(&Seed { kind: *kind, place: place.clone(), varied: 0 });
        }
    }
    tracer
}

fn from_lines(survey: &Survey) -> Tracer<'_> {
    let (mut plane, n) = (Plane::default(), survey.dimension());
    let seeds = seeds::on_grid(survey, &mut plane.warnings);
    let mut tracer = Tracer::new(survey, plane, seeds.iter().map(|seed| &seed.place[..]));
    seeds.iter().for_each(|seed| tracer.follow(seed));
    let mut lines_left = MOST_SUSPECTS;
    for (kind, place) in seeds::suspects(survey, &mut tracer.plane.warnings) {
        let is_neutral = kind == CurveKind::Hopf && tracer.watch.frequency(&place).is_none();
        if lines_left > 0 && !is_neutral && !tracer.lies_on_a_curve(&place, None) {
            lines_left -= 1;
            // A line through the very point would meet a degenerate one.
            let lines = [(1, 0, 1e-7), (1, 0, -1e-7), (0, 1, 1e-7), (0, 1, -1e-7)];
            for (varied, fixed, shift) in lines {
                let other = place[n + fixed] + shift * tracer.metric.widths[n + fixed];
                seeds::on_line(survey, varied, other, &mut Default::default())
                    .iter()
                    .for_each(|seed| tracer.follow(seed));
            }
        }
    }
    tracer
}

pub(super) fn trace(survey: &Survey) -> (Plane, Metric) {
    trace_through(survey, seeds::on_sheets(survey))
}

/// The fixed points of a map x ↦ f(x) are the equilibria of x' = f(x) − x, and fold and branch as those do. Its
/// Bogdanov–Takens points are the map's resonances 1:1, and its Hopf points mean nothing.
pub(super) fn trace_fixed_points(survey: &Survey) -> (Plane, Metric) {
    let system = System { rates: survey.system.resting(), is_map: false, ..survey.system.clone() };
    let (mut plane, metric) = trace(&Survey { system, ..survey.clone() });
    plane.curves.retain(|curve| curve.kind < CurveKind::Hopf);
    plane.points.retain(|point| point.kind == Kind::Cusp || point.nonzero("a").is_some());
    for point in plane.points.iter_mut().filter(|point| point.kind == Kind::BogdanovTakens) {
        (point.kind, point.coefficients) =
            (Kind::Resonance1, vec![("period", Number::exact(rational::integer(1)))]);
    }
    plane.warnings =
        plane.warnings.iter().filter(|own| own.subject != Some(Subject::Hopf)).cloned().collect();
    (plane, metric)
}

/// Without `passages`, the curves are looked for along lines.
pub(super) fn trace_through(survey: &Survey, passages: Option<Vec<(CurveKind, Passage)>>) -> (Plane, Metric) {
    let mut tracer = passages.map_or_else(|| from_lines(survey), |passages| from_passages(survey, &passages));

    // A curve of the other kind passes through these points, however short it is.
    for index in 0.. {
        let Some(point) = tracer.plane.points.get(index).cloned() else { break };
        let is_generic = point.nonzero("a").is_some();
        if point.kind == Kind::ZeroHopf || is_generic {
            for kind in [CurveKind::Hopf].into_iter().chain(is_generic.then_some(CurveKind::Fold)) {
                if !tracer.lies_on_a_curve(&point.values(), Some(kind)) {
                    tracer.follow(&Seed { kind, place: point.values(), varied: 0 });
                }
            }
        }
    }
    (tracer.plane, tracer.metric)
}

/// Small values need small units only where they have a meaning, as for a density, and not where a
/// coordinate merely passes through zero.
fn metric<'p>(survey: &Survey, places: impl Iterator<Item = &'p [f64]> + Clone) -> Metric {
    let mut metric = Metric::resolving(&survey.bounds(), places.clone());
    for (k, [low, high]) in survey.bounds().into_iter().enumerate() {
        let (width, largest) = (high - low, places.clone().map(|place| place[k].abs()).fold(0.0, f64::max));
        let least = match () {
            () if largest < 1e-13 * width => width,
            () if low < 0.0 && high > 0.0 => 0.3 * largest,
            () if k >= survey.dimension() => 1e-3 * width,
            () => 1e-9 * largest,
        };
        metric.floors[k] = metric.floors[k].max(least).min(width);
    }
    metric
}

impl<'a> Tracer<'a> {
    /// `places` lie on the curves, and set the units.
    fn new<'p>(survey: &'a Survey, plane: Plane, places: impl Iterator<Item = &'p [f64]> + Clone) -> Self {
        let metric = metric(survey, places);
        let atlases = [(); 3].map(|()| Atlas::new(metric.clone(), survey.bounds()));
        Self { survey, metric, watch: Watch::new(survey), atlases, plane }
    }

    fn lies_on_a_curve(&self, place: &[f64], kind: Option<CurveKind>) -> bool {
        self.comes_near(place, kind, None)
    }

    /// Whether a curve passes this place, and does so `within` the cell of a passage if one is given.
    fn comes_near(&self, place: &[f64], kind: Option<CurveKind>, within: Option<&Passage>) -> bool {
        let widths = &self.metric.widths;
        let is_near = |pair: &[Vec<f64>]| {
            let ([a, b], all) = ([&pair[0], &pair[1]], 0..widths.len());
            let is_beside =
                |i: usize| (2.0 * place[i] - a[i] - b[i]).abs() < (a[i] - b[i]).abs() + 1e-3 * widths[i];
            all.clone().all(is_beside) && {
                let along = |to: &[f64]| {
                    all.clone().map(|i| (to[i] - a[i]) * (b[i] - a[i]) / (widths[i] * widths[i])).sum::<f64>()
                };
                let share = (along(place) / along(b)).clamp(0.0, 1.0);
                let nearest = |i: usize| a[i] + share * (b[i] - a[i]);
                all.clone().all(|i| (place[i] - nearest(i)).abs() < 5e-4 * widths[i])
                    && within.is_none_or(|passage| passage.holds(nearest))
            }
        };
        self.plane
            .curves
            .iter()
            .any(|curve| kind.is_none_or(|kind| curve.kind == kind) && curve.places.windows(2).any(is_near))
    }

    /// For each right side, its factors that vanish at this place, the nearest first.
    fn vanishing_factors(&self, place: &[f64]) -> Vec<Vec<Expr>> {
        let (system, unknowns, units) =
            (&self.survey.system, self.survey.unknowns(), self.metric.units(place));
        let distance = |&factor: &Expr| {
            let mut tape =
                system.numbers.tape(&[&[factor][..], &jacobian(&[factor], &unknowns)].concat(), &unknowns);
            let (value, slopes) = tape.run(place).split_at(1);
            value[0].abs()
                / (slopes.iter().zip(&units).map(|(slope, unit)| (slope * unit).abs()).sum::<f64>() + 1e-300)
        };
        let of_rate = |rate: &Expr| {
            let mut factors: Vec<_> =
                rate.vanishing_factors(&unknowns).into_iter().map(|f| (distance(&f), f)).collect();
            factors.sort_by(|a, b| a.0.total_cmp(&b.0));
            let near: Vec<_> =
                factors.into_iter().filter(|(distance, _)| *distance < 1e-9).map(|(_, f)| f).collect();
            if near.is_empty() { vec![*rate] } else { near }
        };
        system.rates.iter().map(of_rate).collect()
    }

    fn follow(&mut self, seed: &Seed) {
        let (system, unknowns) = (&self.survey.system, self.survey.unknowns());
        if seed.kind == CurveKind::Hopf && system.variables.len() > MOST_VARIABLES_FOR_HOPF {
            let warning = Warning::from(Doubt::HopfCurvesTooLarge).naming(MOST_VARIABLES_FOR_HOPF);
            return self.plane.warnings.add(warning.about(Subject::Hopf));
        }
        // Such a curve lies on two branches of equilibria, and can be reached through either.
        if seed.kind == CurveKind::BranchPoint && self.lies_on_a_curve(&seed.place, Some(seed.kind)) {
            return;
        }
        let factors = self.vanishing_factors(&seed.place);
        let own: Vec<_> = factors.iter().map(|factors| factors[0]).collect();
        let curve =
            |equations: &[Expr]| Implicit::new(equations, &unknowns, &system.numbers, self.metric.clone());
        let matrix = |functions: &[Expr]| jacobian(functions, &system.variables);
        let (index, curve) = match (seed.kind, factors.iter().find_map(|factors| factors.get(1))) {
            (CurveKind::Fold, _) => {
                (0, curve(&own).with(Singular::zero_eigenvalue(&matrix(&own), &unknowns, &system.numbers)))
            }
            (CurveKind::Hopf, _) => (
                2,
                curve(&own).with(Singular::opposite_eigenvalues(
                    &matrix(&system.rates),
                    &unknowns,
                    &system.numbers,
                )),
            ),
            (_, Some(&other)) => (1, curve(&[&own[..], &[other]].concat())),
            (_, None) => return self.follow_symmetry_breaking(seed),
        };
        self.watch.kind = seed.kind;
        let (known, atlas) = (self.atlases[index].branches.len(), &mut self.atlases[index]);
        let is_started = atlas.add(curve, &seed.place, &mut self.watch);
        let events = std::mem::take(&mut atlas.events);
        let branch = atlas.branches.get(known).cloned();
        self.record(seed, is_started, branch, events);
    }

    /// Branches that cross with no factors to tell them apart, on Moore's system F + μψ = 0, ψᵀDF = 0,
    /// ψ·ψ = 1, in which μ stays zero.
    fn follow_symmetry_breaking(&mut self, seed: &Seed) {
        let (system, n) = (&self.survey.system, self.survey.dimension());
        let (psi, mu): (Vec<_>, _) =
            ((0..n).map(|i| Symbol::new(&format!("#psi{i}"))).collect(), Symbol::new("#mu"));
        let shifted = (0..n).map(|i| system.rates[i] + mu.expr() * psi[i].expr());
        let along = |&x: &Symbol| (0..n).map(|i| psi[i].expr().times(system.rates[i].derivative(x))).sum();
        let singular = system.variables.iter().chain([&self.survey.parameters[seed.varied]]).map(along);
        let normalised = psi.iter().map(|x| x.expr() * x.expr()).sum::<Expr>() - Expr::integer(1);
        let equations: Vec<_> = shifted.chain(singular).chain([normalised]).collect();
        let extended = |own: &[f64]| [own, &vec![4.0; n + 1]].concat();
        let metric = Metric { widths: extended(&self.metric.widths), floors: extended(&self.metric.floors) };
        let curve = Implicit::new(
            &equations,
            &[&self.survey.unknowns()[..], &psi, &[mu]].concat(),
            &system.numbers,
            metric.clone(),
        );
        let mut atlas = Atlas::new(metric, [self.survey.bounds(), vec![[-2.0, 2.0]; n + 1]].concat());
        self.watch.kind = seed.kind;
        let start =
            self.watch.left_null_vector(&seed.place).map(|left| [&seed.place[..], &left, &[0.0]].concat());
        let is_started = start.is_some_and(|start| atlas.add(curve, &start, &mut self.watch));
        self.record(seed, is_started, atlas.branches.pop(), atlas.events);
    }

    fn record(&mut self, seed: &Seed, is_started: bool, branch: Option<Branch>, events: Vec<Event>) {
        if !is_started && !self.lies_on_a_curve(&seed.place, Some(seed.kind)) {
            let place = self.survey.place(&seed.place);
            self.plane.warnings.add(Doubt::CurveNotFollowed.at(place).about(seed.kind.subject()));
        }
        let mut turns = Vec::new();
        for event in events {
            match event {
                Event::Point(point) => self.plane.add_point(point, &self.metric),
                Event::Turn(place) => turns.push(place),
            }
        }
        let Some(Branch { nodes, ends, .. }) = branch else { return };
        let n = self.survey.dimension();
        let outer = ends.map(|end| End::Like(diagram::End::of_branch(end, n)));
        for (kind, is_supercritical, [from, to]) in pieces(seed.kind, &nodes) {
            let places: Vec<_> = nodes[from..=to].iter().map(|node| node.spot.u[..n + 2].to_vec()).collect();
            let inner = |index: usize| {
                let point = self
                    .plane
                    .points
                    .iter()
                    .find(|point| self.metric.distance(&point.values(), &nodes[index].spot.u) < 1e-3);
                point.map_or(End::Degenerate, |point| End::At(point.kind))
            };
            let ends = [
                if from == 0 { outer[0] } else { inner(from) },
                if to + 1 == nodes.len() { outer[1] } else { inner(to) },
            ];
            let turns = turns
                .extract_if(.., |turn| {
                    to + 1 == nodes.len()
                        || places.iter().any(|place| place.iter().zip(&*turn).all(|(x, y)| *x == y.value))
                })
                .collect();
            let branching = (kind == CurveKind::BranchPoint).then(|| self.branching(&places)).flatten();
            self.plane.curves.push(Curve {
                is_supercritical,
                branching,
                turns,
                ..Curve::new(kind, places, ends)
            });
        }
    }

    /// The kind that points along the curve agree on. One of them may be degenerate by chance.
    fn branching(&self, places: &[Vec<f64>]) -> Option<diagram::Branching> {
        const SAMPLES: usize = 7;
        /// The nodes carry no estimate of their error, so the kind must hold for a small one and for a generous one.
        const ERRORS: [f64; 2] = [1e-13, 1e-9];
        let mut classifier = diagram::Classifier::new(&self.survey.system, &self.survey.unknowns());
        let kinds: Vec<_> = (1..=SAMPLES)
            .filter_map(|k| {
                let place = &places[k * places.len() / (SAMPLES + 1)];
                let [first, second] =
                    ERRORS.map(|error| classifier.branching(place, error, &self.metric.widths));
                first.filter(|_| first == second)
            })
            .collect();
        let agreed =
            |kind: &diagram::Branching| kinds.iter().filter(|own| *own == kind).count() + 1 >= SAMPLES;
        kinds.iter().copied().find(agreed)
    }
}

/// So many nodes in a row with no sign of the Lyapunov coefficient are no mere surroundings of a special point.
const DEGENERATE_NODES: usize = 8;

/// The stretches of one kind and criticality, each with the indices of its first and last node.
fn pieces(kind: CurveKind, nodes: &[Node]) -> Vec<(CurveKind, Option<bool>, [usize; 2])> {
    let class = |node: &Node| {
        let test = node.tests.get(LYAPUNOV).filter(|_| !node.is_special)?;
        if test.noise.is_infinite() {
            Some((CurveKind::NeutralSaddle, None))
        } else {
            test.sign().map(|is_positive| (kind, Some(!is_positive)))
        }
    };
    let mut known: Vec<_> =
        nodes.iter().enumerate().filter_map(|(index, node)| Some((index, class(node)?))).collect();
    // A Hopf curve on which the coefficient vanishes throughout, or over a long stretch, has no criticality there.
    let has_none = known.iter().all(|(_, (own, _))| *own != kind);
    let is_plain = |&index: &usize| !nodes[index].is_special && class(&nodes[index]).is_none();
    for run in Vec::from_iter(0..nodes.len())
        .chunk_by(|a, b| is_plain(a) == is_plain(b))
        .filter(|run| is_plain(&run[0]))
    {
        let is_flat =
            |&&index: &&usize| nodes[index].tests.get(LYAPUNOV).is_some_and(|test| test.noise < f64::MAX);
        if has_none || run.iter().filter(is_flat).count() >= DEGENERATE_NODES {
            known.extend(run.iter().map(|&index| (index, (kind, None))));
        }
    }
    known.sort_by_key(|(index, _)| *index);
    let (mut pieces, mut from) = (Vec::new(), 0);
    for pair in known.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
        let cut = (pair[0].0..pair[1].0).find(|&index| nodes[index].is_special).unwrap_or(pair[1].0);
        pieces.push((pair[0].1.0, pair[0].1.1, [std::mem::replace(&mut from, cut), cut]));
    }
    let (kind, is_supercritical) = known.last().map_or((kind, None), |last| last.1);
    pieces.push((kind, is_supercritical, [from, nodes.len() - 1]));
    pieces.retain(|(.., [from, to])| from < to);
    pieces
}
