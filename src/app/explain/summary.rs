//! The trace in short: each chunk or block, then where the bits went.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::sections::{Section, Sections};
use super::text::{Position, describe};
use crate::app::output::printable::json_line;
use crate::app::wording::{counted, grouped};
use crate::codec::trace::{Event, Fact};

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

/// Prints each section as it ends, and the totals at last.
#[derive(Default)]
pub struct Summary {
    as_json: bool,
    sections: Sections,
    bits: [u64; PURPOSES.len()],
}

impl Summary {
    pub fn new(as_json: bool) -> Self {
        Self { as_json, ..Self::default() }
    }

    #[inline]
    pub fn add(&mut self, out: &mut dyn Write, event: &Event<'_>) -> io::Result<()> {
        self.bits[purpose(&event.fact) as usize] += event.bits;
        if let Fact::Tally(tally) = event.fact {
            self.bits[Purpose::Literals as usize] += tally.literal_bits;
            self.bits[Purpose::Lengths as usize] += tally.length_bits;
            self.bits[Purpose::Distances as usize] -= tally.literal_bits + tally.length_bits;
        }
        if let Some(section) = self.sections.add(event) {
            self.print(out, &section)?;
        }
        match event.fact {
            Fact::Part { .. } | Fact::EmptyTree if self.as_json => json_line(out, event),
            Fact::Part { .. } | Fact::EmptyTree => {
                writeln!(out, "{}  {}", Position(event.bit), describe(&event.fact).1)
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn print(&self, out: &mut dyn Write, section: &Section) -> io::Result<()> {
        if self.as_json {
            return json_line(out, section);
        }
        let Section { kind, index, method, .. } = section;
        let bits = counted(section.bits, "bit");
        let size = counted(section.size, "byte");
        let tokens = format!("{}, {}", counted(section.literals, "literal"), counted(section.copies, "copy"));
        writeln!(out, "{}  {kind} {index}, {method}: {bits} give {size} ({tokens})", Position(section.bit))
    }

    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(section) = self.sections.finish() {
            self.print(out, &section)?;
        }
        let total: u64 = self.bits.iter().sum();
        if self.as_json {
            let spent: Map<String, Value> =
                PURPOSES.iter().zip(self.bits).map(|(&(name, _), bits)| (name.into(), bits.into())).collect();
            return json_line(out, &json!({ "kind": "total", "bit": 0, "bits": total, "spent": spent }));
        }
        writeln!(out)?;
        let mut row = |name: &str, bits: u64| {
            let share = 100.0 * bits as f64 / total.max(1) as f64;
            writeln!(out, "{name:>10}  {:>14} bits  {share:>5.1}%", grouped(bits))
        };
        for ((name, is_always_shown), bits) in PURPOSES.into_iter().zip(self.bits) {
            if is_always_shown || bits > 0 {
                row(name, bits)?;
            }
        }
        row("total", total)
    }
}
