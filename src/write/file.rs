//! One file that the user named.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::temporary::{self, TemporaryFile};
use crate::platform::{self, folder_of};
use crate::problem::CopyError;

const BUFFER_SIZE: usize = 64 << 10;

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
        temporary::sweep(folder);
        let mut temporary = TemporaryFile::new_in(folder).map_err(CopyError::Write)?;
        let mut out = BufWriter::with_capacity(BUFFER_SIZE, temporary.file());
        let result = produce(&mut out)?;
        out.flush().map_err(CopyError::Write)?;
        drop(out);
        Ok((Staged { temporary, path: self.real.clone() }, result))
    }
}

/// A whole file that has not got its name yet.
pub struct Staged {
    temporary: TemporaryFile,
    path: PathBuf,
}

impl Staged {
    /// Gives it another name in the same folder.
    pub fn for_path(self, path: &Path) -> Self {
        Self { path: path.to_owned(), ..self }
    }

    pub fn synced(mut self) -> io::Result<Self> {
        self.temporary.file().sync_all()?;
        Ok(self)
    }

    /// As far as the file system allows.
    pub fn take_date_and_permissions(&mut self, model: &Path) {
        let Ok(model) = fs::metadata(model) else { return };
        let _ = model.modified().and_then(|date| self.temporary.file().set_modified(date));
        platform::set_permissions(self.temporary.file(), &model);
    }

    pub fn commit(mut self, replacing: Replacing) -> io::Result<()> {
        if replacing == Replacing::Refused {
            return self.temporary.create(&self.path);
        }
        if let Ok(old) = fs::metadata(&self.path) {
            // After a power cut there must be either the old file or the new one.
            self.temporary.file().sync_all()?;
            platform::set_permissions(self.temporary.file(), &old);
        }
        platform::replacing(&self.path, || self.temporary.replace(&self.path))
    }
}

pub fn rename_over(from: &Path, to: &Path) -> io::Result<()> {
    platform::replacing(to, || fs::rename(from, to))
}

/// Replaces a file that lrx keeps for itself. A link at `path` is replaced, not followed.
pub fn replace_own_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut temporary = TemporaryFile::new_in(folder_of(path))?;
    temporary.file().write_all(bytes)?;
    temporary.replace(path)
}
