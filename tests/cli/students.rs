//! From a student's own model to a cited figure.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::Folder;

const STUDY: &str = r#"
[model.stock]
equations = ["x' = x*(1 - x/K) - h"]
parameters = { K = 1, h = 0.16 }
box = { x = [0, 1.1] }

[figure.growth]
kind = "function-graph"

[claim.fold]
value = "bifurcations(h = [0, 1]).fold[1].h"
show = { root = "sqrt(2*K)" }

[claim.rest]
over = "0 < h < 0.25"
holds = "is_equilibrium(x = 1 - h)"
correction = { says = "It has a root.", holds = "is_equilibrium(x = 0.5 + sqrt(0.25 - h))" }
"#;

#[test]
fn the_tutorial_runs_as_it_is_written() {
    let (folder, mut place, mut printed) = (Folder::with(&[]), String::new(), String::new());
    let blocks = include_str!("../../docs/tutorial.md").split("```").skip(1).step_by(2);
    for (head, body) in blocks.filter_map(|block| block.split_once('\n')) {
        if let Some((_, name)) = head.split_once("file=") {
            folder.write(&format!("{place}{name}"), body);
        } else if head == "sh" {
            printed.clear();
            for line in body.lines() {
                if let Some(inner) = line.strip_prefix("cd ") {
                    place += &format!("{inner}/");
                    continue;
                }
                let mut command = folder.command(line.strip_prefix("phasebook").unwrap());
                let output = command.current_dir(folder.path(&place)).output().unwrap();
                assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
                printed += &String::from_utf8(output.stdout).unwrap();
            }
        } else if head == "text" {
            for line in body.lines().filter(|line| !line.contains('…')) {
                assert!(
                    printed.contains(line),
                    "the tutorial shows `{line}`, and the program printed\n{printed}"
                );
            }
        }
    }
    assert!(folder.read("enrichment/report/values.tex").contains(r"\pbdefine{value}{lake/onset}"));
    assert!(fs::read(folder.path("enrichment/cycle.pdf")).unwrap().starts_with(b"%PDF-1.5"));
}

#[test]
fn a_new_project_builds_at_once_and_overwrites_nothing() {
    let folder = Folder::with(&[]);
    folder.run("new p", 0);
    assert_eq!(folder.run("build p", 0).err, "");
    // K = (1 + 2·a·h·N)/(a·h) at N = m/(a·(e − h·m)).
    let hopf = folder.run("cite prey/bifurcations.2.K --project p --json", 0).json();
    assert!((hopf["value"].as_f64().unwrap() - (1.0 / 0.6 + 1.0 / 0.14)).abs() < 1e-9, "{hopf}");
    folder.write("p/studies/prey/text.typ", "Mine.");
    assert!(folder.run("new p", 2).err.contains("exists already"));
    assert_eq!(folder.read("p/studies/prey/text.typ"), "Mine.");
}

#[test]
fn the_box_of_a_new_project_takes_in_the_equilibria_around_its_solution() {
    let folder = Folder::with_ode("par d=0.5;x'=y;y'=x-x^3-d*y;init x=1.2");
    folder.run("new p --from m.ode", 0);
    folder.run("build p", 0);
    let places =
        [1, 2, 3].map(|row| folder.run(&format!("cite m/equilibria.{row}.x --project p --json"), 0).json());
    assert_eq!(places.map(|found| found["value"].as_f64().unwrap()), [-1.0, 0.0, 1.0]);
}

#[test]
fn a_diagram_says_where_a_hidden_variable_cuts_a_branch_short() {
    let folder = Folder::with_ode("par k=1;x'=1-x;y'=k-y");
    let run = folder.run("bifurcations m.ode --vary k=0:4 --box x=0:2 --box y=0:3 -o d.svg", 0);
    assert!(run.err.contains("beyond k = 3.0, where y leaves"), "{}", run.err);
}

