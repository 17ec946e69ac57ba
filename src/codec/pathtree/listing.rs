//! Lists and counts the paths.
//!
//! A word may be on several edges of a node, so one prefix may lead to a set of nodes. Walking
//! sets, not nodes, meets each path once and in order.

use foldhash::HashMap;

use super::error::Error;
use super::graph::{Edge, PathTree, ROOT};
use crate::support::limits;

/// The edges out of a set of nodes, and how many of them are done.
struct Fork {
    edges: Vec<Edge>,
    done: usize,
}

impl Fork {
    fn new(tree: &PathTree, nodes: impl Iterator<Item = u32>) -> Self {
        let mut edges: Vec<Edge> = nodes.flat_map(|node| tree.edges(node)).copied().collect();
        edges.sort_unstable();
        Self { edges, done: 0 }
    }

    /// The edges with the next label.
    fn next_group(&mut self) -> Option<&[Edge]> {
        let group = self.edges[self.done..].chunk_by(|a, b| a.label == b.label).next()?;
        self.done += group.len();
        Some(group)
    }
}

fn targets(group: &[Edge]) -> impl Iterator<Item = u32> + '_ {
    group.chunk_by(|a, b| a == b).map(|equal| equal[0].target)
}

/// One segment of the walk.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command draws a tree"))]
pub struct Visit<'a> {
    pub word: &'a str,
    /// The path up to and with the word.
    pub path: &'a str,
    pub depth: usize,
    pub ends_path: bool,
    pub is_last_sibling: bool,
}

/// A depth-first walk in bytewise order of the paths.
pub struct Walk<'t> {
    tree: &'t PathTree,
    /// Each with the length of the path that leads to it.
    forks: Vec<(Fork, usize)>,
    held_edges: usize,
    path: String,
    /// The nodes below the last visit.
    below: Vec<u32>,
}

impl Walk<'_> {
    pub fn advance(&mut self) -> Result<Option<Visit<'_>>, Error> {
        if !self.below.is_empty() {
            let fork = Fork::new(self.tree, self.below.drain(..));
            self.held_edges += fork.edges.len();
            if self.held_edges > self.tree.edge_count() + limits::MERGED_EDGES.max {
                self.forks.clear();
                return Err(Error::Tangled);
            }
            self.forks.push((fork, self.path.len()));
        }
        while let Some((fork, _)) = self.forks.pop_if(|(fork, _)| fork.done == fork.edges.len()) {
            self.held_edges -= fork.edges.len();
        }
        let depth = self.forks.len().saturating_sub(1);
        let Some((fork, path_length)) = self.forks.last_mut() else { return Ok(None) };
        let Some(group) = fork.next_group() else { return Ok(None) };
        let word = self.tree.word(group[0]);
        let ends_path = self.tree.ends_path(group[0]);
        if !ends_path {
            self.below.extend(targets(group));
        }
        self.path.truncate(*path_length);
        self.path.extend(["/", word]);
        Ok(Some(Visit { word, path: &self.path, depth, ends_path, is_last_sibling: fork.done == fork.edges.len() }))
    }

    /// Leaves out what lies below the last visit.
    fn skip_below(&mut self) {
        self.below.clear();
    }
}

impl PathTree {
    pub(crate) fn walk(&self) -> Walk<'_> {
        Walk { tree: self, forks: Vec::new(), held_edges: 0, path: String::new(), below: vec![ROOT] }
    }

    /// The paths, sorted bytewise and each once. They are made as they are asked for, since a
    /// small graph can spell more than any memory holds.
    pub fn paths(&self) -> impl Iterator<Item = Result<String, Error>> + '_ {
        self.paths_outside(|_| false)
    }

    /// The paths of which no prefix, nor the whole, `is_known`.
    pub(super) fn paths_outside<'t>(
        &'t self,
        is_known: impl Fn(&str) -> bool + 't,
    ) -> impl Iterator<Item = Result<String, Error>> + 't {
        let mut walk = self.walk();
        std::iter::from_fn(move || {
            loop {
                match walk.advance().transpose()? {
                    Err(error) => return Some(Err(error)),
                    Ok(visit) if is_known(visit.path) => walk.skip_below(),
                    Ok(visit) if visit.ends_path => return Some(Ok(visit.path.to_owned())),
                    Ok(_) => {}
                }
            }
        })
    }

    /// How many paths [`paths`](Self::paths) gives, without spelling them.
    ///
    /// # Errors
    ///
    /// [`Error::Tangled`], or [`Error::Uncountable`] for 2^128 paths or more.
    pub fn count(&self) -> Result<u128, Error> {
        let mut known: HashMap<Vec<u32>, u128> = HashMap::default();
        let mut steps_left = self.edge_count() + limits::MERGED_EDGES.max;
        let mut open: Vec<(Vec<u32>, Fork, u128)> = Vec::new();
        let mut nodes = vec![ROOT];
        let mut fork = Fork::new(self, [ROOT].into_iter());
        let mut sum = 0u128;
        loop {
            let found = match fork.next_group() {
                Some(group) if self.ends_path(group[0]) => 1,
                Some(group) => {
                    let below: Vec<u32> = targets(group).collect();
                    let Some(&count) = known.get(&below) else {
                        let next = Fork::new(self, below.iter().copied());
                        steps_left = steps_left.checked_sub(next.edges.len()).ok_or(Error::Tangled)?;
                        open.push((nodes, fork, sum));
                        (nodes, fork, sum) = (below, next, 0);
                        continue;
                    };
                    count
                }
                None => {
                    let finished = sum;
                    known.insert(nodes, finished);
                    let Some(parent) = open.pop() else { return Ok(finished) };
                    (nodes, fork, sum) = parent;
                    finished
                }
            };
            sum = sum.checked_add(found).ok_or(Error::Uncountable)?;
        }
    }
}
