//! What can be wrong with a DEFLATE stream.

use std::io;

use crate::codec::cursor::Exhausted;

pub const WRONG_CHECKSUM: &str = "the checksum does not match the data";
pub const WRONG_SIZE: &str = "the stored size does not match the data";

/// Why decoding stopped. Offsets count bytes from the start of the input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input ends inside the stream.
    #[error("offset {offset}: truncated: the stream ends too early")]
    Truncated {
        /// Where the missing data would begin.
        offset: u64,
    },
    /// The stream breaks a rule of the format, or a checksum is wrong.
    #[error("offset {offset}: invalid: {cause}")]
    Invalid {
        /// Where the fault came to light.
        offset: u64,
        /// The rule, in words.
        cause: String,
    },
    /// The zlib stream can only be read with a dictionary that it does not contain.
    #[error("offset 2: the stream needs a preset dictionary, which it does not contain")]
    PresetDictionary,
    /// The input could not be read.
    #[error(transparent)]
    Read(io::Error),
    /// The output could not be written.
    #[error(transparent)]
    Write(io::Error),
}

/// A fault as the step-by-step reader meets it, before it has a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Truncated,
    /// Cut where a compressor was flushed, so that all before it is whole.
    EndsAtFlush,
    Invalid(&'static str),
    PresetDictionary,
    PastLimit,
}

impl Fault {
    pub fn at(self, offset: u64) -> Error {
        match self {
            Self::Truncated | Self::EndsAtFlush => Error::Truncated { offset },
            Self::Invalid(cause) => Error::Invalid { offset, cause: cause.into() },
            Self::PresetDictionary => Error::PresetDictionary,
            Self::PastLimit => Error::Invalid { offset, cause: "the output is past its limit".into() },
        }
    }
}

impl From<Exhausted> for Fault {
    fn from(_: Exhausted) -> Self {
        Self::Truncated
    }
}

/// The result of one step of the step-by-step reader.
pub type Step<T> = Result<T, crate::codec::trace::Halt<Fault>>;
