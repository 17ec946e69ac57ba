//! Finds the entry that each file stands for.

use std::collections::btree_map::Entry as MapEntry;

use super::files::Listing;
use super::root_detection::RootOffset;
use super::unused_files;
use crate::asset::context::{Claim, Originals, Source, Sources, Target};
use crate::game::Entry;
use crate::problem::{Observer, Problem};
use crate::{asset, name};

/// For `lrx pack`: takes every file under its own path, with a warning where that is doubtful.
pub fn identify<'g>(
    listing: Listing,
    originals: &Originals<'g>,
    observer: &dyn Observer,
) -> Result<Sources<'g>, Problem> {
    let offset = RootOffset::find(&listing.files, &listing.ancestors, &listing.label, originals)?;
    if let Some(offset) = offset.describe() {
        observer.warn(Problem::new(&listing.label, offset).hint("name the folder that holds the game's top folders"));
    }
    let mut sources = Sources::new();
    for file in listing.files {
        let path = offset.apply(file.name());
        if let Err(problem) = source_for(file, path, originals).and_then(|(key, source)| add(&mut sources, key, source))
        {
            observer.error(problem);
        }
    }
    for (key, diagnosis) in unused_files::find(&sources, originals) {
        let source = &sources[&key];
        let cause = format!("the game will never ask for {}; {diagnosis}", source.target.name());
        observer.warn(
            source.file.problem(cause).hint("it is packed all the same; rename it, or move it out of the folder"),
        );
    }
    Ok(sources)
}

/// The source for a file that lies at `path` among the game's names, with its key in [`Sources`].
pub fn source_for<'g>(file: Entry, path: String, originals: &Originals<'g>) -> Result<(String, Source<'g>), Problem> {
    // An entry of another archive is in the game's own format, and has its name as it is and not as a path.
    let (claim, importer) = asset::recognise(&path, originals);
    let known = if file.slot.is_some() { originals.named(claim.path()) } else { originals.at(claim.path()) };
    let target = match known {
        Some(known) => known.clone(),
        None if !is_named_in_unicode(&file) => return Err(file.problem("the name is not valid Unicode")),
        None => Target::new(claim.path()).map_err(|error| file.problem(error).hint("rename the file"))?,
    };
    let key = match &claim {
        Claim::Whole(entry) => name::fold(entry),
        Claim::Part(_) => name::fold(&path),
    };
    Ok((key, Source { file, path, target, importer, baseline: None }))
}

pub fn add<'g>(sources: &mut Sources<'g>, key: String, source: Source<'g>) -> Result<(), Problem> {
    match sources.entry(key) {
        MapEntry::Vacant(vacant) => {
            vacant.insert(source);
            Ok(())
        }
        MapEntry::Occupied(other) => {
            let cause = format!("it and {} would both become {}", other.get().file.label(), source.target.name());
            Err(source.file.problem(cause).hint("remove or rename one of them"))
        }
    }
}

fn is_named_in_unicode(file: &Entry) -> bool {
    let Some(path) = file.path().filter(|path| path.to_str().is_none()) else { return true };
    let depth = file.name().split('/').count();
    path.iter().rev().take(depth).all(|part| part.to_str().is_some())
}
