//! A Huffman code as a table, and as a drawn tree.

use std::io::{self, Write};

use crate::app::input::detect::Format;
use crate::app::output::printable::printable;
use crate::codec::codeword::Codeword;
use crate::codec::{deflate, packed};

/// A code, with what tells the meaning of its symbols.
pub struct NamedCode<'a> {
    /// `None` for a path tree.
    pub format: Option<Format>,
    pub name: &'a str,
    pub codes: &'a [Codeword],
    pub words: Option<&'a [&'a str]>,
    /// What each line starts with.
    pub margin: &'a str,
}

impl NamedCode<'_> {
    /// Empty where the symbol's number says it all.
    fn meaning(&self, symbol: usize) -> String {
        match (self.format, self.words) {
            (Some(Format::Packed(_)), _) => match packed::numbers_of(self.name, symbol) {
                (first, last) if first == last => format!("{} {first}", self.name),
                (first, last) => format!("{} {first} to {last}", self.name),
            },
            (Some(Format::Deflate(_)), _) => deflate::meaning_of(self.name, symbol),
            (None, Some(words)) => words.get(symbol).map_or("END".into(), |word| format!("\"{}\"", printable(word))),
            (None, None) if self.name == "node" => String::new(),
            // The word list's own DEFLATE stream.
            (None, None) => deflate::meaning_of(self.name, symbol),
        }
    }

    pub fn table(&self, out: &mut dyn Write) -> io::Result<()> {
        let margin = self.margin;
        if self.words.is_none() && self.name != "node" {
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
