//! The blocks of RFC 1951, step by step. Section numbers are the RFC's.

use std::cmp::Ordering;

use super::alphabet::{
    CODE_LENGTH_ORDER, DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS, distance_range, length_range,
};
use super::error::{Fault, Step};
use super::history::History;
use super::skim::Skimmer;
use crate::codec::canonical::{self, Code};
use crate::codec::cursor::Cursor;
use crate::codec::trace::{Fact, Halt, too_far};
use crate::codec::trace_names::{CodeName, HeaderField};

/// A block that gives fewer bytes is not worth the tables.
const SKIM_AFTER: u64 = 64;

pub fn invalid<T>(cause: &'static str) -> Step<T> {
    Err(Halt::Fault(Fault::Invalid(cause)))
}

pub fn verify(cursor: &mut Cursor<'_, '_>, name: &str, stored: u32, computed: u32, fault: &'static str) -> Step<()> {
    cursor.emit(Fact::Checksum { name, stored, computed })?;
    if stored == computed { Ok(()) } else { invalid(fault) }
}

/// A copy that reaches further than a zlib header said any would.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `lrx explain` shows it"))]
pub struct BeyondWindow {
    pub distance: usize,
    pub window: usize,
}

/// The state of the step-by-step reader.
pub struct Inflater<'c, 'i, 's, 'o> {
    pub cursor: &'c mut Cursor<'i, 's>,
    pub history: History<'o>,
    /// Whether a copy may reach before the start, to a dictionary or a beginning that is not there.
    pub has_unknown_past: bool,
    /// Whether literals and copies may be reported many at a time.
    pub may_skim: bool,
    pub beyond_window: Option<BeyondWindow>,
    next_block: u64,
    /// Made, and shown, when the first block needs them.
    fixed_codes: Option<[Code; 2]>,
}

impl<'c, 'i, 's, 'o> Inflater<'c, 'i, 's, 'o> {
    pub fn new(cursor: &'c mut Cursor<'i, 's>, history: History<'o>) -> Self {
        Self {
            cursor,
            history,
            has_unknown_past: false,
            may_skim: false,
            beyond_window: None,
            next_block: 0,
            fixed_codes: None,
        }
    }

    /// Fails with `cause`, and shows the item at fault in the trace.
    #[cold]
    fn reject<T>(&mut self, cause: &'static str, value: Option<usize>, reason: &str) -> Step<T> {
        Err(self.cursor.reject(Fault::Invalid(cause), value, reason))
    }

    /// A flush writes an empty stored block. WebSocket messages leave out that block's last four bytes.
    fn stop_if_flushed(&mut self) -> Step<()> {
        if self.history.position == 0 || self.cursor.peek_byte()?.is_some() {
            return Ok(());
        }
        let reason = "the stream ends at a flush point, as a WebSocket message does; all before it is whole";
        Err(self.cursor.reject(Fault::EndsAtFlush, None, reason))
    }

    /// 3.2.3: blocks follow each other up to one that is marked final.
    pub fn blocks(&mut self) -> Step<()> {
        loop {
            self.cursor.emit(Fact::Block { index: self.next_block, out: self.history.position })?;
            self.next_block += 1;
            let is_final = self.choice(HeaderField::Other("final"), 1, &["more blocks follow", "last block"])? == 1;
            match self.choice(HeaderField::BlockType, 2, &["stored", "fixed codes", "dynamic codes"])? {
                0 => self.stored(is_final)?,
                1 => self.fixed()?,
                _ => {
                    let codes = self.dynamic_codes()?;
                    self.symbols(&codes)?;
                }
            }
            if is_final {
                return Ok(self.cursor.align()?);
            }
        }
    }

    fn choice(&mut self, name: HeaderField, bits: u32, meanings: &[&str]) -> Step<u32> {
        let value = self.cursor.bits(bits)?;
        let Some(meaning) = meanings.get(value as usize) else {
            return self.reject("block type 3 is reserved", Some(value as usize), "type: 3");
        };
        self.cursor.emit(Fact::Header { name, value: value.into(), meaning })?;
        Ok(value)
    }

