//! A file that is being packed, its type, and what its reader has at hand. Each of the three holds or is given the other
//! two.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::{
    Baseline, Change, Describe, Edit, GameEntries, History, InputState, Naming, PackSettings, Purpose, Reading, Shape,
    Target,
};
use crate::app::asset::png_file;
use crate::app::limits::{self, Limit};
use crate::app::output::file_data::{CompareError, FileData};
use crate::app::text;
use crate::error::Problem;
use crate::format::CodePage;
use crate::format::bitmap::pixels::Picture;
use crate::game::Entry;
use crate::game::entry::Content;
use crate::media::InputFile;
use crate::media::scratch::Scratch;
use crate::observer::{Note, Observer};
use crate::support::budget::LimitExceeded;
use crate::support::name;

/// One type of file through which entries can be changed.
pub struct FileType {
    pub naming: Naming,
    pub shape: Shape,
    pub baseline: Describe,
    pub read: for<'g> fn(&Source<'g>, &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem>,
}

/// The files of one folder or mod.
pub struct Input<'g> {
    /// What messages call it.
    pub label: String,
    pub sources: Sources<'g>,
    pub state: InputState,
    /// The file on disk that holds it, if one does.
    pub container: Option<PathBuf>,
}

/// The game, the other files of the folder, and the user's settings.
#[derive(Clone, Copy)]
pub struct PackContext<'a, 'g> {
    pub input: &'a Input<'g>,
    pub originals: &'a GameEntries<'g>,
    pub history: &'a History<'g>,
    pub settings: &'a PackSettings,
    pub scratch: &'a Scratch,
    pub observer: &'a dyn Observer,
}

impl<'g> PackContext<'_, 'g> {
    /// The file of the folder that is the entry at `path`, or the side file at that path.
    pub fn source(&self, path: &str) -> Option<&Source<'g>> {
        self.input.sources.get(&name::fold(path))
    }

    pub fn is_mod(&self) -> bool {
        self.settings.purpose != Purpose::Archive
    }

    /// The user's choice, which is not meant for the mods in the store.
    pub fn code_page(&self) -> Option<CodePage> {
        self.settings.code_page.filter(|_| self.input.state == InputState::Named)
    }

    pub fn warn(&self, problem: Problem) {
        if self.input.state != InputState::Installed {
            self.observer.warn(problem);
        }
    }

    pub fn note(&self, note: Note) {
        if self.input.state != InputState::Installed {
            self.observer.note(note);
        }
    }

    /// An error, but only a warning for a mod in the store. An earlier release may have let that mod in, and it must
    /// not block all others.
    pub fn refuse(&self, problem: Problem) -> Result<(), Problem> {
        if self.input.state == InputState::Named {
            return Err(problem);
        }
        self.observer.warn(problem);
        Ok(())
    }

    /// As [`refuse`](Self::refuse) for a mod. `pack` does as it is told, and only warns.
    pub fn refuse_in_mod(&self, problem: Problem) -> Result<(), Problem> {
        if self.is_mod() {
            return self.refuse(problem);
        }
        self.warn(problem);
        Ok(())
    }

    /// Whether `source` is an entry of a BOX archive that is being shared.
    pub fn wants_editable_form_of(&self, source: &Source<'_>) -> bool {
        self.settings.purpose == Purpose::Share && source.file.is_in_archive()
    }

    /// Moves bytes out of memory.
    pub fn put_aside(&self, bytes: &[u8]) -> Result<Entry, Problem> {
        let PackSettings { scratch_folder, budget, .. } = self.settings;
        let label = scratch_folder.display().to_string();
        let region = self.scratch.put(|out| budget.limited(out).write_all(bytes)).map_err(|error| {
            if LimitExceeded::is_cause_of(&error) {
                Problem::new(&label, error).with_hint(budget.hint)
            } else {
                self.scratch.problem(error)
            }
        })?;
        Ok(Entry::of_file(InputFile { name: String::new(), label, region, path: None }))
    }
}

/// A file, and the entry that it stands for.
pub struct Source<'g> {
    /// Read as it is.
    pub file: Entry,
    /// From the top of the game's names.
    pub path: String,
    pub target: Target<'g>,
    pub file_type: &'static FileType,
    /// What the mod's record says of the file. Only `asset::base` reads it.
    pub recorded: Option<Box<Baseline>>,
}

/// By the folded path of the entry that each is, or by its own if it is a side file.
pub type Sources<'g> = BTreeMap<String, Source<'g>>;

impl<'g> Source<'g> {
    pub fn read(&self) -> Result<Vec<u8>, Problem> {
        self.read_within(limits::CONVERTED_FILE)
    }

    pub fn read_within(&self, limit: Limit) -> Result<Vec<u8>, Problem> {
        if limit.is_exceeded_by(self.file.stored_size()) {
            return Err(self.file.problem(format!("it is past {limit}")));
        }
        self.file.read_stored()
    }

    /// Reads a PNG file.
    pub fn decode_png(&self, bytes: &[u8]) -> Result<Picture, Problem> {
        if text::is_lfs_pointer(bytes) {
            return Err(self.lfs_problem());
        }
        png_file::read(bytes).map_err(|error| self.file.problem(error))
    }

    fn lfs_problem(&self) -> Problem {
        self.file.problem(text::LFS_POINTER).with_hint(text::LFS_HINT)
    }

    /// Reads a file in which a conflict marker can never be meant.
    pub fn read_document(&self, limit: Limit, context: &PackContext<'_, '_>) -> Result<String, Problem> {
        let text = self.read_text(limit, WINDOWS_1252, context)?;
        text::check_no_conflict(&text).or_else(|marker| context.refuse(self.file.problem(marker)))?;
        Ok(text)
    }

    /// A file that is not Unicode is read as `legacy`, with a note.
    pub fn read_text(
        &self,
        limit: Limit,
        legacy: &'static Encoding,
        context: &PackContext<'_, '_>,
    ) -> Result<String, Problem> {
        let bytes = self.read_within(limit)?;
        if text::is_lfs_pointer(&bytes) {
            context.refuse_in_mod(self.lfs_problem())?;
        }
        let (text, used) = text::decode_or(&bytes, legacy).map_err(|error| self.file.problem(error))?;
        match used {
            Some(encoding) if text::looks_misread(&text) => {
                let sample: String = text
                    .split_whitespace()
                    .find(|word| !word.is_ascii())
                    .unwrap_or_default()
                    .chars()
                    .take(20)
                    .collect();
                let problem = self
                    .file
                    .problem(format!("it is not UTF-8, and read as {encoding} it looks like nonsense: {sample}"));
                context.warn(
                    problem.with_hint("save it as UTF-8; a text table in another alphabet also needs --code-page"),
                );
            }
            Some(encoding) => {
                context.note(self.file.note(format_args!("it is not UTF-8, so it is read as {encoding}")))
            }
            None => {}
        }
        Ok(text)
    }

    pub fn edit(&self, change: Change) -> Edit<'g> {
        Edit { target: self.target.clone(), change }
    }

    /// Whether the game stores the entry as these very bytes.
    pub fn is_stored_alike(&self) -> Result<bool, Problem> {
        let Some(old) = self.target.old else { return Ok(false) };
        if old.stored_size() != self.file.stored_size() || old.region.is_truncated() {
            return Ok(false);
        }
        let mut reader = self.file.region.open().map_err(|error| self.file.problem(error))?;
        Content::stored(old)?.equals(&mut reader).map_err(|error| match error {
            CompareError::Own(problem) => problem,
            CompareError::Other(error) => self.file.problem(error),
        })
    }
}
