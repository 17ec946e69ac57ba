//! What goes into a shared mod.

use super::Baseline;
use crate::game::Entry;

/// A file of a shared mod.
pub struct SharedFile {
    pub path: String,
    /// Read as it is stored.
    pub data: Entry,
    pub baseline: Option<Baseline>,
}

impl SharedFile {
    pub fn of_bytes(path: String, bytes: Vec<u8>, baseline: Option<Baseline>) -> Self {
        Self { data: Entry::in_memory(&path, bytes), path, baseline }
    }
}
