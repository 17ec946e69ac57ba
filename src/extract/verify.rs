//! Decodes entries and keeps nothing but the totals.

use std::io;
use std::num::NonZero;

use super::workload::{self, Load};
use crate::game::{CopyError, Entry, Kind, Reader};
use crate::parallel;
use crate::problem::{Observer, Problem};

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
    max_output: u64,
    threads: NonZero<usize>,
    observer: &dyn Observer,
) -> Result<Totals, Problem> {
    let loads = workload::schedule(entries.clone(), |&entry| entry, true, max_output, observer)?;
    let shares = parallel::share(&loads, threads, |loads| {
        let (mut reader, mut share) = (Reader::default(), Totals::default());
        for &Load { job: entry, weight } in loads {
            match check(entry, &mut reader, observer) {
                Ok(size) => {
                    let is_bitmap = u64::from(entry.kind == Kind::Bitmap);
                    share.add(&Totals {
                        entries: 1,
                        bytes: size,
                        bitmaps: is_bitmap,
                        bitmap_bytes: is_bitmap * size,
                        failed: 0,
                    });
                }
                Err(problem) => observer.error(problem),
            }
            observer.advance(weight);
        }
        share
    });
    let mut totals = Totals::default();
    shares.iter().for_each(|share| totals.add(share));
    Ok(Totals { entries: entries.len() as u64, failed: entries.len() as u64 - totals.entries, ..totals })
}

impl Totals {
    fn add(&mut self, other: &Self) {
        self.entries += other.entries;
        self.bytes += other.bytes;
        self.bitmaps += other.bitmaps;
        self.bitmap_bytes += other.bitmap_bytes;
    }
}

fn check(entry: &Entry, reader: &mut Reader, observer: &dyn Observer) -> Result<u64, Problem> {
    if let Some(refusal) = entry.refusal {
        return Err(entry.problem(refusal));
    }
    let content = reader.open(entry)?;
    let decoded = content.write_to(&mut io::sink()).map_err(|error| match error {
        CopyError::Read(problem) => problem,
        CopyError::Write(error) => entry.problem(error),
    })?;
    if let Some(warning) = decoded.warning() {
        observer.warn(entry.problem(warning));
    }
    observer.detail(&|| entry.problem("ok"));
    Ok(decoded.size)
}
