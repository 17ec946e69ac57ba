//! The tiles of a layer, in each of the ways that Tiled stores them.

use std::io::{self, Read};

use base64::prelude::{BASE64_STANDARD, Engine};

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
    #[error("it has a tile at x {0}, y {1}, outside the level")]
    Outside(i64, i64),
}

/// A tile for each cell of a level of this size, top row first. 0 is no tile.
pub fn tiles(layer: &Layer, columns: usize, rows: usize) -> Result<Vec<u32>, Error> {
    let mut tiles = vec![0; columns * rows];
    // An infinite map has many chunks, and any other is one.
    let chunks = layer.chunks.as_deref().unwrap_or(std::slice::from_ref(layer));
    let mut room = 2 * tiles.len();
    for chunk in chunks {
        let count = chunk
            .width
            .checked_mul(chunk.height)
            .and_then(|count| usize::try_from(count).ok())
            .filter(|_| chunk.width > 0)
            .ok_or(Error::WrongCount)?;
        room = room.checked_sub(count).ok_or(Error::WrongCount)?;
        for (tile, index) in decode(chunk.data.as_ref(), &layer.compression, count)?.into_iter().zip(0..) {
            let x = chunk.x.saturating_add(index % chunk.width);
            let y = chunk.y.saturating_add(index / chunk.width);
            if (0..columns as i64).contains(&x) && (0..rows as i64).contains(&y) {
                tiles[y as usize * columns + x as usize] = tile & TILE_BITS;
            } else if tile != 0 {
                return Err(Error::Outside(x, y));
            }
        }
    }
    Ok(tiles)
}

fn decode(data: Option<&Data>, compression: &str, count: usize) -> Result<Vec<u32>, Error> {
    let tiles: Vec<u32> = match data.ok_or(Error::WrongCount)? {
        Data::Numbers(numbers) => numbers.clone(),
        Data::Base64(text) => {
            let stored = BASE64_STANDARD.decode(text.trim()).map_err(io::Error::other)?;
            let reader: Box<dyn Read> = match compression {
                "" => Box::new(&stored[..]),
                "zlib" => Box::new(flate2::read::ZlibDecoder::new(&stored[..])),
                "gzip" => Box::new(flate2::read::GzDecoder::new(&stored[..])),
                "zstd" => Box::new(
                    ruzstd::decoding::StreamingDecoder::new_with_max_window_size(
                        &stored[..],
                        limits::MAP_WINDOW.max as u64,
                    )
                    .map_err(io::Error::other)?,
                ),
                other => return Err(Error::UnknownCompression(other.to_owned())),
            };
            let mut bytes = Vec::new();
            // One tile more shows data that is too long, without unpacking all of it.
            reader.take(4 * (count as u64 + 1)).read_to_end(&mut bytes)?;
            bytes.as_chunks().0.iter().map(|&tile| u32::from_le_bytes(tile)).collect()
        }
    };
    if tiles.len() == count { Ok(tiles) } else { Err(Error::WrongCount) }
}
