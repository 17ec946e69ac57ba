//! What the readers of zip and 7z have in common.

use std::io::{self, Read};

use crate::media::region::Region;

pub const NEEDS_PASSWORD: &str = "it needs a password; unpack it with that first";
pub const CUT_HINT: &str = "download it again; if it came in parts, keep them all in one folder";
/// The tables of members are held in memory.
pub const MAX_MEMBERS: usize = 1 << 18;
pub const TOO_MANY: &str = "its members are past the limit of 262,144";

/// A file in a zip or 7z file.
pub struct Member {
    pub is_link: bool,
    pub number: usize,
    pub name: String,
    /// Absent if it is compressed.
    pub region: Region,
}

/// Is given each member that was asked for, by its number.
pub type Visit<'a> = &'a mut dyn FnMut(usize, io::Result<&mut dyn Read>);
