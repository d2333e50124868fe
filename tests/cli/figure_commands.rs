use crate::Folder;

const HOPF: &str = "par p=-0.1;r=x^2+y^2;g=p+r-r^2;x'=g*x-y;y'=x+g*y";
const BOX: &str = "--box x=-2:2 --box y=-2:2";

#[test]
fn bifurcations_have_the_fixed_json_fields() {
    let folder = Folder::with_ode(HOPF);
    let found = folder.run(&format!("bifurcations m.ode --vary P=-0.5:0.5 {BOX} --json"), 0).json();
    let [fold, hopf] = &found["points"].as_array().unwrap()[..] else { panic!("{found}") };
    assert_eq!([&fold["kind"], &hopf["kind"], &hopf["criticality"]], ["cycle-fold", "hopf", "subcritical"]);
    assert!((fold["parameters"]["p"].as_f64().unwrap() + 0.25).abs() <= fold["error"].as_f64().unwrap());
    assert!(hopf["state"]["x"] == 0.0 && found["branches"][1]["kind"] == "cycles");
    let without =
        folder.run(&format!("bifurcations m.ode --vary p=-0.5:0.5 {BOX} --json --no-cycles"), 0).json();
    assert_eq!([&without["points"], &without["branches"]].map(|list| list.as_array().unwrap().len()), [1, 1]);
}

#[test]
fn a_portrait_lists_its_nested_cycles() {
    let found = Folder::with_ode(HOPF).run(&format!("portrait m.ode {BOX} --json"), 0).json();
    assert_eq!([&found["cycles"][0]["stable"], &found["cycles"][1]["stable"]], [false, true]);
    assert_eq!(
        [&found["figure"]["kind"], &found["equilibria"][0]["kind"]],
        ["phase-portrait", "stable-focus"]
    );
}

#[cfg(feature = "report")]
#[test]
fn figures_are_written_in_the_format_of_their_names() {
    let folder = Folder::with_ode("par p=0.2;x'=p-x^2");
    for (command, file, start) in [
        ("portrait", "a.svg", &b"<svg"[..]),
        ("portrait", "a.PDF", b"%PDF"),
        ("bifurcations --vary p=-1:1", "a.png", b"\x89PNG"),
    ] {
        folder.run(&format!("{command} m.ode --box x=-1:1 -o {file}"), 0);
        assert!(std::fs::read(folder.path(file)).unwrap().starts_with(start));
    }
    assert!(folder.run("portrait m.ode --box x=-1:1 -o a.jpg", 2).err.contains(".svg, .pdf, .png or .csv"));
}

#[test]
fn a_diagram_that_cannot_be_made_is_refused() {
    let folder = Folder::with_ode("par gamma=1,unused=2;x'=gamma-x");
    for (arguments, cause) in [
        ("gama=0:1", "`gamma`"),
        ("unused=0:1", "do not depend"),
        ("gamma=1:1", "run upwards"),
        ("gamma=0:1 --show y", "`x`"),
    ] {
        assert!(
            folder.run(&format!("bifurcations m.ode --box x=0:1 --vary {arguments}"), 2).err.contains(cause),
            "{arguments}"
        );
    }
}

