//! Path trees: the sets of URL paths in Red Hat and Candlepin entitlement certificates.
//!
//! ```
//! use lrx::pathtree::{Builder, PathTree};
//!
//! let mut builder = Builder::new();
//! builder.add("/iso/$arch")?;
//! builder.add("/el/9/os")?;
//! let tree = PathTree::decode(&builder.encode()?.payload)?;
//!
//! assert_eq!(tree.paths().collect::<Result<Vec<_>, _>>()?, ["/el/9/os", "/iso/$arch"]);
//! assert!(tree.matches("/iso/x86_64/boot.iso")?);
//! assert!(!tree.matches("/el/8/os")?);
//! # Ok::<(), lrx::pathtree::Error>(())
//! ```

mod code;
#[cfg(feature = "cli")]
mod compare;
mod error;
mod graph;
mod listing;
mod matching;
mod read;
mod write;

pub use error::Error;
pub use graph::PathTree;
#[cfg(any(test, feature = "cli"))]
pub(crate) use read::trace;
pub use write::{Builder, Encoded};

/// The most bytes that a word list may inflate to.
const MAX_WORD_LIST_SIZE: usize = crate::support::limits::WORD_LIST.max;
/// The most nodes, and the most edges, of a graph.
const MAX_GRAPH_SIZE: usize = crate::support::limits::GRAPH.max;

/// Leading, trailing and doubled slashes mean nothing.
fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|segment| !segment.is_empty())
}

pub(crate) fn normalise(path: &str) -> String {
    segments(path).flat_map(|segment| ["/", segment]).collect()
}
