//! The one way in which a file gets its name: whole, closed without an error, and with what the old one had.
//!
//! [`PendingFile::commit`] keeps the owner and the rights, syncs, renames and closes. Until then the file has a temporary
//! name, or on Linux may have none. An error in syncing or closing is an error of the run, because a network share may
//! report a full quota only then.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use super::temporary::TemporaryFile;
use crate::app::platform::{self, unnamed};
use crate::media::os::folder_of;

/// Whether a file may take the place of one that has its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Replacing {
    Allowed,
    /// Committing then fails with `AlreadyExists`.
    Refused,
}

/// When a file must be on the disk, and not only in the system's cache.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syncing {
    /// For files that can be made again. Syncing thousands of them would take most of a run. After a power cut
    /// they may be damaged, and `--overwrite` mends them.
    Never,
    /// For the only copy of something. After a power cut there is either the old file or the new one.
    WhenReplacing,
    /// Its name too, since a later step relies on it.
    Always,
}

/// A file that is being written, and is gone if it is dropped.
pub struct PendingFile {
    storage: Storage,
    path: PathBuf,
    replacing: Replacing,
}

enum Storage {
    /// It needs no lock and no renaming, and a killed run leaves nothing of it. It cannot replace a file.
    Unnamed(File),
    Named(TemporaryFile),
}

impl PendingFile {
    /// A link at `path` will be replaced, not followed.
    pub fn new(path: &Path, replacing: Replacing) -> io::Result<Self> {
        let storage = Storage::Named(TemporaryFile::new_in(folder_of(path))?);
        Ok(Self { storage, path: path.to_owned(), replacing })
    }

    /// As [`new`](Self::new), with fewer system calls where the system allows. That counts with thousands of files.
    pub fn one_of_many(path: &Path, replacing: Replacing) -> io::Result<Self> {
        match (replacing == Replacing::Refused).then(|| unnamed::create_in(folder_of(path))) {
            Some(Ok(file)) => Ok(Self { storage: Storage::Unnamed(file), path: path.to_owned(), replacing }),
            _ => Self::new(path, replacing),
        }
    }

    pub fn file(&mut self) -> &mut File {
        match &mut self.storage {
            Storage::Unnamed(file) => file,
            Storage::Named(temporary) => temporary.file(),
        }
    }

    /// Chooses another name in the same folder.
    pub fn for_path(self, path: &Path) -> Self {
        Self { path: path.to_owned(), ..self }
    }

    /// Takes the date, the owner and the rights of the file that it is a copy of, as far as the system allows.
    pub fn take_metadata(&mut self, model_path: &Path) {
        let Ok(model) = model_path.metadata() else { return };
        let _ = model.modified().and_then(|date| self.file().set_modified(date));
        platform::copy_rights(self.file(), model_path, &model);
    }

    pub fn commit(mut self, syncing: Syncing) -> io::Result<()> {
        let old = match self.replacing {
            Replacing::Allowed => fs::symlink_metadata(&self.path).ok().filter(Metadata::is_file),
            Replacing::Refused => None,
        };
        if let Some(old) = &old {
            let path = self.path.clone();
            platform::copy_rights(self.file(), &path, old);
        }
        if syncing == Syncing::Always || (syncing == Syncing::WhenReplacing && old.is_some()) {
            platform::sync(self.file())?;
        }
        let file = self.storage.give_name(&self.path, self.replacing)?;
        if let Err(error) = platform::close(file) {
            // A file that replaced another was checked before, and is now the only one.
            if old.is_none() {
                let _ = fs::remove_file(&self.path);
            }
            return Err(error);
        }
        if syncing == Syncing::Always { platform::sync_folder(folder_of(&self.path)) } else { Ok(()) }
    }
}

impl Storage {
    fn give_name(self, path: &Path, replacing: Replacing) -> io::Result<File> {
        match self {
            Self::Unnamed(mut file) => match unnamed::give_name(&file, path) {
                Ok(()) => Ok(file),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(error),
                // Some systems make such a file and cannot name it.
                Err(_) => {
                    let mut copy = TemporaryFile::new_in(folder_of(path))?;
                    file.rewind()?;
                    io::copy(&mut file, copy.file())?;
                    Self::Named(copy).give_name(path, replacing)
                }
            },
            Self::Named(mut temporary) => {
                // NFS reports a full quota only on closing. The first handle stays open, since it holds the lock.
                platform::close(temporary.file().try_clone()?)?;
                match replacing {
                    Replacing::Allowed => platform::replacing(path, || temporary.replace(path)),
                    Replacing::Refused => temporary.create(path),
                }
            }
        }
    }
}

/// Moves a file over another, so that a power cut at any moment leaves at least one whole copy.
pub fn move_over(from: &Path, to: &Path) -> io::Result<()> {
    // A rename needs no room on the disk.
    match platform::replacing(to, || fs::rename(from, to)) {
        Ok(()) => platform::sync_folder(folder_of(to)),
        Err(error) if error.kind() == ErrorKind::CrossesDevices => {
            let mut source = File::open(from)?;
            let mut copy = PendingFile::new(to, Replacing::Allowed)?;
            io::copy(&mut source, copy.file())?;
            copy.take_metadata(from);
            copy.commit(Syncing::Always)?;
            fs::remove_file(from)
        }
        Err(error) => Err(error),
    }
}
