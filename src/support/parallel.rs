//! Runs a list of jobs on several threads.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// Runs `work` once on each thread. The threads draw from one queue, in the order of `items`.
pub fn run_workers<T: Sync, R: Send>(
    items: &[T],
    threads: NonZero<usize>,
    work: impl Fn(&mut dyn Iterator<Item = &T>) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let drain = || work(&mut std::iter::from_fn(|| items.get(next.fetch_add(1, Ordering::Relaxed))));
    thread::scope(|scope| {
        // Where the system has no threads to give, this one does the whole job.
        let others: Vec<_> = (1..threads.get().min(items.len()))
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, drain).ok())
            .collect();
        let mut results = vec![drain()];
        for other in others {
            results.push(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    })
}
