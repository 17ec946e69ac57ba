//! A mod as a zip file of only what it changes.

use std::collections::BTreeMap;
use std::io::{self, Seek, Write};
use std::path::Path;

use foldhash::HashSet;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use super::loose;
use super::official::OfficialGame;
use super::open::{Opened, open};
use crate::asset::KINDS;
use crate::asset::context::{Change, Conversion, Shared, Sources};
use crate::extract::{self, Form};
use crate::game::{Archive, Content, Entry, Game};
use crate::name;
use crate::pack::{self, Comparison, EditMerger, Listing, Purpose, Settings};
use crate::payload::Payload;
use crate::problem::{CopyError, Errors, Observer, Problem};
use crate::write::{Existing, Inputs, Mode};

/// A zip file that is ready to be written.
pub struct ModZip {
    pub files: BTreeMap<String, Shared>,
    /// The mod's own files on disk.
    pub inputs: Inputs,
    /// Holds the files that were made of an archive.
    _converted: Option<tempfile::TempDir>,
}

/// After any error the result must not be written.
pub fn share(
    game: &OfficialGame,
    path: &Path,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<ModZip, Problem> {
    let originals = game.reference()?.originals()?;
    let comparison = Comparison::new(&originals, settings, observer)?;
    let Opened { listing, archive } = open(path, settings, observer)?;
    let label = listing.label.clone();
    let mut sources = pack::identify(listing, &originals, Purpose::Mod, observer)?;
    let inputs = sources.values().filter_map(|source| source.file.path()).chain([path]).map(Path::to_owned).collect();
    let mut converted = None;
    if let Some(archive) = &archive {
        let folder = converted.insert(convert(archive, &sources, game, &comparison, settings)?);
        let listing = Listing::of_folder(folder.path(), &Inputs::default(), observer)?;
        sources = pack::identify(listing, &originals, Purpose::Mod, observer)?;
    }

    loose::leave_out_untouched(&mut sources, &game.folder, &comparison);
    let (changed, context) = (comparison.edits(&sources), comparison.context(&sources));
    let mut files = BTreeMap::new();
    for source in changed.iter().map(|changed| changed.source) {
        files.extend(match source.kind {
            Some(kind) => KINDS[kind].share(source, &context)?,
            None => vec![source.shared()],
        });
    }
    // What could not be installed is not worth sharing.
    let mut merger = EditMerger::new(Purpose::Mod);
    merger.add(&label, changed, observer);
    merger.settle(&comparison);
    Ok(ModZip { files, inputs: Inputs::new(inputs), _converted: converted })
}

/// An archive's changed entries in their editable form, with those that they go together with.
fn convert<'g>(
    archive: &Archive,
    sources: &Sources<'g>,
    game: &OfficialGame,
    comparison: &Comparison<'_, 'g>,
    settings: &Settings,
) -> Result<tempfile::TempDir, Problem> {
    let stem = |name: &str| name::fold(name::split_extension(name).0);
    let edits = comparison.edits(sources).into_iter().flat_map(|changed| changed.edits);
    let stems: HashSet<String> =
        edits.filter(|edit| !matches!(edit.change, Change::Keep)).map(|edit| stem(&edit.target.name())).collect();
    let folder = tempfile::tempdir().map_err(|error| Problem::new(std::env::temp_dir().display(), error))?;
    let extraction = extract::Settings {
        root: folder.path().to_owned(),
        form: Form::Converted(Conversion { code_page: settings.code_page, ..Conversion::default() }),
        existing: Existing::Report,
        mode: Mode::Write,
        budget: settings.budget.clone(),
        threads: settings.threads,
    };
    let layers: Vec<&Archive> = [Some(archive), game.patch.as_ref(), Some(&game.main)].into_iter().flatten().collect();
    let errors = Errors::default();
    extract::extract(
        &Game::of_archives(&layers),
        &|entry: &Entry| stems.contains(&stem(entry.name())),
        &extraction,
        &errors,
    )?;
    errors.into_inner().into_iter().next().map_or(Ok(folder), Err)
}

impl ModZip {
    /// Nothing in it depends on the date or the system.
    pub fn write(&self, out: &mut dyn Write) -> Result<(), CopyError> {
        // The writer goes back to fill in sizes, which a pipe would not allow.
        let mut zip = ZipWriter::new(tempfile::tempfile().map_err(CopyError::Write)?);
        let failed = |error: zip::result::ZipError| CopyError::Write(error.into());
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .last_modified_time(DateTime::DEFAULT)
            .system(zip::System::Unix)
            .unix_permissions(0o644);
        for (path, shared) in &self.files {
            zip.start_file(path, options).map_err(failed)?;
            match shared {
                Shared::File(file) => Content::stored(file).map_err(CopyError::Read)?.write_to(&mut zip)?,
                Shared::Bytes(bytes) => Content::Bytes(bytes).write_to(&mut zip)?,
            };
        }
        let mut whole = zip.finish().map_err(failed)?;
        whole.rewind().and_then(|()| io::copy(&mut whole, out)).map_err(CopyError::Write)?;
        Ok(())
    }
}
