//! Adds up the events of each block or chunk.

use serde::Serialize;

use crate::codec::trace::{Event, Fact};
use crate::codec::trace_names::HeaderField;

/// One block or chunk. Its fields are those of `--summary --json`.
#[derive(Default, Serialize)]
pub struct Section {
    pub kind: &'static str,
    pub index: u64,
    pub method: String,
    pub bit: u64,
    pub bits: u64,
    /// The bytes that it decodes to.
    pub size: u64,
    pub literals: u64,
    pub copies: u64,
}

/// Holds the section that is being read.
#[derive(Default)]
pub struct Sections(Option<Section>);

impl Sections {
    /// Gives the section that `event` ends, if it ends one.
    #[inline]
    pub fn add(&mut self, event: &Event<'_>) -> Option<Section> {
        match event.fact {
            Fact::Chunk { index, .. } => self.start("chunk", index, event.bit),
            Fact::Block { index, .. } => self.start("block", index, event.bit),
            Fact::Checksum { .. } | Fact::UncheckedSum { .. } | Fact::Word { .. } | Fact::Part { .. } => self.finish(),
            _ => {
                self.0.as_mut()?.count(event);
                None
            }
        }
    }

    #[cold]
    fn start(&mut self, kind: &'static str, index: u64, bit: u64) -> Option<Section> {
        self.0.replace(Section { kind, index, bit, ..Section::default() })
    }

    pub fn finish(&mut self) -> Option<Section> {
        self.0.take()
    }
}

impl Section {
    #[inline]
    fn count(&mut self, event: &Event<'_>) {
        self.bits += event.bits;
        match event.fact {
            Fact::Literal { .. } => self.count_literals(1),
            Fact::Stored { count, .. } => self.count_literals(count),
            Fact::Copy { length, .. } => self.count_copies(1, length as u64),
            Fact::Tally(tally) => {
                self.count_literals(tally.literals);
                self.count_copies(tally.copies, tally.copied);
            }
            Fact::Header { name: HeaderField::ChunkMethod | HeaderField::BlockType, meaning, .. } => {
                meaning.clone_into(&mut self.method)
            }
            _ => {}
        }
    }

    fn count_literals(&mut self, count: u64) {
        self.literals += count;
        self.size += count;
    }

    fn count_copies(&mut self, count: u64, size: u64) {
        self.copies += count;
        self.size += size;
    }
}
