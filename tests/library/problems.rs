//! What a caller can learn from an error.

use std::error::Error;
use std::io::{self, Read, Seek, SeekFrom};

use lrx::format::archive::ArchiveEntry;
use lrx::{Game, ProblemKind, format, packed};

use crate::fixtures::*;

#[test]
fn a_missing_entry_is_named() {
    let problem = demo().level("NOWHERE").unwrap_err();
    assert_eq!((problem.kind(), problem.subject()), (ProblemKind::NotFound, "COMPILED/NOWHERE.LVL"));
    assert!(format!("{problem:?}").contains("cause: \"the game has no such entry\""));
}

#[test]
fn a_damaged_index_has_a_format_error_as_its_source() {
    let problem = Game::from_archives(demo_file("LEMMINGS.BOX")[..1000].to_vec(), None).unwrap_err();
    assert_eq!((problem.kind(), problem.subject()), (ProblemKind::Truncated, "LEMMINGS.BOX"));
    let source = problem.source().unwrap().downcast_ref::<format::Error>().unwrap();
    assert_eq!(source.kind(), format::ErrorKind::Truncated);
}

#[test]
fn a_damaged_level_says_where() {
    let game = demo_with(|main| {
        let mut level = main.remove("COMPILED/MOLEHILL.LVL").unwrap();
        level.data.truncate(100_000);
        main.insert(level);
    });
    let problem = game.level("MOLEHILL").unwrap_err();
    assert_eq!((problem.kind(), problem.subject()), (ProblemKind::Truncated, "LEMMINGS.BOX: COMPILED/MOLEHILL.LVL"));
    assert!(problem.cause().downcast_ref::<format::Error>().unwrap().record().starts_with("cylinder"));
}

#[test]
fn a_damaged_bitmap_has_a_hint_that_needs_no_command() {
    let cut = demo_file("BADGE.BMP")[..500].to_vec();
    let mut wrong = demo_file("BADGE.BMP");
    wrong[6..20].fill(0xFF);
    let game = demo_with(|main| {
        main.insert(ArchiveEntry::new("TEXTURES/CUT.BMP", cut).unwrap());
        main.insert(ArchiveEntry::new("TEXTURES/WRONG.BMP", wrong).unwrap());
    });
    assert_eq!(game.texture("Cut").unwrap_err().kind(), ProblemKind::Truncated);
    let problem = game.texture("Wrong").unwrap_err();
    assert_eq!(problem.kind(), ProblemKind::Invalid);
    assert!(problem.source().unwrap().is::<packed::Error>());
    assert_eq!(problem.hint(), Some("copy the file again from its source"));
}

struct ForbiddenReader;

impl Read for ForbiddenReader {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::PermissionDenied.into())
    }
}

impl Seek for ForbiddenReader {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Ok(1000)
    }
}

#[test]
fn a_failing_reader_keeps_its_kind_of_error() {
    let problem = Game::from_readers(ForbiddenReader, None).unwrap_err();
    assert_eq!(problem.kind(), ProblemKind::Io(io::ErrorKind::PermissionDenied));
}
