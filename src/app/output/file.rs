//! One file that the user named, or that lrx keeps for itself.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::commit::{PendingFile, Replacing, Syncing};
use super::temporary;
use crate::error::CopyError;
use crate::media::os::folder_of;

const BUFFER_SIZE: usize = 64 << 10;

/// Where a path that the user typed leads.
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

    /// Writes the whole file, without giving it its name. Inputs can then be closed before it takes its
    /// place, which Windows asks for if it replaces one of them.
    pub fn stage<T>(
        &self,
        replacing: Replacing,
        produce: impl FnOnce(&mut dyn Write) -> Result<T, CopyError>,
    ) -> Result<(PendingFile, T), CopyError> {
        temporary::sweep(folder_of(&self.real));
        let mut pending = PendingFile::new(&self.real, replacing).map_err(CopyError::Write)?;
        let mut out = BufWriter::with_capacity(BUFFER_SIZE, pending.file());
        let result = produce(&mut out)?;
        out.flush().map_err(CopyError::Write)?;
        drop(out);
        Ok((pending, result))
    }
}

/// Replaces a file that lrx keeps for itself. A link at `path` is replaced, not followed.
pub fn replace_own_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut pending = PendingFile::new(path, Replacing::Allowed)?;
    pending.file().write_all(bytes)?;
    pending.commit(Syncing::WhenReplacing)
}
