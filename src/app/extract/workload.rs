//! Weighs the entries before any work starts, and refuses what is past the limit on output.

use std::cmp::Reverse;
use std::io;

use foldhash::HashMap;

use crate::error::{CopyError, Problem};
use crate::game::Entry;
use crate::game::entry::{EntryReader, Storage};
use crate::media::region::RegionId;
use crate::observer::Observer;
use crate::support::budget::{LimitExceeded, OutputBudget};

/// No DEFLATE stream grows by more: two bits can stand for 258 bytes.
const MAX_EXPANSION: u64 = 1032;

/// Entries from this size on go first, so that no thread is left alone with one at the end.
const LARGE: u64 = 256 << 10;
/// Within this many neighbours, entries are paired by size, so that both of a pair end together.
const NEIGHBOURS: usize = 512;

/// A piece of work that reads some entries.
pub trait Job<'g> {
    /// What it reads. The first decides its turn.
    fn entries(&self) -> &[&'g Entry];
}

impl<'g> Job<'g> for &'g Entry {
    fn entries(&self) -> &[&'g Entry] {
        std::slice::from_ref(self)
    }
}

/// What a packed entry counts for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SizeBasis {
    Decoded,
    Stored,
}

/// A job, with an estimate of how long it takes.
pub struct WeightedJob<T> {
    pub job: T,
    /// Its share of the progress bar.
    pub weight: u64,
    is_small_and_packed: bool,
}

/// What a thread takes at a time. Small packed entries decode faster in pairs; anything else is
/// better left to the next thread.
pub fn batches<T>(weighted: &[WeightedJob<T>]) -> Vec<&[WeightedJob<T>]> {
    weighted.chunk_by(|a, b| a.is_small_and_packed && b.is_small_and_packed).flat_map(|alike| alike.chunks(2)).collect()
}

/// The jobs in the order in which to do them, without those that inflate past the limit.
pub fn schedule<'g, T: Job<'g>>(
    mut jobs: Vec<T>,
    basis: SizeBasis,
    budget: &OutputBudget,
    observer: &dyn Observer,
) -> Result<Vec<WeightedJob<T>>, Problem> {
    // The order of the file is the one that a disc reads fastest.
    jobs.sort_by_cached_key(|job| job.entries()[0].region.identity());
    let mut estimator = SizeEstimator { basis, reader: EntryReader::default(), large: HashMap::default() };
    let mut room = budget.left();
    let mut compressed: u64 = 0;
    let mut weighted = Vec::with_capacity(jobs.len());
    for job in jobs {
        let mut weight = 0;
        for entry in job.entries() {
            let size = estimator.weigh(entry);
            weight += size;
            if is_compressed(entry) {
                compressed += size;
                continue;
            }
            let past_limit = || Problem::new(entry.label(), LimitExceeded(budget.limit)).with_hint(budget.hint);
            room = room.checked_sub(size).ok_or_else(past_limit)?;
        }
        let is_small_and_packed = job.entries()[0].storage == Storage::Packed && weight < 4 * LARGE;
        weighted.push(WeightedJob { job, weight, is_small_and_packed });
    }

    // Only inflating tells a stream's size, so that is done in advance only if it might not fit.
    if compressed.saturating_mul(MAX_EXPANSION) > room {
        weighted.retain(|job| {
            let entry = job.job.entries()[0];
            let fits = !is_compressed(entry) || estimator.take_inflated(entry, &mut room);
            if !fits {
                let cause = format!("it inflates past the limit of {} bytes of output", budget.limit);
                observer.error(entry.problem(cause).with_hint(budget.hint));
            }
            fits
        });
    }

    weighted.sort_by_key(|job| Reverse(job.weight / LARGE));
    for neighbours in weighted.chunks_mut(NEIGHBOURS) {
        neighbours.sort_by_key(|job| Reverse(job.job.entries()[0].region.declared_len));
    }
    observer.begin(weighted.iter().map(|job| job.weight).sum());
    Ok(weighted)
}

fn is_compressed(entry: &Entry) -> bool {
    matches!(entry.storage, Storage::Compressed(_))
}

struct SizeEstimator {
    basis: SizeBasis,
    reader: EntryReader,
    /// Any number of entries may share a large packed file, and it is read only once.
    large: HashMap<RegionId, u64>,
}

impl SizeEstimator {
    /// A damaged entry weighs nothing. It is reported when its turn comes.
    fn weigh(&mut self, entry: &Entry) -> u64 {
        if self.basis == SizeBasis::Stored || !entry.storage.is_packed() {
            return entry.region.available_len;
        }
        let mut measure = || self.reader.measure(entry).ok().and_then(|measure| measure.unpacked_size).unwrap_or(0);
        if entry.region.declared_len < LARGE {
            measure()
        } else {
            *self.large.entry(entry.region.identity()).or_insert_with(measure)
        }
    }

    /// Whether the stream fits `room`, which it then takes. A damaged one counts up to its fault.
    fn take_inflated(&mut self, entry: &Entry, room: &mut u64) -> bool {
        let trial = OutputBudget::new(*room);
        if let Ok(content) = self.reader.open(entry)
            && let Err(CopyError::Write(_)) = content.write_to(&mut trial.limited(&mut io::sink()))
        {
            return false;
        }
        *room = trial.left();
        true
    }
}
