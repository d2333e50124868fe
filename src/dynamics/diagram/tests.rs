use proptest::prelude::*;

use super::*;
use crate::expr::rational::shortest_decimal;
use crate::expr::tests::seeded;
use crate::model::tests::ode;
use crate::numerics::Numbers;

/// The diagram in the parameter `p`. The last range of the variables serves for all that are left.
pub(crate) fn diagram(text: &str, range: [f64; 2], ranges: &[[f64; 2]]) -> Diagram {
    family(text, range, ranges, Options::default()).unwrap().diagram(true)
}

pub(crate) fn family(text: &str, range: [f64; 2], ranges: &[[f64; 2]], options: Options) -> Result<Family> {
    let (model, p) = (ode(&format!("par p=0;{text}")), Symbol::new("p"));
    let ranges = (0..model.variables.len()).map(|i| ranges[i.min(ranges.len() - 1)]).chain([range]);
    let ranges = ranges.map(|ends| ends.map(|end| Number::exact(shortest_decimal(end).unwrap()))).collect();
    Family::with(model.system(&[p], &Numbers::default()), p, ranges, None, options)
}

/// The points must be these and no others, each within `tolerance` and within its own estimate of error.
#[track_caller]
pub(crate) fn assert_points(diagram: &Diagram, expected: &[(&str, f64)], tolerance: f64) {
    let found: Vec<_> = diagram
        .points
        .iter()
        .map(|point| (point.kind.name(), point.parameter.value, point.parameter.error()))
        .collect();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for ((kind, value, error), (wanted_kind, wanted)) in found.iter().zip(expected) {
        let (miss, size) = ((value - wanted).abs(), wanted.abs().max(1e-3));
        // A published value has only so many digits.
        let rounding = if tolerance > EXACT { tolerance } else { 4.0 * f64::EPSILON };
        assert!(
            kind == wanted_kind && miss <= tolerance * size && miss <= error + rounding * size,
            "{found:?}"
        );
    }
    assert!(diagram.warnings.iter().all(|warning| warning.is_routine()), "{:?}", diagram.warnings);
}

/// For closed forms.
pub(crate) const EXACT: f64 = 1e-10;

pub(crate) fn ends(diagram: &Diagram, of_cycles: bool) -> Vec<[&'static str; 2]> {
    diagram
        .branches
        .iter()
        .filter(|branch| branch.of_cycles == of_cycles)
        .map(|branch| branch.ends.map(End::name))
        .collect()
}

pub(crate) fn criticalities(diagram: &Diagram) -> Vec<&'static str> {
    diagram.points.iter().filter_map(|point| point.criticality()).collect()
}

/// The stability of each cycle at this value of the parameter.
pub(crate) fn cycles_at(diagram: &Diagram, value: f64) -> Vec<bool> {
    let pairs = diagram
        .branches
        .iter()
        .filter(|branch| branch.of_cycles)
        .flat_map(|branch| branch.samples.windows(2));
    pairs
        .filter(|pair| (pair[0].parameter < value) != (pair[1].parameter < value))
        .filter_map(|pair| pair[0].stable.or(pair[1].stable))
        .collect()
}

#[test]
fn branches_that_meet_only_outside_the_range_stay_apart() {
    let found = diagram("x'=p+x-x^3", [-0.2, 0.2], &[[-2.0, 2.0]]);
    assert_points(&found, &[], EXACT);
    assert_eq!(ends(&found, false), [["range", "range"]; 3]);
}

#[test]
fn crossing_branches_give_one_branch_point_and_are_both_followed() {
    for (text, range, value) in [
        ("x'=x*(p*(1-x)-1)", [0.5, 2.0], 1.0),
        ("x'=p*x-1.3*p-(x-1.3)^2", [-1.0, 0.5], 0.0),
        ("x'=p*x-x^3", [-1.0, 1.0], 0.0),
        ("x'=p*sin(x)-x", [0.0, 2.0], 1.0),
    ] {
        let found = diagram(text, range, &[[-2.0, 2.0]]);
        assert_points(&found, &[("branch-point", value)], EXACT);
        assert_eq!(ends(&found, false), [["range", "range"]; 2], "{text}");
    }
}

