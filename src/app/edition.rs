//! The retail archives, by the figures of those who own them.

use std::io;

use crate::app::sha256;
use crate::format::archive::index::{HEADER_SIZE, Header};
use crate::game::Game;
use crate::game::entry::Origin;
use crate::observer::{Note, Observer};

/// What `lrx test` counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Counts {
    pub names: u64,
    pub bitmaps: u64,
    pub bitmap_bytes: u64,
}

/// Those of the retail game with its 1.1 patch.
pub const RETAIL_COUNTS: Counts = Counts { names: 10_673, bitmaps: 10_383, bitmap_bytes: 326_294_744 };

struct Edition {
    name: &'static str,
    size: Option<u64>,
    entries: usize,
    sha256: &'static str,
}

const EDITIONS: [Edition; 3] = [
    Edition {
        name: "the retail LEMMINGS.BOX",
        size: Some(322_893_635),
        entries: 10_661,
        sha256: "74b544beee769b0354e64b25eaec06fe725d50d2df11a94270600ae03a7e6a51",
    },
    Edition {
        name: "the retail PATCH.BOX 1.0",
        size: None,
        entries: 203,
        sha256: "fd6025ddc5520fbf5c36314f602b9321ca1f088f391800722f85e0dd6ddecf1e",
    },
    Edition {
        name: "the retail PATCH.BOX 1.1",
        size: Some(8_533_284),
        entries: 311,
        sha256: "a393a45e71d797fc5b646a9a235d1f64298129f378c6f4b79f47ec773d00de53",
    },
];

pub fn is_retail(sha256: &str) -> bool {
    EDITIONS.iter().any(|edition| edition.sha256 == sha256)
}

/// Says which archives are retail ones, and warns of those that only look so. True if any is either.
pub fn identify(game: &Game, observer: &dyn Observer) -> bool {
    let mut looks_retail = false;
    for archive in &game.table.archives {
        match judge(archive, &EDITIONS) {
            Ok(Likeness::Other) => continue,
            Ok(Likeness::Is(name)) => observer.note(Note::new(&archive.file.label, format_args!("it is {name}"))),
            Ok(Likeness::Resembles(name)) => {
                let problem =
                    archive.file.problem(format!("it has the size or the entry count of {name}, but other bytes"));
                observer.warn(problem.with_hint("it is damaged, modded, or of an edition that lrx does not know"));
            }
            Err(error) => observer.error(archive.file.problem(error)),
        }
        looks_retail = true;
    }
    looks_retail
}

#[derive(Debug, PartialEq, Eq)]
enum Likeness {
    Is(&'static str),
    Resembles(&'static str),
    Other,
}

/// Hashes only an archive that could be one of `editions`.
fn judge(archive: &Origin, editions: &[Edition]) -> io::Result<Likeness> {
    let region = &archive.file.region;
    let entries = Header::read(region.head(HEADER_SIZE, &mut Vec::new())?).map_or(0, |header| header.count);
    let Some(alike) =
        editions.iter().find(|edition| edition.size == Some(region.declared_len) || edition.entries == entries)
    else {
        return Ok(Likeness::Other);
    };
    Ok(if sha256::of(region.open()?)? == alike.sha256 {
        Likeness::Is(alike.name)
    } else {
        Likeness::Resembles(alike.name)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_archive_is_known_by_its_hash() {
        let game = Game::open("tests/data/release-1/patch.box").unwrap();
        let judged = |size, entries, sha256| {
            judge(&game.table.archives[0], &[Edition { name: "it", size, entries, sha256 }]).unwrap()
        };
        assert_eq!(
            judged(None, 1, "af2a1410b61520fdc4028a6b17e3bb6fb9fd6e39005b447d155a3f06457c1363"),
            Likeness::Is("it")
        );
        assert_eq!(judged(Some(82), 9, "00"), Likeness::Resembles("it"));
        assert_eq!(judged(None, 9, "00"), Likeness::Other);
    }
}
