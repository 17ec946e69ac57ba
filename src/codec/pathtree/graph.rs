//! The decoded graph.

use std::cmp::Ordering;

/// A set of paths, held as the graph that spells them.
#[derive(Clone, Debug, Default)]
pub struct PathTree {
    words: Words,
    /// The word of each label. Labels are numbered in the order in which their paths sort.
    labels: Vec<Label>,
    /// Each node's edges, sorted and each once.
    edges: Vec<Edge>,
    /// Where each node's edges end.
    ends: Vec<u32>,
}

pub(super) const ROOT: u32 = 0;

/// The word list, with the zero after each word.
#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    text: String,
    ends: Vec<u32>,
}

impl Words {
    pub fn new(text: String) -> Self {
        Self { ends: text.match_indices('\0').map(|(end, _)| end as u32).collect(), text }
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: usize) -> &str {
        let start = self.ends[..index].last().map_or(0, |&end| end as usize + 1);
        &self.text[start..self.ends[index] as usize]
    }
}

/// What an edge adds to a path: a word, then either the path's end or a slash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    word: u32,
    goes_on: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub label: u32,
    pub target: u32,
}

/// The records as they are stored: a label is the number of a word.
#[derive(Default)]
pub(super) struct Records {
    pub edges: Vec<Edge>,
    pub ends: Vec<u32>,
}

fn edges_of<'a>(edges: &'a [Edge], ends: &[u32], node: u32) -> &'a [Edge] {
    let start = ends[..node as usize].last().map_or(0, |&end| end as usize);
    &edges[start..ends[node as usize] as usize]
}

impl PathTree {
    pub(super) fn new(words: Words, Records { edges: stored, ends: stored_ends }: Records) -> Self {
        let label_of =
            |edge: &Edge| Label { word: edge.label, goes_on: !edges_of(&stored, &stored_ends, edge.target).is_empty() };
        let slot = |label: Label| 2 * label.word as usize + usize::from(label.goes_on);
        let compare = |a: &Label, b: &Label| -> Ordering {
            let key = |label: &Label| words.get(label.word as usize).bytes().chain(label.goes_on.then_some(b'/'));
            key(a).cmp(key(b))
        };

        let mut used: Vec<Label> = stored.iter().map(label_of).collect();
        used.sort_unstable();
        used.dedup();
        used.sort_by(compare);
        // A word may be in the list twice, and still is one label.
        let mut labels = Vec::new();
        let mut numbers = vec![0; 2 * words.count()];
        for equal in used.chunk_by(|a, b| compare(a, b).is_eq()) {
            equal.iter().for_each(|&label| numbers[slot(label)] = labels.len() as u32);
            labels.push(equal[0]);
        }

        let mut edges = Vec::new();
        let mut ends = Vec::new();
        let mut own = Vec::new();
        for node in 0..stored_ends.len() as u32 {
            let relabel = |edge: &Edge| Edge { label: numbers[slot(label_of(edge))], ..*edge };
            own.extend(edges_of(&stored, &stored_ends, node).iter().map(relabel));
            own.sort_unstable();
            own.dedup();
            edges.append(&mut own);
            ends.push(edges.len() as u32);
        }
        Self { words, labels, edges, ends }
    }

    /// The root of the empty set has no edges.
    pub(super) fn edges(&self, node: u32) -> &[Edge] {
        if self.ends.is_empty() { &[] } else { edges_of(&self.edges, &self.ends, node) }
    }

    pub(super) fn word(&self, edge: Edge) -> &str {
        self.words.get(self.labels[edge.label as usize].word as usize)
    }

    pub(super) fn ends_path(&self, edge: Edge) -> bool {
        !self.labels[edge.label as usize].goes_on
    }

    /// About how many bytes it takes.
    #[cfg(feature = "cli")]
    pub(crate) fn memory_size(&self) -> usize {
        let lists = [
            size_of_val(&*self.words.ends),
            size_of_val(&*self.labels),
            size_of_val(&*self.edges),
            size_of_val(&*self.ends),
        ];
        self.words.text.len() + lists.iter().sum::<usize>()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// A node that a walk from the root can meet twice.
    pub(super) fn find_cycle(&self) -> Option<u32> {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            OnWalk,
            Done,
        }
        let mut marks = vec![Mark::New; self.ends.len()];
        let mut walk = vec![(ROOT, self.edges(ROOT).iter())];
        while let Some((node, edges)) = walk.last_mut() {
            match edges.next().map(|edge| (edge.target, marks[edge.target as usize])) {
                Some((target, Mark::OnWalk)) => return Some(target),
                Some((target, Mark::New)) => {
                    marks[target as usize] = Mark::OnWalk;
                    walk.push((target, self.edges(target).iter()));
                }
                Some((_, Mark::Done)) => {}
                None => {
                    marks[*node as usize] = Mark::Done;
                    walk.pop();
                }
            }
        }
        None
    }
}
