//! A project's own fonts and images. None may lie outside its folder.

use std::path::Path;

use super::names_in;
#[cfg(feature = "report")]
use crate::source::{Error, Result, require_within};

const FONTS: [&str; 4] = ["ttf", "otf", "ttc", "otc"];
const IMAGES: [&str; 7] = ["png", "jpg", "jpeg", "gif", "webp", "svg", "pdf"];
#[cfg(feature = "report")]
const MOST_BYTES: u64 = 32 << 20;
#[cfg(feature = "report")]
const MOST_FONTS: usize = 64;

fn has_extension(path: &Path, known: &[&str]) -> bool {
    path.extension().is_some_and(|extension| known.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

pub(super) fn is_image(path: &Path) -> bool {
    has_extension(path, &IMAGES)
}

pub(super) fn is_font(path: &Path) -> bool {
    has_extension(path, &FONTS)
}

/// From the project's folder.
pub(super) fn font_paths(project: &Path) -> Vec<String> {
    names_in(&project.join("fonts"), is_font).iter().map(|name| format!("fonts/{name}")).collect()
}

#[cfg(feature = "report")]
fn read(project: &Path, name: &str) -> Result<Vec<u8>> {
    let (path, unreadable) =
        (project.join(name), |cause: String| Error::input(format!("cannot read {name}: {cause}")));
    require_within(project, &path)?;
    let about = path
        .metadata()
        .map_err(|error| unreadable(format!("{error}; the path starts at the project's folder")))?;
    match about.is_file() && about.len() <= MOST_BYTES {
        true => std::fs::read(&path).map_err(|error| unreadable(error.to_string())),
        false => Err(unreadable(format!("it is not a regular file of up to {} MiB", MOST_BYTES >> 20))),
    }
}

/// An image that the prose includes. What a build writes is none, since the report would then depend on the build before.
#[cfg(feature = "report")]
pub(super) fn image(project: &Path, name: &str) -> Result<Vec<u8>> {
    match is_image(Path::new(name)) && !["figures/", "report/"].iter().any(|output| name.starts_with(output))
    {
        true => read(project, name),
        false => Err(Error::input(format!(
            "a report reads no files but images outside figures/ and report/, so not {name}"
        ))),
    }
}

/// The embedded fonts and those in `fonts/`, with the families that the settings choose.
#[cfg(feature = "report")]
pub(super) fn fonts(project: &Path, settings: &crate::results::Settings) -> Result<crate::typeset::Fonts> {
    let paths = font_paths(project);
    if paths.len() > MOST_FONTS {
        return Err(Error::input(format!("the folder fonts may hold at most {MOST_FONTS} fonts")));
    }
    let files =
        paths.into_iter().map(|name| Ok((name.clone(), read(project, &name)?))).collect::<Result<_>>()?;
    crate::typeset::Fonts::new(files, &settings.fonts)
}
