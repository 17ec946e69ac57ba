//! What one thread has at hand to make files of entries.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Baseline, ConvertError, Describe, Digest, GalleryItem, Recording, content_baseline};
use crate::app::asset::png_file;
use crate::app::asset::png_file::file_data::PngFile;
use crate::app::asset::png_file::stamp::Fingerprint;
use crate::app::limits;
use crate::app::output::file_data::FileData;
use crate::app::output::{Existing, Outcome, Writer};
use crate::app::wording::trailing_warning;
use crate::error::Problem;
use crate::format::CodePage;
use crate::format::bitmap::pixels::{Picture, Size};
use crate::game::entry::{Content, EntryReader};
use crate::game::{Entry, Game};
use crate::observer::Observer;
use crate::support::name;

/// Which kinds of asset are converted.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Scope {
    /// Pictures and texts, each entry for itself.
    #[default]
    Basic,
    /// Also walls, and the rules and the terrain of levels.
    All,
    /// As `All`, with a Tiled map in place of each level's rules and terrain.
    Tiled,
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
    /// Writes the entry's `content` to its own place. Says whether the file now holds it.
    pub fn write(
        &self,
        content: &dyn FileData,
        writer: &mut Writer<'_>,
        observer: &dyn Observer,
    ) -> Result<bool, Problem> {
        let is_own_destination = self.entry.path().is_some() && self.entry.is_at(&writer.folder.location(&self.path));
        let outcome = match writer.existing {
            _ if !is_own_destination => writer.put(&self.path, content)?,
            Existing::Overwrite => writer.put_as(&self.path, content, Existing::OverwriteInPlace)?,
            existing => writer.put_as(&self.path, content, existing)?,
        };
        match outcome {
            Outcome::Written(written) => {
                if let Some(warning) = written.trailing.map(trailing_warning) {
                    observer.warn(self.entry.problem(warning));
                }
            }
            Outcome::Kept if writer.existing == Existing::Report => {
                let problem = self.entry.problem("kept as it is, since it is its own destination");
                observer.warn(problem.with_hint("--overwrite decodes it in place"));
            }
            _ => {}
        }
        Ok(!matches!(outcome, Outcome::Kept))
    }
}

/// The game, the output folder, and what this thread has gathered for the gallery and the record.
pub struct ExtractContext<'a> {
    pub game: &'a Game,
    pub conversion: Conversion,
    pub observer: &'a dyn Observer,
    pub reader: EntryReader,
    pub writer: Writer<'a>,
    pub gallery_items: Vec<GalleryItem>,
    /// What all threads have put into the gallery, as [`limits::GALLERY_PARTS`] counts it.
    pub gallery_parts: &'a AtomicUsize,
    /// `None` if the folder keeps no record of baselines.
    pub recording: Option<&'a Recording<'a>>,
    /// The files that now hold what this run made for them, each with its baseline if it has one.
    pub recorded: Vec<(String, Option<Baseline>)>,
}

