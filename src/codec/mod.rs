//! Bytes in, bytes out: the three formats and what they share.

mod bit_writer;
mod canonical;
pub mod codeword;
mod cursor;
pub mod deflate;
pub mod detect;
pub mod idat;
mod lookahead;
pub mod packed;
pub mod pathtree;
pub mod text;
pub mod trace;
