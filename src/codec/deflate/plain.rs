//! The step-by-step reader of the wrappers, for the trace that no library gives.

use std::io::{Read, Write};

use super::blocks::{Inflater, Step, invalid};
use super::error::{Error, Fault, WRONG_CHECKSUM, WRONG_SIZE};
use super::history::History;
use super::{Decoded, GZIP_MAGIC, Wrapper};
use crate::codec::cursor::{Cursor, Order};
use crate::codec::lookahead::Lookahead;
use crate::codec::trace::{Fact, Halt, Sink};

const DEFLATE_METHOD: usize = 8;
/// A gzip name or comment may be endless; the trace shows this much of it.
const SHOWN_TEXT: usize = 1024;

const HAS_HEADER_CRC: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;
const RESERVED_FLAGS: u8 = 0xE0;

/// Decodes `input` as [`decode`](super::decode) does, reporting every step.
pub fn trace(wrapper: Wrapper, input: impl Read, out: &mut dyn Write, sink: Sink<'_>) -> Result<Decoded, Halt<Error>> {
    let mut input = Lookahead::new(input);
    let mut cursor = Cursor::new(&mut input, Order::LowFirst, Some(sink));
    let result = Inflater::new(&mut cursor, History::new(out, u64::MAX)).whole_input(wrapper);
    result.map_err(|halt| halt.map(|fault| fault.at(cursor.item_start() / 8)))
}

/// Reads one stream of at most `limit` bytes, and leaves the cursor on the byte after it.
pub fn inflate(wrapper: Wrapper, cursor: &mut Cursor<'_, '_>, limit: u64) -> Result<Vec<u8>, Halt<Fault>> {
    let mut out = Vec::new();
    Inflater::new(cursor, History::new(&mut out, limit)).stream(wrapper, 0)?;
    Ok(out)
}

impl Inflater<'_, '_, '_, '_> {
    fn whole_input(&mut self, wrapper: Wrapper) -> Step<Decoded> {
        for index in 0.. {
            self.stream(wrapper, index)?;
            if self.cursor.peek_byte()? == Some(0) {
                while self.cursor.peek_byte()? == Some(0) {
                    self.cursor.byte()?;
                }
                self.cursor.emit(Fact::Padding)?;
            }
            if wrapper != Wrapper::Gzip || !self.cursor.peek()?.starts_with(&GZIP_MAGIC) {
                break;
            }
        }
        let trailing = self.cursor.peek_byte()?.map(|_| self.cursor.position() / 8);
        self.cursor.skip_spare()?;
        self.cursor.emit(Fact::End { out: self.history.position })?;
        Ok(Decoded { size: self.history.position, trailing })
    }

    fn stream(&mut self, wrapper: Wrapper, index: u64) -> Step<()> {
        let start = self.history.position;
        match wrapper {
            Wrapper::Raw => {}
            Wrapper::Zlib => self.zlib_header()?,
            Wrapper::Gzip => {
                self.cursor.emit(Fact::Member { index, out: start })?;
                GzipHeader { cursor: self.cursor, crc: crc32fast::Hasher::new() }.read()?;
            }
        }
        self.blocks()?;
        let sums = self.history.end_stream()?;
        match wrapper {
            Wrapper::Raw => Ok(()),
            Wrapper::Zlib => {
                let stored = u32::from_be_bytes(self.cursor.bytes()?);
                verify(self.cursor, "Adler-32", stored, sums.adler, WRONG_CHECKSUM)
            }
            Wrapper::Gzip => {
                let stored = self.cursor.bits(32)?;
                verify(self.cursor, "CRC-32", stored, sums.crc, WRONG_CHECKSUM)?;
                let (stored, size) = (self.cursor.bits(32)?, (self.history.position - start) as u32);
                verify(self.cursor, "size", stored, size, WRONG_SIZE)
            }
        }
    }

    /// RFC 1950, 2.2
    fn zlib_header(&mut self) -> Step<()> {
        let method = self.field("method", 4, 0)?;
        let window_bits = self.field("window bits", 4, 8)?;
        let check = self.field("header check", 5, 0)?;
        let dictionary = self.field("preset dictionary", 1, 0)?;
        let level = self.field("level", 2, 0)?;
        let both_bytes = (window_bits - 8) << 12 | method << 8 | level << 6 | dictionary << 5 | check;
        if method != DEFLATE_METHOD || window_bits > 15 || !both_bytes.is_multiple_of(31) {
            return invalid("not a zlib header");
        }
        if dictionary == 1 {
            let id = u32::from_be_bytes(self.cursor.bytes()?);
            self.cursor.emit(Fact::header("dictionary checksum", id))?;
            return Err(Halt::Fault(Fault::PresetDictionary));
        }
        Ok(())
    }
}

fn verify(cursor: &mut Cursor<'_, '_>, name: &str, stored: u32, computed: u32, fault: &'static str) -> Step<()> {
    cursor.emit(Fact::Checksum { name, stored, computed })?;
    if stored == computed { Ok(()) } else { invalid(fault) }
}

/// RFC 1952, 2.3. The header may end with a checksum of its own.
struct GzipHeader<'c, 'i, 's> {
    cursor: &'c mut Cursor<'i, 's>,
    crc: crc32fast::Hasher,
}

impl GzipHeader<'_, '_, '_> {
    fn read(mut self) -> Step<()> {
        if self.field("magic", 2)? != u32::from(u16::from_le_bytes(GZIP_MAGIC)) {
            return invalid("not a gzip header");
        }
        if self.field("method", 1)? as usize != DEFLATE_METHOD {
            return invalid("the method is not 8 (DEFLATE)");
        }
        let flags = self.field("flags", 1)? as u8;
        if flags & RESERVED_FLAGS != 0 {
            return invalid("reserved flags are set");
        }
        self.field("time", 4)?;
        self.field("extra flags", 1)?;
        self.field("system", 1)?;
        if flags & HAS_EXTRA != 0 {
            let size = self.field("extra size", 2)?;
            let hex: String = (0..size).map(|_| Ok(format!("{:02x}", self.byte()?))).collect::<Step<_>>()?;
            self.cursor.emit(Fact::Text { name: "extra", text: &hex })?;
        }
        for (flag, name) in [(HAS_NAME, "name"), (HAS_COMMENT, "comment")] {
            if flags & flag != 0 {
                self.text(name)?;
            }
        }
        if flags & HAS_HEADER_CRC != 0 {
            let (stored, computed) = (self.cursor.bits(16)?, self.crc.finalize() & 0xFFFF);
            verify(self.cursor, "header CRC", stored, computed, "the checksum does not match the header")?;
        }
        Ok(())
    }

    fn byte(&mut self) -> Step<u8> {
        let byte = self.cursor.byte()?;
        self.crc.update(&[byte]);
        Ok(byte)
    }

    fn field(&mut self, name: &str, size: u32) -> Step<u32> {
        let value = (0..size).map(|index| Ok(u32::from(self.byte()?) << (8 * index))).sum::<Step<u32>>()?;
        self.cursor.emit(Fact::header(name, value))?;
        Ok(value)
    }

    /// The RFC asks for Latin-1; most writers store UTF-8.
    fn text(&mut self, name: &str) -> Step<()> {
        let mut bytes = Vec::new();
        while let byte @ 1.. = self.byte()? {
            if bytes.len() < SHOWN_TEXT {
                bytes.push(byte);
            }
        }
        let text =
            String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect());
        Ok(self.cursor.emit(Fact::Text { name, text: &text })?)
    }
}
