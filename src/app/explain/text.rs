//! The trace as text: position, bits, meaning.

use std::fmt::{self, Display};
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::code::NamedCode;
use super::line_buffer::LineBuffer;
use super::run::Fault;
use super::subject::TraceFormat;
use super::used_codes::UsedCodes;
use crate::app::input::detect::StreamFormat;
use crate::app::output::printable::printable;
use crate::app::wording::counted;
use crate::codec::trace::{Event, Fact, Preview};
use crate::codec::trace_names::HeaderField;

/// The longest code with the most extra bits, and a space between them, is wider still, and is shown whole.
const BITS_WIDTH: usize = 24;
const MAX_SHOWN_BITS: u64 = 30;
const BYTE_WIDTH: usize = 8;
/// Where the tables start: a little to the right of the meanings.
const MARGIN: usize = BYTE_WIDTH + 2 + 2 + BITS_WIDTH + 2 + 2;

/// The type of a DEFLATE block.
const FIXED_CODES: u64 = 1;

const FAINT: Style = Style::new().dimmed();
const SECTION: Style = Style::new().bold();
const HEADER: Style = AnsiColor::Yellow.on_default();
const CODE: Style = AnsiColor::Magenta.on_default();
const LITERAL: Style = AnsiColor::Green.on_default();
const COPY: Style = AnsiColor::Cyan.on_default();
const FAULT: Style = AnsiColor::Red.on_default().bold();

/// How much of DEFLATE's fixed codes is shown. A code that the stream defines is always shown whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tables {
    Used,
    Whole,
}

/// Prints a line for each event.
pub struct TextTrace {
    tables: Tables,
    /// Only within a block of fixed codes whose tables are left out.
    used_codes: Option<UsedCodes>,
    has_colour: bool,
    line: LineBuffer,
}

/// A bit's place, as byte.bit.
pub struct Position(pub u64);

impl Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:>8}.{}", self.0 / 8, self.0 % 8)
    }
}

impl TextTrace {
    pub fn new(tables: Tables, has_colour: bool) -> Self {
        Self { tables, used_codes: None, has_colour, line: LineBuffer::default() }
    }

    pub fn legend(&mut self, out: &mut dyn Write, format: TraceFormat) -> io::Result<()> {
        let order = match format {
            TraceFormat::Stream(StreamFormat::Deflate(_)) => {
                "Each byte is read from its lowest bit. A code starts with its highest bit, and a number with its lowest."
            }
            TraceFormat::Stream(StreamFormat::Packed(_)) => {
                "Each byte is read from its highest bit. Codes and numbers start with their highest bit; sizes with their low byte."
            }
            TraceFormat::PathTree => {
                "The word list is DEFLATE, read from each byte's lowest bit. The nodes are read from each byte's highest bit."
            }
        };
        let columns =
            "Each line has a place (byte.bit), the bits in the order in which they are read, and their meaning.";
        let parts = "A space separates a code from the bits after it. [symbol 4: 5+1] is a symbol, its base, and its extra bits' value.";
        for text in [columns, order, parts] {
            self.line.0.clear();
            self.styled(FAINT, |line| _ = line.text("# ").text(text));
            out.write_all(&self.line.text("\n").0)?;
        }
        Ok(())
    }

    pub fn event(&mut self, out: &mut dyn Write, event: &Event<'_>) -> io::Result<()> {
        self.start(event.bit);
        let last_part = if let Fact::Edge { node_bits, .. } = event.fact { node_bits } else { event.extra_bits };
        self.bits(event.bits, last_part, event.first_bits);
        match event.fact {
            Fact::Literal { byte, out } => self.styled(LITERAL, |line| literal(line, byte, out)),
            Fact::Length { length } => {
                self.styled(COPY, |line| composition(line.text("length ").number(length as u64), length, event))
            }
            Fact::Copy { length, distance, out, first } => self.styled(COPY, |line| {
                copy(line, length, distance, out, first);
                composition(line, distance, event);
            }),
            Fact::Run { count, out } => self.styled(LITERAL, |line| {
                composition(line.text("run of ").number(count as u64).text(" at ").number(out), count, event)
            }),
            ref fact => {
                let (style, meaning) = describe(fact);
                self.styled(style, |line| _ = line.text(&printable(&meaning)));
            }
        }
        out.write_all(&self.line.text("\n").0)?;
        if let Some(used_codes) = &mut self.used_codes {
            used_codes.add(event);
        }
        match event.fact {
            Fact::Header { name: HeaderField::BlockType, value: FIXED_CODES, .. } if self.tables == Tables::Used => {
                self.used_codes = Some(UsedCodes::default())
            }
            Fact::Code { name, codes, words } if self.used_codes.is_none() => {
                let code = NamedCode { name, codes, words, margin: &" ".repeat(MARGIN) };
                code.table(out)?;
                code.tree(out)?;
            }
            Fact::EndOfBlock => self.print_used_codes(out)?,
            _ => {}
        }
        Ok(())
    }

