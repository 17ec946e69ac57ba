//! Bytes in, bytes out: the three formats and what they share.

mod bit_writer;
pub mod canonical;
mod cursor;
pub mod packed;
pub mod trace;
