//! Shares out a list of jobs among threads.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Runs `work` once on each thread. The threads draw from one queue, in the order of `items`.
pub fn run_workers<T: Sync, R: Send>(
    items: &[T],
    threads: NonZero<usize>,
    work: impl Fn(&mut dyn Iterator<Item = &T>) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let drain = || work(&mut std::iter::from_fn(|| items.get(next.fetch_add(1, Ordering::Relaxed))));
    let threads = threads.get().min(items.len());
    // Where the system has no threads to give, one does the job.
    match (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build()) {
        Some(Ok(pool)) => pool.broadcast(|_| drain()),
        _ => vec![drain()],
    }
}
