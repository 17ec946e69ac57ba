//! Opening a game, and finding its entries.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use lrx::{Game, Layer, ProblemKind};

use crate::fixtures::*;

fn names(game: &Game) -> Vec<&str> {
    game.entries().iter().map(|entry| entry.name()).collect()
}

fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, data) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(data).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_loose_file_wins_then_the_patch_then_the_main_archive() {
    let folder = Folder::with(&[
        ("LEMMINGS.BOX", &archive(&[("A", b"main"), ("B", b"main"), ("DIR/C", b"main")])),
        ("PATCH.BOX", &archive(&[("B", b"patch"), ("DIR/C", b"patch")])),
        ("dir/c", b"loose"),
    ]);
    let game = Game::open_one(folder.root()).unwrap();
    for (name, data, layer) in
        [("a", "main", Layer::Main), ("b", "patch", Layer::Patch), ("Dir\\C", "loose", Layer::Loose)]
    {
        assert_eq!(game.read(name).unwrap(), data.as_bytes());
        assert_eq!(game.find(name).unwrap().source(), layer);
    }
}

#[test]
fn a_loose_file_that_no_archive_names_is_found() {
    let level = demo().read("COMPILED/MOLEHILL.LVL").unwrap();
    let plain_bitmap = demo().read("BADGE.BMP").unwrap();
    let files: [(&str, &[u8]); 3] = [
        ("game/LEMMINGS.BOX", &demo_file("LEMMINGS.BOX")),
        ("game/Compiled/new.lvl", &level),
        ("game/TEXTURES/PLAIN.BMP", &plain_bitmap),
    ];
    let folder = Folder::with(&files);
    let zipped = Folder::with(&[("game.zip", &zip_of(&files))]);
    for game in [
        Game::open(folder.path("game")),
        Game::open_one(folder.path("game")),
        Game::open_one(folder.root()),
        Game::open_one(zipped.path("game.zip")),
    ] {
        let game = game.unwrap();
        assert_eq!(game.level("NEW").unwrap().seconds, 300);
        assert!(game.read("TEXTURES/PLAIN.BMP").unwrap() == plain_bitmap);
    }
}

#[test]
fn open_one_starts_names_at_the_game_and_leaves_backups_alone() {
    let main = archive(&[("COMPILED/A.LVL", b"new")]);
    let old = archive(&[("COMPILED/A.LVL", b"old")]);
    let folder = Folder::with(&[
        ("game/LEMMINGS.BOX", &main),
        ("game/backup.zip", &zip_of(&[("LEMMINGS.BOX", &old)])),
        ("game/OLD.BOX", &old),
        ("game/copy/LEMMINGS.BOX", &old),
    ]);
    for path in [folder.root(), &folder.path("game"), &folder.path("game/LEMMINGS.BOX")] {
        let game = Game::open_one(path).unwrap();
        assert_eq!(names(&game), ["COMPILED/A.LVL"]);
        assert_eq!(game.read("compiled/a.lvl").unwrap(), b"new");
        assert!(game.problems().is_empty());
    }

    let everything = Game::open(folder.root()).unwrap();
    assert_eq!(everything.entries().len(), 4);
    assert_eq!(everything.read("game/COMPILED/A.LVL").unwrap(), b"new");
}

#[test]
fn open_one_fails_unless_there_is_one_whole_game() {
    let good = archive(&[("A", b"1")]);
    let kind = |files: &[(&str, &[u8])]| Game::open_one(Folder::with(files).root()).unwrap_err().kind();
    assert_eq!(kind(&[]), ProblemKind::NotFound);
    assert_eq!(kind(&[("BADGE.BMP", &demo_file("BADGE.BMP"))]), ProblemKind::NotFound);
    assert_eq!(kind(&[("a/LEMMINGS.BOX", &good), ("b/LEMMINGS.BOX", &good)]), ProblemKind::SeveralGames);
    assert_eq!(kind(&[("LEMMINGS.BOX", &good), ("PATCH.BOX", &good[..20])]), ProblemKind::Truncated);
    assert_eq!(kind(&[("LEMMINGS.BOX", &good[..20]), ("PATCH.BOX", &good)]), ProblemKind::Truncated);
    assert_eq!(Game::open_one(Folder::with(&[]).path("missing")).unwrap_err().kind(), ProblemKind::NotFound);
}

#[test]
fn open_one_does_not_choose_between_games_that_lie_apart() {
    let main = archive(&[("A", b"1")]);
    let zipped = zip_of(&[("LEMMINGS.BOX", &main)]);
    for (first, second) in [
        (("game.zip", &zipped), "old/2019/LEMMINGS.BOX"),
        (("new/LEMMINGS.BOX", &main), "old/2019/LEMMINGS.BOX"),
        (("PATCH.BOX", &main), "game/LEMMINGS.BOX"),
        (("cd.zip", &zipped), "PATCH.BOX"),
    ] {
        let folder = Folder::with(&[(first.0, first.1), (second, &main)]);
        assert_eq!(Game::open_one(folder.root()).unwrap_err().kind(), ProblemKind::SeveralGames, "{}", first.0);
    }
}

