//! Cue sheets: where a disc's data track is.

use crate::media::sectors::SectorFormat;
use crate::support::text;

pub const MAX_SIZE: usize = crate::support::limits::CUE_SHEET.max;
const FRAMES_PER_SECOND: u64 = 75;
/// What Windows has used, besides 1252.
const CODE_PAGES: [&str; 13] = [
    "windows-1250",
    "windows-1251",
    "shift_jis",
    "gbk",
    "big5",
    "euc-kr",
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "windows-874",
    "ibm866",
];

/// Why a cue sheet cannot be used.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the cue sheet has no data track with an INDEX 01")]
    NoDataTrack,
    #[error("line {0}: the track is not MODE1 or MODE2, with sectors of 2048, 2336, 2352 or 2448 bytes")]
    UnknownMode(usize),
    #[error("line {0}: invalid: the track has no FILE")]
    NoFile(usize),
    #[error("line {0}: invalid: the time is not MM:SS:FF")]
    BadTime(usize),
    #[error(transparent)]
    Conflict(#[from] text::ConflictMarker),
}

/// The track of a cue sheet that holds the files.
#[derive(Debug, PartialEq, Eq)]
pub struct DataTrack {
    /// Without folders: those are often of another machine, and must not lead anywhere.
    pub file_name: String,
    pub offset: u64,
}

pub fn first_data_track(sheet: &[u8]) -> Result<DataTrack, Error> {
    read(&text::decode_leniently(sheet))
}

/// The data track's file name as each legacy code page reads it. A sheet does not say which it is in.
pub fn legacy_file_names(sheet: &[u8]) -> impl Iterator<Item = String> + '_ {
    let encodings = CODE_PAGES.iter().filter_map(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
    encodings.filter_map(|encoding| Some(read(&encoding.decode(sheet).0).ok()?.file_name))
}

fn read(sheet: &str) -> Result<DataTrack, Error> {
    text::check_no_conflict(sheet)?;
    let mut file = None;
    let mut sector_size = 0;
    let mut is_data = false;
    // The last index in the file, in frames and in bytes, and the size of the sectors from there on.
    let mut frame = 0;
    let mut offset = 0;
    let mut size_since = None;
    for (text, line) in sheet.lines().zip(1..) {
        let upper = text.to_ascii_uppercase();
        match upper.split_whitespace().collect::<Vec<&str>>()[..] {
            ["FILE", ..] => {
                file = Some(file_name(&text.trim()["FILE".len()..]));
                (frame, offset, size_since) = (0, 0, None);
            }
            ["TRACK", _, "AUDIO"] => (sector_size, is_data) = (SectorFormat::Raw.size(), false),
            ["TRACK", _, "CDG"] => (sector_size, is_data) = (SectorFormat::WithSubchannels.size(), false),
            ["TRACK", _, mode] => {
                (sector_size, is_data) = (data_sector_size(mode).ok_or(Error::UnknownMode(line))?, true)
            }
            ["TRACK", ..] => return Err(Error::UnknownMode(line)),
            ["INDEX", number, time] => {
                let here = frames(time).ok_or(Error::BadTime(line))?;
                offset += here.saturating_sub(frame) * size_since.unwrap_or(sector_size);
                (frame, size_since) = (here, Some(sector_size));
                if is_data && matches!(number, "01" | "1") {
                    return Ok(DataTrack { file_name: file.ok_or(Error::NoFile(line))?.to_owned(), offset });
                }
            }
            _ => {}
        }
    }
    Err(Error::NoDataTrack)
}

fn data_sector_size(mode: &str) -> Option<u64> {
    let ("MODE1" | "MODE2" | "CDI", size) = mode.split_once('/')? else { return None };
    SectorFormat::ALL.map(SectorFormat::size).into_iter().find(|known| size.parse() == Ok(*known))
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
    fn earlier_tracks_count_with_their_own_sectors() {
        let sheet = b"FILE a B\nTRACK 1 AUDIO\nINDEX 1 0:0:0\nTRACK 2 MODE2/2336\nINDEX 0 0:0:10\nINDEX 1 0:0:13";
        assert_eq!(first_data_track(sheet).unwrap().offset, 10 * 2352 + 3 * 2336);
    }

    #[test]
    fn faults_name_their_line() {
        assert_eq!(first_data_track(b"FILE a BINARY\nTRACK 1 MODE2/2324"), Err(Error::UnknownMode(2)));
        assert_eq!(first_data_track(b"TRACK 1 MODE1/2048\nINDEX 1 0:0:0"), Err(Error::NoFile(2)));
        assert_eq!(first_data_track(b"FILE a B\nTRACK 1 MODE1/2048\nINDEX 1 0:0"), Err(Error::BadTime(3)));
        assert_eq!(first_data_track(b""), Err(Error::NoDataTrack));
    }
}
