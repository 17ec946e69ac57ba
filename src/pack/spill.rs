//! Holds encoded entries on disk until their order and the index are known.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::problem::Problem;

/// The file has no name, so nothing is left behind however the run ends.
pub struct Spill {
    file: Mutex<File>,
    folder: String,
}

impl Spill {
    pub fn new(folder: &Path) -> Result<Self, Problem> {
        let file = folder.metadata().and_then(|_| tempfile::tempfile_in(folder));
        let file = file.map_err(|error| Problem::new(folder.display(), error))?;
        Ok(Self { file: Mutex::new(file), folder: folder.display().to_string() })
    }

    pub fn put(&self, bytes: &[u8]) -> Result<Range<u64>, Problem> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let start = file.seek(SeekFrom::End(0)).and_then(|start| file.write_all(bytes).map(|()| start));
        start.map(|start| start..start + bytes.len() as u64).map_err(|error| Problem::new(&self.folder, error))
    }

    pub fn copy(&self, range: &Range<u64>, out: &mut dyn Write) -> io::Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(range.start))?;
        io::copy(&mut (&mut *file).take(range.end - range.start), out).map(drop)
    }
}
