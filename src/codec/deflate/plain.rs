//! The step-by-step reader of the wrappers, for the trace that no library gives.

use super::blocks::{BeyondWindow, Inflater, invalid, verify};
use super::error::{Fault, Step, WRONG_CHECKSUM, WRONG_SIZE};
use super::history::History;
use super::{DEFLATE_METHOD, Wrapper, gzip_header};
use crate::codec::cursor::Cursor;
use crate::codec::trace::{Fact, Halt};
use crate::codec::trace_names::HeaderField;

/// How a stream is read.
#[derive(Clone, Copy)]
pub struct TraceMode {
    /// It goes on without a preset dictionary, or the start of a raw stream, and into a next zlib stream.
    pub is_lenient: bool,
    /// Most literals and copies are summed up in tallies.
    #[cfg_attr(not(any(test, feature = "cli")), expect(dead_code, reason = "only `lrx explain` shows it"))]
    pub skims: bool,
}

impl TraceMode {
    /// As [`decode`](super::decode) reads.
    pub const STRICT: Self = Self { is_lenient: false, skims: false };
    #[cfg(any(test, feature = "cli"))]
    pub const LENIENT: Self = Self { is_lenient: true, skims: false };
}

/// Reads one stream of at most `limit` bytes, and leaves the cursor on the byte after it.
pub fn inflate(wrapper: Wrapper, cursor: &mut Cursor<'_, '_>, limit: u64) -> Result<Vec<u8>, Halt<Fault>> {
    let mut out = Vec::new();
    Inflater::new(cursor, History::new(&mut out, limit)).stream(wrapper, TraceMode::STRICT, 0)?;
    Ok(out)
}

impl Inflater<'_, '_, '_, '_> {
    pub fn stream(&mut self, wrapper: Wrapper, mode: TraceMode, index: u64) -> Step<()> {
        let start = self.history.position;
        let unknown_before = self.history.unknown_count;
        if wrapper == Wrapper::Gzip || index > 0 {
            self.cursor.emit(Fact::Member { index, out: start })?;
        }
        self.has_unknown_past = wrapper == Wrapper::Raw && mode.is_lenient;
        let mut window = usize::MAX;
        match wrapper {
            Wrapper::Raw => {}
            Wrapper::Zlib => window = self.zlib_header(mode)?,
            Wrapper::Gzip => gzip_header::read(self.cursor)?,
        }
        self.blocks()?;
        let distance = std::mem::take(&mut self.history.farthest);
        if distance > window {
            self.beyond_window = Some(BeyondWindow { distance, window });
        }
        let sums = self.history.end_stream()?;
        match wrapper {
            Wrapper::Raw => Ok(()),
            Wrapper::Zlib => {
                let stored = u32::from_be_bytes(self.cursor.bytes()?);
                if self.history.unknown_count > unknown_before {
                    return Ok(self.cursor.emit(Fact::UncheckedSum { name: "Adler-32", stored })?);
                }
                verify(self.cursor, "Adler-32", stored, sums.adler, WRONG_CHECKSUM)
            }
            Wrapper::Gzip => {
                let stored = self.cursor.bits(32)?;
                verify(self.cursor, "CRC-32", stored, sums.crc, WRONG_CHECKSUM)?;
                let stored = self.cursor.bits(32)?;
                let size = (self.history.position - start) as u32;
                verify(self.cursor, "size", stored, size, WRONG_SIZE)
            }
        }
    }

    /// RFC 1950, 2.2. Gives the size of the window.
    fn zlib_header(&mut self, mode: TraceMode) -> Step<usize> {
        let both_bytes = self.cursor.peek()?.map(u16::from_be_bytes);
        let method = self.field(HeaderField::Other("method"), 4, 0)?;
        let window_bits = self.field(HeaderField::Other("window bits"), 4, 8)?;
        let check = self.cursor.bits(5)?;
        let both_bytes = both_bytes.unwrap_or_default();
        let meaning = match (both_bytes / 31, both_bytes % 31) {
            (times, 0) => format!("it makes the header a multiple of 31: {both_bytes:#06x} = {times} x 31"),
            (_, rest) => format!("the header {both_bytes:#06x} should be a multiple of 31, and leaves {rest}"),
        };
        self.cursor.emit(Fact::Header {
            name: HeaderField::Other("header check"),
            value: check.into(),
            meaning: &meaning,
        })?;
        let dictionary = self.field(HeaderField::Other("preset dictionary"), 1, 0)?;
        self.field(HeaderField::Other("level"), 2, 0)?;
        if method != DEFLATE_METHOD || window_bits > 15 || !both_bytes.is_multiple_of(31) {
            return invalid("not a zlib header");
        }
        if dictionary == 1 {
            let id = u32::from_be_bytes(self.cursor.bytes()?);
            self.cursor.emit(Fact::header(HeaderField::DictionaryChecksum, id))?;
            if !mode.is_lenient {
                return Err(Halt::Fault(Fault::PresetDictionary));
            }
            self.has_unknown_past = true;
        }
        Ok(1 << window_bits)
    }
}
