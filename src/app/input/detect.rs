//! Tells the stream formats apart by their structure. The packed ones have no magic number, so
//! every reading that the first bytes allow is tried.

use std::fmt;
use std::io::{self, Read};

use crate::app::text;
use crate::codec::deflate::{self, Wrapper};
use crate::codec::packed::{self, Decoder, Framing, MAX_FILE_SIZE};

/// Enough for a chunk count and a chunk header.
const HEAD_SIZE: u64 = 6;

/// A format that `decode` and `explain` read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StreamFormat {
    Packed(Framing),
    Deflate(Wrapper),
}

impl fmt::Display for StreamFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Packed(Framing::File) => "a packed file",
            Self::Packed(Framing::Chunk) => "a bare chunk",
            Self::Deflate(Wrapper::Zlib) => "a zlib stream",
            Self::Deflate(Wrapper::Gzip) => "a gzip file",
            Self::Deflate(Wrapper::Raw) => "raw DEFLATE",
        })
    }
}

/// Which format some bytes turn out to have.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The one valid reading, or else the likeliest.
    Is(StreamFormat),
    Ambiguous(StreamFormat, StreamFormat),
    /// No format starts so. Holds what is wrong with it as a packed file.
    Unknown(String),
}

/// Reads as much of `input` as it takes to judge it, and returns that with the verdict.
pub fn detect(input: &mut dyn Read) -> io::Result<(Verdict, Vec<u8>)> {
    let mut head = Vec::new();
    input.take(HEAD_SIZE).read_to_end(&mut head)?;
    if Wrapper::of(&head).is_none() || might_be_packed(&head) {
        input.take((MAX_FILE_SIZE - head.len()) as u64).read_to_end(&mut head)?;
    }
    Ok((judge(&head), head))
}

/// `data` is all of the input, or its first [`MAX_FILE_SIZE`] bytes.
pub fn judge(data: &[u8]) -> Verdict {
    let wrapper = Wrapper::of(data);
    if let Some(wrapper) = wrapper.filter(|_| !might_be_packed(data)) {
        return Verdict::Is(StreamFormat::Deflate(wrapper));
    }
    let mut file_decoder = Decoder::new();
    let mut chunk_decoder = Decoder::new();
    let as_file = file_decoder.decode_as(Framing::File, data);
    let as_chunk = chunk_decoder.decode_as(Framing::Chunk, data);
    let file = Framing::File;
    let chunk = Framing::Chunk;
    // A zero reads as a file of no chunks whatever follows, which proves nothing.
    let proves_nothing = data.first() == Some(&0) && data.len() > 1;

    let after_zeros = &data[data.iter().take_while(|&&byte| byte == 0).count()..];
    let has_more_chunks = || !chunk.fits_exactly(data) && packed::is_series(chunk, data);
    let has_more_files = || file.could_start(after_zeros) && packed::is_series(file, after_zeros);

    let (framing, is_valid) = match (as_file, as_chunk) {
        (Ok(_), Ok(_)) if proves_nothing && has_more_chunks() => (chunk, true),
        (Ok(_), Err(_)) if proves_nothing && has_more_files() => (file, true),
        (Ok(one), Ok(other)) if one != other => {
            return Verdict::Ambiguous(StreamFormat::Packed(file), StreamFormat::Packed(chunk));
        }
        (Ok(_), Err(_)) if proves_nothing && chunk.could_start(data) => (chunk, false),
        (Ok(_), Err(_)) if proves_nothing => return Verdict::Unknown("it has no chunks, and yet goes on".into()),
        (Ok(_), _) => (file, true),
        (_, Ok(_)) => (chunk, true),
        _ if Framing::File.fits_exactly(data)
            || data.get(1..).is_some_and(|rest| packed::decode_chunk(rest).is_ok()) =>
        {
            (file, false)
        }
        _ if Framing::Chunk.fits_exactly(data) => (chunk, false),
        // Now only a header speaks for packed data, and a wrapper's header says more.
        (Err(error), _) => {
            let framing = [Framing::File, Framing::Chunk].into_iter().find(|framing| framing.could_start(data));
            return wrapper
                .map(StreamFormat::Deflate)
                .or(framing.map(StreamFormat::Packed))
                .map_or(Verdict::Unknown(error.to_string()), Verdict::Is);
        }
    };
    let Some(wrapper) = wrapper else { return Verdict::Is(StreamFormat::Packed(framing)) };
    let packed = StreamFormat::Packed(framing);
    let deflate = StreamFormat::Deflate(wrapper);
    let is_whole = packed::is_series(framing, data);
    match inflates(wrapper, data) {
        true if is_valid && is_whole => Verdict::Ambiguous(packed, deflate),
        true => Verdict::Is(deflate),
        // One short chunk can be read into almost anything; it must not hide a damaged stream.
        false if framing == Framing::Chunk && !is_whole => Verdict::Is(deflate),
        false => Verdict::Is(packed),
    }
}

fn might_be_packed(head: &[u8]) -> bool {
    [Framing::File, Framing::Chunk].iter().any(|framing| framing.could_start(head))
}

