//! Decoding at full speed, by flate2.

use std::io::{self, BufRead, Read, Write};

use flate2::{Decompress, DecompressError, FlushDecompress, Status};

use super::error::{WRONG_CHECKSUM, WRONG_SIZE};
use super::{Decoded, Error, GZIP_MAGIC, Wrapper};
use crate::codec::lookahead::Lookahead;

const OUTPUT_SIZE: usize = 256 << 10;
const WINDOW_BITS: u8 = 15;

/// Decodes `input` to `output` in constant memory, and verifies every checksum.
///
/// All that comes before a fault is written. Zeros after a stream are passed over; any other
/// byte there ends the read, unless it starts another gzip member.
///
/// # Errors
///
/// It fails if the stream is damaged or cut short, or if `input` or `output` fails.
pub fn decode(wrapper: Wrapper, input: impl Read, mut output: impl Write) -> Result<Decoded, Error> {
    let mut input = Lookahead::new(input);
    let mut buffer = vec![0; OUTPUT_SIZE];
    let mut offset = 0;
    let mut size = 0;
    loop {
        let mut stream = match wrapper {
            Wrapper::Gzip => Decompress::new_gzip(WINDOW_BITS),
            _ => Decompress::new(wrapper == Wrapper::Zlib),
        };
        drain(&mut stream, offset, &mut input, &mut buffer, &mut output)?;
        size += stream.total_out();
        offset += stream.total_in() + skip_zeros(&mut input).map_err(Error::Read)?;
        let rest = input.fill_buf().map_err(Error::Read)?;
        if wrapper != Wrapper::Gzip || !rest.starts_with(&GZIP_MAGIC) {
            return Ok(Decoded { size, trailing: (!rest.is_empty()).then_some(offset) });
        }
    }
}

fn drain(
    stream: &mut Decompress,
    start: u64,
    input: &mut impl BufRead,
    buffer: &mut [u8],
    output: &mut impl Write,
) -> Result<(), Error> {
    loop {
        let read_before = stream.total_in();
        let written_before = stream.total_out();
        let status = stream.decompress(input.fill_buf().map_err(Error::Read)?, buffer, FlushDecompress::None);
        let read = stream.total_in() - read_before;
        let written = stream.total_out() - written_before;
        input.consume(read as usize);
        output.write_all(&buffer[..written as usize]).map_err(Error::Write)?;
        let offset = start + stream.total_in();
        match status.map_err(|error| describe(&error, offset))? {
            Status::StreamEnd => return Ok(()),
            _ if read == 0 && written == 0 => return Err(Error::Truncated { offset }),
            _ => {}
        }
    }
}

fn describe(error: &DecompressError, offset: u64) -> Error {
    let cause = match error.message() {
        _ if error.needs_dictionary().is_some() => return Error::PresetDictionary,
        Some("incorrect data check") => WRONG_CHECKSUM,
        Some("incorrect length check") => WRONG_SIZE,
        // zlib-rs loses the message of a fault that its fast loop finds.
        Some("repeated call with bad state") | None => "a code or a distance is out of range",
        Some(message) => message,
    };
    Error::Invalid { offset, cause: cause.into() }
}

fn skip_zeros(input: &mut impl BufRead) -> io::Result<u64> {
    let mut total = 0;
    loop {
        let count = input.fill_buf()?.iter().take_while(|&&byte| byte == 0).count();
        if count == 0 {
            return Ok(total);
        }
        input.consume(count);
        total += count as u64;
    }
}
