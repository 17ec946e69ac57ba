//! Raw CD sectors (ECMA-130), and the 2,048 bytes of user data in each.

use std::io;

pub const RAW_SIZE: usize = 2352;
pub const DATA_SIZE: usize = 2048;
/// Starts every sector of a data track.
pub const SYNC: [u8; 12] = [0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0];

const MODE: usize = 15;
const SUBMODE: usize = 18;
const FORM_2: u8 = 0x20;
const SECTORS_PER_READ: usize = 64;

fn user_data(sector: &[u8; RAW_SIZE]) -> Result<&[u8], &'static str> {
    let start = match sector[MODE] {
        _ if !sector.starts_with(&SYNC) => return Err("has no sync pattern"),
        1 => 16,
        2 if sector[SUBMODE] & FORM_2 == 0 => 24,
        _ => return Err("is neither mode 1 nor mode 2 form 1"),
    };
    Ok(&sector[start..][..DATA_SIZE])
}

/// Fills `out` with the user data from `offset` on. `read_raw` fills a buffer from the image.
pub fn read_data(
    offset: u64,
    mut out: &mut [u8],
    mut read_raw: impl FnMut(u64, &mut [u8]) -> io::Result<()>,
) -> io::Result<()> {
    let (mut number, mut skip) = (offset / DATA_SIZE as u64, (offset % DATA_SIZE as u64) as usize);
    let mut sectors = Vec::new();
    while !out.is_empty() {
        sectors.resize((skip + out.len()).div_ceil(DATA_SIZE).min(SECTORS_PER_READ), [0; RAW_SIZE]);
        read_raw(number * RAW_SIZE as u64, sectors.as_flattened_mut())?;
        for sector in &sectors {
            let describe =
                |fault| io::Error::new(io::ErrorKind::InvalidData, format!("invalid: sector {number} {fault}"));
            io::Write::write(&mut out, &user_data(sector).map_err(describe)?[skip..])?;
            (number, skip) = (number + 1, 0);
        }
    }
    Ok(())
}
