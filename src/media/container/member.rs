//! What the readers of zip and 7z have in common.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read};

use crate::media::region::Region;
use crate::support::limits;

pub const CUT_HINT: &str = "download it again; if it came in parts, keep them all in one folder";
pub const UNPACK_FIRST: &str = "unpack it first with 7-Zip: 7z x FILE";

/// A file in a zip or 7z file.
pub struct Member {
    pub is_link: bool,
    pub number: usize,
    pub name: String,
    /// [Not unpacked](Region::not_unpacked) if it is compressed.
    pub region: Region,
    /// The CRC-32 of a member that is not compressed. Unpacking checks that of the others.
    pub stored_crc: Option<u32>,
}

/// Is given each member that was asked for, by its number.
pub type Visit<'a> = &'a mut dyn FnMut(usize, io::Result<&mut dyn Read>);

pub fn needs_password() -> io::Error {
    io::Error::new(ErrorKind::Unsupported, "it needs a password; unpack it with that first")
}

pub fn lacks_method(method: impl Display) -> io::Error {
    io::Error::new(ErrorKind::Unsupported, format!("lrx lacks the method {method}; {UNPACK_FIRST}"))
}

pub fn dictionary_too_large() -> io::Error {
    io::Error::new(ErrorKind::Unsupported, format!("its dictionary is past {}; {UNPACK_FIRST}", limits::DICTIONARY))
}

pub fn too_many_members() -> io::Error {
    let cause = format!("its members are past {}, or their table {}", limits::MEMBERS, limits::MEMBER_TABLE);
    io::Error::new(ErrorKind::FileTooLarge, cause)
}
