//! A patch that is ready to be written.

use super::zip_writer::write_zip;
use crate::app::asset::level::first_level::FirstLevel;
use crate::app::pack::{InputReport, NewArchive};
use crate::error::{CopyError, Problem};
use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

/// A patch that may be written, and the mods in it.
pub struct Built {
    pub archive: NewArchive,
    pub mods: Vec<BuiltMod>,
    /// The entries that go back to the official ones.
    pub undone: BTreeSet<String>,
    pub first_level: Option<FirstLevel>,
}

impl Built {
    /// Reads all that writing would, so that a dry run meets the same errors.
    pub fn read_all(&self) -> Result<(), Problem> {
        let written = self.archive.write(&mut io::sink()).and_then(|()| {
            self.mods
                .iter()
                .filter(|one| one.kept_sha256.is_none())
                .try_for_each(|one| write_zip(&one.report.shared, &mut io::sink()))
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
    pub report: InputReport,
    /// Of its zip file, if the store has one already. That file is never written anew.
    pub kept_sha256: Option<String>,
    /// Its files on disk.
    pub paths: Vec<PathBuf>,
}
