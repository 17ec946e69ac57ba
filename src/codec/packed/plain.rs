//! The step-by-step reader of a chunk's body: the format as `docs/packed-format.md` tells it.
//!
//! It feeds `lrx explain`, names the faults that the fast decoder only detects, and is the
//! reference that the fast decoder is tested against.

use super::error::{Error, ErrorKind};
use super::framing::{Chunk, Header, Method};
use super::number::{self, Lengths, MAX_ONES, MIN_DISTANCE, MIN_LENGTH, SYMBOL_COUNT_BIAS, SYMBOLS};
use crate::codec::canonical::{self, Code};
use crate::codec::cursor::{Cursor, Order};
use crate::codec::trace::{Fact, Halt, Preview, too_far};
use crate::codec::trace_names::CodeName;

pub type Step<T> = Result<T, Halt<ErrorKind>>;

/// Appends one coded chunk to `out`, which holds the chunks before it.
pub fn decode_coded(chunk: &Chunk<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
    let mut body = chunk.body;
    let cursor = Cursor::new(&mut body, Order::HighFirst, None);
    let mut reader = PlainReader { cursor, out, chunk: Some(chunk.index) };
    reader.body(chunk.header).map_err(|halt| reader.locate(halt.into_fault(), chunk.body_offset))
}

pub struct PlainReader<'i, 's, 'o> {
    pub cursor: Cursor<'i, 's>,
    pub out: &'o mut Vec<u8>,
    pub chunk: Option<usize>,
}

impl PlainReader<'_, '_, '_> {
    pub fn locate(&self, kind: ErrorKind, input_offset: usize) -> Error {
        let at_limit = self.cursor.position() == self.cursor.limit;
        let kind = if kind == ErrorKind::InputEnds && at_limit { ErrorKind::BodyEnds } else { kind };
        Error { chunk: self.chunk, offset: input_offset as u64 + self.cursor.item_start() / 8, kind }
    }

    pub fn position(&self) -> u64 {
        self.out.len() as u64
    }

    pub fn body(&mut self, header: Header) -> Step<()> {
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

    pub fn stored(&mut self) -> Step<()> {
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
