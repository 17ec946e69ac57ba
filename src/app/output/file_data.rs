//! What goes into a file, and whether a file holds it already.

use std::fs::File;
use std::io::{self, Read, Write};

use crate::error::{CopyError, Problem};
use crate::game::entry::Content;
use crate::game::entry::content::Written;

const PIECE_SIZE: usize = 64 << 10;

/// Data that can be written any number of times.
pub trait FileData {
    fn write_to(&self, out: &mut dyn Write) -> Result<Written, CopyError>;

    /// Whether writing would gain nothing.
    fn is_in(&self, mut file: File) -> Result<bool, CompareError> {
        self.equals(&mut file)
    }

    /// Whether `other` gives exactly these bytes.
    fn equals(&self, other: &mut dyn Read) -> Result<bool, CompareError> {
        let mut comparer = Comparer { other, piece: Vec::new(), differs: false };
        match self.write_to(&mut comparer) {
            Ok(_) => Ok(comparer.other.read(&mut [0]).map_err(CompareError::Other)? == 0),
            Err(CopyError::Write(_)) if comparer.differs => Ok(false),
            Err(CopyError::Write(error)) => Err(CompareError::Other(error)),
            Err(CopyError::Read(problem)) => Err(CompareError::Own(problem)),
        }
    }
}

/// Which side of a comparison could not be read.
pub enum CompareError {
    Own(Problem),
    Other(io::Error),
}

impl FileData for Content<'_> {
    fn write_to(&self, out: &mut dyn Write) -> Result<Written, CopyError> {
        Content::write_to(self, out)
    }
}

/// Fails at the first difference between what is written and what `other` gives.
struct Comparer<'a> {
    other: &'a mut dyn Read,
    piece: Vec<u8>,
    differs: bool,
}

impl Write for Comparer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(PIECE_SIZE)];
        self.piece.resize(bytes.len(), 0);
        self.differs = match self.other.read_exact(&mut self.piece) {
            Ok(()) => self.piece != bytes,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => true,
            Err(error) => return Err(error),
        };
        if self.differs { Err(io::ErrorKind::InvalidData.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
