//! The events that the step-by-step readers report while they read.
//!
//! Events cannot miss a bit: the readers share one cursor, which gives each event the bits read since the last.

use std::io;

use serde::Serialize;

use super::codeword::Codeword;
use super::trace_names::{CodeName, HeaderField};

/// A stretch of input bits and what it means.
#[derive(Debug, Serialize)]
pub struct Event<'a> {
    #[serde(flatten)]
    pub fact: Fact<'a>,
    /// Offset from the start of the input.
    pub bit: u64,
    /// How many bits the event took; 0 for a derived fact.
    pub bits: u64,
    /// How many of those follow a code, and add to what it stands for.
    #[serde(skip_serializing_if = "is_zero")]
    pub extra_bits: u32,
    /// The first of those bits, at most 64, in reading order.
    #[serde(skip)]
    pub first_bits: u64,
    /// The symbol of the code that the bits start with, if that is a canonical code.
    #[serde(skip)]
    pub symbol: Option<u16>,
    /// The number that the extra bits spell.
    #[serde(skip)]
    pub extra: u32,
}

fn is_zero(count: &u32) -> bool {
    *count == 0
}

/// The first bytes of a copy. In JSON they are hexadecimal, with `??` for an unknown one.
#[derive(Clone, Copy, Debug)]
pub struct Preview {
    bytes: [u8; Self::SIZE],
    count: u8,
    /// A bit for each byte.
    unknown: u8,
}

impl Preview {
    pub const SIZE: usize = 8;

    /// Of a copy of `length` bytes, with which `bytes` starts.
    #[inline]
    pub fn of(bytes: &[u8], length: usize) -> Self {
        let padded = || std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
        Self {
            bytes: bytes.first_chunk().copied().unwrap_or_else(padded),
            count: length.min(Self::SIZE) as u8,
            unknown: 0,
        }
    }

    pub fn with_unknown(mut self, unknown: &[bool]) -> Self {
        for (index, &is_unknown) in unknown.iter().take(Self::SIZE).enumerate() {
            self.unknown |= u8::from(is_unknown) << index;
        }
        self
    }

    /// What follows the first [`len`](Self::len) bytes means nothing.
    pub fn padded(self) -> [u8; Self::SIZE] {
        self.bytes
    }

    pub fn len(self) -> usize {
        self.count.into()
    }

    pub fn has_unknown(self) -> bool {
        self.unknown != 0
    }

    pub fn bytes(self) -> impl Iterator<Item = Option<u8>> {
        (0..usize::from(self.count)).map(move |index| (self.unknown >> index & 1 == 0).then_some(self.bytes[index]))
    }
}

impl Serialize for Preview {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let digits = self.bytes().map(|byte| byte.map_or("??".into(), |byte| format!("{byte:02x}")));
        serializer.serialize_str(&digits.collect::<String>())
    }
}

/// Many literals and copies as one. Their other bits are those of distances.
#[derive(Debug, Default, Serialize)]
pub struct Tally {
    pub literals: u64,
    pub literal_bits: u64,
    pub copies: u64,
    pub copied: u64,
    pub length_bits: u64,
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
        name: HeaderField,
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
        code: CodeName,
        symbols: usize,
    },
    CodeLength {
        code: CodeName,
        symbol: usize,
        length: u8,
    },
    /// `count` equal code lengths, from `symbol` on.
    Repeat {
        code: CodeName,
        symbol: usize,
        length: u8,
        count: usize,
        /// 16, 17 or 18.
        repeat_symbol: usize,
    },
    Code {
        name: CodeName,
        codes: &'a [Codeword],
        /// What the symbols of a path tree's word code stand for. The one after the last is END.
        #[serde(skip_serializing_if = "Option::is_none")]
        words: Option<&'a [&'a str]>,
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
        first: Preview,
    },
    /// Only in a trace that is to be summed up.
    Tally(&'a Tally),
    EndOfBlock,
    Checksum {
        name: &'a str,
        stored: u32,
        computed: u32,
    },
    /// A checksum of data that is partly unknown.
    UncheckedSum {
        name: &'a str,
        stored: u32,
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
        /// How many of its bits are the node's code.
        #[serde(skip)]
        node_bits: u32,
    },
    EndOfRecord,
    /// A path tree of no bytes.
    EmptyTree,
    /// The item at fault, just before the read fails. It is no part of the trace: the fault starts where it does.
    Rejected {
        value: Option<u64>,
        reason: &'a str,
    },
    /// How a file that holds the stream, such as a PNG, stands apart from the stream.
    Part {
        name: &'a str,
        state: &'a str,
        #[serde(rename = "is_sound")]
        is_valid: bool,
    },
    /// The data ended well, having given `out` bytes.
    End {
        out: u64,
    },
}

impl Fact<'_> {
    /// A header field whose name says it all.
    pub fn header(name: HeaderField, value: impl Into<u64>) -> Self {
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

/// The reason to reject a copy that reaches before the first of `available` bytes.
pub fn too_far(distance: usize, available: usize) -> String {
    let are = if available == 1 { "byte is" } else { "bytes are" };
    format!("distance {distance}, but only {available} {are} out")
}
