//! Bytes that wait on disk, to keep them out of memory.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::os;
use super::region::Region;
use crate::error::{Problem, ProblemKind};

/// The folder cannot take more, which is no fault of the input.
#[derive(Debug, thiserror::Error)]
#[error("a temporary file cannot be written there: {0}")]
pub struct ScratchError(io::Error);

impl ScratchError {
    pub fn is_cause_of(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|cause| cause.is::<Self>())
    }
}

fn problem_in(folder: &Path, error: io::Error) -> Problem {
    let kind = ProblemKind::Io(error.kind());
    let problem = Problem::new(folder.display(), error).with_kind(kind);
    if folder != std::env::temp_dir() {
        return problem;
    }
    problem.with_hint(format!(
        "make room, or name another temporary folder in {}",
        if cfg!(windows) { "TMP" } else { "TMPDIR" }
    ))
}

/// The file has no name, so nothing is left behind however the run ends.
#[derive(Debug)]
pub struct Scratch {
    file: Arc<File>,
    folder: PathBuf,
    whole: Region,
    end: Mutex<u64>,
}

impl Scratch {
    pub fn new_in(folder: &Path) -> Result<Self, Problem> {
        // The crate's own error for a missing folder would name a file that never was.
        let file =
            folder.metadata().and_then(|_| tempfile::tempfile_in(folder)).map_err(|error| problem_in(folder, error))?;
        let file = Arc::new(file);
        Ok(Self {
            whole: Region::open_file(file.clone(), u64::MAX),
            file,
            folder: folder.to_owned(),
            end: Mutex::new(0),
        })
    }

    /// For an error of [`put`](Self::put).
    pub fn problem(&self, error: io::Error) -> Problem {
        problem_in(&self.folder, error)
    }

    /// Stores what `produce` writes.
    pub fn put(&self, produce: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Region> {
        let mut end = self.end.lock().unwrap_or_else(PoisonError::into_inner);
        let start = *end;
        let mut appender = Appender { file: &self.file, offset: start };
        produce(&mut appender)?;
        *end = appender.offset;
        Ok(self.whole.part(start, *end - start))
    }
}

struct Appender<'a> {
    file: &'a File,
    offset: u64,
}

impl Write for Appender<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = os::write_at(self.file, bytes, self.offset)
            .map_err(|error| io::Error::new(error.kind(), ScratchError(error)))?;
        self.offset += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
