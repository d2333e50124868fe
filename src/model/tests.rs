use proptest::prelude::*;

use super::*;
use crate::expr::tests::seeded;

/// The model in `text`, an `.ode` file with `;` for its line breaks.
pub(crate) fn ode(text: &str) -> Model {
    Model::from_ode(&text.replace(';', "\n")).unwrap()
}

pub(super) fn initial_rates(model: &Model) -> Vec<f64> {
    let system = model.system(&[], &Numbers::default());
    let mut tape = system.numbers.tape(&system.rates, &system.variables);
    tape.run(&model.initial_state(&system.numbers).unwrap()).to_vec()
}

#[test]
fn both_formats_give_the_same_model() {
    let from_ode = ode("# prey;par r=2, K = 10 gamma=.5;dN/dt=R*n*(1-n/k)-G # eaten;p'=g-\\;P;g=f(N)*p;\
                        f(u)=gamma*u;init N=4;P(0)=3;aux all=n+p;@ total=9;done;anything");
    let from_toml = Model::from_toml(
        r#"equations = ["N' = r*N*(1 - N/K) - g", "dp/dt = g - p", "g = f(N)*p", "f(u) = gamma*u"]
           parameters = { r = 2, K = 10, gamma = 0.5 }
           initial = { N = 4, p = 3 }"#,
    );
    assert_eq!(from_ode.variables(), ["N", "p"]);
    assert_eq!(from_ode.rates, from_toml.unwrap().rates);
    assert_eq!(initial_rates(&from_ode), [4.8 - 6.0, 3.0]);
}

#[test]
fn names_of_constants_and_functions_are_free_for_parameters() {
    let text = r#"equations = "x' = e*E + gamma*pi + exp*exp(0)"
                  parameters = { e = 2, E = 3, gamma = 5, pi = 7, exp = 11 }
                  initial = { x = 0 }"#;
    assert_eq!(initial_rates(&Model::from_toml(text).unwrap()), [52.0]);
}

/// The values are those that XPPAUT 6.11 computes.
#[test]
fn ode_files_follow_the_precedence_of_xppaut() {
    let model = ode("a'=2^3^2;b'=-2^2;c'=3-1<2+5;d'=2*3<4;e'=-1<0;f'=3>2>1;g'=1+1&0;h'=not(0)+1");
    assert_eq!(initial_rates(&model), [64.0, -4.0, 7.0, 2.0, 0.0, 0.0, 1.0, 2.0]);
}

#[test]
fn derived_parameters_follow_a_new_value() {
    let mut model = ode("par a=1;!b=2*a;x'=b");
    model.set("A", "1/4").unwrap();
    assert_eq!(initial_rates(&model), [0.5]);
}

#[test]
fn mistakes_name_their_line_and_cause() {
    for (text, line, cause) in [
        ("par gamma=1;x'=gama*x", 2, "`gamma`"),
        ("x'=x;y'=sinn(x)", 2, "`sin`"),
        ("par a=1;par A=2;x'=a", 2, "ignore case"),
        ("x'=a;a=b;b=a", 2, "through itself"),
        ("x'=1;init y=1", 2, "unknown variable"),
        ("par a=1,5;x'=a", 1, "decimal point"),
        ("par a=x;x'=a", 1, "constant"),
        ("x'=2x", 1, "`*`"),
        ("x'=(1+x", 1, "`)`"),
        ("x'=1;wiener w", 2, "wiener"),
        ("x'=delay(x,1)", 1, "delay"),
        ("x(t+1)=y;y'=x", 2, "line 1 makes the model a map"),
        ("par a=1", 1, "no differential equation"),
    ] {
        let error = Model::from_ode(&text.replace(';', "\n")).unwrap_err().to_string();
        assert!(error.starts_with(&format!("model.ode:{line}:")) && error.contains(cause), "{text}: {error}");
    }
    let error = Model::from_toml("equations = \"x' = 1\"\nparamters = {}").unwrap_err().to_string();
    assert!(error.starts_with("model.toml:2:1:") && error.contains("`parameters`"), "{error}");
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_ode_text_loads_or_is_refused_at_a_line(
        text in r"(par |init |x'|dx/dt|f\(x\)|[xaγ01=,+()!@#/\\ \n]){0,14}",
    ) {
        if let Err(error) = Model::from_ode(&text) {
            prop_assert!(error.to_string().starts_with("model.ode:"), "{error}");
        }
    }
}
