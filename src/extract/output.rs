//! The output folder: nothing is written outside it, and nothing in it is lost.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::atomic::{self, Draft};
use super::{Existing, Settings};
use crate::archive::name;
use crate::codec::deflate::Decoded;
use crate::game::{Content, CopyError, Game};
use crate::problem::Problem;

#[derive(Clone)]
enum Folder {
    /// Made by this run, so nothing is in the way inside it.
    New,
    Old,
    Blocked(io::ErrorKind, String),
}

pub enum Outcome {
    Written(Decoded),
    Identical,
    /// Something else has the name.
    Kept,
}

pub struct Output<'a> {
    settings: &'a Settings,
    game: &'a Game,
    /// The real path, which saves a system call for every draft and lifts Windows's limit on length.
    root: PathBuf,
    /// By their paths from the root, each with its last slash.
    folders: HashMap<&'a str, Folder>,
}

impl<'a> Output<'a> {
    /// Makes each folder of `paths`, once.
    pub fn prepare(
        settings: &'a Settings,
        game: &'a Game,
        paths: impl Iterator<Item = &'a str>,
    ) -> Result<Self, Problem> {
        let fail =
            |error: io::Error| Problem::new(settings.root.display(), error).hint("choose another folder with -o");
        let state = match fs::metadata(&settings.root) {
            Ok(metadata) if metadata.is_dir() => Folder::Old,
            Ok(_) => return Err(fail(io::ErrorKind::NotADirectory.into())),
            Err(_) if settings.dry_run => Folder::New,
            Err(_) => fs::create_dir_all(&settings.root).map(|()| Folder::New).map_err(fail)?,
        };
        let root = settings.root.canonicalize().unwrap_or_else(|_| settings.root.clone());
        let mut output = Self { settings, game, root, folders: HashMap::default() };
        output.record("", state);
        paths.for_each(|path| output.make(name::folder(path)));
        Ok(output)
    }

    fn record(&mut self, folder: &'a str, state: Folder) {
        if matches!(state, Folder::Old) && !self.settings.dry_run {
            atomic::sweep(&self.root.join(folder));
        }
        self.folders.insert(folder, state);
    }

    fn make(&mut self, folder: &'a str) {
        if self.folders.contains_key(folder) {
            return;
        }
        let own = &folder[..folder.len() - 1];
        self.make(name::folder(own));
        let state = match &self.folders[name::folder(own)] {
            parent @ Folder::Blocked(..) => parent.clone(),
            _ => self.create(own),
        };
        self.record(folder, state);
    }

    fn create(&self, folder: &str) -> Folder {
        let path = self.root.join(folder);
        let failure = match (!self.settings.dry_run).then(|| fs::create_dir(&path)) {
            Some(Ok(())) => return Folder::New,
            attempt => attempt.and_then(Result::err),
        };
        let (kind, why) = match (fs::symlink_metadata(&path), failure) {
            (Ok(found), _) if found.is_dir() => return Folder::Old,
            (Ok(found), _) if found.is_symlink() => {
                (io::ErrorKind::Other, "is a symbolic link, which is not followed".into())
            }
            (Ok(_), _) => (io::ErrorKind::NotADirectory, "is not a folder".into()),
            (Err(_), Some(error)) => (error.kind(), format!("cannot be made: {error}")),
            (Err(_), None) => return Folder::New,
        };
        Folder::Blocked(kind, format!("not written, since {folder} {why}"))
    }

    pub fn location(&self, path: &str) -> PathBuf {
        self.settings.root.join(path)
    }

    /// `path` must be in a folder that was prepared.
    pub fn put(&self, path: &str, content: &Content<'_>, existing: Existing) -> Result<Outcome, CopyError> {
        let target = self.root.join(path);
        let found = match &self.folders[name::folder(path)] {
            Folder::New => None,
            Folder::Old => fs::symlink_metadata(&target).ok(),
            Folder::Blocked(kind, why) => return Err(CopyError::Write(io::Error::new(*kind, why.clone()))),
        };
        if let Some(found) = &found {
            if found.is_file() && is_identical(&target, content, existing)? {
                return Ok(Outcome::Identical);
            } else if existing != Existing::Overwrite {
                return Ok(Outcome::Kept);
            } else if found.is_dir() {
                return Err(CopyError::Write(io::Error::other("a folder is in the way, and lrx deletes no folder")));
            } else if found.is_file() && target.canonicalize().is_ok_and(|real| self.game.is_container(&real)) {
                return Err(CopyError::Write(io::Error::other("not replaced, since it is one of the inputs")));
            }
        }
        if self.settings.dry_run {
            return content.write_to(&mut io::sink()).map(Outcome::Written);
        }
        let mut draft = Draft::new_in(target.parent().unwrap_or(&self.root)).map_err(CopyError::Write)?;
        let decoded = content.write_to(draft.file())?;
        if found.is_some() { draft.replace(&target) } else { draft.create(&target) }.map_err(CopyError::Write)?;
        Ok(Outcome::Written(decoded))
    }
}

/// A file that cannot be read is only a fault if the user has not said what to do with it.
fn is_identical(path: &Path, content: &Content<'_>, existing: Existing) -> Result<bool, CopyError> {
    let compared = match File::open(path) {
        Ok(file) => content.equals(file).map_err(CopyError::Read)?,
        Err(error) => Err(error),
    };
    compared.or_else(|error| if existing == Existing::Report { Err(CopyError::Write(error)) } else { Ok(false) })
}
