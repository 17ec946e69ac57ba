//! Bytes in, bytes out: the three formats and what they share.

mod bit_writer;
pub mod canonical;
pub mod codeword;
mod cursor;
pub mod deflate;
mod lookahead;
pub mod packed;
pub mod pathtree;
pub mod trace;
pub mod trace_names;
