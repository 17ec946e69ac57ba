//! The game's `PATCH.BOX`, and the folder beside it that keeps the original patch and each installed mod.
//!
//! Replacing `PATCH.BOX` is the one step that changes the game, and is atomic. Before it, the original and the mods
//! are copied and the record learns the new patch's hash. So after a crash at any point, the hash of whatever patch is
//! there says whose it is.

mod install;
mod remove;

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::ModSource;
use super::files::{commit, held, sha256_of, stage};
use super::installed::{Install, Installed, Mod, OfficialPatch, Superseded};
use crate::app::asset::level::first_level::FirstLevel;
use crate::app::edition;
use crate::app::installation::ArchiveFile;
use crate::app::own_files::STORE_NAME;
use crate::error::{CopyError, Problem};
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::game::Layer;
use crate::media::{self, InputFile, Neighbours};
use crate::observer::{Note, Observer};
use crate::support::name;

const RECORD_NAME: &str = "installed.json";
const ORIGINAL_PREFIX: &str = "original-";
const MOD_PREFIX: &str = "mod-";
/// How many digits of a hash a kept file's name has.
const NAME_DIGITS: usize = 16;

/// A patch on disk.
struct Patch {
    path: PathBuf,
    sha256: String,
}

/// A game's folder, as it was when it was opened.
pub struct Store {
    game: PathBuf,
    folder: PathBuf,
    record: Option<Installed>,
    current: Option<Patch>,
    /// `LEMMINGS.BOX`, unless it was left on the CD.
    pub main: Option<PathBuf>,
}

/// A folder that could not be listed looks empty, and a patch that is thought to be gone would be written over.
fn confirm_no_patch(game: &Path) -> std::io::Result<()> {
    for entry in fs::read_dir(game)? {
        let entry = entry?;
        if entry.file_name().eq_ignore_ascii_case(PATCH_NAME) && entry.path().is_file() {
            return Err(std::io::Error::other("its PATCH.BOX could not be read; try again"));
        }
    }
    Ok(())
}

