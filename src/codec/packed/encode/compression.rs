//! What each level asks of the encoder.

use super::matches::Search;

/// How hard the encoder tries: 0 stores, 1 is the quickest, 9 gives the smallest files. The default is 6.
///
/// | level | method |
/// |---|---|
/// | 0 | stores |
/// | 1 | takes the first match of 3 bytes or more |
/// | 2 to 6 | finds the cheapest parse for estimated prices, with a deeper search at each level |
/// | 7, 8 | parses again with the prices of the parse before, and keeps the smallest |
/// | 9 | also keeps a match for each width of distance, and cuts a chunk in two where that is smaller |
///
/// A run's count costs more the longer the run, so the parser prices whole runs, not literals. Each field gets a tree
/// only if that is smaller, and a chunk that does not shrink is stored. The output is the same on every machine.
///
/// Whether level 9 beats DEFLATE depends on the data. The format has smaller headers and copies of 2 bytes, which helps
/// small files. But every literal costs 8 bits, where DEFLATE codes them, and no copy may reach into an earlier chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Compression(u8);

impl Default for Compression {
    fn default() -> Self {
        Self(6)
    }
}

impl Compression {
    /// `None` if `level` is above 9.
    pub const fn new(level: u8) -> Option<Self> {
        if level <= 9 { Some(Self(level)) } else { None }
    }

    pub(super) fn strategy(self) -> Strategy {
        let (depth, enough, passes) = match self.0 {
            0 => return Strategy::Store,
            1 => return Strategy::Greedy,
            2 => (4, 8, 1),
            3 => (8, 8, 1),
            4 => (12, 10, 1),
            5 => (16, 12, 1),
            6 => (24, 20, 1),
            7 => (64, 64, 2),
            8 => (128, 128, 3),
            _ => (1024, 512, 4),
        };
        let thorough = self.0 == 9;
        Strategy::Optimal { search: Search { depth, enough, every_width: thorough }, passes, cuts: thorough }
    }
}

/// How a compression level searches for copies.
#[derive(Clone, Copy)]
pub enum Strategy {
    Store,
    Greedy,
    /// `cuts` allows a chunk to be cut where its content changes.
    Optimal {
        search: Search,
        passes: usize,
        cuts: bool,
    },
}
