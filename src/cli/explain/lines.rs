//! The trace as text: position, bits, meaning.

use std::fmt::{self, Display};
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::code::Shown;
use super::line::Line;
use crate::cli::printable::printable;
use crate::codec::detect::Format;
use crate::codec::trace::{Event, Fact, Preview};
use crate::wording::counted;

/// The longest code with the most extra bits, and a space between them, is wider still, and is shown whole.
const BITS_WIDTH: usize = 24;
const MAX_SHOWN_BITS: u64 = 30;
const BYTE_WIDTH: usize = 8;
/// Where the tables start: a little to the right of the meanings.
const MARGIN: usize = BYTE_WIDTH + 2 + 2 + BITS_WIDTH + 2 + 2;

const FAINT: Style = Style::new().dimmed();
const SECTION: Style = Style::new().bold();
const HEADER: Style = AnsiColor::Yellow.on_default();
const CODE: Style = AnsiColor::Magenta.on_default();
const LITERAL: Style = AnsiColor::Green.on_default();
const COPY: Style = AnsiColor::Cyan.on_default();
const FAULT: Style = AnsiColor::Red.on_default().bold();

pub struct Lines {
    /// `None` for a path tree.
    format: Option<Format>,
    has_colour: bool,
    line: Line,
}

/// A bit's place, as byte.bit.
pub struct Position(pub u64);

impl Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:>8}.{}", self.0 / 8, self.0 % 8)
    }
}

impl Lines {
    pub fn new(format: Option<Format>, has_colour: bool) -> Self {
        Self { format, has_colour, line: Line::default() }
    }

    pub fn event(&mut self, out: &mut dyn Write, event: &Event<'_>) -> io::Result<()> {
        self.start(event.bit);
        self.bits(event);
        match event.fact {
            Fact::Literal { byte, out } => self.styled(LITERAL, |line| literal(line, byte, out)),
            Fact::Length { length } => self.styled(COPY, |line| _ = line.text("length ").number(length as u64)),
            Fact::Copy { length, distance, out, first } => {
                self.styled(COPY, |line| copy(line, length, distance, out, first))
            }
            ref fact => {
                let (style, meaning) = describe(fact);
                self.styled(style, |line| _ = line.text(&printable(&meaning)));
            }
        }
        out.write_all(&self.line.text("\n").0)?;
        let Fact::Code { name, codes, words } = event.fact else { return Ok(()) };
        let shown = Shown { format: self.format, name, codes, words, margin: &" ".repeat(MARGIN) };
        shown.table(out)?;
        shown.tree(out)
    }

    pub fn fault(&mut self, out: &mut dyn Write, bit: u64, fault: &str) -> io::Result<()> {
        self.start(bit);
        self.line.spaces(BITS_WIDTH + 2);
        self.styled(FAULT, |line| _ = line.text("fault: ").text(&printable(fault)));
        out.write_all(&self.line.text("\n").0)
    }

    fn styled(&mut self, style: Style, write: impl FnOnce(&mut Line)) {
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

    /// In the order in which they were read, with a code and its extra bits apart.
    fn bits(&mut self, &Event { bits: count, extra_bits, first_bits, .. }: &Event<'_>) {
        if count > MAX_SHOWN_BITS + u64::from(extra_bits > 0) {
            let (held, shown) = if count <= 64 { (count, 14) } else { (64, 8) };
            let text = format!("{:01$b}… {count} bits", first_bits >> (held - shown), shown as usize);
            self.line.text(&format!("{text:BITS_WIDTH$}  "));
            return;
        }
        let start = self.line.0.len();
        self.line.bits(first_bits >> extra_bits, count as u32 - extra_bits);
        if extra_bits > 0 {
            self.line.text(" ").bits(first_bits, extra_bits);
        }
        self.line.spaces(BITS_WIDTH.saturating_sub(self.line.0.len() - start) + 2);
    }
}

fn literal(line: &mut Line, byte: u8, out: u64) {
    line.text("literal ").hex(byte);
    if let b' '..=b'~' = byte {
        line.0.extend([b' ', b'\'', byte, b'\'']);
    }
    line.text(" at ").number(out);
}

fn copy(line: &mut Line, length: usize, distance: usize, out: u64, first: Preview) {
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
fn describe(fact: &Fact<'_>) -> (Style, String) {
    match *fact {
        Fact::Chunk { index, out } => (SECTION, format!("chunk {index}, output from {out}")),
        Fact::Member { index, out } => (SECTION, format!("member {index}, output from {out}")),
        Fact::Block { index, out } => (SECTION, format!("block {index}, output from {out}")),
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
        Fact::Run { count, out } => (LITERAL, format!("run of {count} at {out}")),
        Fact::Stored { count, out } => (LITERAL, format!("{} at {out}", counted(count, "stored byte"))),
        Fact::Literal { .. } | Fact::Length { .. } | Fact::Copy { .. } => unreachable!("these are spelled by hand"),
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
        Fact::Tally(tally) => (FAINT, format!("{} literals and {} copies", tally.literals, tally.copies)),
        Fact::Padding => (FAINT, "padding".into()),
        Fact::Spare { count } => (FAULT, format!("{}, ignored", counted(count, "trailing byte"))),
        Fact::Word { index, text } => (LITERAL, format!("word {index}: \"{text}\"")),
        Fact::Record { index } => (SECTION, format!("node {index}")),
        Fact::Edge { word, text, target } => (COPY, format!("edge \"{text}\" (word {word}) to node {target}")),
        Fact::EndOfRecord => (HEADER, "end of node".into()),
        Fact::End { out } => (SECTION, format!("end: {} decoded", counted(out, "byte"))),
    }
}
