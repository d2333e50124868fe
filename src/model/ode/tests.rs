use proptest::prelude::*;

use crate::expr::tests::seeded;
use crate::model::Model;
use crate::model::tests::{initial_rates, ode};
use crate::numerics::Numbers;

#[test]
fn arrays_sums_and_shifts_are_written_out() {
    let model =
        ode("num n=3;u[0..2]'=sum(0,n-1)of(shift(u0,i')*(i'-[j]))+w[2-j];init u[0..2]=[j+1];w[0..2]=10*[j];\
                     %[1..2];a[j]'=[j-3]^2;b[j]'=shift(b1,-[j]+1)+u[1];%;a[1..2](0)=5");
    assert_eq!(model.variables(), ["u0", "u1", "u2", "a1", "b1", "a2", "b2"]);
    assert_eq!(initial_rates(&model), [28.0, 12.0, -4.0, 4.0, 2.0, 1.0, 7.0]);
    // The sum would not follow a new value.
    assert!(model.clone().set("n", "2").is_err());
}

/// The values are those of Abramowitz and Stegun.
#[test]
fn built_in_functions_have_their_tabulated_values_and_slopes() {
    for (call, x, value, slope) in [
        ("mod(x,2)", -3.5, 0.5, 1.0),
        ("flr(x)+ceil(x)", -1.5, -3.0, 0.0),
        ("atan2(1,x)", -1.0, 2.356_194_490_192_345, -0.5),
        ("atan2(x,0)", -2.0, -std::f64::consts::FRAC_PI_2, 0.0),
        ("erf(x)-erfc(x)", 1.0, 0.685_401_585_899_43, 0.830_214_994_841_19),
        ("besselj(0,x)", 1.0, 0.765_197_686_557_967, -0.440_050_585_744_934),
        ("bessely(0,x)", 1.0, 0.088_256_964_215_677, 0.781_212_821_300_289),
        ("besseli(0,x)", 1.0, 1.266_065_877_752_008, 0.565_159_103_992_485),
        ("lgamma(x)", 1.0, 0.0, -0.577_215_664_901_533),
        ("polygamma(1,x)", 1.0, 1.644_934_066_848_226, -2.404_113_806_319_188),
    ] {
        let model = ode(&format!("x'={call};init x={x}"));
        let (rate, numbers) = (model.rates[0], Numbers::default());
        let functions = [rate, rate.derivative(model.variables[0])];
        let found = numbers.tape(&functions, &model.variables).run(&[x]).to_vec();
        assert!((found[0] - value).abs() < 1e-13 && (found[1] - slope).abs() < 1e-13, "{call}: {found:?}");
        let around = crate::numerics::Interval::new(x - 0.3, x + 0.1);
        assert!(
            numbers.interval_tape(&functions, &model.variables).run(&[around])[0].contains(found[0]),
            "{call}"
        );
    }
}

#[test]
fn options_and_sets_are_defaults() {
    let mut model = ode("p a=1;x'=a;y'=0;b x-x';aux T.E=x+y;only x;set fast {a=3, total=2 \\;x=7};\
                         @ TOTAL=5,t0=1 dt=.5,dtmin=9,nout=2, xp=y,xlo=-1,xhi=2,ylo=0,yhi=4,BUT=AUTO:fa,parmin=0,parmax=3;d");
    assert_eq!(
        (model.run.start, model.run.duration, model.run.step, model.run.parameter_range),
        (1.0, Some(5.0), Some(1.0), Some([0.0, 3.0]))
    );
    assert_eq!(
        crate::numerics::Number::box_values(&model.search_box(&Numbers::default()).unwrap()),
        [[0.0, 4.0], [-1.0, 2.0]]
    );
    model.apply_set("FAST").unwrap();
    assert_eq!(
        (model.run.duration, initial_rates(&model)[0], model.auxiliaries()),
        (Some(2.0), 3.0, vec!["T.E"])
    );
    assert_eq!(model.initial_state(&Numbers::default()).unwrap(), [7.0, 0.0]);
}

#[test]
fn what_is_no_plain_equation_is_refused_by_name_and_line() {
    for (line, name) in [
        ("y'=delay(x,1)", "`delay` (a delay)"),
        ("w n[0..3]", "`wiener` (noise)"),
        ("y'=2*ran(1)", "`ran` (noise)"),
        ("table f % 3 0 1 t", "`table`"),
        ("global 1 {x-1} {x=0}", "`global` (an event)"),
        ("u(t)=1+int{exp(-t)#u}", "`int`"),
        ("0=x+y", "algebraic"),
        ("markov z 2", "`markov`"),
        ("special k=conv(even,3,1,w,x)", "`special`"),
        ("#include other.ode", "`#include`"),
        ("y[0..99999999]'=1", "at most"),
        ("y'=sum(0,1e8)of(1)", "at most"),
        ("y'=shift(x,5)", "5 places"),
    ] {
        let error = Model::from_ode(&format!("x'=-x\n{line}")).unwrap_err().to_string();
        assert!(error.starts_with("model.ode:2:") && error.contains(name), "{line}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_with_arrays_and_options_loads_or_is_refused_at_a_line(
        text in r"(x\[0\.\.2\]'=|%\[1\.\.2\]|sum\(0,2\)of\(|shift\(x0,|i'|\[j\]|set s \{|@ dt=|aux |x0'=|\.\.|[j01é=,+\-()\[\]{}%\\ \n]){0,10}",
    ) {
        if let Err(error) = Model::from_ode(&text) {
            prop_assert!(error.to_string().starts_with("model.ode:"), "{error}");
        }
    }

    #[test]
    fn any_toml_loads_or_is_refused_at_a_line(
        text in r#"(equations = |parameters = \{|box = \{ x = \[|"x' = a"|"""|[γa1−“”„=,.{}\[\]"'#\\ \n]){0,14}"#,
    ) {
        if let Err(error) = Model::from_toml(&text) {
            prop_assert!(error.to_string().starts_with("model.toml:"), "{error}");
        }
    }
}

#[test]
fn pasted_signs_and_greek_keys_read_like_plain_ones() {
    let model = Model::from_toml(
        "equations = [“x′ = γ × x − 2e−1”] # −\nparameters = {\u{a0}γ = −2 }\ninitial.x = 1",
    )
    .unwrap();
    assert_eq!(initial_rates(&model), [-2.2]);
}
