//! Replacing files so that none is ever half written.
//!
//! New contents are written in full to a staging folder, and only then renamed into place. A build that
//! is killed leaves at most that folder behind, and the next one clears it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::source::{Error, Result, require_within};

const STAGING: &str = ".phasebook-staging";

/// Paths are relative to the project.
pub(super) struct Changes {
    /// Renamed into place in this order.
    pub write: Vec<(String, Vec<u8>)>,
    pub remove: Vec<String>,
}

fn failed(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::computation(format!("cannot write {}: {error}", path.display()))
}

fn write_synced(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = File::create(path)?;
    file.write_all(content)?;
    file.sync_data()
}

/// Writes one file, whole or not at all.
pub(super) fn write_whole(path: &Path, content: &[u8]) -> Result<()> {
    let staged = path.with_file_name(format!("{STAGING}-{}", std::process::id()));
    let written = write_synced(&staged, content).and_then(|()| fs::rename(&staged, path));
    written.inspect_err(|_| drop(fs::remove_file(&staged))).map_err(failed(path))
}

impl Changes {
    /// Returns the paths that changed. A file that has its content already is left alone.
    pub fn commit(mut self, folder: &Path) -> Result<Vec<String>> {
        // Two builds of one project take turns, where the system can lock a folder.
        let _turn = File::open(folder).and_then(|handle| handle.lock().map(|()| handle));
        self.write
            .iter()
            .map(|(path, _)| path)
            .chain(&self.remove)
            .try_for_each(|path| require_within(folder, &folder.join(path)))?;
        self.write.retain(|(path, content)| fs::read(folder.join(path)).ok().as_ref() != Some(content));
        let staging = folder.join(STAGING);
        let _ = fs::remove_dir_all(&staging);
        let outcome = self.stage(folder, &staging).and_then(|()| self.move_into_place(folder, &staging));
        let _ = fs::remove_dir_all(&staging);
        outcome.map(|()| self.write.into_iter().map(|(path, _)| path).chain(self.remove).collect())
    }

    /// Does all that is likely to fail.
    fn stage(&self, folder: &Path, staging: &Path) -> Result<()> {
        fs::create_dir(staging).map_err(failed(staging))?;
        for (index, (path, content)) in self.write.iter().enumerate() {
            let target = folder.join(path);
            target.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed(&target))?;
            if target.is_dir() {
                return Err(failed(&target)(io::ErrorKind::IsADirectory.into()));
            }
            write_synced(&staging.join(index.to_string()), content).map_err(failed(&target))?;
        }
        Ok(())
    }

    fn move_into_place(&self, folder: &Path, staging: &Path) -> Result<()> {
        // Removing comes first: where case is ignored, a renamed figure has its old path.
        for path in self.remove.iter().map(|path| folder.join(path)).filter(|path| path.exists()) {
            fs::remove_file(&path).map_err(failed(&path))?;
        }
        for (index, (path, _)) in self.write.iter().enumerate() {
            fs::rename(staging.join(index.to_string()), folder.join(path))
                .map_err(failed(&folder.join(path)))?;
        }
        // A folder that still holds anything stays.
        self.remove
            .iter()
            .filter_map(|path| Path::new(path).parent())
            .for_each(|parent| drop(fs::remove_dir(folder.join(parent))));
        Ok(())
    }
}
