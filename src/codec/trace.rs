//! The events that the step-by-step readers report while they read.

use std::io;

use serde::Serialize;

use super::codeword::Codeword;

/// A stretch of input bits and what it means.
#[derive(Debug, Serialize)]
pub struct Event<'a> {
    #[serde(flatten)]
    pub fact: Fact<'a>,
    /// Offset from the start of the input.
    pub bit: u64,
    /// How many bits the event took; 0 for a derived fact.
    pub bits: u64,
    /// The first of those bits, at most 64, in reading order.
    #[serde(skip)]
    pub first_bits: u64,
}

/// Receives events. An error ends the read.
pub type Sink<'a> = &'a mut dyn FnMut(&Event<'_>) -> io::Result<()>;

/// The meaning of an event. `out` is always a position in the decoded data.
#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Fact<'a> {
    Chunk {
        index: u64,
        out: u64,
    },
    Member {
        index: u64,
        out: u64,
    },
    Block {
        index: u64,
        out: u64,
    },
    Header {
        name: &'a str,
        value: u64,
        meaning: &'a str,
    },
    /// A header field that is a string, or bytes that have no meaning to us.
    Text {
        name: &'a str,
        text: &'a str,
    },
    /// How many code lengths a packed tree holds; 0 where there is no tree.
    TreeSize {
        code: &'a str,
        symbols: usize,
    },
    CodeLength {
        code: &'a str,
        symbol: usize,
        length: u8,
    },
    /// `count` equal code lengths, from `symbol` on.
    Repeat {
        code: &'a str,
        symbol: usize,
        length: u8,
        count: usize,
    },
    Code {
        name: &'a str,
        codes: &'a [Codeword],
    },
    Run {
        count: usize,
        out: u64,
    },
    Literal {
        byte: u8,
        out: u64,
    },
    Stored {
        count: u64,
        out: u64,
    },
    Length {
        length: usize,
    },
    /// Takes the bits of the distance; those of the length are in the event before.
    Copy {
        length: usize,
        distance: usize,
        out: u64,
    },
    EndOfBlock,
    Checksum {
        name: &'a str,
        stored: u32,
        computed: u32,
    },
    Padding,
    /// Bytes that belong to nothing.
    Spare {
        count: u64,
    },
    Word {
        index: usize,
        text: &'a str,
    },
    Record {
        index: usize,
    },
    Edge {
        word: usize,
        text: &'a str,
        target: usize,
    },
    EndOfRecord,
    /// The data ended well, having given `out` bytes.
    End {
        out: u64,
    },
}

impl<'a> Fact<'a> {
    /// A header field whose name says it all.
    pub fn header(name: &'a str, value: impl Into<u64>) -> Self {
        Self::Header { name, value: value.into(), meaning: "" }
    }
}

/// Why a step-by-step read stopped early.
#[derive(Debug)]
pub enum Halt<F> {
    Fault(F),
    /// Reading the input or reporting an event failed.
    Io(io::Error),
}

impl<F> Halt<F> {
    pub fn map<G>(self, describe: impl FnOnce(F) -> G) -> Halt<G> {
        match self {
            Self::Fault(fault) => Halt::Fault(describe(fault)),
            Self::Io(error) => Halt::Io(error),
        }
    }

    /// The fault of a read from memory that reported to nobody.
    pub fn into_fault(self) -> F {
        match self {
            Self::Fault(fault) => fault,
            Self::Io(error) => unreachable!("reading a slice cannot fail: {error}"),
        }
    }
}

impl<F> From<io::Error> for Halt<F> {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
