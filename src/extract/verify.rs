//! Decodes entries and keeps nothing but the totals.

use std::io;
use std::num::NonZero;

use super::workload::{self, Load, Weighing};
use crate::allowance::Allowance;
use crate::game::{Content, Entry, Reader, Storage};
use crate::parallel;
use crate::problem::{CopyError, Observer, Problem};
use crate::write::Payload;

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
    allowance: &Allowance,
    threads: NonZero<usize>,
    observer: &dyn Observer,
) -> Result<Totals, Problem> {
    let count = entries.len() as u64;
    let loads = workload::schedule(entries, Weighing::Decoded, allowance, observer)?;
    let shares = parallel::share(&workload::batches(&loads), threads, |batches| {
        let (mut reader, mut share) = (Reader::default(), Totals::default());
        for batch in batches {
            reader.open_each(
                batch,
                |load| load.job,
                |&Load { job: entry, weight, .. }, content| {
                    match check(entry, content, observer) {
                        Ok(size) => share.add(&Totals::of(entry, size)),
                        Err(problem) => observer.error(problem),
                    }
                    observer.advance(weight);
                },
            );
        }
        share
    });
    let mut totals = Totals::default();
    for share in &shares {
        totals.add(share);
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
    if let Some(refusal) = entry.refusal {
        return Err(entry.problem(refusal));
    }
    let decoded = content?.write_to(&mut io::sink()).map_err(|error| match error {
        CopyError::Read(problem) => problem,
        CopyError::Write(error) => entry.problem(error),
    })?;
    if let Some(warning) = decoded.warning() {
        observer.warn(entry.problem(warning));
    }
    observer.detail(&|| entry.remark("ok"));
    Ok(decoded.size)
}