#[test]
fn a_file_outside_the_games_folder_is_none_of_its_loose_files() {
    let main = archive(&[("COMPILED/A.LVL", b"main")]);
    let files: [(&str, &[u8]); 3] =
        [("game/LEMMINGS.BOX", &main), ("COMPILED/A.LVL", b"outside"), ("COMPILED/B.LVL", b"outside")];
    for folder in [Folder::with(&files), Folder::with(&[("game.zip", &zip_of(&files))])] {
        let game = Game::open_one(folder.root()).unwrap();
        assert_eq!(game.read("COMPILED/A.LVL").unwrap(), b"main");
        assert!(game.find("COMPILED/B.LVL").is_none());
    }
}

#[test]
fn open_one_names_the_file_that_may_hold_the_game() {
    let zipped = zip_of(&[("LEMMINGS.BOX", &demo_file("PATCH.BOX"))]);
    let xz = b"\xFD7zXZ\0\0\x04\xE6\xD6\xB4\x46 and so on";
    for (name, data, kind) in
        [("game.zip", &zipped[..500], ProblemKind::Truncated), ("game.xz", xz, ProblemKind::Unsupported)]
    {
        let problem = Game::open_one(Folder::with(&[(name, data)]).root()).unwrap_err();
        assert!(problem.subject().ends_with(name) && problem.kind() == kind, "{problem:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_patch_that_is_a_dead_link_is_a_problem() {
    let folder = Folder::with(&[("LEMMINGS.BOX", &archive(&[("A", b"1")]))]);
    std::os::unix::fs::symlink("nowhere", folder.path("PATCH.BOX")).unwrap();
    assert!(Game::open_one(folder.root()).unwrap().problems()[0].subject().ends_with("PATCH.BOX"));
}

#[test]
fn a_small_install_opens_only_with_its_disc() {
    let folder = Folder::with(&[
        ("game/PATCH.BOX", &archive(&[("A", b"patch")])),
        ("game/NEW", b"loose"),
        ("cd/data/LEMMINGS.BOX", &archive(&[("A", b"disc"), ("B", b"disc")])),
    ]);
    let problem = Game::open_one(folder.path("game")).unwrap_err();
    assert!(problem.kind() == ProblemKind::NotFound && problem.hint().unwrap().contains("on the CD"));

    let game = Game::open_with_disc(folder.path("game"), folder.path("cd")).unwrap();
    assert_eq!(
        ["A", "B", "NEW"].map(|name| game.find(name).unwrap().source()),
        [Layer::Patch, Layer::Disc, Layer::Loose]
    );
    let problem = Game::open_with_disc(folder.path("game"), folder.path("game")).unwrap_err();
    assert!(problem.to_string().ends_with("holds no LEMMINGS.BOX"), "{problem}");
}

struct CountingReader {
    bytes: Cursor<Vec<u8>>,
    count: Arc<AtomicUsize>,
}

impl Read for CountingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.bytes.read(buffer)?;
        self.count.fetch_add(size, Ordering::Relaxed);
        Ok(size)
    }
}

impl Seek for CountingReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

#[test]
fn readers_are_read_only_as_far_as_needed_and_from_any_thread() {
    let count = Arc::new(AtomicUsize::new(0));
    let reader = |name| CountingReader { bytes: Cursor::new(demo_file(name)), count: count.clone() };
    let game = Game::from_readers(reader("LEMMINGS.BOX"), Some(reader("PATCH.BOX"))).unwrap();
    game.read("LANGUAGE/UK.LTX").unwrap();
    assert!(count.load(Ordering::Relaxed) < demo_file("LEMMINGS.BOX").len() / 20);

    let expected = Game::from_archives(demo_file("LEMMINGS.BOX"), Some(demo_file("PATCH.BOX"))).unwrap();
    assert_eq!(names(&game), names(&expected));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for (found, expected) in game.entries().iter().zip(expected.entries()) {
                    assert!(found.read_stored().unwrap() == expected.read_stored().unwrap(), "{found:?}");
                }
            });
        }
    });
}

#[test]
fn debug_never_prints_the_bytes_of_a_file() {
    let main = demo_file("LEMMINGS.BOX");
    let game = Game::from_archives(main.clone(), None).unwrap();
    let level = game.level("MOLEHILL").unwrap();
    let archive = lrx::format::Archive::from_bytes(&main).unwrap();
    let title = "TEXTURES/FRONTEND/TITLE.BMP";
    for text in [
        format!("{game:?}"),
        format!("{:?}", game.find(title)),
        format!("{:?}", archive.find(title)),
        format!("{:?}", lrx::format::Bitmap::from_bytes(&game.read(title).unwrap())),
        format!("{:?}", game.wall(&level)),
    ] {
        assert!(text.len() < 200, "{text}");
    }
}