impl ExtractContext<'_> {
    /// Writes a file that is not read back.
    pub fn put(&mut self, path: &str, bytes: &[u8]) -> Result<(), Problem> {
        self.writer.put(path, &Content::Bytes(bytes)).map(drop)
    }

    /// Like [`put`](Self::put). A PNG with the same pixels counts as the same file.
    pub fn put_picture(&mut self, path: &str, picture: &Picture) -> Result<(), Problem> {
        self.writer.put(path, &PngFile { path, picture, stamp: None }).map(drop)
    }

    /// Writes a file that was made of `entries`. It is recorded as [`record`](Self::record) does, unless another file was
    /// kept in its place.
    pub fn emit(
        &mut self,
        path: &str,
        data: &dyn FileData,
        describe: Describe,
        entries: &[&Entry],
        written: impl FnOnce() -> Option<Baseline>,
    ) -> Result<(), Problem> {
        if !matches!(self.writer.put(path, data)?, Outcome::Kept) {
            self.record(path, describe, entries, written);
        }
        Ok(())
    }

    /// Counts the file at `path` as already there if `is_older_form` says that it is what an earlier lrx wrote for the
    /// same entries. `--overwrite` brings it up to date.
    pub fn keep_older_form(&mut self, path: &str, is_older_form: impl FnOnce(&[u8]) -> bool) -> bool {
        let read = || self.writer.folder.read_earlier(path, limits::CONVERTED_FILE.max as u64);
        let is_kept = self.writer.existing != Existing::Overwrite && read().is_some_and(|file| is_older_form(&file));
        if is_kept {
            self.writer.count(path, &Outcome::Identical);
        }
        is_kept
    }

    /// Records the baseline of the file at `path`, which now holds what was made of `entries`. `written` describes
    /// those, and `describe` their official versions if a mod has changed them.
    pub fn record(
        &mut self,
        path: &str,
        describe: Describe,
        entries: &[&Entry],
        written: impl FnOnce() -> Option<Baseline>,
    ) {
        if let Some(recording) = self.recording {
            self.recorded.push((path.to_owned(), recording.baseline(self.game, describe, entries, written)));
        }
    }

    /// What an earlier run has recorded for the file at `path`. `None` if a mod has changed `entries`, then or now.
    pub fn recorded_before(&self, path: &str, entries: &[&Entry]) -> Option<&Baseline> {
        let recording = self.recording.filter(|recording| entries.iter().all(|entry| recording.is_official(entry)))?;
        recording.earlier.get(&name::fold(path)).filter(|earlier| earlier.written.is_none())
    }

    /// The size and depth of the picture at `path`, if it is there and untouched, and its baseline is recorded.
    pub fn find_stamped(&self, path: &str, entries: &[&Entry], fingerprint: Option<Fingerprint>) -> Option<(Size, u8)> {
        let fingerprint = fingerprint?;
        if self.recording.is_some() && self.recorded_before(path, entries)?.stored != Some(Digest(fingerprint.short()))
        {
            return None;
        }
        let file = self.writer.folder.read_earlier(path, limits::CONVERTED_FILE.max as u64)?;
        let depth = fingerprint.depth_if_stamped_on(&file)?;
        Some((png_file::size_of(&file)?, depth))
    }

    /// Writes an entry that has no parts, unconverted.
    pub fn copy(&mut self, placed: &PlacedEntry<'_>) -> Result<(), Problem> {
        if placed.write(&self.reader.open(placed.entry)?, &mut self.writer, self.observer)? {
            self.record(&placed.path, content_baseline, &[placed.entry], || content_baseline(placed.entry, &|_| None));
        }
        Ok(())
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

    /// For an error in one file of an asset, which must not cost the asset its other files.
    pub fn report_if_err<T>(&self, result: Result<T, Problem>) {
        if let Err(problem) = result {
            self.observer.error(problem);
        }
    }

    /// For an item with many parts, each of which takes memory until the page is written.
    pub fn add_large_to_gallery(
        &mut self,
        entry: &Entry,
        count_parts: impl FnOnce() -> usize,
        describe: impl FnOnce() -> GalleryItem,
    ) {
        if !self.conversion.gallery {
            return;
        }
        let parts = count_parts();
        let add = |held: usize| Some(held + parts).filter(|&sum| sum <= limits::GALLERY_PARTS.max);
        if self.gallery_parts.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add).is_ok() {
            self.add_to_gallery(describe);
        } else {
            let cause = format!(
                "left out of the gallery, whose frames, strings and entities would be past {}",
                limits::GALLERY_PARTS
            );
            self.observer.warn(entry.problem(cause));
        }
    }

    pub fn add_to_gallery(&mut self, describe: impl FnOnce() -> GalleryItem) {
        if self.conversion.gallery {
            self.gallery_items.push(describe());
        }
    }
}
