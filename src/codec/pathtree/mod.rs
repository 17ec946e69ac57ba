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
//!
//! # The format
//!
//! These facts come from Candlepin, which writes the format, and subscription-manager, which reads it. In a certificate
//! the payload is an OCTET STRING inside extension 1.3.6.1.4.1.2312.9.7.
//!
//! Node 0 is the root. Each edge carries a word, and each way from the root to a node without edges spells a path.
//! An empty payload is the empty set. Any other has three parts:
//!
//! | part | form |
//! |---|---|
//! | words | a zlib stream of W words in UTF-8, each ended by `00` |
//! | node count N | one byte below 128; or 128 + n, then n bytes, high first |
//! | N records | bits, high first: a word's code and a node's code for each edge, then the code of END |
//!
//! No code is stored, since it follows from the size of its alphabet. Symbol i weighs i + 1. The two lightest trees
//! are joined until one is left, the lighter on the `0` branch; in a tie a symbol precedes a joined tree, and an older
//! tree a newer one. The word alphabet is the W words and END. The node alphabet is nodes 1 to N - 1.
//!
//! Real payloads repeat a word on several edges of a node, repeat whole edges, and hold unreachable nodes.
//! [`PathTree::decode`] takes all of that, at any depth. It refuses a payload that is cut short, a cycle, a root without
//! edges, and a word that is empty or contains a slash. Only the word list has a checksum, so other damage may spell a
//! different, valid tree.
//!
//! [`Builder`] merges equal subtrees, and puts the most used words and nodes last, where codes are shortest. To a graph
//! of two nodes it adds a third, because other readers fail on a node code of no bits.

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
