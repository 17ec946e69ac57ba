//! A named range of bytes.

use std::error::Error as StdError;
use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::region::{Access, Region};
use crate::error::Problem;

/// A file on disk, in a pipe, or inside another file.
#[derive(Clone, Debug)]
pub struct InputFile {
    /// From the top of its folder or disc, with slashes.
    pub name: String,
    /// What messages call it.
    pub label: String,
    pub region: Region,
    /// `None` inside another file, or in a pipe.
    pub path: Option<PathBuf>,
}

impl InputFile {
    pub fn on_disk(name: String, path: PathBuf, size: u64) -> Self {
        Self { name, label: path.display().to_string(), region: Region::path(path.clone(), size), path: Some(path) }
    }

    /// Under its own name. `None` if no regular file is at `path`.
    pub fn at(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(Self::on_disk(super::own_name(path), path.to_owned(), metadata.len()))
    }

    #[cfg(feature = "cli")]
    pub fn in_memory(name: &str, bytes: Vec<u8>) -> Self {
        Self::of_region(name, Region::memory(bytes))
    }

    /// A file that is not on disk.
    pub fn of_region(name: &str, region: Region) -> Self {
        Self { name: name.to_owned(), label: name.to_owned(), region, path: None }
    }

    /// See [`Region::kept_open`].
    pub fn kept_open(self, access: Access) -> Result<Self, Problem> {
        let region = self.region.clone().kept_open(access).map_err(|error| self.problem(error))?;
        Ok(Self { region, ..self })
    }

    /// One of the files that this one holds.
    pub fn inner(&self, name: String, region: Region) -> Self {
        Self { label: self.inner_label(&name), name, region, path: None }
    }

    pub fn inner_label(&self, name: &str) -> String {
        if name.is_empty() {
            return self.label.clone();
        }
        let separator = std::path::MAIN_SEPARATOR_STR;
        [&self.label, separator, &name.replace('/', separator)].concat()
    }

    pub fn problem(&self, cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Problem {
        Problem::new(&self.label, cause)
    }
}

/// A file name as text. Bytes that are not UTF-8 become `%XX`, so that such names stay apart.
pub fn text_of(name: &OsStr) -> String {
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(text, "%{byte:02X}");
        }
    }
    text
}
