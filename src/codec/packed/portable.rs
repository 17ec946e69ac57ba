//! Whether a packed file keeps the stricter rules for writers.

use std::cmp::Ordering;
use std::io;

use super::framing::Framing;
use super::traced;
use crate::codec::canonical;
use crate::codec::trace::{Event, Fact};

/// Whether `file` is valid, and so plain that the game and every other decoder read it alike.
pub fn is_portable(file: &[u8]) -> bool {
    let mut lengths = Vec::new();
    let mut chunk_start = 0;
    let mut check = |event: &Event<'_>| {
        let obeys = match event.fact {
            Fact::Chunk { out, .. } => {
                chunk_start = out;
                true
            }
            Fact::CodeLength { length, .. } => {
                lengths.push(length);
                true
            }
            Fact::Code { .. } => canonical::fullness(&std::mem::take(&mut lengths)) == Ordering::Equal,
            Fact::TreeSize { symbols: 0, .. } => event.first_bits == 0,
            Fact::Copy { distance, out, .. } => distance as u64 <= out - chunk_start,
            Fact::Stored { count: 0, .. } | Fact::Spare { .. } => false,
            _ => true,
        };
        if obeys { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
    };
    traced::trace(file, Framing::File, &mut check).is_ok()
}
