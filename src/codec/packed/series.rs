//! Tells whether packed files or bare chunks follow each other, as `cat` joins them.

use super::error::ErrorKind;
use super::framing::{Framing, MAX_FILE_SIZE};

/// Whether the headers show members from the start of `data` to its end, the first of this framing. Data of
/// [`MAX_FILE_SIZE`] bytes may be only the start of a stream, and so may end inside a later member.
pub fn is_series(mut framing: Framing, data: &[u8]) -> bool {
    let mut rest = data;
    loop {
        match framing.measure(rest) {
            Ok(sizes) if sizes.packed == rest.len() => return true,
            Ok(sizes) => rest = &rest[sizes.packed..],
            Err(error) => {
                return error.kind == ErrorKind::InputEnds && data.len() == MAX_FILE_SIZE && rest.len() < data.len();
            }
        }
        let other = if framing == Framing::File { Framing::Chunk } else { Framing::File };
        if !framing.could_start(rest) && other.could_start(rest) {
            framing = other;
        }
    }
}
