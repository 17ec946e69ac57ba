//! What one thread has at hand to make files of entries.

use std::borrow::Cow;
use std::fmt::Display;

use super::GalleryItem;
use crate::format::bitmap::pixels::{Picture, Size};
use crate::format::code_page::CodePage;
use crate::game::{Content, Entry, Game, Reader};
use crate::png_file;
use crate::png_file::payload::PngFile;
use crate::png_file::stamp::{Fingerprint, Stamp};
use crate::problem::{Observer, Problem};
use crate::write::{Existing, Outcome, Writer};

/// No larger file is read in order to convert it. The largest picture, at 8 bytes a pixel, is this size.
pub const MAX_INPUT_SIZE: u64 = 256 << 20;
pub const TOO_LARGE: &str = "it is past the limit of 256 MiB";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Scope {
    /// Pictures and texts, each entry for itself.
    #[default]
    Basic,
    All,
}

/// What the user asked of the kinds.
#[derive(Clone, Copy, Default)]
pub struct Conversion {
    pub scope: Scope,
    pub code_page: Option<CodePage>,
    pub gallery: bool,
}

/// The files that an export makes.
#[derive(Clone, Copy)]
pub struct Formats {
    pub png: bool,
    pub glb: bool,
    pub json: bool,
}

/// An entry, and where it goes if it is not converted.
pub struct PlacedEntry<'g> {
    pub entry: &'g Entry,
    pub path: String,
}

impl PlacedEntry<'_> {
    /// Writes the entry's `content` to its own place.
    pub fn write(
        &self,
        content: &Content<'_>,
        writer: &mut Writer<'_>,
        observer: &dyn Observer,
    ) -> Result<(), Problem> {
        let is_own_destination = self.entry.path().is_some() && self.entry.is_at(&writer.folder.location(&self.path));
        let outcome = match writer.existing {
            _ if !is_own_destination => writer.put(&self.path, content)?,
            Existing::Overwrite => writer.put_as(&self.path, content, Existing::OverwriteInPlace)?,
            existing => writer.put_as(&self.path, content, existing)?,
        };
        match outcome {
            Outcome::Written(decoded) => {
                if let Some(warning) = decoded.warning() {
                    observer.warn(self.entry.problem(warning));
                }
            }
            Outcome::Kept if writer.existing == Existing::Report => {
                let problem = self.entry.problem("kept as it is, since it is its own destination");
                observer.warn(problem.hint("--overwrite decodes it in place"));
            }
            _ => {}
        }
        Ok(())
    }
}

/// Why an entry was not converted.
pub enum ConvertError {
    /// Its bytes cannot be had, or its files cannot be written.
    Io(Problem),
    /// Its bytes are there, but are not what its name promises.
    Malformed(String),
}

impl ConvertError {
    pub fn into_cause(self) -> String {
        match self {
            Self::Io(problem) => format!("it cannot be read: {}", problem.cause()),
            Self::Malformed(cause) => format!("it cannot be converted: {cause}"),
        }
    }

    pub fn malformed(cause: impl Display) -> Self {
        Self::Malformed(cause.to_string())
    }
}

impl From<Problem> for ConvertError {
    fn from(problem: Problem) -> Self {
        Self::Io(problem)
    }
}

/// The decoded content of an entry that is to be converted.
pub fn content_of<'a>(reader: &'a mut Reader, entry: &'a Entry) -> Result<Cow<'a, [u8]>, ConvertError> {
    reader.open(entry)?.to_bytes(MAX_INPUT_SIZE)?.ok_or_else(|| ConvertError::malformed(TOO_LARGE))
}

/// The decoded content of an entry that is only consulted. A damaged or huge one counts as none.
pub fn read_small(entry: &Entry) -> Option<Vec<u8>> {
    content_of(&mut Reader::default(), entry).ok().map(Cow::into_owned)
}

pub struct ExtractContext<'a> {
    pub game: &'a Game,
    pub conversion: Conversion,
    pub observer: &'a dyn Observer,
    pub reader: Reader,
    pub writer: Writer<'a>,
    pub gallery_items: Vec<GalleryItem>,
}

impl ExtractContext<'_> {
    pub fn put(&mut self, path: &str, bytes: &[u8]) -> Result<(), Problem> {
        self.writer.put(path, &Content::Bytes(bytes))?;
        Ok(())
    }

    pub fn put_picture(&mut self, path: &str, picture: &Picture) -> Result<(), Problem> {
        self.put_stamped(path, picture, None)
    }

    pub fn put_stamped(&mut self, path: &str, picture: &Picture, stamp: Option<Stamp>) -> Result<(), Problem> {
        self.writer.put(path, &PngFile { path, picture, stamp })?;
        Ok(())
    }

    /// The size and depth of the picture at `path`, if it is known to be there and untouched.
    pub fn find_stamped(&self, path: &str, fingerprint: Option<Fingerprint>) -> Option<(Size, u8)> {
        let fingerprint = fingerprint?;
        let file = self.writer.folder.read_earlier(path, MAX_INPUT_SIZE)?;
        let depth = fingerprint.depth_if_stamped_on(&file)?;
        Some((png_file::size_of(&file)?, depth))
    }

    /// Writes the entry unconverted.
    pub fn copy(&mut self, placed: &PlacedEntry<'_>) -> Result<(), Problem> {
        placed.write(&self.reader.open(placed.entry)?, &mut self.writer, self.observer)
    }

    /// What cannot be converted is written as it is, with a warning.
    pub fn fall_back(&mut self, placed: &PlacedEntry<'_>, failure: ConvertError) -> Result<(), Problem> {
        match failure {
            ConvertError::Io(problem) => Err(problem),
            ConvertError::Malformed(cause) => {
                let cause = format!("written as it is, since it cannot be converted: {cause}");
                self.observer.warn(placed.entry.problem(cause));
                self.copy(placed)
            }
        }
    }

    /// One file's fault must not cost an asset its other files.
    pub fn report_if_err<T>(&self, result: Result<T, Problem>) {
        if let Err(problem) = result {
            self.observer.error(problem);
        }
    }

    pub fn exhibit(&mut self, describe: impl FnOnce() -> GalleryItem) {
        if self.conversion.gallery {
            self.gallery_items.push(describe());
        }
    }
}
