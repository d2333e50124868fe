//! Figures as users ask for them: the gallery, the flags, panels in a report, and a project's own look.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::Folder;

const GALLERY: &str = include_str!("../../docs/gallery.md");

fn blocks(head: &str) -> String {
    let all = GALLERY.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    all.filter(|(own, _)| own.starts_with(head)).map(|(_, body)| body).collect()
}

/// The gallery's models, with these further declarations.
fn project(more: &str) -> Folder {
    let study = blocks("toml");
    let models = &study[..study.find("[figure.").unwrap()];
    Folder::with(&[
        ("studies/s/study.toml", &format!("{models}{more}")),
        ("studies/s/counts.csv", &blocks("csv")),
    ])
}

fn data(folder: &Folder, id: &str) -> Value {
    serde_json::from_str(&folder.read(&format!("figures/s/{id}.json"))).unwrap()
}

#[test]
fn the_gallery_shows_what_its_lines_draw() {
    let folder =
        Folder::with(&[("studies/s/study.toml", &blocks("toml")), ("studies/s/counts.csv", &blocks("csv"))]);
    let warnings = folder.run("build", 0).err;
    assert!(warnings.lines().all(|line| line.contains("projection")), "{warnings}");
    let names: Vec<_> =
        GALLERY.split("src=\"images/gallery/").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    let pictures = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/images/gallery");
    for name in &names {
        let drawn = folder.read(&format!("figures/s/{name}"));
        if std::env::var_os("PHASEBOOK_REDRAW").is_some() {
            fs::write(pictures.join(name), &drawn).unwrap();
        }
        assert!(
            fs::read_to_string(pictures.join(name)).unwrap().replace('\r', "") == drawn,
            "{name} is out of date; see docs/gallery.md"
        );
    }
    assert_eq!(pictures.read_dir().unwrap().count(), names.len());
    folder.run("check --strict", 0);
}

