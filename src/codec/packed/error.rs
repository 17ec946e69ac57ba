//! What can be wrong with packed data.

use std::fmt;

use crate::codec::cursor::Exhausted;

/// A fault in packed data, and where it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Error {
    /// The chunk, counted from 0. `None` for a fault before the first chunk.
    pub chunk: Option<usize>,
    /// The byte, counted from the start of the input, at which the faulty item begins.
    pub offset: u64,
    /// What is wrong.
    pub kind: ErrorKind,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(chunk) = self.chunk {
            write!(f, "chunk {chunk}, ")?;
        }
        let class = if self.is_truncated() { "truncated" } else { "invalid" };
        write!(f, "offset {}: {class}: {}", self.offset, self.kind)
    }
}

impl Error {
    /// Whether data is missing, as opposed to present and wrong.
    pub fn is_truncated(&self) -> bool {
        matches!(self.kind, ErrorKind::InputEnds | ErrorKind::BodyEnds)
    }
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is shorter than its headers say.
    #[error("the data ends too early")]
    InputEnds,
    /// A chunk's bits ran out before the chunk was full.
    #[error("the bit stream needs more than the chunk's packed size")]
    BodyEnds,
    /// A packed size is below 5, the size of the header that it includes.
    #[error("packed size {0} is less than the chunk's own header")]
    PackedSizeTooSmall(u16),
    /// The method is neither 3 nor 4.
    #[error("unknown method {0} (3 is stored, 4 is coded)")]
    UnknownMethod(u8),
    /// A stored chunk's body is not as long as its unpacked size.
    #[error("stored sizes disagree")]
    StoredSizesDisagree,
    /// A coded chunk has no content.
    #[error("coded chunk of size 0")]
    EmptyCodedChunk,
    /// A tree's lengths leave bit patterns without a symbol.
    #[error("incomplete tree")]
    IncompleteTree,
    /// The bits are a code that a tree with one symbol leaves free.
    #[error("unassigned code")]
    UnassignedCode,
    /// A number without a tree does not fit 16 bits.
    #[error("a number has 16 leading ones")]
    NumberTooLong,
    /// A run or a copy goes past the chunk's unpacked size.
    #[error("a run or copy overshoots the chunk's unpacked size")]
    Overshoot,
    /// A copy's distance is more than all the output so far.
    #[error("a copy reaches before the start of the data")]
    CopyBeforeStart,
}

impl From<Exhausted> for ErrorKind {
    fn from(_: Exhausted) -> Self {
        Self::InputEnds
    }
}
