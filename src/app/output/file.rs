//! One file that the user named, or that lrx keeps for itself.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::commit::{PendingFile, Replacing, Syncing};
use super::temporary;
use crate::error::CopyError;
use crate::media::os::folder_of;

const BUFFER_SIZE: usize = 64 << 10;
/// Links may form a circle. Linux follows as many.
const MAX_LINKS: usize = 40;

/// Where a path that the user typed leads.
pub struct Destination {
    pub real: PathBuf,
}

impl Destination {
    /// A link that the user typed is followed, even to a file that is not there yet.
    pub fn new(path: &Path) -> Self {
        Self { real: path.canonicalize().unwrap_or_else(|_| end_of_links(path)) }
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

/// Where the links from `path` on lead, though nothing is there. In a circle of links it is `path` itself.
fn end_of_links(path: &Path) -> PathBuf {
    let mut end = path.to_owned();
    for _ in 0..=MAX_LINKS {
        let Ok(target) = fs::read_link(&end) else { return end };
        end = folder_of(&end).join(target);
    }
    path.to_owned()
}

/// Replaces a file that lrx keeps for itself. A link at `path` is replaced, not followed.
pub fn replace_own_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut pending = PendingFile::new(path, Replacing::Allowed)?;
    pending.file().write_all(bytes)?;
    pending.commit(Syncing::WhenReplacing)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn links_are_followed_to_a_missing_file() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        for (link, target) in [("first", "second"), ("second", "missing"), ("circle", "circle")] {
            symlink(target, at(link)).unwrap();
        }
        assert_eq!(Destination::new(&at("first")).real, at("missing"));
        assert_eq!(Destination::new(&at("circle")).real, at("circle"));
    }
}
