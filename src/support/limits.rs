//! How large each kind of input may be. All are far above real use, and are checked before the memory is taken.
//!
//! `docs/safety.md` sends users here.

use std::fmt;

use super::wording::grouped;

/// The most that there may be of something. It prints as "the limit of 32 MiB".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub max: usize,
    unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unit {
    Bytes,
    Count,
}

pub const KIB: usize = 1 << 10;
pub const MIB: usize = 1 << 20;

pub const fn bytes(max: usize) -> Limit {
    Limit { max, unit: Unit::Bytes }
}

pub const fn count(max: usize) -> Limit {
    Limit { max, unit: Unit::Count }
}

/// In one archive, and in one run. The retail game has a hundredth of it.
pub const ENTRIES: Limit = count(1 << 20);
/// The names of those entries, added up.
pub const ENTRY_NAMES: Limit = bytes(64 * MIB);
/// How much larger than its file an archive that is read into memory may be.
pub const SHARED_ARCHIVE_DATA: Limit = bytes(256 * MIB);
/// One name or path, in an archive, on a disc or in a zip or 7z file.
pub const PATH: Limit = bytes(KIB);
pub const PATH_DEPTH: Limit = count(64);
/// The members of one zip or 7z file.
pub const MEMBERS: Limit = count(1 << 18);
/// The table in which it lists them.
pub const MEMBER_TABLE: Limit = bytes(48 * MIB);
/// The dictionary of an LZMA stream. 7-Zip's strongest preset has 256 MiB.
pub const DICTIONARY: Limit = bytes(400 * MIB);
/// The folder tables of one disc, and the paths that they spell.
pub const DISC_TABLES: Limit = bytes(16 * MIB);
pub const DISC_PATHS: Limit = bytes(32 * MIB);

/// A file that is read whole to be converted. The largest picture, at 8 bytes a pixel, is this size.
pub const CONVERTED_FILE: Limit = bytes(256 * MIB);
pub const PICTURE_SIDE: Limit = count(16_384);
pub const PICTURE_PIXELS: Limit = count(1 << 25);
/// A level, a level list or a sprite file. The largest retail level has a sixteenth of it.
pub const RECORD_FILE: Limit = bytes(32 * MIB);
/// The records in the lists of one such file, not counting plain numbers.
pub const RECORDS: Limit = count(1 << 20);
/// Nodes within nodes, and models within models.
pub const NESTING: Limit = count(200);
/// The strings of a text table, added up. Offsets may share a string, so a small table can spell far more than its size.
pub const TEXT_TABLE: Limit = bytes(16 * MIB);

pub const CUE_SHEET: Limit = bytes(MIB);

/// A path tree's word list when it is inflated, and the nodes and the edges of its graph.
pub const WORD_LIST: Limit = bytes(16 * MIB);
pub const GRAPH: Limit = count(1 << 22);
/// The extra edges that are made to tell equal paths apart, where the nodes of a path tree repeat their words.
pub const MERGED_EDGES: Limit = count(1 << 24);

impl Limit {
    pub fn is_exceeded_by(self, amount: u64) -> bool {
        amount > self.max as u64
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unit {
            Unit::Bytes if self.max >= MIB => write!(f, "the limit of {} MiB", self.max / MIB),
            Unit::Bytes if self.max > KIB => write!(f, "the limit of {} KiB", self.max / KIB),
            Unit::Bytes => write!(f, "the limit of {} bytes", grouped(self.max as u64)),
            Unit::Count => write!(f, "the limit of {}", grouped(self.max as u64)),
        }
    }
}
