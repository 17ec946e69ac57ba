//! An output folder: nothing is written outside it, and nothing in it is lost.
//!
//! Any number of runs may share it. A file that another run has just put there is judged like any other.
//!
//! Links in the path that the user typed are followed. Below it, a link or a file where a folder is needed is an error.
//! There is no defence against another program that swaps folders for links during the run.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{PoisonError, RwLock};

use foldhash::HashMap;

use super::file_data::{CompareError, FileData};
use super::inputs::Inputs;
use super::{PendingFile, Replacing, Syncing, temporary};
use crate::error::{CopyError, Problem};
use crate::game::entry::content::Written;
use crate::support::budget::OutputBudget;

/// What becomes of a file that is in the way and differs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Report,
    Skip,
    Overwrite,
    /// The file is the very input that is being written, so it is not protected as one.
    OverwriteInPlace,
}

/// Whether files are really written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WriteMode {
    Write,
    DryRun,
}

/// What became of one file.
pub enum Outcome {
    Written(Written),
    Identical,
    /// Something else has the name.
    Kept,
}

#[derive(Clone)]
enum State {
    /// Made by this run, so only a run beside it can have put something in the way.
    New,
    Old,
    Blocked(ErrorKind, String),
}

/// The output folder, which all threads share.
pub struct Folder<'a> {
    typed: &'a Path,
    /// The real path, which saves a system call for every file and lifts Windows's limit on length.
    root: PathBuf,
    pub mode: WriteMode,
    inputs: &'a Inputs,
    pub budget: &'a OutputBudget,
    /// By their paths from the root. Each is made when the first file needs it.
    subfolders: RwLock<HashMap<String, State>>,
    is_full: AtomicBool,
}

/// `path` below `root`, with the system's own separators.
pub fn location_in(root: &Path, path: &str) -> PathBuf {
    let mut location = root.to_owned();
    location.extend(path.split('/'));
    location
}

fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}

impl<'a> Folder<'a> {
    pub fn open(
        typed: &'a Path,
        mode: WriteMode,
        inputs: &'a Inputs,
        budget: &'a OutputBudget,
    ) -> Result<Self, Problem> {
        let fail = |error: io::Error| Problem::new(typed.display(), error).with_hint("choose another folder with -o");
        let state = match fs::metadata(typed) {
            Ok(metadata) if metadata.is_dir() => State::Old,
            Ok(_) => return Err(fail(ErrorKind::NotADirectory.into())),
            Err(_) => State::New,
        };
        match (&state, mode) {
            (_, WriteMode::DryRun) => {}
            (State::New, _) => fs::create_dir_all(typed).map_err(fail)?,
            _ => temporary::sweep(typed),
        }
        let root = typed.canonicalize().unwrap_or_else(|_| typed.to_owned());
        let subfolders = RwLock::new(HashMap::from_iter([(String::new(), state)]));
        Ok(Self { typed, root, mode, inputs, budget, subfolders, is_full: AtomicBool::new(false) })
    }

    /// The path as messages give it.
    pub fn location(&self, path: &str) -> PathBuf {
        location_in(self.typed, path)
    }

    /// Once the disk is full, every further file would only repeat the error.
    pub fn is_full(&self) -> bool {
        self.is_full.load(Ordering::Relaxed)
    }

    /// The regular file that was at `path` before this run, unless it has more than `limit` bytes.
    pub fn read_earlier(&self, path: &str, limit: u64) -> Option<Vec<u8>> {
        if let State::New = self.state("") {
            return None;
        }
        let target = self.root.join(path);
        let found = fs::symlink_metadata(&target).ok().filter(|found| found.is_file() && found.len() <= limit)?;
        // A link on the way blocks the path.
        let State::Old = self.state(parent(path)) else { return None };
        let mut bytes = vec![0; found.len() as usize];
        File::open(&target).ok()?.read_exact(&mut bytes).ok()?;
        Some(bytes)
    }

