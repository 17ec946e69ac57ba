//! DEFLATE (RFC 1951): raw, or wrapped as zlib (RFC 1950) or gzip (RFC 1952).
//!
//! ```
//! use lrx::deflate::{self, Wrapper};
//!
//! let stream = [0x78, 0x9C, 0x4B, 0xCC, 0x48, 0x04, 0x00, 0x02, 0x57, 0x01, 0x2B];
//! let mut out = Vec::new();
//! deflate::decode(Wrapper::Zlib, &stream[..], &mut out)?;
//! assert_eq!(out, b"aha");
//! # Ok::<(), deflate::Error>(())
//! ```

pub(crate) mod alphabet;
mod blocks;
mod bulk;
mod error;
mod gzip_header;
mod history;
mod plain;
#[cfg(feature = "cli")]
mod raw_fit;
mod skim;
#[cfg(any(test, feature = "cli"))]
mod traced;

pub use bulk::decode;
pub use error::Error;
pub(crate) use error::Fault;
pub(crate) use plain::inflate;
#[cfg(any(test, feature = "cli"))]
pub(crate) use {plain::TraceMode, traced::trace};
#[cfg(feature = "cli")]
pub(crate) use {
    raw_fit::{RawFit, raw_fit},
    traced::Traced,
};

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];
const DEFLATE_METHOD: usize = 8;

/// What stands around the DEFLATE blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrapper {
    /// Nothing.
    Raw,
    /// Two header bytes, and an Adler-32 checksum.
    Zlib,
    /// Any number of members, each with a header and a CRC-32 checksum.
    Gzip,
}

impl Wrapper {
    /// The wrapper whose header `data` starts with. Raw DEFLATE cannot be recognised.
    pub fn of(data: &[u8]) -> Option<Self> {
        match *data.first_chunk()? {
            GZIP_MAGIC => Some(Self::Gzip),
            head @ [first, _] if first & 0x8F == 8 && u16::from_be_bytes(head).is_multiple_of(31) => Some(Self::Zlib),
            _ => None,
        }
    }
}

/// How a stream ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The number of bytes written.
    pub size: u64,
    /// The offset of the first byte after the stream that is not zero, if there is one.
    pub trailing: Option<u64>,
}
