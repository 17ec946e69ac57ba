//! The trace in short: each chunk or block, then where the bits went.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::lines::Position;
use crate::cli::streams::json_line;
use crate::codec::trace::{Event, Fact};
use crate::wording::{counted, grouped};

#[derive(Clone, Copy)]
enum Purpose {
    Headers,
    Codes,
    Runs,
    Literals,
    Lengths,
    Distances,
    Records,
    Padding,
}

/// In the order of [`Purpose`], each with whether it is shown even if it took no bits.
const PURPOSES: [(&str, bool); 8] = [
    ("headers", true),
    ("codes", true),
    ("runs", false),
    ("literals", true),
    ("lengths", true),
    ("distances", true),
    ("records", false),
    ("padding", false),
];

fn purpose(fact: &Fact<'_>) -> Purpose {
    match fact {
        Fact::TreeSize { .. } | Fact::CodeLength { .. } | Fact::Repeat { .. } => Purpose::Codes,
        Fact::Run { .. } => Purpose::Runs,
        Fact::Literal { .. } | Fact::Stored { .. } => Purpose::Literals,
        Fact::Length { .. } => Purpose::Lengths,
        Fact::Copy { .. } | Fact::Tally(_) => Purpose::Distances,
        Fact::Edge { .. } | Fact::EndOfRecord => Purpose::Records,
        Fact::Padding | Fact::Spare { .. } => Purpose::Padding,
        _ => Purpose::Headers,
    }
}

#[derive(Default, Serialize)]
struct Section {
    kind: &'static str,
    index: u64,
    method: String,
    bit: u64,
    bits: u64,
    /// The bytes that it decodes to.
    size: u64,
    literals: u64,
    copies: u64,
}

#[derive(Default)]
pub struct Summary {
    as_json: bool,
    section: Option<Section>,
    bits: [u64; PURPOSES.len()],
}

impl Summary {
    pub fn new(as_json: bool) -> Self {
        Self { as_json, ..Self::default() }
    }

    #[inline]
    pub fn add(&mut self, out: &mut dyn Write, event: &Event<'_>) -> io::Result<()> {
        self.bits[purpose(&event.fact) as usize] += event.bits;
        let start =
            |kind: &'static str, index: u64| Some(Section { kind, index, bit: event.bit, ..Section::default() });
        match event.fact {
            Fact::Tally(tally) => {
                self.bits[Purpose::Literals as usize] += tally.literal_bits;
                self.bits[Purpose::Lengths as usize] += tally.length_bits;
                self.bits[Purpose::Distances as usize] -= tally.literal_bits + tally.length_bits;
            }
            Fact::Chunk { index, .. } => return self.switch(out, start("chunk", index)),
            Fact::Block { index, .. } => return self.switch(out, start("block", index)),
            Fact::Checksum { .. } | Fact::UncheckedSum { .. } | Fact::Word { .. } => return self.switch(out, None),
            _ => {}
        }
        let Some(section) = &mut self.section else { return Ok(()) };
        section.bits += event.bits;
        let (literals, copies, copied) = match event.fact {
            Fact::Literal { .. } => (1, 0, 0),
            Fact::Stored { count, .. } => (count, 0, 0),
            Fact::Copy { length, .. } => (0, 1, length as u64),
            Fact::Tally(tally) => (tally.literals, tally.copies, tally.copied),
            Fact::Header { name: "method" | "type", meaning, .. } => {
                meaning.clone_into(&mut section.method);
                (0, 0, 0)
            }
            _ => (0, 0, 0),
        };
        section.literals += literals;
        section.copies += copies;
        section.size += literals + copied;
        Ok(())
    }

    #[cold]
    fn switch(&mut self, out: &mut dyn Write, next: Option<Section>) -> io::Result<()> {
        match std::mem::replace(&mut self.section, next) {
            None => Ok(()),
            Some(section) if self.as_json => json_line(out, &section),
            Some(Section { kind, index, method, bit, bits, size, literals, copies }) => {
                let (bits, size) = (counted(bits, "bit"), counted(size, "byte"));
                let (literals, copies) = (counted(literals, "literal"), counted(copies, "copy"));
                writeln!(out, "{}  {kind} {index}, {method}: {bits} give {size} ({literals}, {copies})", Position(bit))
            }
        }
    }

    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.switch(out, None)?;
        let total: u64 = self.bits.iter().sum();
        if self.as_json {
            let spent: Map<String, Value> =
                PURPOSES.iter().zip(self.bits).map(|(&(name, _), bits)| (name.into(), bits.into())).collect();
            return json_line(out, &json!({ "kind": "total", "bit": 0, "bits": total, "spent": spent }));
        }
        writeln!(out)?;
        for (&(name, _), bits) in PURPOSES
            .iter()
            .zip(self.bits)
            .chain([(&("total", true), total)])
            .filter(|&(&(_, always), bits)| always || bits > 0)
        {
            writeln!(
                out,
                "{name:>10}  {:>14} bits  {:>5.1}%",
                grouped(bits),
                100.0 * bits as f64 / total.max(1) as f64
            )?;
        }
        Ok(())
    }
}
