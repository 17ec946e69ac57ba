//! Bytes that wait on disk, to keep them out of memory.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::region::Region;
use crate::platform;

/// The file has no name, so nothing is left behind however the run ends.
#[derive(Debug)]
pub struct Scratch {
    file: Arc<File>,
    whole: Region,
    end: Mutex<u64>,
}

impl Scratch {
    pub fn new_in(folder: &Path) -> io::Result<Self> {
        // The crate's own error for a missing folder would name a file that never was.
        folder.metadata()?;
        let file = Arc::new(tempfile::tempfile_in(folder)?);
        Ok(Self { whole: Region::open_file(file.clone(), u64::MAX), file, end: Mutex::new(0) })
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
        let count = platform::write_at(self.file, bytes, self.offset)?;
        self.offset += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