#[test]
fn a_pitchfork_has_both_arms_and_no_fold() {
    let found = diagram("x'=p/(1+y^2)-x;y'=p/(1+x^2)-y", [1.0, 4.0], &[[0.0, 5.0]]);
    assert_points(&found, &[("branch-point", 2.0)], EXACT);
    let samples = found.branches.iter().flat_map(|branch| &branch.samples);
    let mut at_end: Vec<_> = samples
        .filter(|sample| sample.parameter == 4.0)
        .map(|sample| (sample.state[0] as u8, sample.stable))
        .collect();
    at_end.sort_unstable();
    assert_eq!(at_end, [(0, Some(true)), (1, Some(false)), (3, Some(true))]);
}

#[test]
fn an_imperfect_pitchfork_has_a_fold_and_no_branch_point() {
    assert_points(&diagram("x'=p*x-x^3+2e-9", [-1.0, 1.0], &[[-2.0, 2.0]]), &[("fold", 3e-6)], EXACT);
}

#[test]
fn a_closed_branch_is_followed_once_however_small() {
    for (text, folds) in [("x'=1-x^2-p^2", [-1.0, 1.0]), ("x'=1e-8-(x-.3)^2-(p-.77)^2", [0.7699, 0.7701])] {
        let found = diagram(text, [-2.0, 2.0], &[[-2.0, 2.0]]);
        assert_points(&found, &folds.map(|value| ("fold", value)), EXACT);
        assert_eq!(ends(&found, false), [["closed", "closed"]]);
    }
}

#[test]
fn close_points_are_not_stepped_over() {
    assert_points(
        &diagram("x'=p+3e-4*x-x^3", [-1.0, 1.0], &[[-2.0, 2.0]]),
        &[("fold", -2e-6), ("fold", 2e-6)],
        EXACT,
    );
    let narrow = 5e-4 * std::f64::consts::LN_2.sqrt();
    for (growth, gap) in [("1e-8-(p-.3)^2", 1e-4), (".2*exp(-((p-.3)/5e-4)^2)-.1", narrow)] {
        let found = diagram(&format!("g={growth}-x^2-y^2;x'=g*x-y;y'=x+g*y"), [-1.0, 1.0], &[[-2.0, 2.0]]);
        assert_points(&found, &[("hopf", 0.3 - gap), ("hopf", 0.3 + gap)], EXACT);
        assert_eq!(ends(&found, true), [["hopf", "hopf"]]);
    }
}

#[test]
fn neutral_saddles_and_centres_are_no_hopf_points() {
    assert_points(&diagram("x'=y;y'=p+x+x^2-x*y", [-1.0, 1.0], &[[-3.0, 3.0]]), &[("fold", 0.25)], EXACT);
    let centres = diagram("x'=x*(p-y);y'=y*(x-1)", [0.5, 2.0], &[[0.0, 4.0]]);
    assert_points(&centres, &[], EXACT);
    assert!(ends(&centres, true).is_empty());
}

#[test]
fn the_brusselator_has_its_hopf_point_and_nothing_else() {
    let found = diagram("x'=1-(p+1)*x+x^2*y;y'=p*x-x^2*y", [1.0, 4.0], &[[0.0, 10.0]]);
    assert_points(&found, &[("hopf", 2.0)], EXACT);
    assert_eq!((criticalities(&found), cycles_at(&found, 3.9)), (vec!["supercritical"], vec![true]));
    // The work is pinned, so that a slowdown fails without a clock.
    assert!(found.branches.iter().map(|branch| branch.samples.len()).sum::<usize>() < 160);
}

#[test]
fn a_subcritical_hopf_point_has_two_cycles_up_to_their_fold() {
    for size in [2.0, 1000.0] {
        let found = diagram("r=x^2+y^2;g=p+r-r^2;x'=g*x-y;y'=x+g*y", [-0.5, 0.5], &[[-size, size]]);
        assert_points(&found, &[("cycle-fold", -0.25), ("hopf", 0.0)], EXACT);
        assert_eq!(cycles_at(&found, -0.1), [false, true]);
        assert!((found.points[1].hopf.as_ref().unwrap().lyapunov.value - 2.0).abs() < 1e-9);
    }
}

