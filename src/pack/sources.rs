//! Finds the entry that each file stands for.

use std::collections::btree_map::Entry as Vacancy;

use super::files::Listing;
use super::root_detection::RootOffset;
use super::unused_files;
use crate::asset::context::{Claim, Originals, Source, Sources, Target};
use crate::format::archive::names::NameError;
use crate::game::Entry;
use crate::problem::{Note, Observer, Problem};
use crate::{asset, name};

/// What files are packed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Every file is packed, with a warning if that is doubtful.
    Archive,
    /// Only what the game can use is taken, and it must combine with other mods.
    Mod,
}

pub fn identify<'g>(
    listing: Listing,
    originals: &Originals<'g>,
    purpose: Purpose,
    observer: &dyn Observer,
) -> Result<Sources<'g>, Problem> {
    let offset = RootOffset::find(&listing.files, &listing.ancestors, &listing.label, originals)?;
    match (offset.describe(), purpose) {
        (None, _) => {}
        (Some(offset), Purpose::Mod) => observer.detail(&|| Note::new(&listing.label, &offset)),
        (Some(offset), Purpose::Archive) => {
            observer
                .warn(Problem::new(&listing.label, offset).hint("name the folder that holds the game's top folders"));
        }
    }
    let mut sources = Sources::new();
    for file in listing.files {
        let path = offset.apply(file.name());
        match add(&mut sources, file, path, originals) {
            Ok(()) => {}
            Err(problem)
                if purpose == Purpose::Mod
                    && matches!(problem.cause().downcast_ref(), Some(NameError::Unencodable(_))) =>
            {
                observer.note(Note::new(problem, "left out"));
            }
            Err(problem) => observer.error(problem),
        }
    }
    for (key, meaning) in unused_files::find(&sources, originals) {
        let source = &sources[&key];
        let cause = format!("the game will never ask for {}; {meaning}", source.target.name());
        if purpose == Purpose::Mod {
            observer.note(source.file.note(format_args!("left out, since {cause}")));
            sources.remove(&key);
        } else {
            observer.warn(
                source.file.problem(cause).hint("it is packed all the same; rename it, or move it out of the folder"),
            );
        }
    }
    Ok(sources)
}

fn add<'g>(sources: &mut Sources<'g>, file: Entry, path: String, originals: &Originals<'g>) -> Result<(), Problem> {
    let (claim, kind) = asset::claim(&path, originals);
    // An entry of another archive has its name as it is, and not as a path.
    let known = if file.slot.is_some() { originals.named(claim.path()) } else { originals.at(claim.path()) };
    let target = match known {
        Some(known) => known.clone(),
        None if !is_named_in_unicode(&file) => return Err(file.problem("the name is not valid Unicode")),
        None => Target::new(claim.path()).map_err(|refusal| file.problem(refusal).hint("rename the file"))?,
    };
    let key = match &claim {
        Claim::Whole(entry) => name::fold(entry),
        Claim::Part(_) => name::fold(&path),
    };
    match sources.entry(key) {
        Vacancy::Vacant(vacancy) => {
            vacancy.insert(Source { file, path, target, kind });
            Ok(())
        }
        Vacancy::Occupied(other) => {
            let cause = format!("it and {} would both become {}", other.get().file.label(), target.name());
            Err(file.problem(cause).hint("remove or rename one of them"))
        }
    }
}

fn is_named_in_unicode(file: &Entry) -> bool {
    let Some(path) = file.path().filter(|path| path.to_str().is_none()) else { return true };
    let depth = file.name().split('/').count();
    path.iter().rev().take(depth).all(|part| part.to_str().is_some())
}
