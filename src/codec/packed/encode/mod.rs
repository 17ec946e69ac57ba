//! The encoder: cuts data into chunks, and codes or stores each.

mod coding;
mod greedy;
mod level;
mod matches;
mod optimal;
mod prices;
mod step;

use coding::Coding;
pub use level::Level;
use level::Strategy;
use matches::Matches;
use prices::Prices;

use super::container::{Header, MAX_CHUNK_SIZE, MAX_CHUNKS, MAX_STORED_SIZE, Method, is_plain_bitmap};

/// The data does not fit the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The data needs more than 255 chunks.
    #[error(
        "too large: a packed file has at most 255 chunks, which hold 16,711,425 bytes (16,710,150 if they do not shrink)"
    )]
    FileTooLarge,
    /// The data needs more than one chunk.
    #[error("too large: a chunk holds at most 65,535 bytes (65,530 if they do not shrink)")]
    ChunkTooLarge,
    /// The game does not read an empty chunk.
    #[error("a chunk cannot be empty: it holds 1 to 65,535 bytes")]
    EmptyChunk,
}

/// Packs `data` into a file that the game reads.
pub fn encode(data: &[u8], level: Level) -> Result<Vec<u8>, EncodeError> {
    if data.len() > MAX_CHUNKS * MAX_CHUNK_SIZE {
        return Err(EncodeError::FileTooLarge);
    }
    let mut pieces = Vec::new();
    let mut rest = data;
    while !rest.is_empty() {
        let piece = Piece::new(&rest[..rest.len().min(MAX_CHUNK_SIZE)], level);
        rest = &rest[piece.data.len()..];
        pieces.push(piece);
    }
    let file = assemble(&pieces)?;
    if !is_plain_bitmap(&file) {
        return Ok(file);
    }
    // The count byte reads as `B`. One more chunk changes that.
    let (front, back) = pieces[0].data.split_at(pieces[0].data.len() / 2);
    pieces.splice(..1, [Piece::new(front, level), Piece::new(back, level)]);
    assemble(&pieces)
}

/// Packs `data` into one bare chunk: a 5-byte header and a body.
pub fn encode_chunk(data: &[u8], level: Level) -> Result<Vec<u8>, EncodeError> {
    if data.is_empty() {
        return Err(EncodeError::EmptyChunk);
    }
    let piece = Piece::new(&data[..data.len().min(MAX_CHUNK_SIZE)], level);
    if piece.data.len() < data.len() {
        return Err(EncodeError::ChunkTooLarge);
    }
    let mut chunk = Vec::new();
    piece.write(&mut chunk);
    Ok(chunk)
}

fn assemble(pieces: &[Piece<'_>]) -> Result<Vec<u8>, EncodeError> {
    let mut file = vec![u8::try_from(pieces.len()).map_err(|_| EncodeError::FileTooLarge)?];
    pieces.iter().for_each(|piece| piece.write(&mut file));
    Ok(file)
}

/// A chunk that is ready to be written.
struct Piece<'a> {
    data: &'a [u8],
    /// `None` for a stored chunk.
    coding: Option<Coding>,
}

impl<'a> Piece<'a> {
    /// Takes all of `data`, or as much as a stored chunk holds if it does not shrink.
    fn new(data: &'a [u8], level: Level) -> Self {
        let fits = |coding: &Coding| coding.body_size() < data.len() && coding.body_size() <= MAX_STORED_SIZE;
        match best_coding(data, level.strategy()).filter(fits) {
            None => Self { data: &data[..data.len().min(MAX_STORED_SIZE)], coding: None },
            coding => Self { data, coding },
        }
    }

    fn write(&self, out: &mut Vec<u8>) {
        let unpacked_size = self.data.len();
        match &self.coding {
            Some(coding) => {
                Header { body_size: coding.body_size(), unpacked_size, method: Method::Coded }.write(out);
                coding.write_body(self.data, out);
            }
            None => {
                Header { body_size: unpacked_size, unpacked_size, method: Method::Stored }.write(out);
                out.extend_from_slice(self.data);
            }
        }
    }
}

/// Parsing needs prices and prices need a parse, so the two take turns.
fn best_coding(data: &[u8], strategy: Strategy) -> Option<Coding> {
    let greedy = || Coding::choose(greedy::parse(data));
    let (search, passes) = match strategy {
        Strategy::Store => return None,
        Strategy::Greedy => return Some(greedy()),
        Strategy::Optimal { search, passes } => (search, passes),
    };
    let matches = Matches::find(data, search);
    let mut best = greedy();
    let mut prices = Prices::estimated(&best);
    for remaining in (0..passes).rev() {
        let coding = Coding::choose(optimal::parse(data.len(), &matches, search.enough, &prices));
        prices = if remaining > passes / 3 { Prices::estimated(&coding) } else { Prices::exact(&coding) };
        if coding.bits < best.bits {
            best = coding;
        }
    }
    Some(best)
}
