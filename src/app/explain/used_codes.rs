//! DEFLATE's fixed codes have 320 symbols. This finds the few that a block uses.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::codec::codeword::Codeword;
use crate::codec::deflate;
use crate::codec::trace::{Event, Fact};

/// The codes met in one block so far, by the name of their code and their symbol.
#[derive(Default)]
pub struct UsedCodes(BTreeMap<(&'static str, usize), Codeword>);

impl UsedCodes {
    pub fn add(&mut self, event: &Event<'_>) {
        let Some(symbol) = event.symbol.map(usize::from) else { return };
        let name = if matches!(event.fact, Fact::Copy { .. }) { "distance" } else { "literal/length" };
        let length = (event.bits - u64::from(event.extra_bits)) as u8;
        self.0.insert((name, symbol), Codeword { symbol, length, bits: event.first_bits >> event.extra_bits });
    }

    pub fn print(&self, out: &mut dyn Write, margin: &str) -> io::Result<()> {
        writeln!(out, "{margin}the fixed codes that this block uses (-v shows all):")?;
        writeln!(out, "{margin}symbol  length  code       meaning")?;
        let (distances, others): (Vec<_>, Vec<_>) = self.0.iter().partition(|((name, _), _)| *name == "distance");
        for (&(name, symbol), code) in others.into_iter().chain(distances) {
            let meaning = deflate::meaning_of(name, symbol);
            writeln!(out, "{margin}{symbol:>6}  {:>6}  {:9}  {meaning}", code.length, code.to_string())?;
        }
        Ok(())
    }
}
