//! `COMPILED\RELEASERATE.PC`: the seconds between lemmings at each release rate, from 1 up.

use super::error::Result;
use super::field::{Field, FieldReader};

pub const FILE_NAME: &str = "RELEASERATE.PC";

pub fn read(bytes: &[u8]) -> Result<Vec<f64>> {
    FieldReader::whole(bytes, |input| f64::read_many(input, bytes.len().div_ceil(size_of::<f64>())))
}
