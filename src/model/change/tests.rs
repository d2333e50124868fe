use proptest::prelude::*;

use crate::expr::algebra::Algebra;
use crate::expr::tests::seeded;
use crate::expr::{Expr, Symbol};
use crate::model::Model;
use crate::model::tests::ode;

fn equations(model: &str, change: &str) -> Vec<String> {
    ode(model).transformed(&change.replace(';', "\n")).unwrap().rates.iter().map(Expr::to_string).collect()
}

#[test]
fn changes_give_the_textbook_systems_in_a_tidy_form() {
    let predator = "par r=1,K=1,q=1,a=1,s=1,n=1;x'=r*x*(1-x/K)-q*x*y/(x+a);y'=s*y*(1-y/(n*x))";
    let scaled = "variables=['u','v'];substitute={x='K*u',y='n*K*v',a='A*K',q='Q*r/n',s='S*r'};\
                  multiply='1/r';polynomial=true;parameters={A=1,Q=1,S=1}";
    assert_eq!(equations(predator, scaled), ["u^2*((u + A)*(1 - u) - Q*v)", "S*v*(u + A)*(u - v)"]);
    let example = "par a=1;x'=a*x^2-2*x*y;y'=y^2-a*x*y";
    assert_eq!(equations(example, "variables=['x','z'];blow_up='x'"), ["x*(a - 2*z)", "z*(3*z - 2*a)"]);
    assert_eq!(
        equations("x'=-y-x*(x^2+y^2);y'=x-y*(x^2+y^2)", "variables=['r','p'];blow_up='polar'"),
        ["-r^3", "1"]
    );
    assert_eq!(equations("x'=y;y'=x^2", "blow_up='x';weights=[2,3]"), ["0.5*x*y", "0.5*(2 - 3*y^2)"]);
    assert_eq!(equations("x'=x;y'=-y", "variables=['z','w'];chart='x'"), ["-2*z", "-w"]);
    assert_eq!(equations("x'=(x-1)^2;y'=-y*(x-1)", "blow_up='-x';at={x=1}"), ["-x", "2*y"]);
}

#[test]
fn a_factor_inside_a_function_is_divided_out_too() {
    assert_eq!(equations("x'=sin(x)^2;y'=-y*sin(x)", "blow_up='x'")[0], "sin(x)^2/x");
}

#[test]
fn mistakes_are_named() {
    for (change, cause) in [
        ("substitute={x='y'}", "cannot be inverted"),
        ("variables=['u','v'];substitute={x='u'}", "becomes of the variable `y`"),
        ("variables=['a','y'];substitute={x='2*a'}", "`a` is a parameter"),
        ("substitute={x='B*x'}", "unknown name `B`"),
        ("chart='x'", "rational"),
        ("blow_up='x';chart='y'", "only one"),
        ("blow_up='z'", "`z`"),
    ] {
        let error = ode("par a=1;x'=a*exp(y);y'=x").transformed(&change.replace(';', "\n")).unwrap_err();
        assert!(error.message().contains(cause), "{change}: {error}");
    }
}

/// By the chain rule, the old variables must move along the new field as the old field says.
fn is_equivalent(old: &Model, new: &Model) -> bool {
    let derivation = new.derivation.as_ref().unwrap();
    let image =
        |name: Symbol| derivation.substitution.iter().find(|(own, _)| *own == name).map(|(_, image)| *image);
    let motion = |name: Symbol| {
        new.variables.iter().position(|&x| x == name).map_or(Expr::integer(0), |i| new.rates[i])
    };
    old.variables.iter().zip(&old.rates).all(|(&x, rate)| {
        Algebra::is_identically_zero(
            image(x).unwrap().derivative_along(motion) - derivation.factor * rate.substitute(image),
        )
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_change_keeps_the_field(c in proptest::array::uniform6(-3..4), kind in 0..6_usize) {
        let old = ode(&format!(
            "par a=2;x'=x*(({})*x-y)*(a+({})*y)+({})*y^2;y'=({})*x*y/(a+x^2)+(y-({})*x)*(y+({})*x^2)",
            c[0], c[1], c[2], c[3], c[4], c[5]
        ));
        let change = ["blow_up='x'", "blow_up='-y'\nweights=[1,2]", "blow_up='polar'", "chart='x'", "chart='-y'\npolynomial=true",
            "substitute={x='u+v^2',y='a*v-1'}"][kind];
        prop_assert!(is_equivalent(&old, &old.transformed(&format!("variables=['u','v']\n{change}")).unwrap()), "{change}");
    }
}
