//! Chooses the colours that each look is painted with.

use std::collections::BTreeMap;

use super::look::Look;
use super::own_looks;
use super::pattern::Pattern;
use crate::format::bitmap::pixels::Rgb;
use crate::format::mosaic::Mosaic;

/// Gives each look its colours. They come from the official level's own cells if it has enough of that look.
pub struct Brushes<'a> {
    official: &'a Mosaic,
    looks: &'a [Look],
    /// Each is searched for when it is first needed.
    patterns: BTreeMap<Look, Option<Pattern>>,
}

impl<'a> Brushes<'a> {
    pub fn new(official: &'a Mosaic, looks: &'a [Look]) -> Self {
        Self { official, looks, patterns: BTreeMap::new() }
    }

    pub fn colour(&mut self, look: Look, x: usize, y: usize) -> Rgb {
        // A builder's bricks take the pixels where they lie, so the air must look like earth.
        let look = if look == Look::Air { Look::Earth } else { look };
        match self.patterns.entry(look).or_insert_with(|| Pattern::find(look, self.looks, self.official)) {
            Some(pattern) => pattern.at(x, y),
            None if look == Look::Earth => own_looks::earth(x, y),
            None => own_looks::over_earth(look, x, y, self.colour(Look::Earth, x, y)),
        }
    }
}