impl Store {
    pub fn open(game: &Path) -> Result<Self, Problem> {
        let files = Neighbours::default();
        let find = |name: &str| files.find(&game.join(name), name).and_then(|file| file.path);
        let current = match find(PATCH_NAME) {
            Some(path) => Some(Patch { sha256: sha256_of(&held(&path)?)?, path }),
            None => {
                confirm_no_patch(game).map_err(|error| Problem::new(game.display(), error))?;
                None
            }
        };
        let folder = game.join(STORE_NAME);
        let record = Installed::read(&folder.join(RECORD_NAME))?;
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
    pub fn active(&self) -> Option<&Install> {
        let current = self.current.as_ref()?;
        self.installs().iter().rev().find(|install| install.patch_sha256 == current.sha256)
    }

    pub fn mods(&self) -> &[Mod] {
        self.active().map_or(&[], |install| &install.mods)
    }

    pub fn first_level(&self) -> Option<&FirstLevel> {
        self.active()?.first_level.as_ref()
    }

    /// The mods that were installed until something else, such as an official update, replaced lrx's patch.
    pub fn displaced_mods(&self) -> &[Mod] {
        self.installs().last().filter(|_| self.active().is_none()).map_or(&[], |install| &install.mods)
    }

    /// The installed or displaced mods.
    pub fn known_mods(&self) -> &[Mod] {
        if self.active().is_some() { self.mods() } else { self.displaced_mods() }
    }

    /// Where one of the [known mods](Self::known_mods) can be read from.
    pub fn source_of(&self, known: &Mod) -> Result<ModSource, Problem> {
        let name = known.name.clone();
        if let Some(sha256) = known.zip_sha256.clone().filter(|sha256| self.zip_path(sha256).exists()) {
            return Ok(ModSource::Kept { name, zip: self.zip_path(&sha256), sha256 });
        }
        if self.active().is_none() {
            return Err(Problem::new(name, "it is out of the game, and lrx has no copy of it")
                .with_hint("add it again from its own files"));
        }
        let own: HashSet<&str> = known.entries.iter().map(String::as_str).collect();
        let mut entries = ArchiveFile::read(held(&self.patch_path())?, Layer::Patch)?.entries;
        entries.retain(|entry| own.contains(entry.name()));
        Ok(ModSource::InPatch { name, entries })
    }

    /// The known mods that stay when the `new` ones are added. One of the same name does not.
    pub fn sources_beside(&self, new: &[ModSource], observer: &dyn Observer) -> Result<Vec<ModSource>, Problem> {
        let mut sources = Vec::new();
        for old in self.known_mods() {
            if new.iter().any(|source| old.is_called(&source.name())) {
                observer.note(Note::new(&old.name, "it takes the place of the installed mod of that name"));
                continue;
            }
            match self.source_of(old) {
                Ok(source) => sources.push(source),
                Err(problem) if self.mods().is_empty() => observer.warn(problem),
                Err(problem) => return Err(problem),
            }
        }
        Ok(sources)
    }

    /// Anyone else's patch is the original. If lrx's own was deleted, the kept one still is.
    fn original(&self) -> Option<OfficialPatch> {
        match (&self.current, self.active()) {
            (Some(_), Some(install)) => install.original.clone(),
            (Some(Patch { path, sha256 }), None) => {
                Some(OfficialPatch { name: media::own_name(path), sha256: sha256.clone() })
            }
            (None, _) => self.installs().last()?.original.clone(),
        }
    }

    fn kept_path(&self, sha256: &str) -> PathBuf {
        self.folder.join(format!("{ORIGINAL_PREFIX}{}.box", &sha256[..NAME_DIGITS]))
    }

    fn zip_path(&self, sha256: &str) -> PathBuf {
        self.folder.join(format!("{MOD_PREFIX}{}.zip", &sha256[..NAME_DIGITS]))
    }

    /// The files in the store whose names are `prefix`, a hash and an extension.
    fn kept_files(&self, prefix: &str) -> Vec<PathBuf> {
        let is_kept = |path: &PathBuf| {
            let name = media::own_name(path);
            let hash = name::split_extension(&name).0.strip_prefix(prefix).unwrap_or_default();
            hash.len() == NAME_DIGITS && hash.bytes().all(|digit| digit.is_ascii_hexdigit())
        };
        let mut paths: Vec<PathBuf> = fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(is_kept)
            .collect();
        paths.sort();
        paths
    }

    /// The kept patches that are not the original any more.
    pub fn earlier_originals(&self) -> Vec<PathBuf> {
        let current = self.original().map(|original| self.kept_path(&original.sha256));
        self.kept_files(ORIGINAL_PREFIX).into_iter().filter(|path| Some(path) != current.as_ref()).collect()
    }

    fn write_record(&self, record: &Installed) -> Result<(), Problem> {
        let path = self.folder.join(RECORD_NAME);
        let bytes = record.to_bytes(&path)?;
        commit(stage(&path, |out| out.write_all(&bytes).map_err(CopyError::Write))?.0, &path)
    }

    /// The record, brought up to date if another patch has taken the place of lrx's.
    fn updated_record(&self, observer: &dyn Observer) -> Installed {
        let mut record = self.record.clone().unwrap_or_default();
        let (Some(current), None, Some(last)) = (&self.current, self.active(), self.installs().last()) else {
            return record;
        };
        if last.original.as_ref().is_some_and(|original| self.is_in_place(original)) {
            return record;
        }
        let subject = current.path.display();
        if install::carries_samples(&current.path, last) {
            observer.warn(Problem::new(
                subject,
                "it is not the one that lrx wrote, but still has modded entries, or an update has made the same changes; it is the original from now on",
            ));
        } else {
            observer.note(Note::new(subject, "it is not the one that lrx wrote; it is the original from now on"));
        }
        if let Some(OfficialPatch { sha256, .. }) = &last.original {
            record
                .superseded
                .push(Superseded { sha256: sha256.clone(), keep_on_remove: !edition::is_retail(&current.sha256) });
        }
        record.installs.clear();
        record
    }

    fn is_in_place(&self, original: &OfficialPatch) -> bool {
        self.current.as_ref().is_some_and(|current| current.sha256 == original.sha256)
    }

    /// The original patch, checked against its hash.
    pub fn original_file(&self) -> Result<Option<InputFile>, Problem> {
        let Some(original) = self.original() else { return Ok(None) };
        let path = if self.is_in_place(&original) { self.patch_path() } else { self.kept_path(&original.sha256) };
        let hint = "this is the game's original patch; put that back as PATCH.BOX, from the CD or from the update";
        let file = held(&path).map_err(|problem| problem.with_hint(hint))?;
        if sha256_of(&file)? != original.sha256 {
            return Err(file.problem("it has changed since lrx kept it").with_hint(hint));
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
}
