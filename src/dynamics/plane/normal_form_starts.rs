//! The first orbits of the curves that leave a generalized Hopf point and a Bogdanov–Takens point.

use super::connections::Connections;
use super::critical_cycles::CriticalCycles;
use super::track::{Node, Track};
use super::{CurveKind, Point, Survey, parameters_of};
use crate::dynamics::cycles::{Chart, Connector, Direction, Orbit};
use crate::dynamics::diagram::Hopf;
use crate::dynamics::normal_forms::Forms;
use crate::numerics::continuation::{Metric, difference};
use crate::numerics::linear::{Lu, largest, transposed};
use crate::numerics::subspaces::eigenvalues;

/// Beside the origin, the normal form has its fold at |z|² = −l₁/(2·l₂).
pub(super) fn fold_of_cycles(
    survey: &Survey,
    metric: &Metric,
    origin: &Point,
) -> Option<(CriticalCycles, Node)> {
    let (second, centre, n) = (origin.nonzero("l2")?, origin.values(), survey.dimension());
    let (chart, units) = (Chart::around(&survey.system, &centre[..n]), metric.units(&centre));
    let solver = survey.solver(chart.clone(), &units[..n]);
    let mut track = CriticalCycles::new(solver, CurveKind::CycleFold, survey.state_bounds());
    let mut forms = Forms::new(&survey.system, &survey.unknowns(), 3);
    let first = origin.beside.iter().find_map(|(place, frequency)| {
        let hopf = Hopf::at(&mut forms, place, *frequency)?;
        let amplitude = 2.0 * (-hopf.lyapunov.value / (2.0 * second)).sqrt();
        let is_small = (0..n).all(|i| amplitude * hopf.eigenvector[i].norm_sqr().sqrt() < 0.1 * units[i]);
        let (mut rest, wave) = is_small.then(|| hopf.ellipse(&chart, &place[..n], place[n]))?;
        rest.others = vec![place[n + 1]];
        // A variable that moves mainly with the second harmonic needs the finer mesh.
        let (rest, wave) =
            (rest.refined().refined(), Direction { others: vec![0.0], ..wave }.refined().refined());
        let guess = rest.moved(amplitude, &wave);
        let along_hopf = guess.plane_direction(parameters_of(&difference(place, &centre)));
        let node = track.start(&guess, [&wave, &along_hopf], 0.0)?;
        let is_near =
            survey.apart(&node.place, &centre) < 0.01 && track.solver().amplitude(&node.cycle.orbit) > 0.0;
        is_near.then_some(node)
    })?;
    Some((track, first))
}

/// The equilibrium near `centre` whose two slowest eigenvalues have this product and sum, by Newton's method with
/// differences for derivatives.
fn equilibrium_with(
    survey: &Survey,
    forms: &mut Forms,
    (centre, units): (&[f64], &[f64]),
    wanted: [f64; 2],
) -> Option<Vec<f64>> {
    const PROBE: f64 = 1e-7;
    let (system, size, mut place) = (&survey.system, centre.len(), centre.to_vec());
    let mut rates = system.numbers.tape(&system.rates, &survey.unknowns());
    let mut residual = |place: &[f64]| {
        let mut all = eigenvalues(&forms.jacobian(place))?;
        all.sort_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr()));
        Some(
            [rates.run(place), &[(all[0] * all[1]).re - wanted[0], (all[0] + all[1]).re - wanted[1]]]
                .concat(),
        )
    };
    for _ in 0..12 {
        let (mut step, mut columns) = (residual(&place)?, Vec::new());
        for k in 0..size {
            let mut moved = place.clone();
            moved[k] += PROBE * units[k];
            columns.extend(difference(&residual(&moved)?, &step).iter().map(|change| change / PROBE));
        }
        Lu::new(transposed(&columns), size)?.solve(&mut step);
        (0..size).for_each(|k| place[k] -= step[k] * units[k]);
        if largest(&step) < 1e-10 {
            return Some(place);
        }
    }
    None
}

/// In x'' = λ²x + a·x² + (τ + b·x)x', the loop is x = −3λ²/(2a)·sech²(λt/2), and by Melnikov's integral it closes at the
/// trace τ = 6bλ²/(7a).
pub(super) fn saddle_loop(survey: &Survey, metric: &Metric, origin: &Point) -> Option<(Connections, Node)> {
    /// Sizes of the first loop to try, in the metric's units.
    const SIZES: [f64; 6] = [3e-3, 1e-3, 1e-2, 3e-4, 1e-4, 1e-5];
    /// The loop is followed for so many times 1/λ to each side, on so many intervals.
    const TAIL: f64 = 10.0;
    const INTERVALS: u32 = 40;
    let (centre, n, (a, b)) =
        (origin.values(), survey.dimension(), (origin.nonzero("a")?, origin.nonzero("b")?));
    let (mut forms, units) = (Forms::new(&survey.system, &survey.unknowns(), 2), metric.units(&centre));
    let [axis, second_axis] = forms.bogdanov_takens(&centre)?.1;
    let (chart, length) = (
        Chart::around(&survey.system, &centre[..n]),
        (0..n).map(|i| (axis[i] / units[i]).abs()).fold(0.0, f64::max),
    );
    SIZES.into_iter().find_map(|size| {
        let square = size / length * a.abs() / 1.5;
        let saddle =
            equilibrium_with(survey, &mut forms, (&centre, &units), [-square, 6.0 * b * square / (7.0 * a)])?;
        (survey.apart(&saddle, &centre) < 0.01).then_some(())?;
        let (rate, mesh): (_, Vec<_>) =
            (square.sqrt(), (0..=INTERVALS).map(|j| f64::from(j) / f64::from(INTERVALS)).collect());
        let mut guess = Orbit::sampled(&mesh, n, 2.0 * TAIL / rate, saddle[n], |phase, state| {
            let tanh = libm::tanh(TAIL * (phase - 0.5));
            let x = -1.5 * square / a * (1.0 - tanh * tanh);
            (0..n).for_each(|i| {
                state[i] = chart.coordinate(i, saddle[i] + x * (axis[i] - rate * tanh * second_axis[i]))
            });
        });
        guess.others =
            [saddle[n + 1]].into_iter().chain((0..n).map(|i| chart.coordinate(i, saddle[i]))).collect();
        let connector = Connector::new(survey.solver(chart.clone(), &units[..n]), &guess)?;
        let mut track = Connections { connector, bounds: survey.state_bounds() };
        // The saddle's distance from the origin is held, since it grows as the loop does.
        let away = (0..n).map(|i| chart.coordinate(i, saddle[i]) - chart.coordinate(i, centre[i]));
        let heading = [saddle[n] - centre[n], saddle[n + 1] - centre[n + 1]]
            .into_iter()
            .chain(away)
            .collect::<Vec<_>>();
        let cycle = track.connector.settle(&guess, &heading)?;
        let node = track.node(cycle)?;
        Some((track, node))
    })
}
