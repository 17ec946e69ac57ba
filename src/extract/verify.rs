//! Decodes entries and keeps nothing but the totals.

use std::io;
use std::num::NonZero;

use super::workload::{self, SizeBasis, WeightedJob};
use crate::budget::OutputBudget;
use crate::game::{Content, Entry, Reader, Storage};
use crate::parallel;
use crate::payload::Payload;
use crate::problem::{CopyError, Observer, Problem};

#[derive(Default)]
pub struct Totals {
    pub entries: u64,
    pub bytes: u64,
    pub bitmaps: u64,
    pub bitmap_bytes: u64,
    pub failed: u64,
}

pub fn verify(
    entries: Vec<&Entry>,
    budget: &OutputBudget,
    threads: NonZero<usize>,
    observer: &dyn Observer,
) -> Result<Totals, Problem> {
    let count = entries.len() as u64;
    let weighted = workload::schedule(entries, SizeBasis::Decoded, budget, observer)?;
    let results = parallel::run_workers(&workload::batches(&weighted), threads, |batches| {
        let (mut reader, mut result) = (Reader::default(), Totals::default());
        for batch in batches {
            reader.open_each(
                batch,
                |job| job.job,
                |&WeightedJob { job: entry, weight, .. }, content| {
                    match check(entry, content, observer) {
                        Ok(size) => result.add(&Totals::of(entry, size)),
                        Err(problem) => observer.error(problem),
                    }
                    observer.advance(weight);
                },
            );
        }
        result
    });
    let mut totals = Totals::default();
    for result in &results {
        totals.add(result);
    }
    Ok(Totals { entries: count, failed: count - totals.entries, ..totals })
}

impl Totals {
    fn of(entry: &Entry, size: u64) -> Self {
        let bitmaps = u64::from(entry.storage == Storage::Packed);
        Self { entries: 1, bytes: size, bitmaps, bitmap_bytes: bitmaps * size, failed: 0 }
    }

    fn add(&mut self, other: &Self) {
        self.entries += other.entries;
        self.bytes += other.bytes;
        self.bitmaps += other.bitmaps;
        self.bitmap_bytes += other.bitmap_bytes;
    }
}

fn check(entry: &Entry, content: Result<Content<'_>, Problem>, observer: &dyn Observer) -> Result<u64, Problem> {
    if let Some(name_error) = entry.name_error {
        return Err(entry.problem(name_error));
    }
    let decoded = content?.write_to(&mut io::sink()).map_err(|error| match error {
        CopyError::Read(problem) => problem,
        CopyError::Write(error) => entry.problem(error),
    })?;
    if let Some(warning) = decoded.warning() {
        observer.warn(entry.problem(warning));
    }
    observer.detail(&|| entry.note("ok"));
    Ok(decoded.size)
}