    fn print_used_codes(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.used_codes.take().map_or(Ok(()), |used| used.print(out, &" ".repeat(MARGIN)))
    }

    pub fn fault(&mut self, out: &mut dyn Write, fault: &Fault) -> io::Result<()> {
        if let Some(item) = &fault.item {
            self.start(fault.bit);
            self.bits(item.bits, item.extra_bits, item.first_bits);
            self.styled(FAULT, |line| _ = line.text(&item.reason));
            out.write_all(&self.line.text("\n").0)?;
        }
        self.start(fault.bit);
        self.line.spaces(BITS_WIDTH + 2);
        self.styled(FAULT, |line| _ = line.text("fault: ").text(&printable(&fault.message)));
        out.write_all(&self.line.text("\n").0)
    }

    fn styled(&mut self, style: Style, write: impl FnOnce(&mut LineBuffer)) {
        if self.has_colour {
            let _ = style.write_to(&mut self.line.0);
        }
        write(&mut self.line);
        if self.has_colour {
            let _ = style.write_reset_to(&mut self.line.0);
        }
    }

    /// Spells what [`Position`] does.
    fn start(&mut self, bit: u64) {
        self.line.0.clear();
        let digits = (bit / 8).checked_ilog10().map_or(1, |power| power as usize + 1);
        self.styled(FAINT, |line| {
            _ = line.spaces(BYTE_WIDTH.saturating_sub(digits)).number(bit / 8).text(".").number(bit % 8)
        });
        self.line.text("  ");
    }

    /// In the order in which they were read, with the last `extra_bits` apart.
    fn bits(&mut self, count: u64, extra_bits: u32, first_bits: u64) {
        if count > MAX_SHOWN_BITS + u64::from(extra_bits > 0) {
            let (held, shown) = if count <= 64 { (count, 14) } else { (64, 8) };
            let text = format!("{:01$b}… {count} bits", first_bits >> (held - shown), shown as usize);
            self.line.text(&format!("{text:BITS_WIDTH$}  "));
            return;
        }
        let start = self.line.0.len();
        self.line.code_and_extra(first_bits, count as u32, extra_bits);
        self.line.spaces(BITS_WIDTH.saturating_sub(self.line.0.len() - start) + 2);
    }
}

/// How the event's bits give `value`. A packed number without a tree has no symbol.
#[inline]
fn composition(line: &mut LineBuffer, value: usize, event: &Event<'_>) {
    match event.symbol {
        Some(symbol) => line.text(" [symbol ").number(symbol.into()).text(": "),
        None => line.text(" ["),
    };
    line.number(value as u64 - u64::from(event.extra)).text("+").number(event.extra.into()).text("]");
}

fn literal(line: &mut LineBuffer, byte: u8, out: u64) {
    line.text("literal ").hex(byte);
    if let b' '..=b'~' = byte {
        line.0.extend([b' ', b'\'', byte, b'\'']);
    }
    line.text(" at ").number(out);
}

fn copy(line: &mut LineBuffer, length: usize, distance: usize, out: u64, first: Preview) {
    line.text("distance ").number(distance as u64).text(": copy ").number(length as u64);
    line.text(if distance as u64 > out { " from -" } else { " from " }).number(out.abs_diff(distance as u64));
    line.text(" to ").number(out).text(": ");
    if first.has_unknown() {
        line.text("unknown ");
    }
    line.text("\"");
    for byte in first.bytes() {
        match byte {
            None => _ = line.text("\\x??"),
            Some(b'\n') => _ = line.text("\\n"),
            Some(byte @ (b'"' | b'\\')) => line.0.extend([b'\\', byte]),
            Some(byte @ b' '..=b'~') => line.0.push(byte),
            Some(byte) => _ = line.text("\\x").hex(byte),
        }
    }
    line.text(if length > Preview::SIZE { "\"…" } else { "\"" });
}

