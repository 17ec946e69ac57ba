//! What each level asks of the encoder.

use super::matches::Search;

/// How hard the encoder tries: 0 stores, 1 is the quickest, 9 gives the smallest files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u8);

impl Default for Level {
    fn default() -> Self {
        Self(6)
    }
}

impl Level {
    /// `None` if `level` is above 9.
    pub const fn new(level: u8) -> Option<Self> {
        if level <= 9 { Some(Self(level)) } else { None }
    }

    pub(super) fn strategy(self) -> Strategy {
        let (depth, enough, passes) = match self.0 {
            0 => return Strategy::Store,
            1 => return Strategy::Greedy,
            2 => (2, 8, 1),
            3 => (4, 12, 1),
            4 => (8, 16, 1),
            5 => (12, 24, 1),
            6 => (16, 32, 1),
            7 => (32, 64, 2),
            8 => (64, 128, 4),
            _ => (256, 256, 8),
        };
        Strategy::Optimal { search: Search { depth, enough }, passes }
    }
}

pub enum Strategy {
    Store,
    Greedy,
    Optimal { search: Search, passes: usize },
}