#[test]
fn a_citation_says_what_its_number_rests_on() {
    let folder = Folder::with(&[("studies/s/s.toml", STUDY)]);
    folder.run("build", 0);
    let [fold, root, rest] =
        ["fold", "fold.root", "rest"].map(|id| folder.run(&format!("cite s/{id} --json"), 0).json());
    assert!((fold["value"].as_f64().unwrap() - 0.25).abs() <= fold["error"].as_f64().unwrap());
    assert_eq!([&fold["evidence"], &root["evidence"], &rest["verdict"]], ["computed", "proved", "corrected"]);
    // The varied parameter has no one value.
    assert_eq!([&fold["parameters"], &rest["parameters"]], [&serde_json::json!({ "K": [1.0] }); 2]);
    assert!(rest["counterexample"]["h"].is_number() && root["query"] == "sqrt(2*K)");
    assert!(folder.read("report/values.tex").contains(r"\or 1.414\or 1.4142\or "));
    folder.write("studies/s/s.toml", &STUDY.replace("0.16", "0.2"));
    assert!(folder.run("cite s/fold", 0).err.contains("has changed"));
}

#[test]
fn a_figure_is_exported_at_its_width_or_as_data() {
    let folder = Folder::with(&[("studies/s/s.toml", STUDY)]);
    folder.run("build", 0);
    folder.run("figure s/growth -o g.png --width 4in", 0);
    assert_eq!(fs::read(folder.path("g.png")).unwrap()[16..20], 1200_u32.to_be_bytes());
    folder.run("figure s/growth -o g.csv", 0);
    let data = folder.read("g.csv");
    let rows: Vec<Vec<_>> =
        data.lines().filter(|line| line.contains(",graph,")).map(|line| line.rsplit(',').collect()).collect();
    let is_on_graph = |row: &Vec<&str>| {
        let [y, x] = [0, 1].map(|k| row[k].parse::<f64>().unwrap());
        (x * (1.0 - x) - 0.16 - y).abs() < 1e-4
    };
    assert!(rows.len() > 10 && rows.iter().all(is_on_graph), "{data}");
}

#[test]
fn a_czech_report_has_czech_words_and_decimal_commas() {
    let settings = "language = \"cs\"\npaper = \"b5\"\ndate = 2026-05-31";
    let folder = Folder::with(&[("studies/s/s.toml", STUDY), ("phasebook.toml", settings)]);
    assert_eq!(folder.run("build", 0).err, "");
    let pdf = String::from_utf8_lossy(&fs::read(folder.path("report/report.pdf")).unwrap()).into_owned();
    assert!(pdf.contains("Zpráva") && pdf.contains("<pdfaid:part>3") && pdf.contains("results.json"));
    assert!(folder.read("report/values.tex").contains("1{,}414"));
}

#[test]
fn watching_outlives_an_error() {
    let folder = Folder::with(&[("studies/s/s.toml", "[model.m")]);
    let mut child = folder.command("watch").stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut until_waiting =
        || lines.by_ref().take_while(|line| !line.starts_with("Waiting")).collect::<String>();
    let first = until_waiting();
    folder.write("studies/s/s.toml", STUDY);
    let second = until_waiting();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.contains("s.toml:1") && second.is_empty(), "{first}{second}");
    assert!(folder.path("report/report.pdf").exists());
}

#[test]
fn a_study_reads_nothing_outside_its_project() {
    let folder = Folder::with(&[("outside.ode", "x'=-x")]);
    let mut names = vec!["../../../outside.ode".to_owned(), folder.path("outside.ode").display().to_string()];
    folder.write("p/studies/s/s.toml", "");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(folder.path("outside.ode"), folder.path("p/studies/s/link.ode")).unwrap();
        names.push("link.ode".into());
    }
    for name in names {
        folder.write("p/studies/s/s.toml", &format!("[model.m]\nfile = {name:?}"));
        assert!(folder.run("build p", 2).err.contains("outside the project"), "{name}");
    }
}

#[test]
fn timings_name_each_phase_and_item() {
    let times = Folder::with(&[("studies/s/s.toml", STUDY)]).run("build --timings", 0).err;
    assert!(
        ["computing", "s: claim fold", "s: figure growth", "typesetting"]
            .iter()
            .all(|name| times.contains(name)),
        "{times}"
    );
}
