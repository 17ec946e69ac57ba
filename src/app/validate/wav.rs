//! Sounds: RIFF WAVE files. Only their structure is read.

use crate::format::{Error, ErrorKind, Result};

const RIFF_HEADER_SIZE: usize = 12;
const RIFF_SIZE_OFFSET: usize = 4;
const MIN_FORMAT_SIZE: usize = 16;
const CHUNK_HEADER_SIZE: usize = 8;
const PCM: u16 = 1;
/// A program that writes to a pipe cannot go back for the size, and gives one that is about this large.
const UNKNOWN_SIZE: usize = 0x7FFF_0000;

/// How a sound's samples are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleFormat {
    pub tag: u16,
    pub channels: u16,
    pub bits: u16,
}

impl SampleFormat {
    /// Whether it is what a game of the year 2000 can be trusted to play.
    pub fn is_plain_pcm(self) -> bool {
        self.tag == PCM && matches!(self.bits, 8 | 16) && matches!(self.channels, 1 | 2)
    }

    pub fn encoding(self) -> String {
        match self.tag {
            PCM => "PCM".into(),
            2 | 0x11 => "ADPCM".into(),
            3 => "floating point".into(),
            0x55 => "MP3".into(),
            0xFFFE => "the extensible format".into(),
            tag => format!("format {tag}"),
        }
    }
}

fn is_wav(bytes: &[u8]) -> bool {
    bytes.starts_with(b"RIFF") && bytes.get(8..RIFF_HEADER_SIZE) == Some(b"WAVE")
}

/// Finds the format, and checks that all samples are there.
pub fn read(bytes: &[u8]) -> Result<SampleFormat> {
    if !is_wav(bytes) {
        return Err(Error::new(ErrorKind::Invalid, 0, "a sound starts with RIFF and WAVE").within("header"));
    }
    let riff_end = CHUNK_HEADER_SIZE.saturating_add(size_in(bytes));
    let mut format = None;
    let mut offset = RIFF_HEADER_SIZE;
    while let Some((header, rest)) = bytes.get(offset..).and_then(<[u8]>::split_first_chunk::<CHUNK_HEADER_SIZE>) {
        let size = size_in(header);
        let error = |kind: ErrorKind, cause: &str| Err(Error::new(kind, offset, cause).within("chunk"));
        match (&header[..4], format) {
            (b"data", _) if size >= UNKNOWN_SIZE || (size == 0 && !is_only_chunks(rest)) => {
                return error(ErrorKind::Invalid, "the size of the samples was never filled in");
            }
            _ if size > rest.len() => {
                return error(ErrorKind::Truncated, &format!("only {} of its {size} bytes are there", rest.len()));
            }
            (b"data", None) => return error(ErrorKind::Invalid, "the samples come before their format"),
            (b"data", Some(_)) if size > 0 && riff_end <= offset + CHUNK_HEADER_SIZE => {
                let cause = "the size of the file was never filled in, and ends before the samples";
                return Err(Error::new(ErrorKind::Invalid, RIFF_SIZE_OFFSET, cause).within("header"));
            }
            (b"data", Some(format)) => return Ok(format),
            (b"fmt ", _) => format = Some(read_format(&rest[..size], offset)?),
            _ => {}
        }
        offset += CHUNK_HEADER_SIZE + size.next_multiple_of(2);
    }
    Err(Error::new(ErrorKind::Truncated, bytes.len(), "the file ends before its samples").within("chunk"))
}

/// `header` starts with a chunk's type and size.
fn size_in(header: &[u8]) -> usize {
    u32::from_le_bytes(header.as_chunks().0[1]) as usize
}

/// Whether `bytes` are whole chunks, such as tags. After a `data` chunk of size 0, anything else is its samples.
fn is_only_chunks(mut bytes: &[u8]) -> bool {
    while let Some((header, rest)) = bytes.split_first_chunk::<CHUNK_HEADER_SIZE>() {
        let has_name = header[..4].iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b' ');
        let size = size_in(header);
        if !has_name || size > rest.len() {
            return false;
        }
        bytes = rest.get(size.next_multiple_of(2)..).unwrap_or_default();
    }
    bytes.is_empty()
}

/// The data of the `fmt ` chunk, which starts at `offset`.
fn read_format(data: &[u8], offset: usize) -> Result<SampleFormat> {
    let invalid = |cause: &str| Error::new(ErrorKind::Invalid, offset, cause).within("chunk");
    if data.len() < MIN_FORMAT_SIZE {
        return Err(invalid("the format is too short"));
    }
    let fields = [("count of channels", 2..4), ("sample rate", 4..8), ("byte rate", 8..12), ("block size", 12..14)];
    for (name, range) in fields {
        if data[range].iter().all(|&byte| byte == 0) {
            return Err(invalid(&format!("the {name} is 0")));
        }
    }
    let word = |at: usize| u16::from_le_bytes([data[at], data[at + 1]]);
    Ok(SampleFormat { tag: word(0), channels: word(2), bits: word(14) })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 16-bit mono at 22,050 Hz. `rest` follows the header of the samples.
    fn sound(data_size: u32, rest: &[u8]) -> Vec<u8> {
        let riff_size = 36 + rest.len() as u32;
        let format = [16, 0x1_0001, 22_050, 44_100, 0x10_0002].map(u32::to_le_bytes).concat();
        [b"RIFF", &riff_size.to_le_bytes()[..], b"WAVEfmt ", &format, b"data", &data_size.to_le_bytes(), rest].concat()
    }

    #[test]
    fn a_field_that_was_left_at_zero_is_named() {
        for samples in [[7; 20], [0; 20]] {
            assert!(read(&sound(20, &samples)).unwrap().is_plain_pcm());
            for (field, cause) in [
                (4..8, "size of the file"),
                (22..24, "channels"),
                (24..28, "sample rate"),
                (28..32, "byte rate"),
                (32..34, "block size"),
                (40..44, "size of the samples"),
            ] {
                let mut file = sound(20, &samples);
                file[field].fill(0);
                assert!(read(&file).unwrap_err().to_string().contains(cause), "{cause}");
            }
        }
    }

    #[test]
    fn a_sound_may_really_be_empty() {
        assert!(read(&sound(0, b"")).is_ok() && read(&sound(0, b"LIST\x03\0\0\0abc\0")).is_ok());
    }
}
