//! The encoder: cuts data into chunks, and codes or stores each.

mod boundary;
mod coding;
mod compression;
mod greedy;
mod matches;
mod optimal;
mod piece;
mod prices;
mod step;
mod windows;

use std::num::NonZero;

pub use compression::Compression;
use piece::Piece;

use super::framing::{MAX_CHUNK_SIZE, MAX_CHUNKS, is_plain_bitmap};

/// The data does not fit the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The data needs more than 255 chunks.
    #[error("too large: at most 255 chunks fit a packed file, or 16,711,425 bytes (16,710,150 if they do not shrink)")]
    FileTooLarge,
    /// The data needs more than one chunk.
    #[error("too large: a chunk holds at most 65,535 bytes (65,530 if they do not shrink)")]
    ChunkTooLarge,
    /// The game does not read an empty chunk.
    #[error("a chunk cannot be empty: it holds 1 to 65,535 bytes")]
    EmptyChunk,
}

/// Packs `data` into a file that the game reads.
///
/// # Errors
///
/// [`EncodeError::FileTooLarge`] if `data` does not fit one file.
pub fn encode(data: &[u8], level: Compression) -> Result<Vec<u8>, EncodeError> {
    encode_on(NonZero::<usize>::MIN, data, level)
}

/// The file is the same for any number of threads.
pub(crate) fn encode_on(threads: NonZero<usize>, data: &[u8], level: Compression) -> Result<Vec<u8>, EncodeError> {
    if data.len() > MAX_CHUNKS * MAX_CHUNK_SIZE {
        return Err(EncodeError::FileTooLarge);
    }
    let mut pieces = windows::cut_all(data, level, threads);
    let file = assemble(&pieces)?;
    if !is_plain_bitmap(&file) {
        return Ok(file);
    }
    // The count byte reads as `B`. One more chunk changes that.
    let (front, back) = pieces[0].data.split_at(pieces[0].data.len() / 2);
    pieces.splice(..1, [front, back].into_iter().flat_map(|half| Piece::cut(half, level, &mut 0)));
    assemble(&pieces)
}

/// Packs `data` into one bare chunk: a 5-byte header and a body.
///
/// # Errors
///
/// It fails if `data` is empty, or does not fit one chunk.
pub fn encode_chunk(data: &[u8], level: Compression) -> Result<Vec<u8>, EncodeError> {
    if data.is_empty() {
        return Err(EncodeError::EmptyChunk);
    }
    let piece = Piece::cut(&data[..data.len().min(MAX_CHUNK_SIZE)], level, &mut 0).remove(0);
    if piece.data.len() < data.len() {
        return Err(EncodeError::ChunkTooLarge);
    }
    let mut chunk = Vec::new();
    piece.write(&mut chunk);
    Ok(chunk)
}

fn assemble(pieces: &[Piece<'_>]) -> Result<Vec<u8>, EncodeError> {
    let mut file = vec![u8::try_from(pieces.len()).map_err(|_| EncodeError::FileTooLarge)?];
    for piece in pieces {
        piece.write(&mut file);
    }
    Ok(file)
}
