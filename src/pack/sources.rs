//! Finds the entry that each file stands for.

use std::collections::btree_map::Entry as Vacancy;

use super::rooting::Shift;
use crate::asset::{self, Claim, Originals, Source, Sources, Target};
use crate::game::Entry;
use crate::name;
use crate::problem::{Observer, Problem};

pub fn identify<'g>(
    files: Vec<Entry>,
    shift: &Shift,
    originals: &Originals<'g>,
    observer: &dyn Observer,
) -> Sources<'g> {
    let mut sources = Sources::new();
    for file in files {
        let path = shift.apply(file.name());
        if let Err(problem) = add(&mut sources, file, path, originals) {
            observer.error(problem);
        }
    }
    sources
}

fn add<'g>(sources: &mut Sources<'g>, file: Entry, path: String, originals: &Originals<'g>) -> Result<(), Problem> {
    let (claim, kind) = asset::claim(&path, originals);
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
