//! The commands that make, build and check a project.

use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{NewArguments, ProjectArguments};
use super::{Exit, Stop, warn};
#[cfg(feature = "report")]
use crate::Difference;
use crate::results::json;
use crate::{Project, Result, Summary};

/// Runs `work` under a progress bar, which shows only on a terminal.
fn run(arguments: &ProjectArguments, work: impl FnOnce(&Project) -> Result<Summary>) -> Result<Summary> {
    let bar = ProgressBar::no_length();
    bar.set_style(
        ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let shown = bar.clone();
    let mut project =
        Project::new(arguments.dir.clone().unwrap_or_else(|| ".".into())).on_progress(move |done, total| {
            shown.set_length(total as u64);
            shown.set_position(done as u64);
            shown.set_message(if done < total { "figures and claims" } else { "finishing" });
        });
    if let Some(study) = &arguments.only {
        project = project.only(study);
    }
    let summary = work(&project);
    bar.finish_and_clear();
    summary.inspect(|summary| summary.warnings.iter().for_each(warn))
}

fn counts(summary: &Summary) -> String {
    format!("{} figures and {} claims of {}", summary.figures, summary.claims, summary.studies.join(", "))
}

fn print(summary: &Summary, as_json: bool, conclusion: &str, out: &mut impl Write) -> std::io::Result<()> {
    if as_json {
        let mut object =
            serde_json::json!({ "format": crate::results::FORMAT, "drift": !summary.differences.is_empty() });
        let fields = serde_json::to_value(summary)?;
        fields.as_object().into_iter().flatten().for_each(|(key, value)| object[key] = value.clone());
        return out.write_all(json::to_text(&object).as_bytes());
    }
    summary.differences.iter().try_for_each(|difference| writeln!(out, "{difference}"))?;
    writeln!(out, "{conclusion}")
}

#[cfg(feature = "report")]
pub(super) fn build(arguments: &ProjectArguments, as_json: bool, out: &mut impl Write) -> Result<Exit, Stop> {
    let mut summary = run(arguments, Project::build)?;
    for difference in summary.differences.iter_mut().filter(|_| !as_json) {
        difference.change =
            difference.change.replace(Difference::NEW, "is new").replace(Difference::LEFT_OVER, "is gone");
    }
    let changed = match &summary.changed_files[..] {
        [] => "No file changed.".to_owned(),
        few @ ([_] | [_, _] | [_, _, _] | [_, _, _, _]) => format!("Updated {}.", few.join(", ")),
        many => format!("Updated {} files in figures/ and report/.", many.len()),
    };
    print(&summary, as_json, &format!("Built report/report.pdf with {}. {changed}", counts(&summary)), out)?;
    Ok(Exit::Fine)
}

#[cfg(not(feature = "report"))]
pub(super) fn build(_: &ProjectArguments, _: bool, _: &mut impl Write) -> Result<Exit, Stop> {
    Err(super::without_report("build").into())
}

/// Ends only when its output is closed, or the program is interrupted.
#[cfg(feature = "report")]
pub(super) fn watch(arguments: &ProjectArguments, as_json: bool, out: &mut impl Write) -> Result<Exit, Stop> {
    let (folder, pause) = (arguments.dir.clone().unwrap_or_else(|| ".".into()), || {
        std::thread::sleep(std::time::Duration::from_millis(150))
    });
    if !folder.is_dir() {
        return Err(crate::Error::input(format!("{} is not a folder", folder.display())).into());
    }
    let project = Project::new(folder);
    loop {
        let built = project.fingerprint();
        match build(arguments, as_json, out) {
            Err(Stop::Error(error)) => drop(super::complain(&error)),
            other => other.and_then(|_| Ok(out.flush()?))?,
        }
        crate::typeset::forget_old_documents();
        let _ = writeln!(std::io::stderr(), "Waiting for a change; Ctrl-C stops.");
        while project.fingerprint() == built {
            pause();
        }
        // An editor may save in several steps.
        pause();
    }
}

#[cfg(not(feature = "report"))]
pub(super) use build as watch;

pub(super) fn new(arguments: &NewArguments, as_json: bool, out: &mut impl Write) -> Result<Exit, Stop> {
    let (files, folder) =
        (Project::new(&arguments.dir).create(arguments.from.as_deref())?, arguments.dir.display());
    match as_json {
        true => out.write_all(
            json::to_text(&serde_json::json!({ "format": crate::results::FORMAT, "files": files }))
                .as_bytes(),
        )?,
        false => writeln!(
            out,
            "Made {folder} with\n    {}\nRun `phasebook` in that folder, and open report/report.pdf.",
            files.join("\n    ")
        )?,
    }
    Ok(Exit::Fine)
}

pub(super) fn check(arguments: &ProjectArguments, as_json: bool, out: &mut impl Write) -> Result<Exit, Stop> {
    let summary = run(arguments, Project::check)?;
    if summary.differences.is_empty() {
        print(&summary, as_json, &format!("No drift in {}.", counts(&summary)), out)?;
        return Ok(Exit::Fine);
    }
    let conclusion = format!(
        "Drift: {} difference(s). If they are meant, run `phasebook build`.",
        summary.differences.len()
    );
    // Drift keeps its exit code even if nobody reads the list to its end.
    let _ = print(&summary, as_json, &conclusion, out);
    Ok(Exit::Drift)
}
