//! Cue sheets: where a disc's data track is.

use super::sectors::{DATA_SIZE, RAW_SIZE};
use crate::codec::text;

pub const MAX_SIZE: usize = 1 << 20;
const FRAMES_PER_SECOND: u64 = 75;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the cue sheet has no data track with an INDEX 01")]
    NoDataTrack,
    #[error("line {0}: the track is not MODE1/2048, MODE1/2352 or MODE2/2352")]
    UnknownMode(usize),
    #[error("line {0}: invalid: the track has no FILE")]
    NoFile(usize),
    #[error("line {0}: invalid: the time is not MM:SS:FF")]
    BadTime(usize),
}

#[derive(Debug, PartialEq, Eq)]
pub struct DataTrack {
    /// Without folders: those are often of another machine, and must not lead anywhere.
    pub file_name: String,
    pub offset: u64,
}

pub fn first_data_track(sheet: &[u8]) -> Result<DataTrack, Error> {
    let sheet = text::decode_leniently(sheet);
    let (mut file, mut sector_size) = (None, None);
    for (text, line) in sheet.lines().zip(1..) {
        let upper = text.to_ascii_uppercase();
        match upper.split_whitespace().collect::<Vec<_>>()[..] {
            ["FILE", ..] => file = Some(file_name(&text.trim()["FILE".len()..])),
            ["TRACK", _, "AUDIO" | "CDG"] => sector_size = None,
            ["TRACK", _, "MODE1/2048"] => sector_size = Some(DATA_SIZE),
            ["TRACK", _, "MODE1/2352" | "MODE2/2352"] => sector_size = Some(RAW_SIZE),
            ["TRACK", ..] => return Err(Error::UnknownMode(line)),
            ["INDEX", "01" | "1", time] => {
                let Some(sector_size) = sector_size else { continue };
                let offset = frames(time).ok_or(Error::BadTime(line))? * sector_size as u64;
                return Ok(DataTrack { file_name: file.ok_or(Error::NoFile(line))?.to_owned(), offset });
            }
            _ => {}
        }
    }
    Err(Error::NoDataTrack)
}

/// From `"name" BINARY`, with or without the quotes.
fn file_name(arguments: &str) -> &str {
    let arguments = arguments.trim();
    let path = match arguments.strip_prefix('"') {
        Some(quoted) => quoted.rsplit_once('"').map_or(quoted, |(path, _)| path),
        None => arguments.rsplit_once(char::is_whitespace).map_or(arguments, |(path, _)| path.trim_end()),
    };
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn frames(time: &str) -> Option<u64> {
    let parts: Vec<u64> = time.split(':').map(|part| part.parse::<u16>().ok().map(u64::from)).collect::<Option<_>>()?;
    let [minutes, seconds, frames] = parts[..] else { return None };
    Some((60 * minutes + seconds) * FRAMES_PER_SECOND + frames)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_data_track_is_found() {
        let sheet = "\u{feff}REM x\r\nFILE a.wav WAVE\r\n TRACK 01 AUDIO\r\n INDEX 01 00:00:00\r\n\
            file \"C:\\CD\\My Disc.bin\" binary\r\n\ttrack 02 mode2/2352\r\n index 00 00:00:00\r\n index 01 00:02:01";
        let expected = DataTrack { file_name: "My Disc.bin".into(), offset: 151 * 2352 };
        assert_eq!(first_data_track(sheet.as_bytes()), Ok(expected));
    }

    #[test]
    fn faults_name_their_line() {
        assert_eq!(first_data_track(b"FILE a BINARY\nTRACK 1 MODE2/2336"), Err(Error::UnknownMode(2)));
        assert_eq!(first_data_track(b"TRACK 1 MODE1/2048\nINDEX 1 0:0:0"), Err(Error::NoFile(2)));
        assert_eq!(first_data_track(b"FILE a B\nTRACK 1 MODE1/2048\nINDEX 1 0:0"), Err(Error::BadTime(3)));
        assert_eq!(first_data_track(b""), Err(Error::NoDataTrack));
    }
}