#[test]
fn cycles_without_a_hopf_point_are_found() {
    let isola = diagram("r=x^2+y^2;g=0.25-p^2-(r-1)^2;x'=g*x-y;y'=x+g*y", [-1.0, 1.0], &[[-2.0, 2.0]]);
    assert_points(&isola, &[("cycle-fold", -0.5), ("cycle-fold", 0.5)], EXACT);
    assert_eq!(ends(&isola, true), [["closed", "closed"]]);
    let between =
        diagram("r=x^2+y^2;w=1.0001-(p-.37)^2-y;x'=x*(1-r)-y*w;y'=y*(1-r)+x*w", [0.0, 1.0], &[[-2.0, 2.0]]);
    assert_points(&between, &[("fold", 0.36), ("snic", 0.36), ("fold", 0.38), ("snic", 0.38)], EXACT);
}

/// At p = 0 the level curve h = 0 is an attracting loop of the saddle at the origin.
#[test]
fn a_saddle_loop_is_located_with_no_false_point_before_it() {
    let found = diagram("h=y^2/2-x^2/2+x^3/3;x'=y;y'=x-x^2-y*(h-p+1)", [0.5, 1.5], &[[-1.0, 3.0]]);
    assert_points(&found, &[("hopf", 5.0 / 6.0), ("homoclinic", 1.0)], 1e-8);
    assert!(found.points[1].parameter.error() < 1e-7 && found.points[1].state[0].value.abs() < 1e-9);
}

/// The values are those of AUTO-07p 0.9.2, with 150 intervals and tolerances of 1e-10.
#[test]
fn morris_lecar_tells_a_snic_from_a_saddle_loop() {
    let model = |rate: f64| {
        let gates = "m=.5*(1+tanh((v+1.2)/18));u=.5*(1+tanh((v-12)/17.4))";
        let text =
            format!("{gates};v'=(p-2*(v+60)-8*w*(v+84)-4*m*(v-120))/20;w'={rate}*(u-w)*cosh((v-12)/34.8)");
        diagram(&text, [0.0, 150.0], &[[-80.0, 60.0], [0.0, 1.0]])
    };
    assert_points(
        &model(0.067),
        &[("fold", 39.963153), ("snic", 39.963153), ("hopf", 97.646164), ("cycle-fold", 115.94872)],
        1e-7,
    );
    assert_points(
        &model(0.23),
        &[("homoclinic", 35.006734), ("hopf", 36.316217), ("fold", 39.963153), ("cycle-fold", 40.593352)],
        1e-7,
    );
}

#[test]
fn slow_fast_cycles_pass_their_canards_without_false_folds() {
    for slowness in [1e-2, 1e-4] {
        let found = diagram(&format!("x'=(y-x^3/3+x)/{slowness};y'=p-x"), [0.0, 1.5], &[[-3.0, 3.0]]);
        assert_points(&found, &[("hopf", 1.0)], EXACT);
        assert_eq!(ends(&found, true), [["hopf", "range"]]);
        // The canard explosion follows its asymptotic series.
        let cycles = &found.branches[1].samples;
        let canard = cycles.iter().find(|sample| sample.state[0] > 1.8).unwrap().parameter;
        assert!(
            (canard - (1.0 - slowness / 8.0 - 3.0 * slowness * slowness / 32.0)).abs()
                < slowness * slowness / 100.0 + 1e-9,
            "{canard}"
        );
        assert!(cycles.len() < 400, "{}", cycles.len());
    }
}

#[test]
fn huge_variables_and_deep_troughs_are_followed() {
    let huge = diagram("g=2e-8*n*q/(1+.6e-8*n);n'=3*n*(1-n/p)-g;q'=.44*g-q", [1e8, 2e9], &[[0.0, 2e9]]);
    assert_points(&huge, &[("branch-point", 1e8 / 0.28), ("hopf", 1.48e8 / 0.168)], EXACT);
    let deep = diagram(
        "n'=1.5*n*(1-n/10)-n*q/(1+n)-2*n^2/(1+n^2);q'=-p*q+1.2*n*q/(1+n)",
        [0.1, 1.0],
        &[[0.0, 10.0]],
    );
    assert_points(&deep, &[("hopf", 0.591268910997), ("hopf", 0.987518722862)], 2e-10);
    assert_eq!(
        (criticalities(&deep), ends(&deep, true)),
        (vec!["subcritical", "supercritical"], vec![["hopf", "range"]; 2])
    );
    let trough = deep.branches.last().unwrap().samples.last().unwrap().cycle.as_ref().unwrap().least[0].value;
    assert!((trough / 1.5e-35 - 1.0).abs() < 0.04, "{trough}");
}

