//! Guesses where a chunk is worth cutting in two.
//!
//! Each side gets trees of its own, which pays where the content changes. It costs a header,
//! and every copy that reaches across the cut.

use super::coding::Coding;
use super::prices::{BIT, log2};
use super::step::Step;
use crate::codec::packed::number::{SYMBOLS, width};

const CANDIDATES: usize = 16;
/// A header and three trees of ordinary size.
const CHUNK_PRICE: i64 = 24 * 8 * BIT as i64;
/// What it takes to replace a copy, for each width of its length.
const LOST_COPY_PRICE: i64 = 2 * BIT as i64;

/// The position whose cut seems to save most, if any seems to save at all.
pub fn most_promising(coding: &Coding) -> Option<usize> {
    let steps = &coding.parse.steps;
    let whole = code_price(steps);
    let saving = |count: usize| -> i64 {
        let (front, back) = steps.split_at(count);
        whole - code_price(front) - code_price(back) - CHUNK_PRICE - lost_copies_price(back)
    };
    let counts = (1..CANDIDATES).map(|part| steps.len() * part / CANDIDATES);
    let (_, count) = counts.map(|count| (saving(count), count)).max().filter(|&(saving, _)| saving > 0)?;
    Some(steps[..count].iter().map(|step| usize::from(step.run) + usize::from(step.copy.length)).sum())
}

/// The entropy of the three fields' symbols.
fn code_price(steps: &[Step]) -> i64 {
    let mut counts = [[0u32; SYMBOLS]; 3];
    for step in steps {
        for (field, number) in counts.iter_mut().zip(step.numbers()) {
            field[width(number)] += 1;
        }
    }
    let price = |&count: &u32| i64::from(count) * i64::from(log2(steps.len() as u32) - log2(count));
    counts.as_flattened().iter().filter(|&&count| count > 0).map(price).sum()
}

fn lost_copies_price(steps: &[Step]) -> i64 {
    let (mut at, mut price) = (0, 0);
    for Step { run, copy } in steps {
        at += run;
        if copy.distance > at {
            price += LOST_COPY_PRICE * width((copy.length - 1).into()) as i64;
        }
        at += copy.length;
    }
    price
}
