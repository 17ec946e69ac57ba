//! The game's packed bitmaps: LZ77 in chunks of up to 64 KB, with Huffman-coded numbers.
//!
//! ```
//! use lrx::packed::{self, Compression};
//!
//! let data = b"Let's go! Let's go! Let's go! Oh no!";
//! let file = packed::encode(data, Compression::default())?;
//! assert!(file.len() < data.len());
//! assert_eq!(packed::decode(&file)?, data);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decode;
mod encode;
mod error;
mod fast;
mod framing;
pub(crate) mod number;
mod plain;
#[cfg(any(test, feature = "cli"))]
mod portable;
mod series;
mod table;
#[cfg(any(test, feature = "cli"))]
mod traced;
mod window;

pub use decode::Decoder;
#[cfg(feature = "cli")]
pub(crate) use encode::encode_on;
pub use encode::{Compression, EncodeError, encode, encode_chunk};
pub use error::{Error, ErrorKind};
pub(crate) use framing::{Framing, MAX_CHUNK_SIZE, MAX_FILE_SIZE, is_plain_bitmap};
pub(crate) use series::is_series;
#[cfg(any(test, feature = "cli"))]
pub(crate) use {portable::is_portable, traced::trace};

/// The earlier name of [`Compression`].
pub type Level = Compression;

/// Decodes a packed file. One that starts with `BM` is not packed, and comes back as it is.
///
/// # Errors
///
/// It fails if the file is damaged or cut short.
pub fn decode(file: &[u8]) -> Result<Vec<u8>, Error> {
    Decoder::new().decode(file).map(<[u8]>::to_vec)
}

/// Decodes one bare chunk: a 5-byte header and a body.
///
/// # Errors
///
/// It fails if the chunk is damaged or cut short.
pub fn decode_chunk(chunk: &[u8]) -> Result<Vec<u8>, Error> {
    Decoder::new().decode_as(Framing::Chunk, chunk).map(<[u8]>::to_vec)
}
