//! The trace as text: position, bits, meaning.

use std::fmt::{self, Display};
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::code;
use crate::cli::wording::{counted, printable};
use crate::codec::trace::{Event, Fact};

const SHOWN_BITS: u64 = 24;
/// Where the meanings start.
const MARGIN: usize = 10 + 2 + SHOWN_BITS as usize + 2;

const FAINT: Style = Style::new().dimmed();
const SECTION: Style = Style::new().bold();
const HEADER: Style = AnsiColor::Yellow.on_default();
const CODE: Style = AnsiColor::Magenta.on_default();
const LITERAL: Style = AnsiColor::Green.on_default();
const COPY: Style = AnsiColor::Cyan.on_default();
const FAULT: Style = AnsiColor::Red.on_default().bold();

pub struct Lines {
    draws_trees: bool,
    has_colour: bool,
}

/// A bit's place, as byte.bit.
pub struct Position(pub u64);

impl Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:>8}.{}", self.0 / 8, self.0 % 8)
    }
}

impl Lines {
    pub fn new(draws_trees: bool, has_colour: bool) -> Self {
        Self { draws_trees, has_colour }
    }

    fn style(&self, style: Style) -> Style {
        if self.has_colour { style } else { Style::new() }
    }

    fn line(&self, out: &mut dyn Write, bit: u64, bits: &str, style: Style, meaning: &str) -> io::Result<()> {
        let (faint, style, width) = (self.style(FAINT), self.style(style), SHOWN_BITS as usize);
        writeln!(out, "{faint}{}{faint:#}  {bits:width$}  {style}{meaning}{style:#}", Position(bit))
    }

    pub fn event(&self, out: &mut dyn Write, event: &Event<'_>) -> io::Result<()> {
        let (style, meaning) = describe(&event.fact);
        self.line(out, event.bit, &bits(event), style, &printable(&meaning))?;
        let Fact::Code { name, codes } = event.fact else { return Ok(()) };
        let tree = if self.draws_trees { code::tree(name, codes) } else { Vec::new() };
        code::table(codes).chain(tree).try_for_each(|row| writeln!(out, "{:MARGIN$}  {row}", ""))
    }

    pub fn fault(&self, out: &mut dyn Write, bit: u64, fault: &str) -> io::Result<()> {
        self.line(out, bit, "", FAULT, &format!("fault: {}", printable(fault)))
    }
}

/// In the order in which they were read.
fn bits(event: &Event<'_>) -> String {
    match event.bits {
        0 => String::new(),
        count @ ..=SHOWN_BITS => format!("{:01$b}", event.first_bits, count as usize),
        count if count <= 64 => format!("{:014b}… {count} bits", event.first_bits >> (count - 14)),
        count => format!("{:08b}… {count} bits", event.first_bits >> 56),
    }
}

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
        Fact::Repeat { code, symbol, length: 0, count } => (CODE, format!("{code} symbol {symbol} on: {count} zeros")),
        Fact::Repeat { code, symbol, length, count } => {
            (CODE, format!("{code} symbol {symbol} on: length {length}, {count} times"))
        }
        Fact::Code { name, codes } => (CODE, format!("{name} code: {}", counted(codes.len() as u64, "symbol"))),
        Fact::Run { count, out } => (LITERAL, format!("run of {count} at {out}")),
        Fact::Literal { byte: byte @ b' '..=b'~', out } => {
            (LITERAL, format!("literal {byte:02x} '{}' at {out}", char::from(byte)))
        }
        Fact::Literal { byte, out } => (LITERAL, format!("literal {byte:02x} at {out}")),
        Fact::Stored { count, out } => (LITERAL, format!("{} at {out}", counted(count, "stored byte"))),
        Fact::Length { length } => (COPY, format!("length {length}")),
        Fact::Copy { length, distance, out } => {
            (COPY, format!("distance {distance}: copy {length} from {} to {out}", out - distance as u64))
        }
        Fact::EndOfBlock => (HEADER, "end of block".into()),
        Fact::Checksum { name, stored, computed } if stored == computed => {
            (HEADER, format!("{name}: {stored:#x}, correct"))
        }
        Fact::Checksum { name, stored, computed } => {
            (FAULT, format!("{name}: {stored:#x}, but the data gives {computed:#x}"))
        }
        Fact::Padding => (FAINT, "padding".into()),
        Fact::Spare { count } => (FAULT, format!("{}, ignored", counted(count, "trailing byte"))),
        Fact::Word { index, text } => (LITERAL, format!("word {index}: \"{text}\"")),
        Fact::Record { index } => (SECTION, format!("node {index}")),
        Fact::Edge { word, text, target } => (COPY, format!("edge \"{text}\" (word {word}) to node {target}")),
        Fact::EndOfRecord => (HEADER, "end of node".into()),
        Fact::End { out } => (SECTION, format!("end: {} decoded", counted(out, "byte"))),
    }
}
