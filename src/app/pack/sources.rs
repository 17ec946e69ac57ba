//! Finds the entry that each file stands for.

use std::collections::btree_map::Entry as MapEntry;

use super::files::Listing;
use super::root_detection::RootOffset;
use super::tool_files::{ToolFiles, warn_of_other_map_format};
use super::unused_files;
use crate::app::asset;
use crate::app::asset::context::{FileType, GameEntries, Source, Sources, Target};
use crate::error::Problem;
use crate::game::Entry;
use crate::observer::Observer;
use crate::support::name;

/// For `lrx pack`: takes every file under its own path, with a warning where that is doubtful.
pub fn identify<'g>(
    listing: Listing,
    originals: &GameEntries<'g>,
    observer: &dyn Observer,
) -> Result<Sources<'g>, Problem> {
    let offset = RootOffset::find(&listing.files, &listing.ancestors, &listing.label, originals)?;
    if let Some(offset) = offset.describe() {
        observer
            .warn(Problem::new(&listing.label, offset).with_hint("name the folder that holds the game's top folders"));
    }
    let mut sources = Sources::new();
    let mut tool_files = ToolFiles::default();
    for file in listing.files {
        let path = offset.apply(file.name());
        if !asset::is_in_game(&path, originals) {
            if tool_files.take(&file, observer) {
                continue;
            }
            warn_of_other_map_format(&file, "packed as it is", observer);
        }
        if let Err(problem) = source_for(file, path, originals).and_then(|(key, source)| add(&mut sources, key, source))
        {
            observer.error(problem);
        }
    }
    tool_files.report(&listing.label, observer);
    take_strays_as_pictures(&mut sources, originals, observer);
    for (key, diagnosis) in unused_files::find(&sources, originals) {
        let source = &sources[&key];
        let cause = format!("the game will never ask for {}; {diagnosis}", source.target.name());
        observer.warn(
            source.file.problem(cause).with_hint("it is packed all the same; rename it, or move it out of the folder"),
        );
    }
    Ok(sources)
}

/// A PNG that is named like a level's terrain or a wall, where there is none, is packed as any other.
fn take_strays_as_pictures<'g>(sources: &mut Sources<'g>, originals: &GameEntries<'g>, observer: &dyn Observer) {
    let stray =
        |(key, source): (&String, &Source<'_>)| Some((key.clone(), asset::missing_owner(source, sources, originals)?));
    let strays: Vec<(String, String)> = sources.iter().filter_map(stray).collect();
    for (key, whole) in strays {
        let Some(Source { file, path, .. }) = sources.remove(&key) else { continue };
        observer.warn(file.problem(format!("there is no {whole}, so it is packed as an ordinary picture")));
        let recognised = asset::recognise_picture(&path, originals);
        if let Err(problem) =
            source_as(recognised, file, path, originals).and_then(|(key, source)| add(sources, key, source))
        {
            observer.error(problem);
        }
    }
}

/// The source for a file that lies at `path` among the game's names, with its key in [`Sources`].
pub fn source_for<'g>(file: Entry, path: String, originals: &GameEntries<'g>) -> Result<(String, Source<'g>), Problem> {
    source_as(asset::recognise(&path, originals), file, path, originals)
}

fn source_as<'g>(
    (entry, file_type): (String, &'static FileType),
    file: Entry,
    path: String,
    originals: &GameEntries<'g>,
) -> Result<(String, Source<'g>), Problem> {
    // An entry of another archive is in the game's own format, and has its name as it is and not as a path.
    let known = if file.is_in_archive() { originals.named(&entry) } else { originals.at(&entry) };
    let target = match known {
        Some(known) => known.clone(),
        None if !is_named_in_unicode(&file) => return Err(file.problem("the name is not valid Unicode")),
        None => Target::new(&entry).map_err(|error| file.problem(error).with_hint("rename the file"))?,
    };
    let key = name::fold(if file_type.naming.is_side_file() { &path } else { &entry });
    Ok((key, Source { file, path, target, file_type, recorded: None }))
}

pub fn add<'g>(sources: &mut Sources<'g>, key: String, source: Source<'g>) -> Result<(), Problem> {
    match sources.entry(key) {
        MapEntry::Vacant(vacant) => {
            vacant.insert(source);
            Ok(())
        }
        MapEntry::Occupied(other) => {
            let cause = format!("it and {} would both become {}", other.get().file.label(), source.target.name());
            Err(source.file.problem(cause).with_hint("remove or rename one of them"))
        }
    }
}

fn is_named_in_unicode(file: &Entry) -> bool {
    let Some(path) = file.path().filter(|path| path.to_str().is_none()) else { return true };
    let depth = file.name().split('/').count();
    path.iter().rev().take(depth).all(|part| part.to_str().is_some())
}
