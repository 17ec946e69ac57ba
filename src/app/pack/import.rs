//! Reads the files of one folder or mod, in parallel.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::merge::are_equal;
use crate::app::asset::context::{Edit, PackContext, Reading, SharedFile, Source};
use crate::app::limits;
use crate::error::Problem;
use crate::support::parallel;

/// What the files of one input give.
#[derive(Default)]
pub struct Imported<'a, 'g> {
    /// Each with its file, in the order of the files' paths.
    pub edits: Vec<(&'a Source<'g>, Edit<'g>)>,
    /// A mod's shared form, by path.
    pub shared: BTreeMap<String, SharedFile>,
    /// The names of the levels for which the rule `paint_wall` is on.
    pub paints_wall_of: BTreeSet<String>,
}

/// `held` is the memory that the parts of the earlier inputs take.
pub fn import<'a, 'g>(context: &PackContext<'a, 'g>, held: usize) -> Imported<'a, 'g> {
    let parts_size = AtomicUsize::new(held);
    let PackContext { input, observer, settings, .. } = *context;
    let is_full = || parts_size.load(Ordering::Relaxed) > limits::CHANGED_PARTS.max;
    let mut queue: Vec<&'a Source<'g>> = input.sources.values().collect();
    queue.sort_by_key(|source| Reverse(source.file.stored_size()));
    observer.begin(queue.iter().map(|source| source.file.stored_size()).sum());
    let results = parallel::run_workers(&queue, settings.threads, |queue| {
        let mut readings = Vec::new();
        for &source in queue.take_while(|_| !is_full()) {
            match (source.file_type.read)(source, context) {
                Ok(reading) => {
                    let diffs = reading.edits.iter().filter_map(|edit| edit.change.diff());
                    parts_size.fetch_add(diffs.map(|diff| diff.size()).sum(), Ordering::Relaxed);
                    readings.push((source, reading));
                }
                Err(problem) => observer.error(problem),
            }
            observer.advance(source.file.stored_size());
        }
        readings
    });
    observer.end();
    if is_full() {
        let cause = format!("the cells, lines and rules of all edited files are past {}", limits::CHANGED_PARTS);
        observer.error(Problem::new(&input.label, cause));
        return Imported::default();
    }

    let mut readings: Vec<(&'a Source<'g>, Reading<'g>)> = results.into_iter().flatten().collect();
    readings.sort_by_key(|(source, _)| &source.path);
    let mut imported = Imported::default();
    let mut sharers: BTreeMap<String, &Source<'_>> = BTreeMap::new();
    for (source, Reading { edits, shared, paints_wall }) in readings {
        imported.paints_wall_of.extend(paints_wall.then(|| source.target.name()));
        imported.edits.extend(edits.into_iter().map(|edit| (source, edit)));
        for file in shared.into_iter().filter(|_| context.is_mod()) {
            // A map gives files that may lie beside it as well.
            let differs =
                imported.shared.get(&file.path).is_some_and(|other| !are_equal(&other.data, &file.data, false));
            if let Some(other) = sharers.insert(file.path.clone(), source).filter(|_| differs) {
                let problem = source.file.problem(format!("it and {} have both been edited", other.file.subject()));
                observer.error(problem.with_hint(
                    "keep the edits in one of them, and delete the other; a file from a modded game counts as edited",
                ));
            }
            imported.shared.insert(file.path.clone(), file);
        }
    }
    imported
}
