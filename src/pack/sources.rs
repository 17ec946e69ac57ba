//! Finds the entry that each file stands for.

use std::collections::btree_map::Entry as Vacancy;

use crate::asset::{Claim, KINDS, Originals, Source, Sources, Target};
use crate::game::Entry;
use crate::name;
use crate::problem::{Observer, Problem};

pub fn identify<'g>(files: Vec<Entry>, originals: &Originals<'g>, observer: &dyn Observer) -> Sources<'g> {
    let mut sources = Sources::new();
    for file in files {
        let path = file.name().to_owned();
        if let Err(problem) = add(&mut sources, file, path, originals) {
            observer.error(problem);
        }
    }
    sources
}

/// What the file at `path` stands for, and the index of the kind that says so.
pub fn claim(path: &str, originals: &Originals<'_>) -> (Claim, Option<usize>) {
    for (index, kind) in KINDS.iter().enumerate() {
        if let Some(claim) = kind.recognise(path, originals) {
            return (claim, Some(index));
        }
    }
    (Claim::Whole(path.to_owned()), None)
}

fn add<'g>(sources: &mut Sources<'g>, file: Entry, path: String, originals: &Originals<'g>) -> Result<(), Problem> {
    let (claim, kind) = claim(&path, originals);
    let target = match originals.at(claim.path()) {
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
    let Some(path) = file.path() else { return true };
    let depth = file.name().split('/').count();
    path.iter().rev().take(depth).all(|part| part.to_str().is_some())
}
