//! Bytes in, bytes out: the three formats and what they share.

mod bit_writer;
pub mod canonical;
pub mod codeword;
mod cursor;
pub mod deflate;
mod lookahead;
pub mod packed;
pub mod pathtree;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `lrx explain` reads every field of an event"))]
pub mod trace;
pub mod trace_names;
