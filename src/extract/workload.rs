//! Weighs the entries before any work starts, and refuses what is past the limit on output.

use std::cmp::Reverse;
use std::io;

use foldhash::HashMap;

use crate::codec::deflate::MAX_EXPANSION;
use crate::game::{Entry, Kind, Reader};
use crate::problem::{Observer, Problem};

/// Entries from this size on go first, so that no thread is left alone with one at the end.
const LARGE: u64 = 256 << 10;
/// Within this many neighbours, entries are paired by size, so that both of a pair end together.
const NEIGHBOURS: usize = 512;
const HINT: &str = "if that is what you expect, raise the limit with --max-output";

pub struct Load<T> {
    pub job: T,
    /// Its share of the progress bar.
    pub weight: u64,
    is_small_bitmap: bool,
}

/// What a thread takes at a time. Small bitmaps decode faster in pairs; anything else is better
/// left to the next thread.
pub fn batches<T>(loads: &[Load<T>]) -> Vec<&[Load<T>]> {
    loads.chunk_by(|a, b| a.is_small_bitmap && b.is_small_bitmap).flat_map(|alike| alike.chunks(2)).collect()
}

/// The jobs in the order in which to do them, without those that inflate past the limit.
pub fn schedule<'g, T>(
    mut jobs: Vec<T>,
    entry_of: impl Fn(&T) -> &'g Entry,
    decodes_bitmaps: bool,
    limit: u64,
    observer: &dyn Observer,
) -> Result<Vec<Load<T>>, Problem> {
    // The order of the file is the one that a disc reads fastest.
    jobs.sort_by_cached_key(|job| entry_of(job).region.identity());
    let mut scale = Scale::default();
    let mut room = limit;
    let mut loads = Vec::with_capacity(jobs.len());
    for job in jobs {
        let entry = entry_of(&job);
        let weight =
            if decodes_bitmaps && entry.kind == Kind::Bitmap { scale.unpacked_size(entry) } else { entry.region.held };
        if !is_compressed(entry) {
            let refusal =
                || Problem::new(&entry.origin.label, format!("the output would be past the limit of {limit} bytes"));
            room = room.checked_sub(weight).ok_or_else(|| refusal().hint(HINT))?;
        }
        loads.push(Load { job, weight, is_small_bitmap: entry.kind == Kind::Bitmap && weight < 4 * LARGE });
    }

    // Only inflating tells a stream's size, so that is done in advance only if it might not fit.
    let compressed: u64 = loads
        .iter()
        .map(|load| entry_of(&load.job))
        .filter(|entry| is_compressed(entry))
        .map(|entry| entry.region.size)
        .sum();
    if compressed.saturating_mul(MAX_EXPANSION) > room {
        loads.retain(|load| {
            let entry = entry_of(&load.job);
            let size = if is_compressed(entry) { scale.inflated_size(entry, room) } else { Some(0) };
            match size {
                Some(size) => room -= size,
                None => observer
                    .error(entry.problem(format!("it inflates past the limit of {limit} bytes of output")).hint(HINT)),
            }
            size.is_some()
        });
    }

    loads.sort_by_key(|load| Reverse(load.weight / LARGE));
    for neighbours in loads.chunks_mut(NEIGHBOURS) {
        neighbours.sort_by_key(|load| Reverse(entry_of(&load.job).region.size));
    }
    observer.begin(loads.iter().map(|load| load.weight).sum());
    Ok(loads)
}

fn is_compressed(entry: &Entry) -> bool {
    matches!(entry.kind, Kind::Compressed(_))
}

/// A damaged entry weighs nothing. It is reported when its turn comes.
#[derive(Default)]
struct Scale {
    reader: Reader,
    /// Any number of entries may share a large bitmap, and it is read only once.
    large: HashMap<(usize, u64, u64), u64>,
}

impl Scale {
    fn unpacked_size(&mut self, entry: &Entry) -> u64 {
        let mut measure = || self.reader.measure(entry).ok().and_then(|measure| measure.unpacked_size).unwrap_or(0);
        if entry.region.size < LARGE {
            measure()
        } else {
            *self.large.entry(entry.region.identity()).or_insert_with(measure)
        }
    }

    fn inflated_size(&mut self, entry: &Entry, limit: u64) -> Option<u64> {
        self.reader.open(entry).and_then(|content| content.write_within(limit, &mut io::sink())).unwrap_or(Some(0))
    }
}
