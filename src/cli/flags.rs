//! The flags that several commands share, and their values.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::commands::quoted;
use crate::results::style::{WIDTHS, length};
use crate::{Error, Picture, Result};

/// The parts of `NAME=VALUE`.
pub(super) fn assignment<'a>(flag: &str, text: &'a str) -> Result<(&'a str, &'a str)> {
    let parts = text.split_once('=').map(|(name, value)| (name.trim(), value));
    parts.ok_or_else(|| Error::input(format!("{flag} {text}: expected NAME=VALUE")))
}

/// The parts of `NAME=LOW:HIGH`.
pub(super) fn range<'a>(flag: &str, text: &'a str) -> Result<[&'a str; 3]> {
    let parts = text
        .split_once('=')
        .and_then(|(name, ends)| ends.split_once(':').map(|(low, high)| [name.trim(), low, high]));
    parts.ok_or_else(|| Error::input(format!("{flag} {text}: expected NAME=LOW:HIGH")))
}

/// The keys of a study's figure, as flags.
#[derive(Args)]
#[command(next_help_heading = "Drawing")]
pub(super) struct DrawingArguments {
    /// The file to draw into: .svg, .pdf or .png, or .csv for its data
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// What to draw: a variable or an expression; for a diagram also `period`, and for a portrait two of them
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub show: Vec<String>,
    /// Make the axis of this name logarithmic; may be repeated [default: the vertical one]
    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = "")]
    log: Vec<String>,
    /// A title above the figure
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    #[command(flatten)]
    look: LookArguments,
}

#[derive(Args)]
pub(super) struct LookArguments {
    /// Such as 12cm, 80mm, 4in or 300pt; the text keeps its size [default: 12cm, or 16cm with panels]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    width: Option<f64>,
    /// Any key of a study's figure, in TOML, such as 'grid = true' or 'guides.y = [1]'; may be repeated
    #[arg(long = "with", value_name = "KEY=VALUE")]
    keys: Vec<String>,
}

impl LookArguments {
    /// As TOML. A word or a length needs no quotes, which a shell would take away.
    pub fn options(&self) -> Result<String> {
        let mut options = String::new();
        for text in &self.keys {
            let (key, value) = assignment("--with", text)?;
            let is_toml = value.trim_start().starts_with(['[', '{', '"', '\''])
                || format!("key = {value}").parse::<toml::Table>().is_ok();
            options += &format!(
                "{key} = {}\n",
                if is_toml { value.trim().to_owned() } else { quoted(value.trim()) }
            );
        }
        match self.width {
            Some(width) if !WIDTHS.contains(&width) => {
                Err(Error::input("the width must lie between 5 cm and 50 cm"))
            }
            width => Ok(options + &width.map(|width| format!("width = {width:?}\n")).unwrap_or_default()),
        }
    }
}

/// Splits at the commas that are not within brackets.
fn expressions(text: &str) -> impl Iterator<Item = String> {
    let mut depth = 0;
    let separates = move |c| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        c == ',' && depth == 0
    };
    text.split(separates).map(|part| quoted(part.trim()))
}

impl DrawingArguments {
    /// As TOML, in which `--show` becomes the key `shown`.
    pub fn options(&self, shown: &str) -> Result<String> {
        let mut options = self.look.options()?;
        match &self.show.iter().flat_map(|text| expressions(text)).collect::<Vec<_>>()[..] {
            [] => {}
            [one] => options += &format!("{shown} = {one}\n"),
            several => options += &format!("{shown} = [{}]\n", several.join(", ")),
        }
        let names: Vec<_> =
            self.log.iter().filter(|name| !name.is_empty()).flat_map(|text| expressions(text)).collect();
        options.extend((!names.is_empty()).then(|| format!("log = [{}]\n", names.join(", "))));
        options.extend(self.log.iter().any(String::is_empty).then_some("axes.y.log = true\n"));
        options.extend(self.title.iter().map(|title| format!("title = {}\n", quoted(title))));
        Ok(options)
    }

    /// For a command that has nothing to print but JSON.
    pub fn destination(&self, as_json: bool) -> Result<Option<&Path>> {
        match &self.output {
            None if !as_json => {
                Err(Error::input("name the file to draw into, as in `-o portrait.svg`, or pass --json"))
            }
            path => Ok(path.as_deref()),
        }
    }

    /// For a command that draws only on request. A lone `--show` gets a warning, since released scripts may pass one.
    pub fn require_output_for_options(&self) -> Result<()> {
        match self.output.is_none()
            && !(self.look.options()?.is_empty() && self.log.is_empty() && self.title.is_none())
        {
            true => Err(Error::input(
                "these flags are for a figure, so name the file to draw into, as in `-o figure.pdf`",
            )),
            false => {
                (self.output.is_none() && !self.show.is_empty())
                    .then(|| super::warn("--show has no effect without -o"));
                Ok(())
            }
        }
    }
}

/// Refuses a file that cannot be drawn before anything is computed, and otherwise gives what draws it.
#[cfg(feature = "report")]
pub(super) fn output(path: &Path) -> Result<impl Fn(&Picture) -> Result<()>> {
    crate::pipeline::format_of(path).map(|_| move |picture: &Picture| picture.save(path))
}

#[cfg(not(feature = "report"))]
pub(super) fn output(_: &Path) -> Result<fn(&Picture) -> Result<()>> {
    Err(super::without_report("draw"))
}
