//! A private PNG chunk by which an untouched picture is known without decoding it or its entries.
//!
//! It holds the bitmap's depth, and a hash over the stored entries and all of the PNG before it.
//! So it stops matching when either side changes, even if an editor keeps the chunk. A PNG without
//! a matching stamp is simply compared by its pixels.

use twox_hash::XxHash3_128;

use super::END_CHUNK;
use crate::app::limits;
use crate::format::bitmap::transparency::Transparency;
use crate::game::Entry;
use crate::game::entry::Content;

/// Ancillary, private, and unsafe to copy.
const CHUNK_TYPE: &[u8; 4] = b"lrXS";
/// To be raised whenever the same entries come to give other pixels.
const VERSION: u8 = 1;
const DATA_SIZE: usize = 1 + size_of::<u128>();
/// The stamp, with its length, type and checksum, and the PNG's last chunk.
const TAIL_SIZE: usize = 12 + DATA_SIZE + END_CHUNK.len();
const DEPTH_OFFSET: usize = 8;

/// A hash of the stored entries that a picture is made of.
#[derive(Clone, Copy)]
pub struct Fingerprint(u128);

impl Fingerprint {
    /// `None` if an entry is missing or cannot be read.
    pub fn of<'e>(transparency: Transparency, entries: impl IntoIterator<Item = Option<&'e Entry>>) -> Option<Self> {
        let mut hashed = match transparency {
            Transparency::Opaque => vec![VERSION, 0, 0],
            Transparency::Key(key) => vec![VERSION, 1, key],
            Transparency::Alpha => vec![VERSION, 2, 0],
        };
        for entry in entries {
            let stored = Content::stored(entry?).ok()?.to_bytes(limits::CONVERTED_FILE.max as u64).ok()??;
            hashed.extend(XxHash3_128::oneshot(&stored).to_le_bytes());
        }
        Some(Self(XxHash3_128::oneshot(&hashed)))
    }

    /// The bitmap's depth, if `png` is exactly what was made of these entries.
    pub fn depth_if_stamped_on(self, png: &[u8]) -> Option<u8> {
        let (body, tail) = png.split_last_chunk::<TAIL_SIZE>()?;
        let depth = tail[DEPTH_OFFSET];
        (Stamp { fingerprint: self, depth }.tail_for(body) == tail).then_some(depth)
    }

    /// Half of the hash.
    pub fn short(self) -> u64 {
        self.0 as u64
    }

    pub fn is_stamped_on(self, png: &[u8]) -> bool {
        self.depth_if_stamped_on(png).is_some()
    }
}

/// What the private chunk says.
#[derive(Clone, Copy)]
pub struct Stamp {
    pub fingerprint: Fingerprint,
    pub depth: u8,
}

impl Stamp {
    /// `png` is a whole file.
    pub fn put_on(self, png: &mut Vec<u8>) {
        png.truncate(png.len() - END_CHUNK.len());
        png.extend(self.tail_for(png));
    }

    fn tail_for(self, body: &[u8]) -> Vec<u8> {
        let parts = [self.fingerprint.0, self.depth.into(), XxHash3_128::oneshot(body)];
        let hash = XxHash3_128::oneshot(parts.map(u128::to_le_bytes).as_flattened());
        let chunk = [&CHUNK_TYPE[..], &[self.depth], &hash.to_le_bytes()].concat();
        [&(DATA_SIZE as u32).to_be_bytes()[..], &chunk, &crc32fast::hash(&chunk).to_be_bytes(), END_CHUNK].concat()
    }
}
