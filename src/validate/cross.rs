//! Checks that entries fit each other.

use std::rc::Rc;

use super::{Facts, Finding, Inspection, Topic};
use crate::format::bitmap::pixels::Size;
use crate::format::bitmap::transparency::{alpha_fault, alpha_name};

/// The other entries of the game.
pub struct Catalogue<'a> {
    /// By folded name. `None` if there is no such entry.
    pub inspect: &'a dyn Fn(&str) -> Option<Rc<Inspection>>,
}

/// `key` is the entry's folded name.
pub fn cross_check(key: &str, facts: &Facts, others: &Catalogue<'_>) -> Vec<Finding> {
    match facts {
        Facts::Bitmap(size) => check_alpha(key, *size, others).into_iter().collect(),
        Facts::Other(_) => Vec::new(),
    }
}

fn check_alpha(key: &str, size: Size, others: &Catalogue<'_>) -> Option<Finding> {
    let alpha = alpha_name(key)?;
    let alpha_size = match (others.inspect)(&alpha).as_deref() {
        Some(Inspection { facts: Facts::Other(size), .. }) => Some(*size),
        _ => None,
    };
    let finding = Finding::new(Topic::AlphaFile, alpha_fault(size, alpha_size)?).involving(alpha);
    Some(finding.hint("the game needs one byte of alpha for each pixel; packing a PNG makes the .ALF for you"))
}