/// For the facts that are rare.
pub fn describe(fact: &Fact<'_>) -> (Style, String) {
    match *fact {
        Fact::Chunk { index, out } => (SECTION, format!("chunk {index}, output from {out}")),
        Fact::Member { index, out } => (SECTION, format!("member {index}, output from {out}")),
        Fact::Block { index, out } => (SECTION, format!("block {index}, output from {out}")),
        Fact::Header { name: HeaderField::Magic, value, .. } => {
            (HEADER, format!("magic: {:#04x} {:#04x}", value & 0xFF, value >> 8))
        }
        Fact::Header {
            name: name @ (HeaderField::DictionaryChecksum | HeaderField::LengthComplement), value, ..
        } => (HEADER, format!("{name}: {value:#x}")),
        Fact::Header { name, value, meaning: "" } => (HEADER, format!("{name}: {value}")),
        Fact::Header { name, value, meaning } => (HEADER, format!("{name}: {value} ({meaning})")),
        Fact::Text { name, text } => (HEADER, format!("{name}: \"{text}\"")),
        Fact::TreeSize { code, symbols: 0 } => (CODE, format!("{code} tree: none")),
        Fact::TreeSize { code, symbols } => (CODE, format!("{code} tree: {symbols} symbols")),
        Fact::CodeLength { code, symbol, length } => (CODE, format!("{code} symbol {symbol}: length {length}")),
        Fact::Repeat { code, symbol, length: 0, count, repeat_symbol } => {
            (CODE, format!("{code} symbol {symbol} on: {count} zeros (repeat symbol {repeat_symbol})"))
        }
        Fact::Repeat { code, symbol, length, count, repeat_symbol } => {
            (CODE, format!("{code} symbol {symbol} on: length {length}, {count} times (repeat symbol {repeat_symbol})"))
        }
        Fact::Code { name, codes, .. } => (CODE, format!("{name} code: {}", counted(codes.len() as u64, "symbol"))),
        Fact::EmptyTree => (SECTION, "the path tree is empty: it has no bytes, and grants nothing".into()),
        Fact::Part { name, state, is_valid } => (if is_valid { HEADER } else { FAULT }, format!("{name}: {state}")),
        Fact::Stored { count, out } => (LITERAL, format!("{} at {out}", counted(count, "stored byte"))),
        Fact::Literal { .. } | Fact::Length { .. } | Fact::Copy { .. } | Fact::Run { .. } => {
            unreachable!("these are spelled by hand")
        }
        Fact::Rejected { .. } | Fact::Tally(_) => unreachable!("these go into the fault or the summary"),
        Fact::EndOfBlock => (HEADER, "end of block".into()),
        Fact::Checksum { name, stored, computed } if stored == computed => {
            (HEADER, format!("{name}: {stored:#x}, correct"))
        }
        Fact::Checksum { name, stored, computed } => {
            (FAULT, format!("{name}: {stored:#x}, but the data gives {computed:#x}"))
        }
        Fact::UncheckedSum { name, stored } => {
            (HEADER, format!("{name}: {stored:#x}, not checked, since some bytes are unknown"))
        }
        Fact::Padding => (FAINT, "padding".into()),
        Fact::Spare { count } => (FAULT, format!("{}, ignored", counted(count, "trailing byte"))),
        Fact::Word { index, text } => (LITERAL, format!("word {index}: \"{text}\"")),
        Fact::Record { index } => (SECTION, format!("node {index}")),
        Fact::Edge { word, text, target, .. } => (COPY, format!("edge \"{text}\" (word {word}) to node {target}")),
        Fact::EndOfRecord => (HEADER, "end of node".into()),
        Fact::End { out } => (SECTION, format!("end: {} decoded", counted(out, "byte"))),
    }
}
