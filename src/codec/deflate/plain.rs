//! The step-by-step reader of the wrappers, for the trace that no library gives.

use std::io::{self, Read, Write};

use super::blocks::{BeyondWindow, Inflater, invalid, verify};
use super::error::{Error, Fault, Step, WRONG_CHECKSUM, WRONG_SIZE};
use super::history::History;
use super::{DEFLATE_METHOD, Decoded, GZIP_MAGIC, Wrapper, gzip_header};
use crate::codec::cursor::{Cursor, Order};
use crate::codec::lookahead::Lookahead;
use crate::codec::trace::{Fact, Halt, Sink};
use crate::codec::trace_names::HeaderField;

/// Data that inflates to this many bytes without an error is taken to be DEFLATE.
const MAX_TRIAL_SIZE: u64 = 64 << 20;

/// How a stream is read.
#[derive(Clone, Copy)]
pub struct TraceMode {
    /// It goes on without a preset dictionary, or the start of a raw stream, and into a next zlib stream.
    pub is_lenient: bool,
    /// Most literals and copies are summed up in tallies.
    pub skims: bool,
}

impl TraceMode {
    /// As [`decode`](super::decode) reads.
    pub const STRICT: Self = Self { is_lenient: false, skims: false };
    pub const LENIENT: Self = Self { is_lenient: true, skims: false };
}

/// How a traced stream ended.
pub struct Traced {
    pub beyond_window: Option<BeyondWindow>,
    pub decoded: Decoded,
    /// How many of the bytes were copied from what the input lacks.
    pub unknown: u64,
}

/// Decodes `input`, reporting every step.
pub fn trace(
    wrapper: Wrapper,
    mode: TraceMode,
    input: impl Read,
    out: &mut dyn Write,
    sink: Sink<'_>,
) -> Result<Traced, Halt<Error>> {
    let mut input = Lookahead::new(input);
    let mut cursor = Cursor::new(&mut input, Order::LowFirst, Some(sink));
    let result = Inflater::new(&mut cursor, History::new(out, u64::MAX)).whole_input(wrapper, mode);
    result.map_err(|halt| halt.map(|fault| fault.at(cursor.item_start() / 8)))
}

/// Reads one stream of at most `limit` bytes, and leaves the cursor on the byte after it.
pub fn inflate(wrapper: Wrapper, cursor: &mut Cursor<'_, '_>, limit: u64) -> Result<Vec<u8>, Halt<Fault>> {
    let mut out = Vec::new();
    Inflater::new(cursor, History::new(&mut out, limit)).stream(wrapper, TraceMode::STRICT, 0)?;
    Ok(out)
}

/// How far some data is raw DEFLATE, which may have started earlier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RawFit {
    ToItsEnd,
    /// It is valid, but cut short or followed by something else.
    InPart,
    No,
}

pub fn raw_fit(mut data: &[u8]) -> RawFit {
    let mut cursor = Cursor::new(&mut data, Order::LowFirst, None);
    let mut nowhere = io::sink();
    match Inflater::new(&mut cursor, History::new(&mut nowhere, MAX_TRIAL_SIZE))
        .whole_input(Wrapper::Raw, TraceMode::LENIENT)
    {
        Ok(traced) if traced.decoded.trailing.is_none() => RawFit::ToItsEnd,
        Err(Halt::Fault(Fault::PastLimit | Fault::EndsAtFlush)) => RawFit::ToItsEnd,
        Ok(Traced { unknown: 0, .. }) | Err(Halt::Fault(Fault::Truncated)) => RawFit::InPart,
        _ => RawFit::No,
    }
}

impl Inflater<'_, '_, '_, '_> {
    fn whole_input(&mut self, wrapper: Wrapper, mode: TraceMode) -> Step<Traced> {
        self.may_skim = mode.skims;
        let may_repeat = wrapper == Wrapper::Gzip || (wrapper == Wrapper::Zlib && mode.is_lenient);
        for index in 0.. {
            self.stream(wrapper, mode, index)?;
            if self.cursor.peek_byte()? == Some(0) {
                while self.cursor.peek_byte()? == Some(0) {
                    self.cursor.byte()?;
                }
                self.cursor.emit(Fact::Padding)?;
            }
            let next: Option<[u8; GZIP_MAGIC.len()]> = self.cursor.peek()?;
            if !may_repeat || next.and_then(|head| Wrapper::of(&head)) != Some(wrapper) {
                break;
            }
        }
        let trailing = self.cursor.peek_byte()?.map(|_| self.cursor.position() / 8);
        self.cursor.skip_spare()?;
        self.cursor.emit(Fact::End { out: self.history.position })?;
        Ok(Traced {
            decoded: Decoded { size: self.history.position, trailing },
            unknown: self.history.unknown_count,
            beyond_window: self.beyond_window,
        })
    }

    fn stream(&mut self, wrapper: Wrapper, mode: TraceMode, index: u64) -> Step<()> {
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