/// The homoclinic value is that of AUTO-07p.
#[test]
fn lorenz_has_its_classic_points() {
    let found = diagram("x'=10*(y-x);y'=x*(p-z)-y;z'=x*y-8/3*z", [0.0, 30.0], &[[-60.0, 60.0]]);
    assert_points(
        &found,
        &[("branch-point", 1.0), ("homoclinic", 13.926557), ("hopf", 470.0 / 19.0), ("hopf", 470.0 / 19.0)],
        1e-7,
    );
    assert_eq!(criticalities(&found), ["subcritical"; 2]);
}

/// The values are those of AUTO-07p.
#[test]
fn roessler_doubles_its_period_again_and_again() {
    let found = diagram("x'=-y-z;y'=x+.2*y;z'=.2+z*(x-p)", [2.0, 4.195], &[[-15.0, 15.0]]);
    assert_points(
        &found,
        &[2.8324450, 3.8373582, 4.1242147, 4.1869970].map(|value| ("period-doubling", value)),
        1e-7,
    );
    let mut stabilities = cycles_at(&found, 4.15);
    stabilities.sort_unstable();
    assert_eq!(stabilities, [false, false, false, true]);
}

#[test]
fn a_torus_point_is_found_in_four_variables() {
    let text = "r=x^2+y^2;g=r-.5-u^2-v^2;x'=(p-r)*x-y;y'=x+(p-r)*y;u'=g*u-1.37*v;v'=1.37*u+g*v";
    let found = diagram(text, [-0.5, 1.0], &[[-2.0, 2.0]]);
    assert_points(&found, &[("hopf", 0.0), ("torus", 0.5)], EXACT);
    assert_eq!((cycles_at(&found, 0.4), cycles_at(&found, 0.6)), (vec![true], vec![false]));
}

#[test]
fn a_population_invades_a_cycle_at_a_branch_point_of_cycles() {
    let found = diagram(
        "r=x^2+y^2;x'=(p-r)*x-y;y'=x+(p-r)*y;z'=z*(r+.2*x-.5-z)",
        [0.1, 1.0],
        &[[-2.0, 2.0], [-2.0, 2.0], [0.0, 2.0]],
    );
    assert_points(&found, &[("cycle-branch-point", 0.5)], EXACT);
    assert_eq!(cycles_at(&found, 0.8), [false, true]);
}

/// The values are those of AUTO-07p.
#[test]
fn hodgkin_huxley_has_its_published_points() {
    let gate = |x: &str, opening: &str, closing: &str| format!("{x}'={opening}*(1-{x})-{closing}*{x}");
    let text = [
        "v'=p-120*m^3*h*(v-50)-36*n^4*(v+77)-.3*(v+54.4)".to_owned(),
        gate("m", ".1*(v+40)/(1-exp(-(v+40)/10))", "4*exp(-(v+65)/18)"),
        gate("h", ".07*exp(-(v+65)/20)", "1/(1+exp(-(v+35)/10))"),
        gate("n", ".01*(v+55)/(1-exp(-(v+55)/10))", ".125*exp(-(v+65)/80)"),
    ];
    let found = diagram(&text.join(";"), [0.0, 200.0], &[[-90.0, 60.0], [0.0, 1.0]]);
    for (kind, value) in [
        (Kind::CycleFold, 6.2642213),
        (Kind::CycleFold, 7.8462471),
        (Kind::PeriodDoubling, 7.8492374),
        (Kind::CycleFold, 7.9216855),
        (Kind::Hopf, 9.7793380),
        (Kind::Hopf, 154.52633),
    ] {
        assert!(
            found
                .points
                .iter()
                .any(|point| point.kind == kind && (point.parameter.value / value - 1.0).abs() < 1e-7),
            "{value}"
        );
    }
    let at_hopf_points =
        found.points.iter().filter(|point| point.kind == Kind::Hopf).filter_map(Point::criticality);
    assert_eq!(at_hopf_points.collect::<Vec<_>>(), ["subcritical", "supercritical"]);
}