/// What a file is that is none of the streams, and what to do with it.
pub fn other_format(head: &[u8]) -> Option<(&'static str, &'static str)> {
    const NOT_OURS: &str = "lrx reads packed bitmaps, DEFLATE and path trees";
    Some(match head {
        [b'L', b'E', b'M', b'B', b'O', b'X', ..] => ("a BOX archive", "try `lrx extract`, or `lrx cat` for one entry"),
        [0x89, b'P', b'N', b'G', ..] => ("a PNG", "`lrx explain` traces its image data"),
        [b'P', b'K', 3, 4, ..] => {
            ("a zip file", "`lrx explain FILE NAME` traces a member, and `lrx extract` finds a game in it")
        }
        [b'7', b'z', 0xBC, 0xAF, ..] => ("a 7z file", NOT_OURS),
        [0xFF, 0xD8, 0xFF, ..] => ("a JPEG", NOT_OURS),
        [b'%', b'P', b'D', b'F', ..] => ("a PDF", "cut one of its streams out first"),
        _ if memchr::memmem::find(head, b"-----BEGIN").is_some() => {
            ("a PEM file", "`lrx paths list` reads an entitlement")
        }
        [_, ..] if text::is_plain(head) => ("text", NOT_OURS),
        _ => return None,
    })
}

/// Whether `data` is a valid stream, as far as it was read.
fn inflates(wrapper: Wrapper, data: &[u8]) -> bool {
    match deflate::decode(wrapper, data, io::sink()) {
        Ok(_) => true,
        Err(deflate::Error::Truncated { .. }) => data.len() == MAX_FILE_SIZE,
        Err(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::packed::Compression;

    fn verdict(mut data: &[u8]) -> Verdict {
        detect(&mut data).unwrap().0
    }

    fn stored_chunk(size: usize) -> Vec<u8> {
        packed::encode_chunk(&vec![b'x'; size], Compression::new(0).unwrap()).unwrap()
    }

    #[test]
    fn files_and_chunks_are_told_apart() {
        assert_eq!(verdict(&stored_chunk(20)), Verdict::Is(StreamFormat::Packed(Framing::Chunk)));
        assert_eq!(verdict(&[vec![1], stored_chunk(20)].concat()), Verdict::Is(StreamFormat::Packed(Framing::File)));
        assert!(matches!(verdict(b"hello, world"), Verdict::Unknown(_)));
    }

    #[test]
    fn a_chunk_of_256_bytes_is_also_an_empty_file() {
        let chunk = stored_chunk(251);
        assert!(matches!(verdict(&chunk), Verdict::Ambiguous(..)));
        assert_eq!(verdict(&chunk[..200]), Verdict::Is(StreamFormat::Packed(Framing::Chunk)));
    }

    #[test]
    fn a_packed_file_may_start_like_zlib() {
        let file = [vec![0x78], stored_chunk(0x9C - 5).repeat(0x78)].concat();
        assert_eq!(Wrapper::of(&file), Some(Wrapper::Zlib));
        assert_eq!(verdict(&file), Verdict::Is(StreamFormat::Packed(Framing::File)));
        assert_eq!(verdict(&file[..1000]), Verdict::Is(StreamFormat::Packed(Framing::File)));
    }

    #[test]
    fn a_damaged_zlib_stream_may_start_like_a_packed_file() {
        let wrong_checksum = [0x78, 0x9C, 0x4B, 0xCC, 0x48, 0x04, 0x00, 0x02, 0x57, 0x01, 0x2C];
        assert!(Framing::File.could_start(&wrong_checksum));
        assert_eq!(verdict(&wrong_checksum), Verdict::Is(StreamFormat::Deflate(Wrapper::Zlib)));
    }

    #[test]
    fn a_stream_is_not_taken_for_the_chunk_that_its_head_spells() {
        // The date makes it a chunk of eight bytes, and the rest of the header decodes as that.
        let gzip = |size: usize| {
            let mut encoder = flate2::GzBuilder::new().mtime(0x04).write(Vec::new(), flate2::Compression::none());
            io::Write::write_all(&mut encoder, &vec![0x80; size]).unwrap();
            encoder.finish().unwrap()
        };
        for size in [100_000, MAX_FILE_SIZE + 1000] {
            let mut file = gzip(size);
            file[5..10].copy_from_slice(&[0, 0, 0, 0xE2, 0]);
            assert!(packed::decode_chunk(&file).is_ok());
            assert_eq!(verdict(&file), Verdict::Is(StreamFormat::Deflate(Wrapper::Gzip)));
            assert_eq!(verdict(&file[..90_000]), Verdict::Is(StreamFormat::Deflate(Wrapper::Gzip)));
        }
        assert!(matches!(verdict(b"\0 is how raw DEFLATE may start"), Verdict::Unknown(_)));
    }

    #[test]
    fn a_gzip_file_may_start_like_a_chunk() {
        let file = flate2::GzBuilder::new().mtime(0x0404).write(Vec::new(), Default::default()).finish().unwrap();
        assert!(Framing::Chunk.could_start(&file));
        assert_eq!(verdict(&file), Verdict::Is(StreamFormat::Deflate(Wrapper::Gzip)));
    }
}
