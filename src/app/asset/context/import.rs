//! A file that is being packed, its importer, and what the importer has at hand. Each of the three holds or is given
//! the other two.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use encoding_rs::Encoding;

use super::{Baseline, Change, Claim, Edit, EntryLookup, GameEntries, Purpose, SharedFile, Target, content_of};
use crate::app::asset::png_file;
use crate::app::limits::{self, Limit};
use crate::app::output::file_data::{CompareError, FileData};
use crate::app::text;
use crate::error::Problem;
use crate::format::CodePage;
use crate::format::bitmap::pixels::Picture;
use crate::game::Entry;
use crate::game::entry::{Content, EntryReader};
use crate::observer::Observer;
use crate::support::name;

/// Turns one type of file into edits. Recognising a file and importing it are one trait, so that no file can be
/// recognised and then dropped.
pub trait Importer: Sync {
    /// Which entry the file at `path` stands for, if it is of this type.
    fn recognise(&self, path: &str, originals: &GameEntries<'_>) -> Option<Claim>;

    /// The reverse: the path of the file of this type for the entry at `entry_path`, if there is such a file and
    /// its path is not simply the entry's.
    fn file_for(&self, entry_path: &str) -> Option<String>;

    /// What the file changes. An untouched file gives no edits.
    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem>;

    /// What an untouched file of this type for `entry` would be compared with.
    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline>;

    /// For a PNG that is named as a part of something: what that is, if neither the game nor the folder has it.
    /// The file is then an ordinary picture.
    fn missing_whole(
        &self,
        _source: &Source<'_>,
        _sources: &Sources<'_>,
        _originals: &GameEntries<'_>,
    ) -> Option<String> {
        None
    }

    /// What a shared mod needs of a file that changes something.
    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        Ok(vec![source.shared(context)])
    }
}

/// The importer of a file that is an entry as it stands.
pub struct RawFile;

impl Importer for RawFile {
    fn recognise(&self, path: &str, _: &GameEntries<'_>) -> Option<Claim> {
        Some(Claim::Whole(path.to_owned()))
    }

    fn file_for(&self, _: &str) -> Option<String> {
        None
    }

    fn import<'g>(&self, source: &Source<'g>, _: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        source.as_it_is()
    }

    fn baseline(&self, entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
        Some(Baseline::of_content(&content_of(&mut EntryReader::default(), entry).ok()?))
    }
}

/// The game, the other files of the folder, and the user's settings.
#[derive(Clone, Copy)]
pub struct PackContext<'a, 'g> {
    pub originals: &'a GameEntries<'g>,
    pub sources: &'a Sources<'g>,
    pub purpose: Purpose,
    pub compression: crate::codec::packed::Compression,
    pub code_page: Option<CodePage>,
    pub observer: &'a dyn Observer,
}

impl<'g> PackContext<'_, 'g> {
    /// The file of the folder that is the entry at `path`, or the part at that path.
    pub fn source(&self, path: &str) -> Option<&Source<'g>> {
        self.sources.get(&name::fold(path))
    }

    /// The file's recorded baseline, or else one of the game as it is now. `None` for a new entry.
    pub fn baseline_of(&self, source: &Source<'_>) -> Option<Baseline> {
        source.baseline.clone().or_else(|| self.current_baseline(source))
    }

    pub fn current_baseline(&self, source: &Source<'_>) -> Option<Baseline> {
        source.importer.baseline(source.target.old?, &|name| self.originals.find(name))
    }

    /// An error for a mod. `pack` does as it is told, and only warns.
    pub fn refuse_in_mod(&self, problem: Problem) -> Result<(), Problem> {
        if self.purpose.is_mod() {
            return Err(problem);
        }
        self.observer.warn(problem);
        Ok(())
    }

    /// Whether `source` is an entry of a BOX archive that is being shared.
    pub fn wants_editable_form_of(&self, source: &Source<'_>) -> bool {
        self.purpose == Purpose::Share && source.file.is_in_archive()
    }
}

/// A file, and the entry that it stands for.
#[derive(Clone)]
pub struct Source<'g> {
    /// Read as it is.
    pub file: Entry,
    /// From the top of the game's names.
    pub path: String,
    pub target: Target<'g>,
    pub importer: &'static dyn Importer,
    /// What the mod's record says of the file. Without one, the file is compared with the game as it is now.
    pub baseline: Option<Baseline>,
    /// Where the files beside it keep a baseline that they have worked out from it, with the checksum that they asked for.
    pub cached_baseline: OnceLock<(Option<u32>, Baseline)>,
}

/// By the folded path of the entry that each is, or by its own if it is only a part.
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
                context.observer.warn(
                    problem.with_hint("save it as UTF-8; a text table in another alphabet also needs --code-page"),
                );
            }
            Some(encoding) => {
                context.observer.note(self.file.note(format_args!("it is not UTF-8, so it is read as {encoding}")))
            }
            None => {}
        }
        Ok(text)
    }

    /// The same file, to be compared with another entry.
    pub fn compared_with<'other>(&self, target: Target<'other>) -> Source<'other> {
        Source {
            target,
            file: self.file.clone(),
            path: self.path.clone(),
            importer: self.importer,
            baseline: None,
            cached_baseline: OnceLock::new(),
        }
    }

    /// The file as it is, with what it is compared with.
    pub fn shared(&self, context: &PackContext<'_, '_>) -> SharedFile {
        SharedFile { path: self.path.clone(), data: self.file.clone(), baseline: context.baseline_of(self) }
    }

    pub fn edit(&self, change: Change) -> Edit<'g> {
        Edit { target: self.target.clone(), change }
    }

    /// Makes the file itself the entry, unless it is untouched or the archive stores those very bytes.
    pub fn as_it_is(&self) -> Result<Vec<Edit<'g>>, Problem> {
        if self.is_untouched_copy()? {
            return Ok(Vec::new());
        }
        Ok(if self.is_stored_alike()? {
            self.same_as_the_game()
        } else {
            vec![self.edit(Change::Copy(self.file.clone()))]
        })
    }

    /// The edits of a file that differs from its baseline, if it has one, but equals what the game has now. An update has
    /// then made the author's change too. It is still the author's, and stays when a later update drops it.
    pub fn same_as_the_game(&self) -> Vec<Edit<'g>> {
        if self.baseline.is_some() { vec![self.edit(Change::Keep)] } else { Vec::new() }
    }

    fn is_untouched_copy(&self) -> Result<bool, Problem> {
        match &self.baseline {
            Some(baseline) if !limits::CONVERTED_FILE.is_exceeded_by(self.file.stored_size()) => {
                Ok(baseline.is_content(&self.read()?))
            }
            _ => Ok(false),
        }
    }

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
