//! What can be wrong with a path tree, a path or a request.

use crate::codec::cursor::Exhausted;
use crate::codec::deflate;
use crate::support::limits;

/// A fault in a payload, or in what was asked of it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The compressed stream that holds the words is damaged or cut.
    #[error("word list, {0}")]
    WordList(deflate::Error),
    /// The payload ends inside the node count or a record.
    #[error("offset {offset}: truncated: {cause}")]
    Truncated {
        /// The byte at which the unfinished item begins.
        offset: u64,
        /// What is missing, in words.
        cause: String,
    },
    /// The payload breaks a rule of the format, or is past a limit.
    #[error("offset {offset}: invalid: {cause}")]
    Invalid {
        /// The byte at which the fault came to light.
        offset: u64,
        /// The rule, in words.
        cause: String,
    },
    /// So many edges share their words that telling equal paths apart is past the work limit.
    #[error("too many edges share their words: merging their paths is past {} steps", limits::MERGED_EDGES)]
    Tangled,
    /// The number of paths does not fit 128 bits.
    #[error("the tree spells 2^128 paths or more")]
    Uncountable,
    /// A path to add has no segment.
    #[error("the path has no segment")]
    EmptyPath,
    /// A path to add contains a zero byte.
    #[error("the path contains a NUL character")]
    NulInPath,
    /// The paths would give a payload past the limits of [`PathTree::decode`](super::PathTree::decode).
    #[error("too large: the words are past {}, or the nodes or edges past {}", limits::WORD_LIST, limits::GRAPH)]
    TooLarge,
    /// A request does not start with a slash.
    #[error("a request must start with /")]
    RelativeRequest,
}

/// A fault as the reader meets it, before it has a place.
pub enum Fault {
    WordList(deflate::Fault),
    Truncated(String),
    Invalid(String),
}

impl Fault {
    pub fn at(self, offset: u64) -> Error {
        match self {
            Self::WordList(deflate::Fault::PastLimit) => {
                Error::Invalid { offset, cause: format!("the word list inflates past {}", limits::WORD_LIST) }
            }
            Self::WordList(fault) => Error::WordList(fault.at(offset)),
            Self::Truncated(cause) => Error::Truncated { offset, cause },
            Self::Invalid(cause) => Error::Invalid { offset, cause },
        }
    }
}

impl From<Exhausted> for Fault {
    fn from(_: Exhausted) -> Self {
        Self::Truncated("the payload ends before its last record".into())
    }
}
