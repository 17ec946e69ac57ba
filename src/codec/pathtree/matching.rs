//! Decides whether a tree grants a request.

use super::error::Error;
use super::graph::{PathTree, ROOT};

/// Any folder on the way to a granted path may be listed.
const LISTING: &str = "listing";

impl PathTree {
    /// Whether `request` lies at or below a path of the tree.
    ///
    /// A word that starts with `$` stands for any one segment, and a last segment `listing`
    /// matches at every folder on the way. `.`, `..` and repeated slashes are resolved first.
    ///
    /// # Errors
    ///
    /// [`Error::RelativeRequest`] if `request` does not start with a slash.
    pub fn matches(&self, request: &str) -> Result<bool, Error> {
        self.matches_with(request, true)
    }

    /// Certificates of version 1 have no rule for `listing`.
    pub(crate) fn matches_with(&self, request: &str, has_listing_rule: bool) -> Result<bool, Error> {
        let mut segments = Vec::new();
        for segment in super::segments(request.strip_prefix('/').ok_or(Error::RelativeRequest)?) {
            match segment {
                "." => {}
                ".." => segments.truncate(segments.len().saturating_sub(1)),
                _ => segments.push(segment),
            }
        }
        // The request `/` is one empty segment, which a variable takes.
        if segments.is_empty() {
            segments.push("");
        }
        let follow = |word: &str, segment: &str| word == segment || word.starts_with('$');
        Ok(self.reaches_leaf(&segments, follow, has_listing_rule && segments.last() == Some(&LISTING)))
    }

    /// Follows all branches at once, so that the time is segments times edges at worst.
    pub(super) fn reaches_leaf(&self, segments: &[&str], follow: fn(&str, &str) -> bool, last_is_free: bool) -> bool {
        let mut live = vec![ROOT];
        for (index, segment) in segments.iter().enumerate() {
            let mut edges = live.iter().flat_map(|&node| self.edges(node)).copied();
            if last_is_free && index + 1 == segments.len() {
                return edges.next().is_some();
            }
            let mut next = Vec::new();
            for edge in edges.filter(|&edge| follow(self.word(edge), segment)) {
                if self.ends_path(edge) {
                    return true;
                }
                next.push(edge.target);
            }
            next.sort_unstable();
            next.dedup();
            live = next;
        }
        false
    }
}