#[test]
fn the_gallery_has_every_kind_and_key() {
    let (folder, study) = (Folder::with_ode("x'=1"), blocks("toml"));
    let valid = |flags: &str| {
        let message = folder.run(&format!("draw m.ode --json {flags}"), 2).err;
        message
            .split_once("the valid ones are ")
            .unwrap()
            .1
            .trim()
            .split(", ")
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    for kind in valid("--kind none") {
        assert!(study.contains(&format!("kind = \"{kind}\"")), "{kind}");
        let is_shown = |key: &String| {
            ["\n", " "].iter().any(|before| {
                [" = ", "."].iter().any(|after| study.contains(&format!("{before}{key}{after}")))
            })
        };
        let missing: Vec<_> = valid(&format!("--kind {kind} --with nothing=1"))
            .into_iter()
            .filter(|key| !is_shown(key))
            .collect();
        assert!(missing.is_empty(), "{kind}: {missing:?}");
    }
}

#[test]
fn a_command_draws_what_a_study_does() {
    let keys = "log = true\ngrid = true\ntitle = 'Prey'\nguides.y = [1]\n";
    let flags = "--log --title Prey --with grid=true --with guides.y=[1] -o own.svg";
    let folder = project(&format!(
        "[figure.series]\nkind = 'time-series'\nmodel = 'prey'\nbox.t = [0, 30]\n{keys}\
         [figure.portrait]\nkind = 'phase-portrait'\nmodel = 'prey'\n{keys}\
         [figure.diagram]\nkind = 'bifurcation-diagram'\nmodel = 'prey'\nvary.K = [0.5, 4]\n{keys}\
         [figure.plane]\nkind = 'parameter-plane'\nmodel = 'prey'\nvary = {{ m = [0.3, 0.6], K = [0.5, 4] }}\n{keys}"
    ));
    folder.write("m.toml", blocks("toml").split("\n\n").next().unwrap().split_once('\n').unwrap().1);
    folder.run("build", 0);
    for (id, command) in [
        ("series", "simulate m.toml --until 30"),
        ("series", "draw m.toml --kind time-series --box t=0:30"),
        ("portrait", "portrait m.toml"),
        ("diagram", "bifurcations m.toml --vary K=0.5:4"),
        ("plane", "bifurcations m.toml --vary m=0.3:0.6 --vary K=0.5:4"),
    ] {
        folder.run(&format!("{command} {flags}"), 0);
        assert!(folder.read("own.svg") == folder.read(&format!("figures/s/{id}.svg")), "{command}");
    }
    assert!(folder.run("simulate m.toml --until 1 --log", 2).err.contains("-o"));
}

#[test]
fn a_diagrams_csv_has_the_branch_the_extreme_and_the_period() {
    let folder = Folder::with_ode("par p=1;r=x^2+y^2;x'=(p-r)*x-2*y;y'=2*x+(p-r)*y");
    folder.run("bifurcations m.ode --vary p=-1:1 --box x=-2:2 --box y=-2:2 -o d.csv", 0);
    let text = folder.read("d.csv");
    assert!(text.starts_with("item,role,label,stability,p,x,branch,extreme,period\n"));
    let rows: Vec<Vec<_>> = text.lines().skip(1).map(|line| line.split(',').collect()).collect();
    for (extreme, sign) in [("minimum", -1.0), ("maximum", 1.0)] {
        let own: Vec<_> = rows
            .iter()
            .filter(|row| row[7] == extreme)
            .map(|row| [4, 5, 6, 8].map(|k| row[k].parse::<f64>().unwrap()))
            .collect();
        let is_right = |&[p, x, branch, period]: &[f64; 4]| {
            (x * x.abs() - sign * p).abs() < 1e-4
                && branch == 2.0
                && (period - std::f64::consts::PI).abs() < 1e-5
        };
        assert!(own.len() > 10 && own.iter().all(is_right));
    }
    assert!(rows.iter().filter(|row| row[1] == "equilibria").all(|row| row[6..] == ["1", "", ""]));
}

#[test]
fn data_that_are_left_out_bring_a_warning() {
    let folder = Folder::with_ode("x'=-x;init x=1");
    folder.write("d.csv", "t,x\n0,1\n1,0.4\n5,0.1\n");
    assert!(
        folder.run("simulate m.ode --until 2 --with data=d.csv -o x.svg", 0).err.contains("left out: 1.")
    );
    assert_eq!(folder.run("simulate m.ode --until 6 --with data=d.csv -o x.svg", 0).err, "");
    folder.write("d.csv", "t,x,y\n0,1,2\n1,0.4,2\n");
    assert!(
        folder.run("simulate m.ode --until 6 --with data=d.csv -o x.svg", 0).err.contains("Only two columns")
    );
}

const TIED: &str = "[figure.low]\nkind = 'phase-line'\nmodel = 'budworm'\nset.r = 0.3\n\
    [figure.cut]\nkind = 'bifurcation-diagram'\nmodel = 'budworm'\nvary.r = [0.2, 0.7]\nfigures = ['low']\n\
    [figure.plane]\nkind = 'parameter-plane'\nmodel = 'budworm'\nvary = { q = [2, 12], r = [0.1, 0.8] }\nfigures = ['low', 'cut']\n\
    [figure.both]\nkind = 'panels'\npanels = ['cut', 'low']\n";

#[test]
fn ties_follow_the_values_of_the_figures_that_they_name() {
    let folder = project(TIED);
    folder.write("studies/s/text.typ", "See {{ see(figure='low') }}. {{ figure(id='both') }}");
    assert_eq!(folder.run("build", 0).err, "");
    let plane = data(&folder, "plane");
    let find = |list: &str, field: &str, name: &str| {
        plane[list].as_array().unwrap().iter().find(|item| item[field] == name).unwrap().clone()
    };
    assert_eq!(find("marks", "kind", "sample")["at"], serde_json::json!([10.0, 0.3]));
    assert_eq!(find("curves", "role", "cut")["points"], serde_json::json!([[10.0, 0.2], [10.0, 0.7]]));
    folder.run("figure s/both -o both.csv", 0);
    assert!([",cut\n", ",low\n"].iter().all(|end| folder.read("both.csv").contains(end)));
    folder.edit("studies/s/study.toml", "set.r = 0.3", "set = { r = 0.35, q = 9 }");
    let drift = folder.run("check", 1);
    assert!(
        drift.out.contains("figure plane") && drift.err.contains("low was drawn with other"),
        "{}{}",
        drift.out,
        drift.err
    );
    folder.write("studies/s/text.typ", "{{ figure(id='low') }}");
    assert!(folder.run("build", 2).err.contains("a panel of `both`"));
}

#[test]
fn a_project_has_its_own_look_fonts_and_images() {
    let folder = project("[figure.f]\nkind = 'function-graph'\nmodel = 'budworm'\n");
    // An embedded font under another name, which is spelled in UTF-16.
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let (mut font, old) = (typst_assets::fonts().next().unwrap().to_vec(), wide("Libertinus"));
    while let Some(at) = font.windows(old.len()).position(|bytes| bytes == old) {
        font[at..at + old.len()].copy_from_slice(&wide("Xibertinus"));
    }
    folder.write("phasebook.toml", "font = 'Xibertinus Serif'\n[figures]\ncolours = ['#123456']");
    assert!(folder.run("build", 2).err.contains("unknown font"));
    fs::create_dir(folder.path("fonts")).unwrap();
    fs::write(folder.path("fonts/own.otf"), font).unwrap();
    folder.write(
        "images/dot.svg",
        "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><circle r='4'/></svg>",
    );
    folder.write("studies/s/text.typ", "#image(\"images/dot.svg\")");
    assert_eq!(folder.run("build", 0).err, "");
    assert!(folder.read("figures/s/f.svg").contains("#123456"));
    folder.run("figure s/f -o grey.svg --with black_and_white=true", 0);
    assert!(!folder.read("grey.svg").contains("#123456"));
    folder.run("check --strict", 0);
    folder.edit("images/dot.svg", "r='4'", "r='3'");
    assert!(folder.run("check --strict", 1).out.contains("images/dot.svg"));
    for path in ["studies/s/counts.csv", "../dot.svg", "figures/s/f.svg"] {
        folder.write("studies/s/text.typ", &format!("#read(\"{path}\")"));
        assert!(folder.run("build", 2).err.contains("text.typ:1"));
    }
}

#[test]
fn figure_data_of_the_first_release_still_draws() {
    let release = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/0.1.0/project");
    let folder = Folder::with(&[]);
    for id in ["course", "cycle", "fold", "growth"] {
        let output = folder
            .command(&format!("figure sample/{id} -o {id}.svg --project"))
            .arg(&release)
            .output()
            .unwrap();
        assert!(output.status.success(), "{id}");
        // The axes and the dashes only add points to those that are stored.
        let stored: Value = serde_json::from_str(
            &fs::read_to_string(release.join(format!("figures/sample/{id}.json"))).unwrap(),
        )
        .unwrap();
        let points: usize = stored["curves"]
            .as_array()
            .unwrap()
            .iter()
            .map(|curve| curve["points"].as_array().unwrap().len())
            .sum();
        let drawn = folder.read(&format!("{id}.svg"));
        assert!(
            drawn
                .lines()
                .filter(|line| line.starts_with("<path stroke"))
                .map(|line| line.matches(['M', 'L']).count())
                .sum::<usize>()
                > points,
            "{id}"
        );
    }
}
