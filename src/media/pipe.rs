//! A pipe cannot be mapped or read twice, so it is held in memory.

use std::io::{self, Read};

use super::disc::probe::HEAD_SIZE;
use super::file::InputFile;
use super::region::Region;
use crate::error::Problem;

/// Twice what an offset of 32 bits reaches.
const MAX_SIZE: u64 = 2 << u32::BITS;

pub fn read(
    name: &str,
    label: &str,
    mut input: impl Read,
    is_of_use: impl Fn(&InputFile) -> bool,
) -> Result<InputFile, Problem> {
    let unreadable = |error: io::Error| Problem::new(label, error);
    let file_of = |bytes: Vec<u8>| InputFile {
        name: name.to_owned(),
        label: label.to_owned(),
        region: Region::memory(bytes),
        path: None,
    };
    let mut bytes = Vec::new();
    input.by_ref().take(HEAD_SIZE).read_to_end(&mut bytes).map_err(unreadable)?;
    if is_of_use(&file_of(bytes.clone())) {
        input.take(MAX_SIZE).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    Ok(file_of(bytes))
}
