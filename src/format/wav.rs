//! Sounds: RIFF WAVE files. Only their structure is read.

use super::error::{Error, ErrorKind, Result};

const RIFF_HEADER_SIZE: usize = 12;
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

pub fn is_wav(bytes: &[u8]) -> bool {
    bytes.starts_with(b"RIFF") && bytes.get(8..RIFF_HEADER_SIZE) == Some(b"WAVE")
}

/// Finds the format, and checks that all samples are there.
pub fn read(bytes: &[u8]) -> Result<SampleFormat> {
    if !is_wav(bytes) {
        return Err(Error::new(ErrorKind::Invalid, 0, "a sound starts with RIFF and WAVE").within("header"));
    }
    let mut format = None;
    let mut offset = RIFF_HEADER_SIZE;
    while let Some((header, rest)) = bytes.get(offset..).and_then(<[u8]>::split_first_chunk::<CHUNK_HEADER_SIZE>) {
        let size = u32::from_le_bytes(header.as_chunks().0[1]) as usize;
        let error = |kind: ErrorKind, cause: &str| Err(Error::new(kind, offset, cause).within("chunk"));
        match (&header[..4], format) {
            (b"data", _) if size >= UNKNOWN_SIZE => {
                return error(ErrorKind::Invalid, "the size of the samples was never filled in");
            }
            _ if size > rest.len() => {
                return error(ErrorKind::Truncated, &format!("only {} of its {size} bytes are there", rest.len()));
            }
            (b"data", None) => return error(ErrorKind::Invalid, "the samples come before their format"),
            (b"data", Some(format)) => return Ok(format),
            (b"fmt ", _) => {
                let [tag, channels, _, _, _, _, _, bits, ..] = *rest[..size].as_chunks().0 else {
                    return error(ErrorKind::Invalid, "the format is too short");
                };
                let [tag, channels, bits] = [tag, channels, bits].map(u16::from_le_bytes);
                format = Some(SampleFormat { tag, channels, bits });
            }
            _ => {}
        }
        offset += CHUNK_HEADER_SIZE + size.next_multiple_of(2);
    }
    Err(Error::new(ErrorKind::Truncated, bytes.len(), "the file ends before its samples").within("chunk"))
}
