//! The game's `PATCH.BOX`, and the folder beside it that keeps the original.
//!
//! Replacing `PATCH.BOX` is the one step that changes the game, and is atomic. Before it, the
//! original is copied and the record learns the new patch's hash; so after a crash at any point,
//! the hash of whatever patch is there says whose it is.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::files::{commit, delete, held, sha256_of, stage};
use super::lock::{Lock, cannot_write};
use super::record::{Install, Mod, Original, Record, Superseded};
use crate::discover::Layer;
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::game::{ArchiveFile, Content, Entry, edition};
use crate::media::{self, File, Neighbours};
use crate::own_files::STORE_NAME;
use crate::pack::NewArchive;
use crate::payload::Payload;
use crate::problem::{CopyError, Note, Observer, Problem};
use crate::write::{self, Destination};
use crate::{name, sha256};

const RECORD_NAME: &str = "installed.json";
/// A patch of lrx's that is put back from a backup is still known, this many installs later.
const MAX_INSTALLS: usize = 16;

/// A patch on disk.
struct Patch {
    path: PathBuf,
    sha256: String,
}

pub struct Store {
    game: PathBuf,
    folder: PathBuf,
    record: Option<Record>,
    current: Option<Patch>,
    /// `LEMMINGS.BOX`, unless it was left on the CD.
    pub main: Option<PathBuf>,
}

pub enum Removed {
    Nothing,
    Mods(usize),
}

impl Store {
    /// So that a wrong path gets no lock file.
    pub fn check_folder(game: &Path) -> Result<(), Problem> {
        if game.metadata().map_err(|error| Problem::new(game.display(), error))?.is_dir() {
            return Ok(());
        }
        Err(Problem::new(game.display(), "GAME must be the installed game's folder")
            .hint("name a disc image with --disc"))
    }

    pub fn open(game: &Path) -> Result<Self, Problem> {
        Self::check_folder(game)?;
        let files = Neighbours::default();
        let find = |name: &str| files.find(&game.join(name), name).and_then(|file| file.path);
        let current = match find(PATCH_NAME) {
            Some(path) => Some(Patch { sha256: sha256_of(&held(&path)?)?, path }),
            None => None,
        };
        let folder = game.join(STORE_NAME);
        let record = Record::read(&folder.join(RECORD_NAME))?;
        Ok(Self { game: game.to_owned(), folder, record, current, main: find(MAIN_NAME) })
    }

    pub fn game(&self) -> &Path {
        &self.game
    }

    pub fn holds_no_archive(&self) -> bool {
        self.main.is_none() && self.current.is_none() && self.record.is_none()
    }

    fn installs(&self) -> &[Install] {
        self.record.as_ref().map_or(&[], |record| &record.installs)
    }

    /// The install that made the game's patch, if lrx made it.
    fn active(&self) -> Option<&Install> {
        let current = self.current.as_ref()?;
        self.installs().iter().rev().find(|install| install.patch_sha256 == current.sha256)
    }

    pub fn mods(&self) -> &[Mod] {
        self.active().map_or(&[], |install| &install.mods)
    }

    /// Anyone else's patch is the original. If lrx's own was deleted, the kept one still is.
    fn original(&self) -> Option<Original> {
        match (&self.current, self.active()) {
            (Some(_), Some(install)) => install.original.clone(),
            (Some(Patch { path, sha256 }), None) => {
                Some(Original { name: media::own_name(path), sha256: sha256.clone() })
            }
            (None, _) => self.installs().last()?.original.clone(),
        }
    }

    fn kept_path(&self, sha256: &str) -> PathBuf {
        self.folder.join(format!("original-{}.box", &sha256[..16]))
    }

    fn is_in_place(&self, original: &Original) -> bool {
        self.current.as_ref().is_some_and(|current| current.sha256 == original.sha256)
    }

