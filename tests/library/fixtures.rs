//! The demo game, and ways to make other games of it.

use std::fs;
use std::path::{Path, PathBuf};

use lrx::Game;
use lrx::format::archive::ArchiveEntry;
use lrx::format::{Archive, Level};

pub const DEMO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/demo");

pub fn demo() -> Game {
    Game::open_one(DEMO).unwrap()
}

pub fn demo_file(name: &str) -> Vec<u8> {
    fs::read(Path::new(DEMO).join(name)).unwrap()
}

/// The level with every kind of entity.
pub fn workshop() -> Level {
    demo().level("WORKSHOP").unwrap()
}

pub fn archive(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = Archive::default();
    for (name, data) in entries {
        archive.insert(ArchiveEntry::new(name, data.to_vec()).unwrap());
    }
    archive.to_bytes().unwrap()
}

/// The demo's main archive, after `edit`.
pub fn demo_with(edit: impl FnOnce(&mut Archive)) -> Game {
    let mut main = Archive::from_bytes(&demo_file("LEMMINGS.BOX")).unwrap();
    edit(&mut main);
    Game::from_archives(main.to_bytes().unwrap(), None).unwrap()
}

/// A temporary folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, data) in files {
            let path = folder.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, data).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }
}
