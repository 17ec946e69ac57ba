//! Decodes entries and keeps nothing but the totals. A deep test is shown each entry too.

use std::io;
use std::num::NonZero;

use foldhash::HashSet;

use super::workload::{self, SizeBasis, WeightedJob};
use crate::app::validate::DeepCheck;
use crate::app::wording::trailing_warning;
use crate::error::{CopyError, Problem};
use crate::game::Entry;
use crate::game::entry::{Content, EntryReader, Storage};
use crate::observer::Observer;
use crate::support::budget::OutputBudget;
use crate::support::parallel;

/// What was decoded.
#[derive(Default)]
pub struct Totals {
    pub entries: u64,
    pub bytes: u64,
    pub bitmaps: u64,
    pub bitmap_bytes: u64,
    /// The entries that could not be decoded, each with the cause.
    pub failed: Vec<(String, String)>,
}

/// Of entries that share a name, `deep` gets only the one that the game loads.
pub fn verify(
    entries: Vec<&Entry>,
    deep: Option<&DeepCheck<'_>>,
    budget: &OutputBudget,
    threads: NonZero<usize>,
    observer: &dyn Observer,
) -> Result<Totals, Problem> {
    let mut totals = Totals { entries: entries.len() as u64, ..Totals::default() };
    let is_shadowed = |pair: &[&Entry]| (pair[0].key() == pair[1].key()).then(|| std::ptr::from_ref(pair[1]).addr());
    let shadowed: HashSet<usize> = entries.windows(2).filter(|_| deep.is_some()).filter_map(is_shadowed).collect();
    let weighted = workload::schedule(entries, SizeBasis::Decoded, budget, observer)?;
    let results = parallel::run_workers(&workload::batches(&weighted), threads, |batches| {
        let mut reader = EntryReader::default();
        let mut own = Totals::default();
        for batch in batches {
            reader.open_each(
                batch,
                |weighted| weighted.job,
                |&WeightedJob { job: entry, weight, .. }, content| {
                    let deep = deep.filter(|_| !shadowed.contains(&std::ptr::from_ref(entry).addr()));
                    if let Err(problem) = content.and_then(|content| own.check(entry, &content, deep, observer)) {
                        own.failed.push((entry.name().to_owned(), problem.cause().to_string()));
                        observer.error(problem);
                    }
                    observer.advance(weight);
                },
            );
        }
        own
    });
    for own in results {
        totals.bytes += own.bytes;
        totals.bitmaps += own.bitmaps;
        totals.bitmap_bytes += own.bitmap_bytes;
        totals.failed.extend(own.failed);
    }
    totals.failed.sort();
    Ok(totals)
}

impl Totals {
    fn check(
        &mut self,
        entry: &Entry,
        content: &Content<'_>,
        deep: Option<&DeepCheck<'_>>,
        observer: &dyn Observer,
    ) -> Result<(), Problem> {
        if let Some(name_error) = entry.name_error {
            return Err(entry.problem(name_error));
        }
        let decoded = content.write_to(&mut io::sink()).map_err(|error| match error {
            CopyError::Read(problem) => problem,
            CopyError::Write(error) => entry.problem(error),
        })?;
        if let Some(warning) = decoded.trailing.map(trailing_warning) {
            observer.warn(entry.problem(warning));
        }
        if let Some(deep) = deep {
            deep.add(entry.key(), content, decoded.size)?;
        }
        observer.detail(&|| entry.note("ok"));
        self.bytes += decoded.size;
        if entry.storage == Storage::Packed {
            self.bitmaps += 1;
            self.bitmap_bytes += decoded.size;
        }
        Ok(())
    }
}