    /// The original patch, checked against its hash.
    pub fn original_file(&self) -> Result<Option<File>, Problem> {
        let Some(original) = self.original() else { return Ok(None) };
        let path = if self.is_in_place(&original) { self.patch_path() } else { self.kept_path(&original.sha256) };
        let hint = "this is the game's original patch; put that back as PATCH.BOX, from the CD or from the update";
        let file = held(&path).map_err(|problem| problem.hint(hint))?;
        if sha256_of(&file)? != original.sha256 {
            return Err(file.problem("it has changed since lrx kept it").hint(hint));
        }
        Ok(Some(file))
    }

    /// A new patch is spelled like the main archive.
    pub fn patch_path(&self) -> PathBuf {
        if let Some(current) = &self.current {
            return current.path.clone();
        }
        let name = match (self.original(), self.main.as_deref().map(media::own_name).as_deref()) {
            (Some(original), _) => original.name,
            (None, None | Some(MAIN_NAME)) => PATCH_NAME.into(),
            (None, Some(main)) if main.starts_with('l') => PATCH_NAME.to_lowercase(),
            (None, Some(main)) => format!("Patch{}", name::split_extension(main).1),
        };
        self.game.join(name)
    }

    /// Every file that `lrx mod` answers for.
    pub fn files(&self) -> Vec<PathBuf> {
        let kept = fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path());
        kept.chain(self.main.clone()).chain([self.patch_path()]).collect()
    }

    /// The record, brought up to date if another patch has taken the place of lrx's.
    fn updated_record(&self, observer: &dyn Observer) -> Record {
        let mut record = self.record.clone().unwrap_or_default();
        let (Some(current), None, Some(last)) = (&self.current, self.active(), self.installs().last()) else {
            return record;
        };
        if last.original.as_ref().is_some_and(|original| self.is_in_place(original)) {
            return record;
        }
        let is_derived = carries_samples(&current.path, last);
        let what = if is_derived {
            "was changed by something else, and still has modded entries"
        } else {
            "is not the one that lrx wrote"
        };
        let text = format!("it {what}; it is the original from now on");
        if is_derived {
            observer.warn(Problem::new(current.path.display(), text));
        } else {
            observer.note(Note::new(current.path.display(), text));
        }
        if let Some(Original { sha256, .. }) = &last.original {
            let keep_on_remove = is_derived || (edition::is_retail(sha256) && !edition::is_retail(&current.sha256));
            record.superseded.push(Superseded { sha256: sha256.clone(), keep_on_remove });
        }
        record.installs.clear();
        record
    }

    /// `archive` is dropped, and the old patch with it, before that is replaced.
    pub fn install(
        &self,
        _: &Lock,
        archive: NewArchive,
        mods: Vec<Mod>,
        observer: &dyn Observer,
    ) -> Result<(), Problem> {
        let path = self.patch_path();
        let samples = samples_of(&archive);
        let (staged, patch_sha256) = stage(&path, |out| sha256::of_written(out, |out| archive.write(out)))?;
        drop(archive);

        let mut record = self.updated_record(observer);
        record.installs.retain(|install| install.patch_sha256 != patch_sha256);
        record.installs.push(Install { patch_sha256, original: self.original(), mods, samples });
        // The install in force must outlast a crash, however old it is.
        let in_force = self.active().map(|install| &install.patch_sha256);
        while record.installs.len() > MAX_INSTALLS {
            record.installs.remove(usize::from(Some(&record.installs[0].patch_sha256) == in_force));
        }
        let mut made = Vec::new();
        let result = self.keep_original(&mut made).and_then(|()| {
            self.write_record(&record)?;
            commit(staged, &path)
        });
        if result.is_err() {
            self.roll_back(&made);
        }
        result
    }

    /// `made` gets the file, if it is new.
    fn keep_original(&self, made: &mut Vec<PathBuf>) -> Result<(), Problem> {
        fs::create_dir_all(&self.folder).map_err(|error| cannot_write(&self.folder, error))?;
        let Some(original) = self.original().filter(|original| self.is_in_place(original)) else { return Ok(()) };
        let (source, kept) = (self.patch_path(), self.kept_path(&original.sha256));
        let entry = Entry::of_file(held(&source)?);
        let copy = |out: &mut dyn io::Write| Content::stored(&entry).map_err(CopyError::Read)?.write_to(out).map(drop);
        let (mut staged, sha256) = stage(&kept, |out| sha256::of_written(out, copy))?;
        if sha256 != original.sha256 {
            return Err(entry.problem("something else has written it meanwhile").hint("run the command again"));
        }
        staged.take_date_and_permissions(&source);
        if !kept.exists() {
            made.push(kept.clone());
        }
        commit(staged, &kept)
    }

    fn write_record(&self, record: &Record) -> Result<(), Problem> {
        let path = self.folder.join(RECORD_NAME);
        commit(stage(&path, |out| out.write_all(&record.to_bytes()).map_err(CopyError::Write))?.0, &path)
    }

    /// Whatever of this fails leaves a record that is still true.
    fn roll_back(&self, made: &[PathBuf]) {
        let is_undone = match &self.record {
            Some(record) => self.write_record(record).is_ok(),
            None => delete(&self.folder.join(RECORD_NAME)).is_ok(),
        };
        for path in made.iter().filter(|_| is_undone) {
            let _ = delete(path);
        }
        let _ = fs::remove_dir(&self.folder);
    }

    pub fn remove(&self, _: &Lock, observer: &dyn Observer) -> Result<Removed, Problem> {
        let (record, path) = (self.updated_record(observer), self.patch_path());
        let original = self.original();
        match &original {
            Some(original) if self.is_in_place(original) => {}
            Some(original) => {
                drop(self.original_file()?);
                // A rename needs no room on the disk.
                let real = Destination::new(&path).real;
                write::rename_over(&self.kept_path(&original.sha256), &real)
                    .map_err(|error| cannot_write(&path, error))?;
            }
            None => delete(&path)?,
        }
        let spare = record.superseded.iter().filter(|old| !old.keep_on_remove).map(|old| &old.sha256);
        for sha256 in spare.chain(original.as_ref().map(|original| &original.sha256)) {
            delete(&self.kept_path(sha256))?;
        }
        delete(&self.folder.join(RECORD_NAME))?;
        write::sweep(&self.folder);
        write::sweep(&self.game);
        if fs::remove_dir(&self.folder).is_err() && self.folder.exists() {
            let problem =
                Problem::new(self.folder.display(), "left in place, since it holds an earlier patch or other files");
            observer.warn(problem.hint("an original-*.box in it may be your only copy of the official PATCH.BOX"));
        }
        Ok(match self.mods().len() {
            0 => Removed::Nothing,
            count => Removed::Mods(count),
        })
    }
}

/// The first few small changes, each with the CRC-32 of its stored bytes.
fn samples_of(archive: &NewArchive) -> Vec<(String, u32)> {
    const COUNT: usize = 16;
    const MAX_SIZE: u64 = 4 << 20;
    let small = archive.changes.iter().filter(|change| change.data.stored_size() <= MAX_SIZE);
    small
        .take(COUNT)
        .filter_map(|change| Some((change.name.clone(), crc32fast::hash(&change.data.read_stored().ok()?))))
        .collect()
}

fn carries_samples(patch: &Path, install: &Install) -> bool {
    let Ok(archive) = held(patch).and_then(|file| ArchiveFile::read(file, Layer::Patch)) else { return false };
    archive.entries.iter().any(|entry| {
        let mut samples = install.samples.iter().filter(|(name, _)| name == entry.name());
        samples.any(|(_, checksum)| entry.read_stored().is_ok_and(|bytes| crc32fast::hash(&bytes) == *checksum))
    })
}
