//! A patch that is ready to be written.

use super::zip_writer::ModZip;
use crate::app::pack::NewArchive;
use crate::error::{CopyError, Problem};
use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

/// A patch that may be written, and the mods in it.
pub struct Built {
    pub archive: NewArchive,
    pub mods: Vec<BuiltMod>,
}

impl Built {
    /// Reads all that writing would, so that a dry run meets the same errors.
    pub fn read_all(&self) -> Result<(), Problem> {
        let written = self.archive.write(&mut io::sink()).and_then(|()| {
            self.mods.iter().filter(|one| one.kept_sha256.is_none()).try_for_each(|one| one.zip.write(&mut io::sink()))
        });
        written.map_err(|error| match error {
            CopyError::Read(problem) => problem,
            CopyError::Write(error) => Problem::new(std::env::temp_dir().display(), error),
        })
    }
}

/// One mod of a [`Built`] patch.
pub struct BuiltMod {
    pub name: String,
    /// The entries that it changes.
    pub entries: Vec<String>,
    pub zip: ModZip,
    /// Of its zip file, if the store has one already. That file is never written anew.
    pub kept_sha256: Option<String>,
    /// See [`InputReport::changes`](crate::app::pack::InputReport::changes).
    pub changes: BTreeSet<u64>,
    /// Its files on disk.
    pub paths: Vec<PathBuf>,
}
