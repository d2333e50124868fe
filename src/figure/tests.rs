use std::f64::consts::TAU;

use crate::model::tests::ode;
use crate::numerics::polyline::{Point, distance};
use crate::results::{Curve, Extreme, Figure, Form, MarkKind, Role, Stability};
use crate::source::Result;
use crate::warning::Doubt;

const PREY: &str = "par K=4,m=0.5;N'=N*(1-N/K)-N*P/(1+N);P'=N*P/(1+N)-m*P;init N=3,P=0.5";
const PREY_BOX: &str = "box = { N = [0, 6], P = [0, 4] }";
/// Its cycles have the radius sqrt(p) and the period 2*pi/(1 + p).
const HOPF: &str = "par p=1;r=x^2+y^2;x'=(p-r)*x-(1+r)*y;y'=(1+r)*x+(p-r)*y";
const HOPF_DIAGRAM: &str = "kind = 'bifurcation-diagram';vary.p = [-1, 1];box = { x = [-2, 2], y = [-2, 2] }";

/// In the model and the keys, `;` is a line break.
fn attempt(model: &str, keys: &str) -> Result<Figure> {
    crate::draw(&ode(model), &keys.replace(';', "\n")).map(|picture| picture.0)
}

#[track_caller]
fn figure(model: &str, keys: &str) -> Figure {
    attempt(model, keys).unwrap_or_else(|error| panic!("{error}"))
}

/// The values at the points of the wanted curves, of which there must be some.
#[track_caller]
fn values(figure: &Figure, is_wanted: impl Fn(&Curve) -> bool) -> Vec<Point> {
    let points = figure.curves.iter().filter(|curve| is_wanted(curve)).flat_map(|curve| &curve.points);
    let values: Vec<_> = points.map(|point| [0, 1].map(|i| figure.scales()[i].value(point[i]))).collect();
    assert!(values.len() > 1);
    values
}

fn doubts(figure: &Figure) -> Vec<Doubt> {
    figure.problems.iter().map(|warning| warning.kind).collect()
}

#[test]
fn a_logarithmic_time_series_is_right_over_all_its_decades() {
    let series = figure("x'=-x^2;init x=1", "kind = 'time-series';box.t = [0, 1e6];log = ['t', 'x']");
    let points = values(&series, |curve| curve.role == Role::Trajectory);
    assert!(points.iter().all(|[t, x]| (x * (1.0 + t) - 1.0).abs() < 1e-3 * (1.0 + 1.0 / t.max(1e-9))));
    assert_eq!(
        doubts(&figure("x'=-1;init x=1", "kind = 'time-series';box.t = [0, 2];log = true")),
        [Doubt::NegativeValues]
    );
}

#[test]
fn a_small_variable_gets_a_frame_and_digits_of_its_own() {
    let (model, keys) =
        ("x'=-x;y'=-2*y;z'=-z;init x=1e6,y=1e-3,z=3e5", "kind = 'time-series';box.t = [0, 2]");
    let series = figure(model, keys);
    let [large, small] = &series.stack[..] else { panic!("{}", series.stack.len()) };
    assert_eq!([large.curves.len(), small.curves.len()], [2, 1]);
    assert!(values(small, |_| true).iter().all(|[t, y]| (y - 1e-3 * libm::exp(-2.0 * t)).abs() < 1e-8));
    assert!(figure(model, &format!("{keys};stack = false")).stack.is_empty());
}

