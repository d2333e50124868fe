use super::*;

fn search<T>(f: fn(f64) -> f64, work: impl FnOnce(Samples<()>) -> T) -> T {
    let mut function = |x| Ok(if f(x).is_nan() { Reading::Undefined } else { Reading::Value(f(x), 1e-15) });
    work(Samples::new(&mut function, [0.0, 3.0], &[]).unwrap())
}

#[test]
fn close_zeros_are_told_apart_and_a_jump_or_pole_is_none() {
    let zeros = |f| {
        let all = search(f, |samples| samples.crossings());
        all.map(|all| all.into_iter().filter(|x| !x.is_leap).map(|x| x.place).collect::<Vec<_>>())
    };
    let pair = zeros(|x| (x - 1.0) * (x - 1.00001)).unwrap();
    assert!(matches!(&pair[..], [a, b] if a.bounds.contains(1.0) && b.bounds.contains(1.00001)), "{pair:?}");
    assert!(zeros(|x| x - 2.0 * f64::from(x > 1.0) * x + 0.1).unwrap().is_empty());
    assert!(zeros(|x| 1.0 / (x - 1.1)).unwrap().is_empty());
    assert!(zeros(|x| (x - 1.0) * (x - 1.0)).is_err() && zeros(|x| (x - 1.0).abs()).is_err());
    assert!(zeros(|x| (x - 1.0).max(0.0)).is_err() && zeros(|x| (1.7 - x).sqrt()).is_err());
    assert!(zeros(|x| (x - 1.0).abs() + 1e-7).unwrap().is_empty());
    assert_eq!(zeros(|x| (1.7 - x).sqrt() - 1e-5).unwrap().len(), 1);
}

#[test]
fn a_maximum_is_covered_by_its_error_at_a_corner_and_at_an_edge() {
    type Plain = fn(f64) -> f64;
    let cases: [(Plain, f64, f64); 4] = [
        (|x| x * (1.0 - x), 0.5, 0.25),
        (|x| 1.0 - (x - 2.0).abs(), 2.0, 1.0),
        (|x| x - (2.0 - x).sqrt(), 2.0, 2.0),
        (|x| x, 3.0, 3.0),
    ];
    for (f, place, value) in cases {
        let peak = search(f, |samples| samples.maximum()).unwrap();
        assert!(peak.value.bounds.contains(value) && peak.value.error() < 1e-4, "{:?}", peak.value);
        assert!(peak.place.unwrap().bounds.contains(place));
    }
    assert!(search(|x| libm::sin(10.0 * x), |samples| samples.maximum()).unwrap().place.is_none());
    assert!(search(|x| 1.0 / (x - 1.1), |samples| samples.maximum()).is_err());
}

#[test]
fn differences_find_a_slope_but_not_at_a_corner() {
    let at_one = |f: fn(f64) -> f64| slope::<()>(&mut |x| Ok(Reading::Value(f(x), 1e-15)), 1.0).unwrap();
    let found = at_one(libm::exp).unwrap();
    assert!(found.bounds.contains(std::f64::consts::E) && found.error() < 1e-9);
    assert!(at_one(|x| (x - 1.0).abs()).is_none());
}
