//! What the kinds have at hand to make entries of files, and what they give back.

use std::collections::BTreeMap;

use encoding_rs::Encoding;

use super::originals::{Originals, Target};
use super::{MAX_INPUT_SIZE, TOO_LARGE};
use crate::codec::packed::Level;
use crate::codec::text;
use crate::format::code_page::CodePage;
use crate::game::{Content, Entry};
use crate::name;
use crate::payload::Payload;
use crate::problem::{CopyError, Observer, Problem};

/// What a file stands for, by the path that the entry has when it is not converted.
pub enum Claim {
    /// The file is the entry, so no other file can be.
    Whole(String),
    /// The file changes this entry, or others with it, and the entry may lie beside it as well.
    Part(String),
}

impl Claim {
    pub fn path(&self) -> &str {
        let (Self::Whole(path) | Self::Part(path)) = self;
        path
    }
}

/// A file of the folder.
pub struct Source<'g> {
    /// Read as it is.
    pub file: Entry,
    /// From the top of the game's names.
    pub path: String,
    pub target: Target<'g>,
    /// Its index in [`KINDS`](super::KINDS). `None` for a file that is an entry as it stands.
    pub kind: Option<usize>,
}

/// By the folded path of the entry that each is, or by its own if it is only a part.
pub type Sources<'g> = BTreeMap<String, Source<'g>>;

impl<'g> Source<'g> {
    pub fn read(&self) -> Result<Vec<u8>, Problem> {
        if self.file.stored_size() > MAX_INPUT_SIZE {
            return Err(self.file.problem(TOO_LARGE));
        }
        self.file.read_stored()
    }

    /// A file that is not Unicode is read as `legacy`, with a note.
    pub fn read_text(&self, legacy: &'static Encoding, observer: &dyn Observer) -> Result<String, Problem> {
        let (text, used) = text::decode_or(&self.read()?, legacy).map_err(|error| self.file.problem(error))?;
        if let Some(encoding) = used {
            observer.note(self.file.note(format_args!("it is not UTF-8, so it is read as {encoding}")));
        }
        Ok(text)
    }

    /// The same file, to be compared with another entry.
    pub fn standing_for<'other>(&self, target: Target<'other>) -> Source<'other> {
        Source { target, file: self.file.clone(), path: self.path.clone(), kind: self.kind }
    }

    pub fn shared(&self) -> (String, Shared) {
        (self.path.clone(), Shared::File(self.file.clone()))
    }

    pub fn edit(&self, change: Change) -> Edit<'g> {
        Edit { target: self.target.clone(), change }
    }

    /// Makes the file itself the entry, unless the archive stores those very bytes.
    pub fn as_it_is(&self) -> Result<Vec<Edit<'g>>, Problem> {
        Ok(if self.is_stored_alike()? { Vec::new() } else { vec![self.edit(Change::Copy(self.file.clone()))] })
    }

    pub fn is_stored_alike(&self) -> Result<bool, Problem> {
        let Some(old) = self.target.old else { return Ok(false) };
        if old.stored_size() != self.file.stored_size() || old.region.is_cut() {
            return Ok(false);
        }
        let mut reader = self.file.region.open().map_err(|error| self.file.problem(error))?;
        Content::stored(old)?.equals(&mut reader).map_err(|error| match error {
            CopyError::Read(problem) => problem,
            CopyError::Write(error) => self.file.problem(error),
        })
    }
}

/// A file of a shared mod.
pub enum Shared {
    File(Entry),
    Bytes(Vec<u8>),
}

pub struct Edit<'g> {
    pub target: Target<'g>,
    pub change: Change,
}

pub enum Change {
    /// The entry is this file, as it is stored.
    Copy(Entry),
    /// The entry is stored as these bytes.
    Bytes(Vec<u8>),
    /// Applied after any of the above, so that several files can change one entry.
    Patch(Patch),
    /// The entry belongs with one that changed, and must stay as it is whatever an earlier mod did.
    Keep,
}

/// Gives another entry by its name, with all its edits made.
pub type Finished<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;
type Apply = Box<dyn Fn(&mut Vec<u8>, Finished<'_>) -> Result<(), String> + Send + Sync>;

/// A change to some bytes of an entry that is not packed.
pub struct Patch {
    /// Names what it changes. Two patches that share a name contend.
    pub parts: Vec<String>,
    pub apply: Apply,
}

impl Patch {
    pub fn new(
        parts: Vec<String>,
        apply: impl Fn(&mut Vec<u8>, Finished<'_>) -> Result<(), String> + Send + Sync + 'static,
    ) -> Self {
        Self { parts, apply: Box::new(apply) }
    }
}

pub struct PackContext<'a, 'g> {
    pub originals: &'a Originals<'g>,
    pub sources: &'a Sources<'g>,
    pub level: Level,
    pub code_page: Option<CodePage>,
    pub observer: &'a dyn Observer,
}

impl<'g> PackContext<'_, 'g> {
    /// The file of the folder that is the entry at `path`, or the part at that path.
    pub fn source(&self, path: &str) -> Option<&Source<'g>> {
        self.sources.get(&name::fold(path))
    }
}
