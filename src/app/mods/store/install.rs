//! Puts a new patch into the game.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{MOD_PREFIX, RECORD_NAME, Store};
use crate::app::installation::ArchiveFile;
use crate::app::mods::built::{Built, BuiltMod};
use crate::app::mods::files::{commit, delete, held, make_folder, stage};
use crate::app::mods::installed::{Install, Mod};
use crate::app::mods::zip_writer::write_zip;
use crate::app::output::{Lock, PendingFile};
use crate::app::pack::NewArchive;
use crate::app::{limits, sha256};
use crate::error::{CopyError, Problem};
use crate::game::entry::Content;
use crate::game::{Entry, Layer};
use crate::media::os::Version;
use crate::observer::Observer;

/// A patch of lrx's that is put back from a backup is still known, this many installs later.
const MAX_INSTALLS: usize = 16;

impl Store {
    pub fn install(&self, _: &Lock, built: Built, observer: &dyn Observer) -> Result<(), Problem> {
        let mut made = Vec::new();
        let version = self.patch_version();
        let Err(problem) = self.try_install(built, &mut made, observer) else { return Ok(()) };
        if self.patch_version() == version {
            self.roll_back(&made);
            return Err(problem);
        }
        // Only the last sync can fail once the new patch is in place. The store has all that either patch needs.
        observer.warn(problem.with_hint("the game has the new patch, but a power cut could bring the old one back"));
        Ok(())
    }

    fn patch_version(&self) -> Option<Version> {
        self.patch_path().metadata().ok().map(|metadata| Version::of(&metadata))
    }

    /// `made` gets each file that is new in the store.
    fn try_install(
        &self,
        Built { archive, mods, first_level, .. }: Built,
        made: &mut Vec<PathBuf>,
        observer: &dyn Observer,
    ) -> Result<(), Problem> {
        let path = self.patch_path();
        let samples = samples_of(&archive);
        let (mut staged, patch_sha256) = stage(&path, |out| sha256::of_written(out, |out| archive.write(out)))?;
        make_folder(&self.folder)?;
        let mut zips: Vec<(PendingFile, String)> = Vec::new();
        let mut recorded = Vec::new();
        for BuiltMod { name, report, mut kept_sha256, .. } in mods {
            if kept_sha256.is_none() {
                // The file's name is only known with its hash.
                let (file, sha256) = stage(&self.folder.join(MOD_PREFIX), |out| {
                    sha256::of_written(out, |out| write_zip(&report.shared, out))
                })?;
                kept_sha256 = Some(sha256.clone());
                zips.push((file, sha256));
            }
            recorded.push(Mod { name, entries: report.entries.into_iter().collect(), zip_sha256: kept_sha256 });
        }
        // It holds the old patch and the old zip files open, as the mods did, and Windows replaces no open file.
        drop(archive);
        for (zip, sha256) in zips {
            self.keep(zip, self.zip_path(&sha256), made)?;
        }
        let in_use: Vec<PathBuf> =
            recorded.iter().filter_map(|one| Some(self.zip_path(one.zip_sha256.as_ref()?))).collect();
        self.keep_original(made)?;
        if self.original().is_some_and(|original| original.sha256 == patch_sha256) {
            take_date(&mut staged, &self.kept_path(&patch_sha256));
        }

        let mut record = self.updated_record(observer);
        // If an update has taken in all its mods, a patch of lrx's is the official one. That must not hide the later mods
        // when the update is installed again.
        let is_official = |install: &Install| {
            install.original.as_ref().is_some_and(|original| original.sha256 == install.patch_sha256)
        };
        record.installs.retain(|install| install.patch_sha256 != patch_sha256 && !is_official(install));
        record.installs.push(Install {
            patch_sha256,
            original: self.original(),
            mods: recorded,
            samples,
            has_whole_parts: true,
            first_level,
        });
        forget_old_installs(&mut record.installs, self.active().map(|install| install.patch_sha256.as_str()));
        self.write_record(&record)?;
        commit(staged, &path)?;

        for unused in self.kept_files(MOD_PREFIX).iter().filter(|zip| !in_use.contains(zip)) {
            // The game is modded by now, and the next install tries again.
            let _ = delete(unused);
        }
        Ok(())
    }

    fn keep(&self, staged: PendingFile, path: PathBuf, made: &mut Vec<PathBuf>) -> Result<(), Problem> {
        if !path.exists() {
            made.push(path.clone());
        }
        commit(staged.for_path(&path), &path)
    }

    fn keep_original(&self, made: &mut Vec<PathBuf>) -> Result<(), Problem> {
        let Some(original) = self.original().filter(|original| self.is_in_place(original)) else { return Ok(()) };
        let source = self.patch_path();
        let kept = self.kept_path(&original.sha256);
        let entry = Entry::of_file(held(&source)?);
        let copy = |out: &mut dyn io::Write| Content::stored(&entry).map_err(CopyError::Read)?.write_to(out).map(drop);
        let (mut staged, sha256) = stage(&kept, |out| sha256::of_written(out, copy))?;
        if sha256 != original.sha256 {
            return Err(entry.problem("something else has written it meanwhile").with_hint("run the command again"));
        }
        staged.take_metadata(&source);
        take_date(&mut staged, &source);
        self.keep(staged, kept, made)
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
}

/// The official patch's date tells which mods are older than it. Not every file system lets it be set.
fn take_date(copy: &mut PendingFile, official: &Path) {
    _ = official.metadata().and_then(|metadata| copy.file().set_modified(metadata.modified()?));
}

/// Drops the oldest, while they are too many or list too many entries. The one whose patch is in the game stays, since
/// it is needed if the run crashes now.
fn forget_old_installs(installs: &mut Vec<Install>, in_force: Option<&str>) {
    let listed = |installs: &[Install]| {
        installs.iter().flat_map(|install| &install.mods).map(|one| one.entries.len()).sum::<usize>()
    };
    while installs.len() > MAX_INSTALLS || (installs.len() > 2 && listed(installs) > limits::MEMBERS.max) {
        let oldest = installs.iter().position(|install| Some(install.patch_sha256.as_str()) != in_force);
        installs.remove(oldest.unwrap_or(0));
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

/// Whether the patch at `path` has some of the changes of `install`, and so was made of it.
pub fn carries_samples(path: &Path, install: &Install) -> bool {
    let Ok(archive) = held(path).and_then(|file| ArchiveFile::read(file, Layer::Patch)) else { return false };
    archive.entries.iter().any(|entry| {
        let mut samples = install.samples.iter().filter(|(name, _)| name == entry.name());
        samples.any(|(_, checksum)| entry.read_stored().is_ok_and(|bytes| crc32fast::hash(&bytes) == *checksum))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_install_in_force_is_never_forgotten() {
        let install = |number: usize| Install {
            patch_sha256: number.to_string(),
            original: None,
            mods: vec![],
            samples: vec![],
            first_level: None,
            has_whole_parts: true,
        };
        let mut installs: Vec<Install> = (0..MAX_INSTALLS + 2).map(install).collect();
        forget_old_installs(&mut installs, Some("0"));
        let hashes: Vec<&str> = installs.iter().map(|install| install.patch_sha256.as_str()).collect();
        assert_eq!((hashes.len(), &hashes[..2]), (MAX_INSTALLS, &["0", "3"][..]));
    }
}
