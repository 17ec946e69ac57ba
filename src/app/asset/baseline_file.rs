//! `lrx-baseline.json`: the record that tells what an author has changed in a folder or a shared mod.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::context::Baseline;
use crate::app::own_files::BASELINE_NAME;
use crate::app::{limits, text};
use crate::error::Problem;
use crate::media::{Access, InputFile};

const VERSION: u32 = 1;
const ABOUT: &str = "What the official game had for each file. With it, lrx mod applies only what you changed. Do not edit or delete it.";

/// The baselines of files, by their folded paths from the record's folder.
pub type Baselines = BTreeMap<String, Baseline>;

/// Why a record cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("it is past {}, or {} files", limits::BASELINE_FILE, limits::BASELINES)]
    TooLarge,
    #[error("it is of version {0}, and this lrx knows {VERSION}")]
    LaterVersion(u32),
    #[error("invalid: {0}")]
    Damaged(#[from] serde_json::Error),
    #[error(transparent)]
    Conflict(#[from] text::ConflictMarker),
}

impl Error {
    pub fn hint(&self) -> &'static str {
        match self {
            Self::LaterVersion(_) => "use the lrx that wrote it, or a later one",
            Self::Conflict(_) => "for each file, keep the line from the side whose file you kept",
            _ => "delete it; the files are then compared with the game as it is now",
        }
    }
}

/// What every version of lrx's own JSON files has.
#[derive(Deserialize)]
pub struct Head {
    pub version: u32,
}

#[derive(Deserialize)]
struct Document {
    version: u32,
    files: Baselines,
}

fn check_size(bytes: &[u8]) -> Result<(), Error> {
    // Each baseline is an object, and takes far more memory than its two braces.
    let is_too_large =
        bytes.len() > limits::BASELINE_FILE.max || memchr::memchr_iter(b'{', bytes).count() > limits::BASELINES.max;
    if is_too_large { Err(Error::TooLarge) } else { Ok(()) }
}

pub fn from_bytes(bytes: &[u8]) -> Result<Baselines, Error> {
    check_size(bytes)?;
    // Nearly every record is just as lrx wrote it.
    if let Ok(Document { version: VERSION, files }) = serde_json::from_slice(bytes) {
        return Ok(files);
    }
    let text = text::decode_leniently(bytes);
    text::check_no_conflict(&text)?;
    match serde_json::from_str(&text)? {
        Head { version: VERSION } => Ok(serde_json::from_str::<Document>(&text)?.files),
        Head { version } => Err(Error::LaterVersion(version)),
    }
}

/// Each file gets one line, so that a version control system shows which have changed.
pub fn to_bytes(files: &Baselines) -> Result<Vec<u8>, Error> {
    let mut lines = Vec::new();
    for (path, baseline) in files {
        lines.push(format!("    {}: {}", serde_json::to_string(path)?, serde_json::to_string(baseline)?));
    }
    let text = format!(
        "{{\n  \"version\": {VERSION},\n  \"about\": \"{ABOUT}\",\n  \"files\": {{\n{}\n  }}\n}}\n",
        lines.join(",\n")
    );
    check_size(text.as_bytes())?;
    Ok(text.into_bytes())
}

/// Reads the record in `file`.
pub fn read(file: &InputFile) -> Result<Baselines, Problem> {
    let mut buffer = Vec::new();
    let bytes = file.region.head(limits::BASELINE_FILE.max + 1, &mut buffer).map_err(|error| file.problem(error))?;
    from_bytes(bytes).map_err(|error| {
        let hint = error.hint();
        file.problem(error).with_hint(hint)
    })
}

/// Reads the record in `folder`, if it has one.
pub fn read_in(folder: &Path) -> Result<Option<Baselines>, Problem> {
    let path = folder.join(BASELINE_NAME);
    match path.metadata() {
        Ok(found) if found.is_file() => {
            read(&InputFile::on_disk(BASELINE_NAME.into(), path, found.len()).kept_open(Access::Handle)?).map(Some)
        }
        _ => Ok(None),
    }
}
