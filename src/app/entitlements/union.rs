//! The paths of several trees together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::find::Entitlement;
use crate::app::limits;
use crate::codec::pathtree::{Builder, PathTree};
use crate::error::Problem;

/// Each path once, in order, with the indices of the entitlements that have it. Like a single
/// tree's, the list starts at once however long it is.
pub fn merged(entitlements: &[Entitlement]) -> impl Iterator<Item = Result<(String, Vec<usize>), Problem>> + '_ {
    let mut lists: Vec<_> = entitlements.iter().map(|entitlement| entitlement.tree.paths()).collect();
    let mut heads: BinaryHeap<Reverse<(String, usize)>> = BinaryHeap::new();
    // Those whose next path is not among the heads.
    let mut behind: Vec<usize> = (0..entitlements.len()).collect();
    std::iter::from_fn(move || {
        for index in std::mem::take(&mut behind) {
            match lists[index].next() {
                Some(Ok(path)) => heads.push(Reverse((path, index))),
                Some(Err(error)) => return Some(Err(entitlements[index].problem(error))),
                None => {}
            }
        }
        let Reverse((path, first)) = heads.pop()?;
        behind.push(first);
        while heads.peek().is_some_and(|Reverse((next, _))| *next == path) {
            behind.extend(heads.pop().map(|Reverse((_, index))| index));
        }
        Some(Ok((path, behind.clone())))
    })
}

/// One tree of all their paths. `label` is what a fault of the whole is laid to.
pub fn united(entitlements: &[Entitlement], label: &str) -> Result<PathTree, Problem> {
    let mut builder = Builder::new();
    let mut size = 0;
    for (count, merged) in merged(entitlements).enumerate() {
        let (path, _) = merged?;
        size += path.len();
        if count == limits::UNITED_PATHS.max || size > limits::PATH_LIST.max {
            let problem = Problem::new(
                label,
                format!("together their paths are past {}, or {}", limits::UNITED_PATHS, limits::PATH_LIST),
            );
            return Err(problem.with_hint("a plain `lrx paths list` has no such limit"));
        }
        builder.add(&path).map_err(|error| Problem::new(label, error))?;
    }
    let tree = builder.keep_covered(true).encode().and_then(|encoded| PathTree::decode(&encoded.payload));
    tree.map_err(|error| Problem::new(label, error))
}