#[test]
fn two_parameters_give_a_plane() {
    let folder = Folder::with_ode("par a=0,b=1;x'=y;y'=a+b*x+x^2-x*y");
    let command = format!("bifurcations m.ode --vary a=-1:1 --vary b=-1:1 {BOX}");
    let kinds = |flags: &str| {
        let found = folder.run(&format!("{command} --json {flags}"), 0).json();
        let point = &found["points"][0];
        assert!(
            point["kind"] == "bogdanov-takens"
                && point["parameters"]["b"].as_f64().unwrap().abs() <= point["error"].as_f64().unwrap()
        );
        assert_eq!([&point["coefficients"]["a"], &point["state"]["y"]], [1.0, 0.0]);
        found["branches"]
            .as_array()
            .unwrap()
            .iter()
            .map(|curve| curve["kind"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert!(kinds("").contains(&"homoclinic".into()) && !kinds("--no-cycles").contains(&"homoclinic".into()));
    assert!(folder.run(&format!("{command} --vary a=0:1"), 2).err.contains("once or twice"));
    assert!(
        folder
            .run(&format!("bifurcations m.ode --vary a=-1:1 --vary A=0:1 {BOX}"), 2)
            .err
            .contains("varied twice")
    );
}

/// The solutions are sin(wt) ± √(p − w/10).
#[cfg(feature = "report")]
#[test]
fn a_forced_model_gives_its_solutions_in_one_parameter_and_in_two() {
    let folder = Folder::with_ode("par p=1,w=2;x'=w*cos(w*t)+p-w/10-(x-sin(w*t))^2");
    let command = "bifurcations m.ode --box x=-3:3 --vary p=-1:1";
    for flags in ["", "--period 2*pi/w --effort 2", "-o d.svg"] {
        let found = folder.run(&format!("{command} --json {flags}"), 0).json();
        assert!((found["points"][0]["parameters"]["p"].as_f64().unwrap() - 0.2).abs() < 1e-9, "{flags}");
    }
    let plane = folder.run(&format!("{command} --vary w=1:3 --json -o p.svg"), 0).json();
    assert_eq!(plane["branches"][0]["kind"], "cycle-fold");
    for (flags, complaint) in [
        ("--period 1", "do not repeat"),
        ("--period x", "cannot depend on `x`"),
        ("--effort 0", "from 0.1 to 100"),
        ("--no-cycles", "no equilibria"),
    ] {
        assert!(folder.run(&format!("{command} {flags}"), 2).err.contains(complaint), "{flags}");
    }
}

/// The periods are from an independent return map. One is near 1e5, and one cycle has the multiplier 0.997.
#[test]
fn nested_cycles_are_found_however_slow_or_weak() {
    for (text, periods) in [
        (
            "par A=0.407034,E=0.0314425,F=0.00128;u'=u^2*(E*(1-u)*(u+A)-(1-E)*(A+E)*v);v'=F*v*(u+A)*(u-v)",
            [76239.2826, 91025.9435],
        ),
        (
            "par A=0.8,M=0.05,C=0.05,Q=0.495,S=0.04338;u'=u*(u+C)*((1-u)*(u-M)*(u+A)-Q*v);v'=S*v*(u+A)*(u+C-v)",
            [92.8402824, 126.111102],
        ),
    ] {
        let found =
            Folder::with_ode(text).run("portrait m.ode --box u=0:1 --box v=0:1 --basins --json", 0).json();
        assert_eq!(found["cycles"].as_array().unwrap().len(), 2);
        assert!(
            (0..2).all(|k| (found["cycles"][k]["period"].as_f64().unwrap() / periods[k] - 1.0).abs() < 1e-8)
        );
        assert_eq!(
            (
                found["attractors"].as_array().unwrap().len(),
                found["figure"]["areas"].as_array().unwrap().len()
            ),
            (2, 2)
        );
    }
}

#[test]
fn a_transformed_model_is_a_model_file_and_a_disc_needs_no_box() {
    let folder = Folder::with_ode("x'=y;y'=y*(1-x^2)-x");
    folder.write("chart.toml", &folder.run("transform m.ode --variables z,w --chart x", 0).out);
    let found = folder.run("equilibria chart.toml --box z=-1:1 --box w=0:1 --json", 0).json();
    assert_eq!(found["equilibria"][0]["kind"], "degenerate-saddle");
    let disc = folder.run("portrait m.ode --disc --json", 0).json();
    assert!(disc["infinity"].as_array().unwrap().iter().all(|point| point["attracts"] == false));
    // Each saddle's separatrix runs all the way in to the cycle.
    let separatrices = disc["figure"]["curves"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|curve| curve["role"] == "unstable-manifold");
    let points =
        |curve: &serde_json::Value| serde_json::from_value::<Vec<[f64; 2]>>(curve["points"].clone()).unwrap();
    let cycle = points(
        disc["figure"]["curves"].as_array().unwrap().iter().find(|curve| curve["role"] == "cycle").unwrap(),
    );
    let is_on_cycle = |[x, y]: &[f64; 2]| {
        let mut dense = cycle.windows(2).flat_map(|pair| {
            (0..50).map(|k| [0, 1].map(|i| pair[0][i] + (pair[1][i] - pair[0][i]) * f64::from(k) / 50.0))
        });
        dense.any(|[u, v]| (u - x).abs() + (v - y).abs() < 0.01)
    };
    assert_eq!(separatrices.filter_map(|curve| points(curve).pop()).filter(is_on_cycle).count(), 2);
    assert!(
        Folder::with_ode("x'=sin(y);y'=x").run("portrait m.ode --disc --json", 2).err.contains("rational")
    );
}
