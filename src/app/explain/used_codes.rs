//! DEFLATE's fixed codes have 320 symbols. This finds the few that a block uses.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::code::deflate_meaning;
use crate::codec::codeword::Codeword;
use crate::codec::trace::{Event, Fact};
use crate::codec::trace_names::CodeName;

/// The codes met in one block so far, by the name of their code and their symbol.
#[derive(Default)]
pub struct UsedCodes(BTreeMap<(CodeName, usize), Codeword>);

impl UsedCodes {
    pub fn add(&mut self, event: &Event<'_>) {
        let Some(symbol) = event.symbol.map(usize::from) else { return };
        let name = if matches!(event.fact, Fact::Copy { .. }) { CodeName::Distance } else { CodeName::LiteralLength };
        let length = (event.bits - u64::from(event.extra_bits)) as u8;
        self.0.insert((name, symbol), Codeword { symbol, length, bits: event.first_bits >> event.extra_bits });
    }

    pub fn print(&self, out: &mut dyn Write, margin: &str) -> io::Result<()> {
        writeln!(out, "{margin}the fixed codes that this block uses (-v shows all):")?;
        writeln!(out, "{margin}symbol  length  code       meaning")?;
        for (&(name, symbol), code) in &self.0 {
            let meaning = deflate_meaning(name, symbol);
            writeln!(out, "{margin}{symbol:>6}  {:>6}  {:9}  {meaning}", code.length, code.to_string())?;
        }
        Ok(())
    }
}