    pub fn put(&self, path: &str, data: &dyn FileData, existing: Existing) -> Result<Outcome, CopyError> {
        let outcome = self.try_put(path, data, existing);
        if let Err(CopyError::Write(error)) = &outcome
            && matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded)
        {
            self.is_full.store(true, Ordering::Relaxed);
        }
        outcome
    }

    fn try_put(&self, path: &str, data: &dyn FileData, existing: Existing) -> Result<Outcome, CopyError> {
        let target = self.root.join(path);
        let found = match self.state(parent(path)) {
            State::New => None,
            State::Old => fs::symlink_metadata(&target).ok(),
            State::Blocked(kind, why) => return Err(CopyError::Write(io::Error::new(kind, why))),
        };
        if let Some(found) = found {
            return self.put_over(&target, &found, data, existing);
        }
        match self.write(&target, data, Replacing::Refused, Syncing::Never) {
            // Another run has just put it there.
            Err(CopyError::Write(error)) if error.kind() == ErrorKind::AlreadyExists => {
                let found = fs::symlink_metadata(&target).map_err(CopyError::Write)?;
                self.put_over(&target, &found, data, existing)
            }
            outcome => outcome,
        }
    }

    fn put_over(
        &self,
        target: &Path,
        found: &Metadata,
        data: &dyn FileData,
        existing: Existing,
    ) -> Result<Outcome, CopyError> {
        if found.is_file() && is_identical(target, data, existing)? {
            return Ok(Outcome::Identical);
        }
        let refusal = match existing {
            Existing::Report | Existing::Skip => return Ok(Outcome::Kept),
            _ if found.is_dir() => "a folder is in the way, and lrx deletes no folder",
            Existing::Overwrite if self.inputs.contain(target) => Inputs::REFUSAL,
            Existing::Overwrite => return self.write(target, data, Replacing::Allowed, Syncing::Never),
            Existing::OverwriteInPlace => {
                return self.write(target, data, Replacing::Allowed, Syncing::WhenReplacing);
            }
        };
        Err(CopyError::Write(io::Error::other(refusal)))
    }

    fn write(
        &self,
        target: &Path,
        data: &dyn FileData,
        replacing: Replacing,
        syncing: Syncing,
    ) -> Result<Outcome, CopyError> {
        if self.mode == WriteMode::DryRun {
            return Ok(Outcome::Written(data.write_to(&mut self.budget.limited(&mut io::sink()))?));
        }
        let mut pending = PendingFile::one_of_many(target, replacing).map_err(CopyError::Write)?;
        let written = data.write_to(&mut self.budget.limited(pending.file()))?;
        pending.commit(syncing).map_err(CopyError::Write)?;
        Ok(Outcome::Written(written))
    }

    fn state(&self, folder: &str) -> State {
        if let Some(state) = self.subfolders.read().unwrap_or_else(PoisonError::into_inner).get(folder) {
            return state.clone();
        }
        let outer = self.state(parent(folder));
        if let State::Blocked(..) = outer {
            return outer;
        }
        let mut subfolders = self.subfolders.write().unwrap_or_else(PoisonError::into_inner);
        subfolders.entry(folder.to_owned()).or_insert_with(|| self.make(folder)).clone()
    }

    fn make(&self, folder: &str) -> State {
        let path = self.root.join(folder);
        let failure = match self.mode {
            WriteMode::DryRun => None,
            WriteMode::Write => match fs::create_dir(&path) {
                Ok(()) => return State::New,
                Err(error) => Some(error),
            },
        };
        let (kind, why) = match (fs::symlink_metadata(&path), failure) {
            (Ok(found), _) if found.is_dir() => {
                if self.mode == WriteMode::Write {
                    temporary::sweep(&path);
                }
                return State::Old;
            }
            (Ok(found), _) if found.is_symlink() => {
                (ErrorKind::Other, "is a symbolic link, which is not followed".into())
            }
            (Ok(_), _) => (ErrorKind::NotADirectory, "is not a folder".into()),
            (Err(_), Some(error)) => (error.kind(), format!("cannot be made: {error}")),
            (Err(_), None) => return State::New,
        };
        State::Blocked(kind, format!("not written, since {folder} {why}"))
    }
}

/// A file that cannot be read is only a fault if the user has not said what to do with it.
fn is_identical(path: &Path, data: &dyn FileData, existing: Existing) -> Result<bool, CopyError> {
    match File::open(path).map_err(CompareError::Other).and_then(|file| data.is_in(file)) {
        Ok(is_identical) => Ok(is_identical),
        Err(CompareError::Own(problem)) => Err(CopyError::Read(problem)),
        Err(CompareError::Other(error)) if existing == Existing::Report => Err(CopyError::Write(error)),
        Err(CompareError::Other(_)) => Ok(false),
    }
}
