//! How fast lemmings come out: `COMPILED\RELEASERATE.PC`.

use super::error::Result;
use super::field::{Field, FieldReader, FieldWriter};

/// The name of the file, without its folder.
pub const FILE_NAME: &str = "RELEASERATE.PC";
/// The slowest release rate.
pub const MIN_RATE: u32 = 1;
/// The fastest release rate.
pub const MAX_RATE: u32 = 99;

/// The seconds between two lemmings at each release rate.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReleaseRates {
    /// From rate 1 up. The game has 99, which fall from 5 to 0.2.
    pub seconds: Vec<f64>,
}

impl ReleaseRates {
    /// Reads a whole `RELEASERATE.PC`.
    ///
    /// # Errors
    ///
    /// It fails if the file ends inside a number, or is too large.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let count = bytes.len().div_ceil(size_of::<f64>());
        FieldReader::whole(bytes, |input| Ok(Self { seconds: f64::read_many(input, count)? }))
    }

    /// Writes a whole `RELEASERATE.PC`.
    ///
    /// # Errors
    ///
    /// It fails if [`from_bytes`](Self::from_bytes) would find the file too large.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        FieldWriter::whole(|out| f64::write_many(&self.seconds, out))
    }

    /// The seconds between lemmings at an entrance's [`rate`](super::level::Entrance::rate), if the table has that rate.
    pub fn seconds_at(&self, rate: u32) -> Option<f64> {
        self.seconds.get(rate.checked_sub(MIN_RATE)? as usize).copied()
    }
}
