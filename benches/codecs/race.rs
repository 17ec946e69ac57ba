//! Times rivals in turns, so that a noisy machine slows all of them alike.

use std::time::{Duration, Instant};

const MIN_ROUNDS: usize = 2;
const BUDGET: Duration = Duration::from_secs(2);

/// The best time of each, in seconds.
pub fn race<const N: usize>(mut rivals: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (start, mut best) = (Instant::now(), [f64::INFINITY; N]);
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < BUDGET) {
        for (rival, best) in rivals.iter_mut().zip(&mut best) {
            let lap = Instant::now();
            rival();
            *best = best.min(lap.elapsed().as_secs_f64());
        }
    }
    best
}
