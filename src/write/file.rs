//! One file that the user named.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::draft::{self, Draft};
use crate::platform;
use crate::problem::CopyError;

const BUFFER_SIZE: usize = 64 << 10;

/// The folder that `file` is in, even for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    match file.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Replacing {
    Allowed,
    Refused,
}

pub struct Destination {
    pub real: PathBuf,
}

impl Destination {
    /// A link that the user typed is followed, even to a file that is not there yet.
    pub fn new(path: &Path) -> Self {
        let real = match (path.canonicalize(), fs::read_link(path)) {
            (Ok(real), _) => real,
            (_, Ok(target)) => folder_of(path).join(target),
            _ => path.to_owned(),
        };
        Self { real }
    }

    /// Writes the whole file under another name. Inputs can then be closed before it takes its
    /// place, which Windows asks for if it replaces one of them.
    pub fn stage<T>(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> Result<T, CopyError>,
    ) -> Result<(Staged, T), CopyError> {
        let folder = folder_of(&self.real);
        draft::sweep(folder);
        let mut draft = Draft::new_in(folder).map_err(CopyError::Write)?;
        let mut out = BufWriter::with_capacity(BUFFER_SIZE, draft.file());
        let result = produce(&mut out)?;
        out.flush().map_err(CopyError::Write)?;
        drop(out);
        Ok((Staged { draft, path: self.real.clone() }, result))
    }
}

/// A whole file that has not got its name yet.
pub struct Staged {
    draft: Draft,
    path: PathBuf,
}

impl Staged {
    pub fn commit(mut self, replacing: Replacing) -> io::Result<()> {
        if replacing == Replacing::Refused {
            return self.draft.create(&self.path);
        }
        if let Ok(old) = fs::metadata(&self.path) {
            // After a power cut there must be either the old file or the new one.
            self.draft.file().sync_all()?;
            let _ = self.draft.file().set_permissions(old.permissions());
        }
        self.draft.replace(&self.path).map_err(|error| platform::explain_denial(error, &self.path))
    }
}
