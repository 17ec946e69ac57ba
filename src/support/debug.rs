//! Keeps a file's bytes out of `Debug` output.

use std::fmt;

/// Prints as `[24576 items]`.
pub struct Length<'a, T>(pub &'a [T]);

impl<T> fmt::Debug for Length<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{} items]", self.0.len())
    }
}
