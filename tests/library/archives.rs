//! Editing an archive.

use lrx::Game;
use lrx::format::Archive;
use lrx::format::archive::ArchiveEntry;

use crate::fixtures::*;

fn listed(archive: &Archive) -> Vec<(String, u8)> {
    archive.entries.iter().map(|entry| (entry.name(), entry.data[0])).collect()
}

fn with_twins() -> Archive {
    let mut archive = Archive::default();
    for (name, data) in [("DIR\\A", 1), ("B", 2), ("dir\\a", 3)] {
        archive.entries.push(ArchiveEntry::with_raw_name(name.into(), vec![data]));
    }
    archive
}

#[test]
fn insert_takes_the_place_of_every_entry_of_that_name() {
    let mut archive = with_twins();
    assert_eq!(archive.insert(ArchiveEntry::new("Dir/a", vec![4]).unwrap()).unwrap().data, [1]);
    assert_eq!(archive.insert(ArchiveEntry::new("c", vec![5]).unwrap()), None);
    assert_eq!(listed(&archive), [("DIR/A".into(), 4), ("B".into(), 2), ("C".into(), 5)]);
}

#[test]
fn remove_leaves_no_entry_of_that_name() {
    let mut archive = with_twins();
    assert_eq!(archive.remove("dir/A").unwrap().data, [1]);
    assert_eq!(archive.remove("dir/A"), None);
    assert_eq!(listed(&archive), [("B".into(), 2)]);
}

#[test]
fn a_raw_name_is_stored_as_it_is() {
    let bytes = with_twins().to_bytes().unwrap();
    assert_eq!(Archive::from_bytes(&bytes).unwrap().entries[2].raw_name, b"dir\\a");
}

#[test]
fn the_game_loads_what_is_inserted_into_its_patch() {
    let mut patch = Archive::from_bytes(&demo_file("PATCH.BOX")).unwrap();
    patch.insert(ArchiveEntry::new("patch.lst", b"mine".to_vec()).unwrap());
    let game = Game::from_archives(demo_file("LEMMINGS.BOX"), Some(patch.to_bytes().unwrap())).unwrap();
    assert_eq!(game.read("PATCH.LST").unwrap(), b"mine");
    assert!(game.find("LANGUAGE/POLISH.LTX").is_some());
}
