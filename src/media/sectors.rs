//! CD sectors as rips store them (ECMA-130), and the 2,048 bytes of user data in each.

use std::io;

pub const DATA_SIZE: usize = 2048;
/// Starts every raw sector of a data track.
pub const SYNC: [u8; 12] = [0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0];

/// The sync pattern, the address and the mode.
const HEADER_SIZE: usize = 16;
/// Follows the header in mode 2.
const SUBHEADER_SIZE: usize = 8;
const SUBMODE: usize = 2;
const FORM_2: u8 = 0x20;
const SECTORS_PER_READ: usize = 64;

/// How a disc image stores a sector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectorFormat {
    /// The user data alone.
    Plain = 2048,
    /// Mode 2, without the header.
    Headless = 2336,
    Raw = 2352,
    /// Raw, and then 96 bytes of subchannel data.
    WithSubchannels = 2448,
}

impl SectorFormat {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Raw, Self::Headless, Self::WithSubchannels];

    pub fn size(self) -> u64 {
        self as u64
    }

    /// Where in a sector the user data may start.
    pub fn data_offsets(self) -> &'static [usize] {
        match self {
            Self::Plain => &[0],
            Self::Headless => &[SUBHEADER_SIZE],
            Self::Raw | Self::WithSubchannels => &[HEADER_SIZE, HEADER_SIZE + SUBHEADER_SIZE],
        }
    }

    fn user_data(self, sector: &[u8]) -> Result<&[u8], &'static str> {
        let mode_2 = match self {
            Self::Plain => return Ok(sector),
            Self::Headless => sector,
            _ if !sector.starts_with(&SYNC) => return Err("has no sync pattern"),
            _ => match sector[HEADER_SIZE - 1] {
                1 => return Ok(&sector[HEADER_SIZE..][..DATA_SIZE]),
                2 => &sector[HEADER_SIZE..],
                _ => return Err("is neither mode 1 nor mode 2"),
            },
        };
        if mode_2[SUBMODE] & FORM_2 != 0 {
            return Err("is of form 2, which holds sound or video");
        }
        Ok(&mode_2[SUBHEADER_SIZE..][..DATA_SIZE])
    }

    /// Fills `out` with the user data from `offset` on. `read_raw` fills a buffer from the image.
    pub fn read_data(
        self,
        offset: u64,
        mut out: &mut [u8],
        mut read_raw: impl FnMut(u64, &mut [u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut number = offset / DATA_SIZE as u64;
        let mut skip = (offset % DATA_SIZE as u64) as usize;
        let mut sectors = Vec::new();
        while !out.is_empty() {
            sectors.resize((skip + out.len()).div_ceil(DATA_SIZE).min(SECTORS_PER_READ) * self as usize, 0);
            read_raw(number * self.size(), &mut sectors)?;
            for sector in sectors.chunks(self as usize) {
                let describe =
                    |fault| io::Error::new(io::ErrorKind::InvalidData, format!("invalid: sector {number} {fault}"));
                io::Write::write(&mut out, &self.user_data(sector).map_err(describe)?[skip..])?;
                (number, skip) = (number + 1, 0);
            }
        }
        Ok(())
    }
}
