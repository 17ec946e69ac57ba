//! The step-by-step reader: the format as `docs/packed-format.md` tells it.
//!
//! It feeds `lrx explain`, names the faults that the fast decoder only detects, and is the
//! reference that the fast decoder is tested against.

use std::io::{BufRead, Read};

use super::error::{Error, ErrorKind};
use super::framing::{Chunk, Framing, Header, Method, is_plain_bitmap};
use super::number::{self, Lengths, MAX_ONES, MIN_DISTANCE, MIN_LENGTH, SYMBOL_COUNT_BIAS, SYMBOLS};
use crate::codec::canonical::{self, Code};
use crate::codec::cursor::{Cursor, Order};
use crate::codec::lookahead::Lookahead;
use crate::codec::trace::{Fact, Halt, Preview, Sink, too_far};
use crate::codec::trace_names::{CodeName, HeaderField};

type Step<T> = Result<T, Halt<ErrorKind>>;

/// Decodes `input`, reporting every step.
pub fn trace(input: impl Read, framing: Framing, sink: Sink<'_>) -> Result<Vec<u8>, Halt<Error>> {
    let mut input = Lookahead::new(input);
    let is_plain = framing == Framing::File && is_plain_bitmap(input.fill_buf()?);
    let mut out = Vec::new();
    let cursor = Cursor::new(&mut input, Order::HighFirst, Some(sink));
    let mut reader = PlainReader { cursor, out: &mut out, chunk: None };
    let result = if is_plain { reader.stored() } else { reader.chunks(framing) };
    result.map_err(|halt| halt.map(|kind| reader.locate(kind, 0)))?;
    reader.cursor.emit(Fact::End { out: reader.position() })?;
    Ok(out)
}

/// Appends one coded chunk to `out`, which holds the chunks before it.
pub fn decode_coded(chunk: &Chunk<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
    let mut body = chunk.body;
    let cursor = Cursor::new(&mut body, Order::HighFirst, None);
    let mut reader = PlainReader { cursor, out, chunk: Some(chunk.index) };
    reader.body(chunk.header).map_err(|halt| reader.locate(halt.into_fault(), chunk.body_offset))
}

struct PlainReader<'i, 's, 'o> {
    cursor: Cursor<'i, 's>,
    out: &'o mut Vec<u8>,
    chunk: Option<usize>,
}

