//! A Huffman code as a table, and as a drawn tree.

use std::io::{self, Write};

use crate::app::output::printable::printable;
use crate::codec::codeword::Codeword;
use crate::codec::deflate::alphabet::{DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS, distance_range, length_range};
use crate::codec::packed::number;
use crate::codec::trace_names::CodeName;

/// A code, with what tells the meaning of its symbols.
pub struct NamedCode<'a> {
    pub name: CodeName,
    pub codes: &'a [Codeword],
    pub words: Option<&'a [&'a str]>,
    /// What each line starts with.
    pub margin: &'a str,
}

impl NamedCode<'_> {
    /// Empty where the symbol's number says it all.
    fn meaning(&self, symbol: usize) -> String {
        let packed_meaning = |least: usize| {
            let (base, extra) = number::base_and_extra(symbol);
            range(&self.name.to_string(), (base as usize + least, extra))
        };
        match self.name {
            CodeName::PackedRun => packed_meaning(0),
            CodeName::PackedLength => packed_meaning(number::MIN_LENGTH),
            CodeName::PackedDistance => packed_meaning(number::MIN_DISTANCE),
            CodeName::CodeLength | CodeName::LiteralLength | CodeName::Distance => deflate_meaning(self.name, symbol),
            CodeName::Word => match self.words.and_then(|words| words.get(symbol)) {
                Some(word) => format!("\"{}\"", printable(word)),
                None => "END".into(),
            },
            CodeName::Node => String::new(),
        }
    }

    pub fn table(&self, out: &mut dyn Write) -> io::Result<()> {
        let margin = self.margin;
        if !matches!(self.name, CodeName::Word | CodeName::Node) {
            writeln!(out, "{margin}symbol  length  code")?;
            return self
                .codes
                .iter()
                .try_for_each(|code| writeln!(out, "{margin}{:>6}  {:>6}  {code}", code.symbol, code.length));
        }
        // A path tree's codes follow from these weights alone.
        let width = self.codes.iter().map(|code| usize::from(code.length)).fold("code".len(), usize::max);
        let heading =
            format!("symbol  weight  length  {:width$}  {}", "code", if self.words.is_some() { "word" } else { "" });
        writeln!(out, "{margin}{}", heading.trim_end())?;
        for (code, weight) in self.codes.iter().zip(1..) {
            let row = format!(
                "{:>6}  {weight:>6}  {:>6}  {:width$}  {}",
                code.symbol,
                code.length,
                code.to_string(),
                self.meaning(code.symbol)
            );
            writeln!(out, "{margin}{}", row.trim_end())?;
        }
        Ok(())
    }

    pub fn tree(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut codes = self.codes.to_vec();
        codes.sort_by_key(|code| u128::from(code.bits) << (64 - code.length));
        if codes.is_empty() {
            return Ok(());
        }
        out.write_all(self.margin.as_bytes())?;
        self.branch(out, &codes, 0, &mut self.margin.to_owned())
    }

    /// Draws the subtree of `codes`, which share their first `depth` bits. Its first line is begun.
    fn branch(&self, out: &mut dyn Write, codes: &[Codeword], depth: u8, margin: &mut String) -> io::Result<()> {
        match codes {
            [] => return writeln!(out, " unassigned"),
            [leaf] if leaf.length == depth => {
                let meaning = self.meaning(leaf.symbol);
                return writeln!(out, " {}{}{meaning}", leaf.symbol, if meaning.is_empty() { "" } else { " = " });
            }
            _ => {}
        }
        let (zeros, ones) =
            codes.split_at(codes.partition_point(|code| code.bits >> (code.length - depth - 1) & 1 == 0));
        let own = margin.len();
        write!(out, "┬0─")?;
        margin.push_str("│  ");
        self.branch(out, zeros, depth + 1, margin)?;
        margin.truncate(own);
        write!(out, "{margin}└1─")?;
        margin.push_str("   ");
        self.branch(out, ones, depth + 1, margin)?;
        margin.truncate(own);
        Ok(())
    }
}

/// What a symbol of one of DEFLATE's codes stands for.
pub fn deflate_meaning(code: CodeName, symbol: usize) -> String {
    match (code, symbol) {
        (CodeName::CodeLength, 16) => "the last length, 3 to 6 times".into(),
        (CodeName::CodeLength, 17) => "3 to 10 zeros".into(),
        (CodeName::CodeLength, 18) => "11 to 138 zeros".into(),
        (CodeName::CodeLength, _) => format!("length {symbol}"),
        (CodeName::Distance, DISTANCE_SYMBOLS..) | (_, LITERAL_SYMBOLS..) => "reserved".into(),
        (CodeName::Distance, _) => range("distance", distance_range(symbol)),
        (_, 0x20..0x7F) => format!("'{}'", char::from(symbol as u8)),
        (_, ..END_OF_BLOCK) => format!("byte {symbol:02x}"),
        (_, END_OF_BLOCK) => "end of block".into(),
        _ => range("length", length_range(symbol)),
    }
}

/// The numbers from `least` on that `extra` bits can reach.
fn range(what: &str, (least, extra): (usize, u32)) -> String {
    match extra {
        0 => format!("{what} {least}"),
        _ => format!("{what} {least} to {}", least + (1 << extra) - 1),
    }
}
