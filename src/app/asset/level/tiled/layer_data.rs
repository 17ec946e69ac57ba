//! The tiles of a layer, in each of the ways that Tiled stores them.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::{Mutex, PoisonError};

use base64::prelude::{BASE64_STANDARD, Engine};
use ruzstd::decoding::StreamingDecoder;

use super::document::{Data, Layer};
use crate::app::limits;

/// The four highest bits of a tile say how it is flipped or turned, which means nothing for a cell.
const TILE_BITS: u32 = 0x0FFF_FFFF;

/// Why a layer's tiles cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("its data is compressed with {0}; in Map Properties, set Tile Layer Format to CSV")]
    UnknownCompression(String),
    #[error("its data is damaged: {0}")]
    Damaged(#[from] io::Error),
    #[error("it does not have a tile for each of its cells")]
    WrongCount,
    #[error("its chunks are past {} tiles; in Map Properties, choose a smaller Output Chunk Size", limits::MAP_TILES)]
    TooLarge,
    #[error("it has a tile at x {0}, y {1}, outside the level")]
    Outside(i64, i64),
}

/// A tile for each cell of a level of this size, top row first. 0 is no tile.
pub fn tiles(layer: &Layer, columns: usize, rows: usize) -> Result<Vec<u32>, Error> {
    let mut tiles = vec![0; columns * rows];
    // An infinite map has many chunks, and any other is one.
    let chunks = layer.chunks.as_deref().unwrap_or(std::slice::from_ref(layer));
    let mut room = limits::MAP_TILES.max;
    for chunk in chunks {
        let count = chunk
            .width
            .checked_mul(chunk.height)
            .and_then(|count| usize::try_from(count).ok())
            .filter(|_| chunk.width > 0)
            .ok_or(Error::WrongCount)?;
        room = room.checked_sub(count).ok_or(Error::TooLarge)?;
        let mut index = 0;
        decode(chunk.data.as_ref(), &layer.compression, &mut |tile| {
            if index == count as i64 {
                return Err(Error::WrongCount);
            }
            let x = chunk.x.saturating_add(index % chunk.width);
            let y = chunk.y.saturating_add(index / chunk.width);
            index += 1;
            if (0..columns as i64).contains(&x) && (0..rows as i64).contains(&y) {
                tiles[y as usize * columns + x as usize] = tile & TILE_BITS;
            } else if tile != 0 {
                return Err(Error::Outside(x, y));
            }
            Ok(())
        })?;
        if index < count as i64 {
            return Err(Error::WrongCount);
        }
    }
    Ok(tiles)
}

/// Gives `take` one tile after the other, so that a large chunk needs no memory.
fn decode(data: Option<&Data>, compression: &str, take: &mut dyn FnMut(u32) -> Result<(), Error>) -> Result<(), Error> {
    /// A decoder of Zstandard may fill its whole window, so only one thread at a time gets one.
    static WINDOW: Mutex<()> = Mutex::new(());

    let stored = match data.ok_or(Error::WrongCount)? {
        Data::Numbers(numbers) => return numbers.iter().copied().try_for_each(take),
        Data::Base64(text) => BASE64_STANDARD.decode(text.trim()).map_err(io::Error::other)?,
    };
    let _window = (compression == "zstd").then(|| WINDOW.lock().unwrap_or_else(PoisonError::into_inner));
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(&stored[..]),
        "zlib" => Box::new(flate2::read::ZlibDecoder::new(&stored[..])),
        "gzip" => Box::new(flate2::read::GzDecoder::new(&stored[..])),
        "zstd" => {
            let decoder = StreamingDecoder::new_with_max_window_size(&stored[..], limits::MAP_WINDOW.max as u64);
            Box::new(decoder.map_err(io::Error::other)?)
        }
        other => return Err(Error::UnknownCompression(other.to_owned())),
    };
    let mut reader = BufReader::new(reader);
    while !reader.fill_buf()?.is_empty() {
        let mut tile = [0; 4];
        reader.read_exact(&mut tile)?;
        take(u32::from_le_bytes(tile))?;
    }
    Ok(())
}