#[test]
fn a_branch_that_stops_early_says_where_and_why() {
    let found = diagram("x'=p-x+heav(x-1)/2", [0.0, 2.0], &[[-1.0, 3.0]]);
    let stops: Vec<_> = found.warnings.iter().filter(|warning| warning.kind == Doubt::BranchStops).collect();
    let [warning] = stops[..] else { panic!("{:?}", found.warnings) };
    assert!(warning.to_string().contains("corner"), "{warning}");
    assert_eq!(warning.places.iter().map(|place| place["p"]).collect::<Vec<_>>(), [1.0, 0.5]);
    assert_eq!(ends(&found, false).len(), 2);
}

proptest! {
    #![proptest_config(seeded(25))]

    /// The folds of p = x³ − 3a²x lie at ±2a³, in any units.
    #[test]
    fn folds_do_not_depend_on_the_units(a in 0.05..1.0_f64, shift in -1.0..1.0_f64, exponent in -8_i32..9) {
        let unit = libm::exp10(exponent.into());
        let found = diagram(&format!("u=x/1e{exponent}-({shift});x'=p-u^3+3*{a}^2*u"), [-3.0, 3.0], &[[-5.0 * unit, 5.0 * unit]]);
        assert_points(&found, &[("fold", -2.0 * a * a * a), ("fold", 2.0 * a * a * a)], 2e-10);
    }
}

#[test]
fn a_branch_goes_on_past_a_corner_and_a_fold_there_is_not_smooth() {
    for (text, folds) in [
        ("x'=p-1-abs(x)", vec![1.0]),
        ("x'=p-1-abs(x-0.3)/200", vec![1.0]),
        ("x'=p-max(x,0.25-2*x);y'=x-y", vec![1.0 / 12.0]),
        ("x'=p-1-x+2*max(-0.25,min(x,0.25))", vec![0.75, 1.25]),
        ("x'=p-min(x,3*x-1)", vec![]),
    ] {
        let found = diagram(text, [0.0, 1.9], &[[-2.0, 2.0]]);
        assert_points(&found, &folds.iter().map(|&p| ("fold", p)).collect::<Vec<_>>(), EXACT);
        assert!(found.points.iter().all(|point| !point.is_smooth) && found.branches.len() == 1, "{text}");
    }
}

#[test]
fn a_canard_explosion_is_no_saddle_loop() {
    let found = diagram("x'=x-x^3/3-y+p;y'=0.002*(x+0.7-0.8*y)", [0.2, 0.4], &[[-3.0, 3.0], [-3.0, 3.0]]);
    let kinds: Vec<_> = found.points.iter().map(|point| point.kind).collect();
    assert!(kinds.contains(&Kind::Hopf) && !kinds.contains(&Kind::Homoclinic), "{kinds:?}");
}

#[test]
fn a_corner_with_an_infinite_slope_is_a_doubt_and_no_point() {
    let found = diagram("x'=sqrt(max(0,2*x+p))-x", [-2.0, 1.0], &[[-0.5, 3.0]]);
    assert!(
        matches!(&found.points[..], [fold] if fold.kind == Kind::Fold && fold.parameter.bounds.contains(-1.0))
    );
    assert!(found.warnings.iter().any(|warning| warning.kind == Doubt::EigenvalueJumps));
}

#[test]
fn fast_rates_leave_a_branch_point_its_kind_or_bring_a_warning() {
    let stiff = "S' = w*(1 - S - E - I) - p*S*I; E' = p*S*I - 1e6*E; I' = 1e6*E - I; par w=1e-6";
    let found = diagram(stiff, [0.2, 3.0], &[[0.0, 1.1]]);
    assert_eq!(found.points[0].branching.map(Branching::name), Some("transcritical"));
    // Its two Hopf points, at 0.28175 and 2.21825, have eigenvalues of about 1e-7 beside one of 1e6.
    let drowned = "par s=1e-6; x' = s*x*(p*(1 - x - y - d) - y/(0.2 + x) - 0.1); y' = s*y*(x/(0.2 + x) - 0.5); d' = s*y/2 - 1e6*d";
    let found = diagram(drowned, [0.05, 3.0], &[[0.0, 1.0]]);
    let count = found.points.iter().filter(|point| point.kind == Kind::Hopf).count();
    assert!(count == 2 || found.doubt_about(Kind::Hopf).is_some(), "{:?}", found.warnings);
}