    pub fn field(&mut self, name: HeaderField, bits: u32, bias: u32) -> Step<usize> {
        let value = self.cursor.bits(bits)? + bias;
        self.cursor.emit(Fact::header(name, value))?;
        Ok(value as usize)
    }

    /// 3.2.4
    fn stored(&mut self, is_final: bool) -> Step<()> {
        self.cursor.align()?;
        if !is_final {
            self.stop_if_flushed()?;
        }
        let count = self.field(HeaderField::Other("length"), 16, 0)?;
        let complement = self.cursor.bits(16)?;
        if complement as usize != count ^ 0xFFFF {
            let reason = format!("length complement {complement:#06x}, but that of {count} is {:#06x}", count ^ 0xFFFF);
            return self.reject(
                "a stored block's length and its complement disagree",
                Some(complement as usize),
                &reason,
            );
        }
        self.cursor.emit(Fact::header(HeaderField::LengthComplement, complement))?;
        let out = self.history.position;
        for _ in 0..count {
            self.history.push(self.cursor.byte()?)?;
        }
        self.cursor.emit(Fact::Stored { count: count as u64, out })?;
        if count == 0 && !is_final { self.stop_if_flushed() } else { Ok(()) }
    }

    /// 3.2.6
    fn fixed(&mut self) -> Step<()> {
        let codes = match self.fixed_codes.take() {
            Some(codes) => codes,
            None => {
                let lengths = [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat();
                [self.code(CodeName::LiteralLength, &lengths)?, self.code(CodeName::Distance, &[5; 32])?]
            }
        };
        self.symbols(&codes)?;
        self.fixed_codes = Some(codes);
        Ok(())
    }

    /// 3.2.7: the lengths of the two codes are written in a third.
    fn dynamic_codes(&mut self) -> Step<[Code; 2]> {
        let literals = self.field(HeaderField::Other("literal/length codes"), 5, 257)?;
        let distances = self.field(HeaderField::Other("distance codes"), 5, 1)?;
        let stored_lengths = self.field(HeaderField::Other("code length codes"), 4, 4)?;
        if literals > LITERAL_SYMBOLS || distances > DISTANCE_SYMBOLS {
            let reason = format!("{literals} literal/length codes and {distances} distance codes");
            return self.reject("more than 286 literal/length codes or 30 distance codes", None, &reason);
        }
        let mut lengths = [0; CODE_LENGTH_ORDER.len()];
        for &symbol in &CODE_LENGTH_ORDER[..stored_lengths] {
            lengths[symbol] = self.cursor.bits(3)? as u8;
            self.cursor.emit(Fact::CodeLength { code: CodeName::CodeLength, symbol, length: lengths[symbol] })?;
        }
        let length_code = self.code(CodeName::CodeLength, &lengths)?;

        let lengths = self.code_lengths(&length_code, literals, distances)?;
        if lengths[END_OF_BLOCK] == 0 {
            return self.reject("the end of the block has no code", None, "literal/length symbol 256 has length 0");
        }
        Ok([
            self.code(CodeName::LiteralLength, &lengths[..literals])?,
            self.code(CodeName::Distance, &lengths[literals..])?,
        ])
    }

    /// The two lists are one sequence, so a repeat may run from one into the other.
    fn code_lengths(&mut self, length_code: &Code, literals: usize, distances: usize) -> Step<Vec<u8>> {
        let mut lengths: Vec<u8> = Vec::new();
        while lengths.len() < literals + distances {
            let (code, symbol) = match lengths.len().checked_sub(literals) {
                None => (CodeName::LiteralLength, lengths.len()),
                Some(symbol) => (CodeName::Distance, symbol),
            };
            let repeat_symbol = self.symbol(length_code)?;
            let (length, count) = match (repeat_symbol, lengths.last()) {
                (16, None) => {
                    return self.reject(
                        "a repeat has no code length before it",
                        Some(16),
                        "repeat symbol 16 comes first",
                    );
                }
                (16, Some(&previous)) => (previous, 3 + self.cursor.extra_bits(2)? as usize),
                (17, _) => (0, 3 + self.cursor.extra_bits(3)? as usize),
                (18, _) => (0, 11 + self.cursor.extra_bits(7)? as usize),
                (length, _) => (length as u8, 1),
            };
            if lengths.len() + count > literals + distances {
                let reason = format!("a repeat of {count}, with room for {}", literals + distances - lengths.len());
                return self.reject("a repeat goes past the last code length", Some(count), &reason);
            }
            self.cursor.emit(match count {
                1 => Fact::CodeLength { code, symbol, length },
                _ => Fact::Repeat { code, symbol, length, count, repeat_symbol },
            })?;
            lengths.resize(lengths.len() + count, length);
        }
        Ok(lengths)
    }

    /// 3.2.2. A block may do without distances, or with a single code of one bit.
    fn code(&mut self, name: CodeName, lengths: &[u8]) -> Step<Code> {
        let may_be_incomplete = name != CodeName::CodeLength && lengths.iter().all(|&length| length <= 1);
        let cause = match canonical::fullness(lengths) {
            Ordering::Greater => "the code lengths ask for more codes than there are",
            Ordering::Less if !may_be_incomplete => "the code lengths leave codes unused",
            _ => return Ok(Code::new(name, lengths, self.cursor)?),
        };
        self.reject(cause, None, &canonical::misfit(name, lengths))
    }

    #[inline(always)]
    fn symbol(&mut self, code: &Code) -> Step<usize> {
        code.read(self.cursor)?.map_or_else(|| self.reject("unassigned code", None, "no symbol has these bits"), Ok)
    }

    /// 3.2.5
    fn symbols(&mut self, codes: &[Code; 2]) -> Step<()> {
        let [literal_code, distance_code] = codes;
        let mut skimmer = None;
        let start = self.history.position;
        loop {
            if self.may_skim && self.history.position - start >= SKIM_AFTER {
                skimmer.get_or_insert_with(|| Skimmer::new(codes)).run(self.cursor, &mut self.history)?;
            }
            let out = self.history.position;
            match self.symbol(literal_code)? {
                byte @ ..END_OF_BLOCK => {
                    self.cursor.emit(Fact::Literal { byte: byte as u8, out })?;
                    self.history.push(byte as u8)?;
                }
                END_OF_BLOCK => return Ok(self.cursor.emit(Fact::EndOfBlock)?),
                symbol => {
                    let length = self.length(symbol)?;
                    self.cursor.emit(Fact::Length { length })?;
                    let distance = self.distance(distance_code)?;
                    let first = self.history.copy(length, distance)?;
                    self.cursor.emit(Fact::Copy { length, distance, out, first })?;
                }
            }
        }
    }

    fn length(&mut self, symbol: usize) -> Step<usize> {
        match symbol {
            LITERAL_SYMBOLS.. => {
                self.reject("length symbols 286 and 287 are reserved", Some(symbol), &format!("length symbol {symbol}"))
            }
            _ => self.ranged(length_range(symbol)),
        }
    }

    fn distance(&mut self, code: &Code) -> Step<usize> {
        let distance = match self.symbol(code)? {
            symbol @ DISTANCE_SYMBOLS.. => {
                return self.reject(
                    "distance symbols 30 and 31 are reserved",
                    Some(symbol),
                    &format!("distance symbol {symbol}"),
                );
            }
            symbol => self.ranged(distance_range(symbol))?,
        };
        if self.history.reaches(distance) || self.has_unknown_past {
            Ok(distance)
        } else {
            let reason = too_far(distance, self.history.available());
            self.reject("a copy reaches before the start of the data", Some(distance), &reason)
        }
    }

    #[inline(always)]
    fn ranged(&mut self, (least, extra): (usize, u32)) -> Step<usize> {
        Ok(least + self.cursor.extra_bits(extra)? as usize)
    }
}
