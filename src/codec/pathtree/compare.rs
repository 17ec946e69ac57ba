//! Holds a tree against the paths that it was meant to grant.
//!
//! A path that a shorter one on the other side covers is no difference: it grants nothing more.

use std::collections::BTreeSet;

use super::error::Error;
use super::graph::PathTree;

impl PathTree {
    /// The `declared` paths that the tree does not cover. Variables are compared as words.
    pub(crate) fn lost<'a>(&'a self, declared: &'a BTreeSet<String>) -> impl Iterator<Item = &'a String> {
        declared.iter().filter(|path| {
            let segments: Vec<&str> = super::segments(path).collect();
            !self.reaches_leaf(&segments, |word, segment| word == segment, false)
        })
    }

    /// The tree's paths that no `declared` path covers.
    pub(crate) fn invented<'a>(
        &'a self,
        declared: &'a BTreeSet<String>,
    ) -> impl Iterator<Item = Result<String, Error>> {
        self.paths_outside(|path| declared.contains(path))
    }
}
