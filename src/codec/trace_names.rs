//! The codes and the header fields that a trace names. Scripts see the names.

use std::fmt::{self, Display};

use serde::{Serialize, Serializer};

/// One of the Huffman codes of the three formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CodeName {
    /// DEFLATE's code for the lengths of its other two.
    CodeLength,
    LiteralLength,
    Distance,
    PackedRun,
    PackedLength,
    PackedDistance,
    /// The two codes of a path tree.
    Word,
    Node,
}

/// A number in a header. Those that are shown or counted in a way of their own have a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeaderField {
    BlockType,
    #[cfg_attr(not(any(test, feature = "cli")), expect(dead_code, reason = "only `lrx explain` shows it"))]
    ChunkMethod,
    Magic,
    DictionaryChecksum,
    LengthComplement,
    Other(&'static str),
}

impl Display for CodeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CodeLength => "code length",
            Self::LiteralLength => "literal/length",
            Self::Distance | Self::PackedDistance => "distance",
            Self::PackedRun => "run",
            Self::PackedLength => "length",
            Self::Word => "word",
            Self::Node => "node",
        })
    }
}

impl Display for HeaderField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BlockType => "type",
            Self::ChunkMethod => "method",
            Self::Magic => "magic",
            Self::DictionaryChecksum => "dictionary checksum",
            Self::LengthComplement => "length complement",
            Self::Other(name) => name,
        })
    }
}

impl Serialize for CodeName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for HeaderField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
