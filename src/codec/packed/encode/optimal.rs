//! The optimal parser: the cheapest runs and copies for given matches and prices.
//!
//! A run's count costs more the longer the run, so literals have no price of their own. Each
//! position keeps two prices instead: that of the cheapest way to end a copy there, and that of
//! the cheapest way to end a run there.

use super::matches::{Matches, TAIL};
use super::prices::{LITERAL, Prices};
use super::step::{Match, Parse, Step};
use crate::codec::packed::number::{MIN_DISTANCE, MIN_LENGTH, SYMBOLS, width};

/// Up to here a match is tried at every length. Beyond, only its tail and the longest length of
/// each width are: ending it sooner saves nothing.
const SHORT: usize = 33;
const RUN_WIDTHS: usize = SYMBOLS - 1;
const UNREACHABLE: i32 = i32::MAX / 2;

/// A price with the copy that achieves it, in one word, so that keeping the better is a `min`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival(u64);

impl Arrival {
    #[inline]
    fn new(price: i32, length: usize, distance: u16) -> Self {
        Self((price as u64) << 32 | (length as u64) << 16 | u64::from(distance))
    }

    #[inline]
    fn price(self) -> i32 {
        (self.0 >> 32) as i32
    }

    fn copy(self) -> Match {
        Match { length: (self.0 >> 16) as u16, distance: self.0 as u16 }
    }
}

/// The cheapest start for a run that ends at the current position.
///
/// The runs of width `k` start in a window of `2^(k-1)` positions that ends as many positions
/// back. So the minimum over that window is the minimum over the latest `2^(k-1)` positions,
/// delayed by as many steps; and the two together give the latest `2^k` for the next width.
struct RunStarts {
    /// The delay line of the window of size `n` lies at `n..2 * n`.
    delayed: Box<[i32; 1 << RUN_WIDTHS]>,
    widths: usize,
}

impl RunStarts {
    fn new(longest_run: usize) -> Self {
        let delayed = vec![UNREACHABLE; 1 << RUN_WIDTHS].try_into().expect("the sizes are the same");
        Self { delayed, widths: width(longest_run as u32) }
    }

    /// Takes the price of ending a copy at `at`, and gives the price of ending a run there.
    #[inline]
    fn advance(&mut self, at: usize, copy_price: i32, prices: &[i32; SYMBOLS]) -> i32 {
        // Without the literals up to here, the prices of different starts can be compared.
        let literals = LITERAL * at as i32;
        let mut latest = copy_price - literals;
        let mut best = latest + prices[0];
        // A fixed count lets the loop unroll, with constant masks.
        for (index, price) in prices[1..].iter().enumerate() {
            if index == self.widths {
                break;
            }
            let size = 1 << index;
            let window = std::mem::replace(&mut self.delayed[size + (at & (size - 1))], latest);
            best = best.min(window + price);
            latest = latest.min(window);
        }
        best + literals
    }
}

/// Parses the bytes that `matches` describes.
pub fn parse(matches: &Matches, prices: &Prices) -> Parse {
    let size = matches.size();
    let [run_prices, length_prices, distance_prices] = &prices.0;
    let length_width = |length: usize| width(length.saturating_sub(MIN_LENGTH) as u32);
    let length_step = |length: usize| Arrival::new(length_prices[length_width(length)], length, 0).0;
    let short_steps: [u64; SHORT + 1] = std::array::from_fn(length_step);

    let mut copy_ends = vec![Arrival::new(UNREACHABLE, 0, 0); size + 1];
    copy_ends[0] = Arrival::new(0, 0, 0);
    let mut run_ends = vec![0; size + 1];
    let mut run_starts = RunStarts::new(size);
    for at in 0..size {
        let run_price = run_starts.advance(at, copy_ends[at].price(), run_prices);
        run_ends[at] = run_price;

        // From the longest match down: a longer match also serves the shorter lengths, and its
        // distance may be the cheaper one.
        let found = matches.at(at);
        let mut start = u64::MAX;
        for (index, &Match { length, distance }) in found.iter().enumerate().rev() {
            let distance_price = distance_prices[width(u32::from(distance) - MIN_DISTANCE as u32)];
            start = start.min(Arrival::new(run_price + distance_price, 0, distance).0);
            let longest = usize::from(length);
            let shortest = found[..index].last().map_or(MIN_LENGTH, |shorter| usize::from(shorter.length) + 1);
            let ends = &mut copy_ends[at..=at + longest];
            for (end, step) in ends.iter_mut().zip(&short_steps).skip(shortest) {
                *end = (*end).min(Arrival(start + step));
            }
            if longest > SHORT {
                let mut try_length =
                    |length: usize| ends[length] = ends[length].min(Arrival(start + length_step(length)));
                (shortest.max(longest - TAIL)..=longest).for_each(&mut try_length);
                let widths = length_width(shortest.max(SHORT))..length_width(longest);
                widths.for_each(|width| try_length((1 << width) - 1 + MIN_LENGTH));
            }
        }
    }
    run_ends[size] = run_starts.advance(size, copy_ends[size].price(), run_prices);
    walk_back(&copy_ends, &run_ends, run_prices)
}

fn walk_back(copy_ends: &[Arrival], run_ends: &[i32], run_prices: &[i32; SYMBOLS]) -> Parse {
    let run_ending_at = |at: usize| -> usize {
        let price_of = |run: usize| copy_ends[at - run].price() + LITERAL * run as i32 + run_prices[width(run as u32)];
        (0..at).find(|&run| price_of(run) == run_ends[at]).unwrap_or(at)
    };
    let size = copy_ends.len() - 1;
    // A chunk that a copy fills needs no last run, not even an empty one.
    let last_run = if copy_ends[size].price() <= run_ends[size] { 0 } else { run_ending_at(size) };
    let mut at = size - last_run;
    let mut steps = Vec::new();
    while at > 0 {
        let copy = copy_ends[at].copy();
        at -= usize::from(copy.length);
        let run = run_ending_at(at);
        at -= run;
        steps.push(Step { run: run as u16, copy });
    }
    steps.reverse();
    Parse { steps, last_run: last_run as u16 }
}
