//! A mod as a zip file of only what it changes.

use std::collections::BTreeMap;
use std::io::{self, Seek, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::app::asset::baseline_file::{self, Baselines};
use crate::app::asset::context::SharedFile;
use crate::app::own_files::BASELINE_NAME;
use crate::error::{CopyError, Problem};
use crate::game::entry::Content;
use crate::support::name;

/// `files` are by their paths. Nothing in the zip file depends on the date or the system.
pub fn write_zip(files: &BTreeMap<String, SharedFile>, out: &mut dyn Write) -> Result<(), CopyError> {
    // The writer goes back to fill in sizes, which a pipe would not allow.
    let mut zip = ZipWriter::new(tempfile::tempfile().map_err(CopyError::Write)?);
    let failed = |error: zip::result::ZipError| CopyError::Write(error.into());
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::DEFAULT)
        .system(zip::System::Unix)
        .unix_permissions(0o644);
    let mut baselines = Baselines::new();
    for (path, shared) in files {
        zip.start_file(path, options).map_err(failed)?;
        Content::stored(&shared.data).map_err(CopyError::Read)?.write_to(&mut zip)?;
        baselines.insert(name::fold(path), shared.baseline.clone());
    }
    let record =
        baseline_file::to_bytes(&baselines).map_err(|error| CopyError::Read(Problem::new(BASELINE_NAME, error)))?;
    zip.start_file(BASELINE_NAME, options).map_err(failed)?;
    zip.write_all(&record).map_err(CopyError::Write)?;
    let mut whole = zip.finish().map_err(failed)?;
    whole.rewind().and_then(|()| io::copy(&mut whole, out)).map_err(CopyError::Write)?;
    Ok(())
}