#[test]
fn runs_have_their_own_values_and_a_transient_is_integrated_but_not_shown() {
    let keys = "kind = 'time-series';box.t = [0, 3];transient = 1;curves = 'x';set.a = 2;runs = [{}, { set.k = 2, starts = [5] }]";
    let series = figure("par k=1,a=0;x'=-k*a*x;init x=1", keys);
    for (index, (start, rate)) in [(1.0, 2.0), (5.0, 4.0)].into_iter().enumerate() {
        let points = values(&series, |curve| curve.series == index);
        assert!(
            points[0][0] == 1.0
                && points.iter().all(|[t, x]| (x - start * libm::exp(-rate * t)).abs() < 2e-5)
        );
    }
    assert_eq!(series.parameters.iter().map(|setting| setting.values.len()).collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn a_diagram_shows_the_period_and_the_extremes_of_an_expression() {
    let periods = figure(HOPF, &format!("{HOPF_DIAGRAM};show = 'period'"));
    assert!(values(&periods, |_| true).iter().all(|[p, period]| (period - TAU / (1.0 + p)).abs() < 1e-4));
    assert!(distance(periods.marks[0].at, [0.0, TAU]) < 1e-9);
    let sums = figure(HOPF, &format!("{HOPF_DIAGRAM};show = 'x + y + p'"));
    for (extreme, sign) in [(Extreme::Minimum, -1.0), (Extreme::Maximum, 1.0)] {
        let points = values(&sums, |curve| curve.extreme == Some(extreme));
        assert!(
            points
                .iter()
                .filter(|[p, _]| *p > 0.01)
                .all(|[p, y]| (y - p - sign * (2.0 * p).sqrt()).abs() < 1e-4)
        );
    }
    let cycles = sums.curves.iter().filter(|curve| curve.role == Role::Cycles);
    assert!(
        cycles.flat_map(|curve| curve.points.iter().zip(&curve.periods)).all(|([p, _], period)| (period
            * (1.0 + p)
            - TAU)
            .abs()
            < 1e-4)
    );
}

#[test]
fn a_diagram_can_run_against_a_threshold_number_or_a_logarithm() {
    let (model, keys) =
        ("par b=2,g=1;I'=b*I*(1-I)-g*I", "kind = 'bifurcation-diagram';vary.g = [0.1, 4];box.I = [0, 1]");
    let endemic = |diagram: &Figure| {
        values(diagram, |curve| {
            curve.stability == Some(Stability::Stable) && curve.points.iter().any(|point| point[1] > 0.1)
        })
    };
    let against = figure(model, &format!("{keys};let.R0 = 'b/g';against = 'R0'"));
    assert!(against.x.range == [0.5, 20.0] && (against.marks[0].at[0] - 1.0).abs() < 1e-12);
    assert!(endemic(&against).iter().all(|[r, i]| (i - 1.0 + 1.0 / r).abs() < 1e-3));
    let logarithmic = figure(model, &format!("{keys};log = ['g']"));
    assert!(endemic(&logarithmic).iter().all(|[g, i]| (i - 1.0 + g / 2.0).abs() < 1e-4));
}

#[test]
fn branches_that_are_squeezed_against_zero_get_a_logarithmic_axis_that_keeps_zero() {
    let (model, keys) = ("par p=1;x'=x*(p/1000-x)*(1-x)", "kind = 'bifurcation-diagram';vary.p = [-1, 5]");
    let mut model = ode(model);
    model.set_range("x", "0", "2").unwrap();
    let draw = |more: &str| crate::draw(&model, &format!("{keys};{more}").replace(';', "\n")).unwrap().0;
    let diagram = draw("");
    let is_known = |[p, x]: &Point| {
        [0.0, 1.0, p / 1000.0].iter().any(|known| (x - known).abs() <= 1e-4 * known.abs() + 1e-8)
    };
    let points = values(&diagram, |_| true);
    assert!(
        diagram.y.unwrap().linear_below.is_some()
            && points.iter().all(is_known)
            && points.iter().any(|point| point[1] == 0.0)
    );
    assert!(["log = false", "y = [0, 2]"].iter().all(|more| !draw(more).y.unwrap().logarithmic));
}

#[test]
fn marks_are_named_for_what_the_points_are() {
    let named = |model: &str| {
        let mark = &figure(model, "kind = 'phase-portrait';box = { x = [-1, 1], y = [-1, 1] }").marks[0];
        (mark.kind, mark.form)
    };
    assert_eq!(named("x'=-x;y'=-2*y"), (MarkKind::Stable, Some(Form::Node)));
    assert_eq!(named("x'=x-y;y'=x+y"), (MarkKind::Unstable, Some(Form::Focus)));
    assert_eq!(named("x'=-y+x^3;y'=x+y^3"), (MarkKind::Unstable, Some(Form::WeakFocus)));
    assert_eq!(named("x'=-y;y'=x"), (MarkKind::Center, None));
    assert_eq!(named("x'=x^2;y'=-y").0, MarkKind::SaddleNode);
    assert_eq!(named("x'=x^2;y'=-y^3").0, MarkKind::Degenerate);
}

/// The quantity x - ln(x) + y - ln(y) is conserved.
#[test]
fn orbits_stay_true_on_any_axes() {
    let (model, keys) = (
        "x'=x*(1-y);y'=y*(x-1)",
        "kind = 'phase-portrait';box = { x = [0, 9], y = [0, 9] };starts = [{ x = 1, y = 5 }]",
    );
    type Undo = fn(Point) -> Point;
    let undo: [(&str, Undo); 3] = [
        ("log = ['x', 'y']", |point| point),
        ("show = ['y', 'x'];axes.x.log = true", |[y, x]| [x, y]),
        ("show = ['x + y', 'y']", |[sum, y]| [sum - y, y]),
    ];
    for (more, state) in undo {
        let portrait = figure(model, &format!("{keys};{more}"));
        let conserved = |[x, y]: Point| x - libm::log(x) + y - libm::log(y);
        let points = values(&portrait, |curve| curve.emphasis == crate::results::Emphasis::Given);
        assert!(
            points.into_iter().all(|point| (conserved(state(point)) - conserved([1.0, 5.0])).abs() < 5e-3),
            "{more}"
        );
        let centre = portrait.marks.iter().find(|mark| mark.kind == MarkKind::Center).unwrap();
        assert!(
            distance(state([0, 1].map(|i| portrait.scales()[i].value(centre.at[i]))), [1.0, 1.0]) < 1e-9,
            "{more}"
        );
    }
}

#[test]
fn a_manifold_starts_at_its_own_saddle_on_logarithmic_axes() {
    let portrait = figure(
        PREY,
        &format!("kind = 'phase-portrait';{PREY_BOX};set = {{ K = 5.5, m = 0.2 }};log = ['N', 'P']"),
    );
    let manifolds =
        portrait.curves.iter().filter(|curve| curve.role == Role::UnstableManifold && curve.fade == 0);
    let focus = portrait.marks.iter().find(|mark| mark.form == Some(Form::Focus)).unwrap().at;
    let starts: Vec<_> = manifolds.map(|curve| curve.points[0]).collect();
    assert!(
        starts.iter().all(|&start| distance(start, focus) > 0.1)
            && starts.iter().any(|&start| distance(start, portrait.place([5.5, 0.0])) < 1e-4)
    );
}

#[test]
fn a_map_has_its_diagonal_and_all_fixed_points() {
    let graph = figure("x(t+1)=2.5*x*(1-x)", "kind = 'function-graph';box.x = [0, 1]");
    assert_eq!(
        graph.marks.iter().map(|mark| (mark.kind, mark.at)).collect::<Vec<_>>(),
        [(MarkKind::Unstable, [0.0; 2]), (MarkKind::Stable, [0.6; 2])]
    );
    assert!(values(&graph, |curve| curve.role == Role::Boundary).iter().all(|[x, y]| (x - y).abs() < 1e-6));
}

#[test]
fn flows_are_found_inside_brackets_and_where_a_loss_is_shared() {
    let inner = |model: &str| {
        let scheme =
            figure(&format!("par b=1,g=1,m=1,k=1,p=0.3,q=0.2;{model}"), "kind = 'compartment-diagram'")
                .schemes
                .remove(0);
        let flow = |transfer: &crate::results::Transfer| {
            let [from, to] =
                [transfer.from, transfer.to].map(|end| end.map_or("", |k| &scheme.compartments[k]));
            format!("{from}>{to}:{}", transfer.rate.as_ref().unwrap()).replace(['`', ' '], "")
        };
        scheme.transfers.iter().map(flow).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        inner("S'=m-b*S*I-m*S;E'=b*S*I-(k+m)*E;I'=k*E-(g+m)*I;R'=g*I-m*R"),
        "S>E:b*S*I S>:m*S E>I:k*E E>:m*E I>R:g*I I>:m*I R>:m*R >S:m"
    );
    assert_eq!(inner("S'=-S*(b*I+m);I'=I*(b*S-g)"), "S>I:S*b*I S>:S*m I>:I*g");
    assert_eq!(inner("E'=-(k+m)*E;I'=p*k*E;A'=(1-p)*k*E"), "E>I:p*k*E E>A:(1-p)*k*E E>:m*E");
    assert_eq!(inner("S'=-b*S*I;V'=-(1-p)*b*V*I;I'=b*I*(S+(1-p)*V)"), "S>I:b*S*I V>I:(1-p)*b*V*I");
    assert_eq!(inner("I'=-g*I;R'=(1-p)*g*I"), "I>R:(1-p)*g*I I>:p*g*I");
    assert_eq!(inner("I'=-g*I;H'=p*g*I;D'=q*g*I;R'=(1-p-q)*g*I"), "I>H:p*g*I I>D:q*g*I I>R:(1-p-q)*g*I");
    assert_eq!(inner("I'=-g*I;V'=300*g*I"), "I>:g*I >V:300*g*I");
    assert_eq!(inner("S'=(1-p)*m;V'=p*m;N'=g*N*(1-N)"), ">S:(1-p)*m >V:p*m >N:g*N*(1-N)");
}

#[test]
fn each_region_is_named_by_its_attractors_and_its_portrait_has_them() {
    let plane = figure(
        PREY,
        &format!(
            "kind = 'parameter-plane';vary = {{ m = [0.3, 0.7], K = [0.1, 5] }};{PREY_BOX};portraits = true"
        ),
    );
    let names: Vec<_> = plane.regions.iter().map(|region| &region.description[..]).collect();
    assert_eq!(names, ["stable state with `P = 0`", "stable equilibrium", "stable cycle"]);
    for (index, portrait) in plane.parts().skip(1).enumerate() {
        let [k, m] = [0, 1].map(|i| portrait.parameters[i].values[0].value);
        let thresholds = [m / (1.0 - m), (1.0 + m) / (1.0 - m)];
        assert_eq!(thresholds.iter().filter(|&&threshold| k > threshold).count(), index);
        assert_eq!(portrait.curves.iter().any(|curve| curve.role == Role::Cycle), index == 2);
    }
    assert_eq!(plane.panels.len(), 3);
}

#[test]
fn marks_that_overlap_are_shown_apart() {
    let (model, keys) = ("x'=(x-1)*(x-1.01)*(x-3)", "kind = 'function-graph';box.x = [0, 4]");
    let graph = figure(model, keys);
    let inset = &graph.insets[0];
    assert!(
        inset.marks.len() == 2
            && distance(inset.window().to_unit(inset.marks[0].at), inset.window().to_unit(inset.marks[1].at))
                > 0.25
    );
    assert!(
        values(inset, |_| true).iter().all(|[x, y]| (y - (x - 1.0) * (x - 1.01) * (x - 3.0)).abs() < 1e-3)
    );
    assert!(figure(model, &format!("{keys};inset = false")).insets.is_empty());
}

#[test]
fn additions_lie_where_they_are_asked_for_on_logarithmic_axes_too() {
    let keys = "kind = 'function-graph';box.x = [0.1, 10];log = ['x', 'y'];axes.y.range = [0.01, 100];curves = 'x';guides.y = 2;shade.x = [1, 2];\
        lines = [{ of = '1/x' }, { at = ['s', 's^2'], s = [1, 3] }];notes = [{ at = [1, 10], text = 'here' }, { at = [1, 1e3], text = 'far' }]";
    let graph = figure("x'=1", keys);
    assert!(
        values(&graph, |curve| curve.role == Role::Guide).iter().all(|point| (point[1] - 2.0).abs() < 1e-4)
    );
    for (series, power) in [(1, -1.0), (2, 2.0)] {
        assert!(
            values(&graph, |curve| curve.role == Role::Line && curve.series == series)
                .iter()
                .all(|&[x, y]| (libm::log(y) - power * libm::log(x)).abs() < 1e-4)
        );
    }
    assert_eq!(
        (graph.bands[0].ranges, graph.notes[0].at),
        ([[0.0, libm::log10(2.0)], [-2.0, 2.0]], [0.0, 1.0])
    );
    assert_eq!(doubts(&graph), [Doubt::PointOutside]);
}

#[test]
fn no_key_is_passed_over_in_silence() {
    let series = "kind = 'time-series';box.t = [0, 1]";
    for (keys, hint) in [
        ("axes.z = 'height'", "the valid ones are x, y"),
        ("vary.K = [0, 1]", "takes no key `vary`"),
        ("gird = true", "the nearest valid name is `grid`; the valid ones are starts, curves"),
        ("styles.Q.colour = 'red'", "N, P"),
        ("styles.N.color = 'red'", "`colour`"),
        ("colours = ['reed']", "or one of black"),
        ("log = ['Q']", "t, N, P"),
        ("width = 12", "between 5cm and 50cm"),
        ("axes.y.ticks = [100]", "outside its axis"),
        ("transient = 2", "shorter than"),
        ("inset.t = [2, 3]", "within the axes"),
        ("notes = [{ at = 1, text = 'a' }]", "a point"),
        ("y = [-1, 1];log = true", "positive range"),
    ] {
        let error = attempt(PREY, &format!("{series};{keys}"))
            .err()
            .unwrap_or_else(|| panic!("accepted: {keys}"))
            .to_string();
        assert!(error.starts_with("the options:3:") && error.contains(hint), "{keys}\n{error}");
    }
    for keys in ["box.N = [0, 1]", "guides.x = 5", "shade.x = [3, 4]"] {
        assert_eq!(doubts(&figure(PREY, &format!("{series};{keys}"))), [Doubt::IdleKey], "{keys}");
    }
}
