//! Finds the ISO 9660 volume in a rip by its descriptors, whatever made the rip.

use std::io::{self, Read, Seek, SeekFrom};

use memchr::memmem;

use crate::media::region::{Region, RegionReader};
use crate::media::sectors::{SYNC, SectorFormat};

pub const FIRST_DESCRIPTOR: u64 = 16;
/// Follows the type of each descriptor.
pub const SIGNATURE: &[u8; 5] = b"CD001";
/// The two seconds before a track, which Nero and others keep.
const PREGAP: u64 = 150;
/// All that a quick probe looks at.
pub const HEAD_SIZE: u64 = (PREGAP + FIRST_DESCRIPTOR + 2) * SectorFormat::WithSubchannels as u64;
/// More than any CD holds.
const MAX_SEARCH: u64 = 1 << 30;
const PIECE_SIZE: u64 = 1 << 20;

/// How far an image is searched for its volume.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// At the start, with or without a pregap.
    Quick,
    /// Also behind other tracks, which takes reading them.
    Thorough,
}

/// The user data of the data track, from its first sector on.
pub fn find(image: &Region, effort: Effort) -> io::Result<Option<Region>> {
    if image.available_len <= FIRST_DESCRIPTOR * SectorFormat::Plain.size() {
        return Ok(None);
    }
    let mut probe = Probe { image, reader: image.open()? };
    for start in [0, PREGAP] {
        for format in SectorFormat::ALL {
            for &offset in format.data_offsets() {
                if probe.has((start + FIRST_DESCRIPTOR) * format.size() + offset as u64 + 1, SIGNATURE)? {
                    return Ok(Some(image.rest(start * format.size()).into_sector_data(format)));
                }
            }
        }
    }
    if effort == Effort::Thorough { probe.search() } else { Ok(None) }
}

struct Probe<'a> {
    image: &'a Region,
    reader: RegionReader,
}

impl Probe<'_> {
    fn has<const N: usize>(&mut self, position: u64, expected: &[u8; N]) -> io::Result<bool> {
        if position + N as u64 > self.image.available_len {
            return Ok(false);
        }
        let mut found = [0; N];
        self.reader.read_exact_at(position, &mut found)?;
        Ok(found == *expected)
    }

    fn search(&mut self) -> io::Result<Option<Region>> {
        let mut piece = Vec::new();
        for start in (0..self.image.available_len.min(MAX_SEARCH)).step_by(PIECE_SIZE as usize) {
            piece.clear();
            self.reader.seek(SeekFrom::Start(start))?;
            self.reader.by_ref().take(PIECE_SIZE + SIGNATURE.len() as u64).read_to_end(&mut piece)?;
            // A real piece has no more descriptors than sectors.
            for at in memmem::find_iter(&piece, b"\x01CD001").take((PIECE_SIZE / SectorFormat::Plain.size()) as usize) {
                if let Some(volume) = self.around(start + at as u64)? {
                    return Ok(Some(volume));
                }
            }
        }
        Ok(None)
    }

    /// Another descriptor always follows the primary one, and so tells the size of a sector.
    fn around(&mut self, primary: u64) -> io::Result<Option<Region>> {
        for format in SectorFormat::ALL {
            if !self.has(primary + format.size() + 1, SIGNATURE)? {
                continue;
            }
            for &offset in format.data_offsets() {
                let Some(start) = primary.checked_sub(offset as u64 + FIRST_DESCRIPTOR * format.size()) else {
                    continue;
                };
                if format.data_offsets().len() == 1 || self.has(primary - offset as u64, &SYNC)? {
                    return Ok(Some(self.image.rest(start).into_sector_data(format)));
                }
            }
        }
        Ok(None)
    }
}
