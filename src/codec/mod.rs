//! Bytes in, bytes out: the three formats and what they share.
//!
//! Packed data and DEFLATE have two readers each. The fast one is a table-driven decoder for packed data, and flate2 for
//! DEFLATE. The plain one reads like the specification, and reports events. `lrx explain` prints those events, and the
//! tests hold both readers to the same result. The fast packed decoder only detects a fault, and lets the plain one name
//! it. `explain --summary` reads ordinary DEFLATE tokens by table, and leaves the rest to the plain reader.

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
