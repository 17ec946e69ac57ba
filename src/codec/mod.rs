//! Bytes in, bytes out: the three formats and what they share.

mod bit_writer;
mod canonical;
pub mod codeword;
mod cursor;
pub mod deflate;
pub mod detect;
#[cfg(feature = "cli")]
pub mod hex_dump;
mod lookahead;
pub mod packed;
pub mod pathtree;
#[cfg(feature = "cli")]
pub mod png_order;
pub mod png_streams;
pub mod text;
pub mod trace;