impl PlainReader<'_, '_, '_> {
    fn locate(&self, kind: ErrorKind, input_offset: usize) -> Error {
        let at_limit = self.cursor.position() == self.cursor.limit;
        let kind = if kind == ErrorKind::InputEnds && at_limit { ErrorKind::BodyEnds } else { kind };
        Error { chunk: self.chunk, offset: input_offset as u64 + self.cursor.item_start() / 8, kind }
    }

    fn position(&self) -> u64 {
        self.out.len() as u64
    }

    fn chunks(&mut self, framing: Framing) -> Step<()> {
        let mut count = 1;
        if framing == Framing::File {
            count = self.cursor.byte()?;
            self.cursor.emit(Fact::header(HeaderField::Other("chunk count"), count))?;
        }
        for index in 0..count {
            self.chunk = Some(index.into());
            self.cursor.emit(Fact::Chunk { index: index.into(), out: self.position() })?;
            let header = self.header()?;
            self.body(header)?;
        }
        Ok(self.cursor.skip_spare()?)
    }

    fn header(&mut self) -> Step<Header> {
        let packed_size = u16::from_le_bytes(self.cursor.bytes()?);
        self.cursor.emit(Fact::header(HeaderField::Other("packed size"), packed_size))?;
        let unpacked_size = u16::from_le_bytes(self.cursor.bytes()?);
        self.cursor.emit(Fact::header(HeaderField::Other("unpacked size"), unpacked_size))?;
        let method = self.cursor.byte()?;
        let header = Header::new(packed_size, unpacked_size, method)
            .map_err(|kind| self.cursor.reject(kind, Some(method.into()), &format!("method: {method}")))?;
        let meaning = if header.method == Method::Stored { "stored" } else { "coded" };
        self.cursor.emit(Fact::Header { name: HeaderField::ChunkMethod, value: method.into(), meaning })?;
        Ok(header)
    }

    fn body(&mut self, header: Header) -> Step<()> {
        self.cursor.limit = self.cursor.position() + 8 * header.body_size as u64;
        match header.method {
            Method::Stored => self.stored()?,
            Method::Coded => self.coded(self.out.len() + header.unpacked_size)?,
        }
        self.cursor.skip_spare()?;
        if self.cursor.position() < self.cursor.limit {
            return Err(Halt::Fault(ErrorKind::InputEnds));
        }
        self.cursor.limit = u64::MAX;
        Ok(())
    }

    fn stored(&mut self) -> Step<()> {
        let out = self.position();
        let count = self.cursor.drain(|byte| self.out.push(byte))?;
        Ok(self.cursor.emit(Fact::Stored { count, out })?)
    }

    /// RAW and COPY take turns until the output reaches `end`.
    fn coded(&mut self, end: usize) -> Step<()> {
        let runs = self.tree(CodeName::PackedRun)?;
        let lengths = self.tree(CodeName::PackedLength)?;
        let distances = self.tree(CodeName::PackedDistance)?;
        while self.out.len() < end {
            self.raw(runs.as_ref(), end)?;
            if self.out.len() < end {
                self.copy(lengths.as_ref(), distances.as_ref(), end)?;
            }
        }
        Ok(())
    }

    fn overshoot(&mut self, item: &str, count: usize, end: usize) -> Halt<ErrorKind> {
        let reason = format!("{item} {count}, but the chunk has room for only {}", end - self.out.len());
        self.cursor.reject(ErrorKind::Overshoot, Some(count), &reason)
    }

    fn raw(&mut self, runs: Option<&Code>, end: usize) -> Step<()> {
        let count = self.number(runs)?;
        if self.out.len() + count > end {
            return Err(self.overshoot("run of", count, end));
        }
        self.cursor.emit(Fact::Run { count, out: self.position() })?;
        for _ in 0..count {
            let byte = self.cursor.byte()?;
            self.cursor.emit(Fact::Literal { byte, out: self.position() })?;
            self.out.push(byte);
        }
        Ok(())
    }

    fn copy(&mut self, lengths: Option<&Code>, distances: Option<&Code>, end: usize) -> Step<()> {
        let length = self.number(lengths)? + MIN_LENGTH;
        if self.out.len() + length > end {
            return Err(self.overshoot("length", length, end));
        }
        self.cursor.emit(Fact::Length { length })?;
        let distance = self.number(distances)? + MIN_DISTANCE;
        if distance > self.out.len() {
            return Err(self.cursor.reject(
                ErrorKind::CopyBeforeStart,
                Some(distance),
                &too_far(distance, self.out.len()),
            ));
        }
        let start = self.out.len();
        for _ in 0..length {
            self.out.push(self.out[self.out.len() - distance]);
        }
        let first = Preview::of(&self.out[start..], length);
        Ok(self.cursor.emit(Fact::Copy { length, distance, out: start as u64, first })?)
    }

    /// A tree is a list of nibbles, the low one of each byte first: a count, then the lengths.
    /// The cursor meets the high nibble first.
    fn tree(&mut self, code: CodeName) -> Step<Option<Code>> {
        let count = usize::from(self.cursor.peek_byte()?.unwrap_or(0) & 15);
        if count == 0 {
            self.cursor.byte()?;
            self.cursor.emit(Fact::TreeSize { code, symbols: 0 })?;
            return Ok(None);
        }
        let symbols = count + SYMBOL_COUNT_BIAS;
        let mut lengths: Lengths = [0; SYMBOLS];
        for nibble in (0..=symbols).step_by(2).flat_map(|low| [low + 1, low]) {
            let length = self.cursor.bits(4)? as u8;
            self.cursor.emit(match nibble.checked_sub(1) {
                None => Fact::TreeSize { code, symbols },
                Some(symbol) if symbol == symbols => Fact::Padding,
                Some(symbol) => {
                    lengths[symbol] = length;
                    Fact::CodeLength { code, symbol, length }
                }
            })?;
        }
        number::check_tree(&lengths)
            .map_err(|kind| self.cursor.reject(kind, None, &canonical::misfit(code, &lengths)))?;
        Ok(Some(Code::new(code, &lengths, &mut self.cursor)?))
    }

    fn number(&mut self, tree: Option<&Code>) -> Step<usize> {
        let (base, extra) =
            match tree {
                Some(tree) => {
                    let symbol = tree.read(&mut self.cursor)?;
                    number::base_and_extra(symbol.ok_or_else(|| {
                        self.cursor.reject(ErrorKind::UnassignedCode, None, "no symbol has these bits")
                    })?)
                }
                None => {
                    let mut ones = 0;
                    while self.cursor.bit()? {
                        ones += 1;
                        if ones > MAX_ONES {
                            return Err(self.cursor.reject(
                                ErrorKind::NumberTooLong,
                                None,
                                "a zero must come after at most 15 ones",
                            ));
                        }
                    }
                    ((1 << ones) - 1, ones)
                }
            };
        Ok((base + self.cursor.extra_bits(extra)?) as usize)
    }
}
