//! Writes a payload: builds the graph with equal subtrees merged, then codes it.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::{DeflateEncoder, ZlibEncoder};
use foldhash::HashMap;

use super::code::Code;
use super::error::Error;
use super::{MAX_GRAPH_SIZE, MAX_WORD_LIST_SIZE};
use crate::codec::bit_writer::BitWriter;
use crate::codec::codeword::Codeword;
use crate::support::debug::Length;

/// Collects paths for a payload. The same set of paths always gives the same bytes.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    /// With zeros for slashes, so that sorting the bytes sorts by segment.
    paths: Vec<String>,
    keep_covered: bool,
    raw_deflate: bool,
}

/// A payload, and what was left out of it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Encoded {
    /// No bytes, if there were no paths.
    pub payload: Vec<u8>,
    /// Each dropped path, with the shorter one that covers it.
    pub covered: Vec<(String, String)>,
}

impl std::fmt::Debug for Encoded {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Encoded").field("payload", &Length(&self.payload)).field("covered", &self.covered).finish()
    }
}

impl Builder {
    /// Starts with no paths.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps a path that a shorter one covers. Pulp cannot read the result.
    pub fn keep_covered(&mut self, keep: bool) -> &mut Self {
        self.keep_covered = keep;
        self
    }

    /// Writes the word list without its zlib wrapper. Only lrx is known to read the result.
    pub fn raw_deflate(&mut self, raw: bool) -> &mut Self {
        self.raw_deflate = raw;
        self
    }

    /// Adds a path. Leading, trailing and doubled slashes have no effect, nor has a repeat.
    ///
    /// # Errors
    ///
    /// It fails if the path has no segment, or contains a zero byte.
    pub fn add(&mut self, path: &str) -> Result<(), Error> {
        if path.contains('\0') {
            return Err(Error::NulInPath);
        }
        let mut key = String::with_capacity(path.len() + 1);
        super::segments(path).for_each(|segment| key.extend([segment, "\0"]));
        if key.is_empty() {
            return Err(Error::EmptyPath);
        }
        self.paths.push(key);
        Ok(())
    }

    /// Writes the payload for the paths so far.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if the payload could not be read again.
    pub fn encode(&self) -> Result<Encoded, Error> {
        let mut paths: Vec<&str> = self.paths.iter().map(String::as_str).collect();
        paths.sort_unstable();
        paths.dedup();
        let mut covered = Vec::new();
        if !self.keep_covered {
            let spell = |key: &str| super::normalise(&key.replace('\0', "/"));
            paths.dedup_by(|path, kept| {
                let is_covered = path.starts_with(*kept);
                covered.extend(is_covered.then(|| (spell(path), spell(kept))));
                is_covered
            });
        }
        let payload = if paths.is_empty() { Vec::new() } else { self.payload(&merge(&paths))? };
        Ok(Encoded { payload, covered })
    }

    fn payload(&self, nodes: &[Node<'_>]) -> Result<Vec<u8>, Error> {
        // Later symbols get shorter codes, so the popular ones go last.
        let mut word_uses: HashMap<&str, usize> = HashMap::default();
        let mut node_uses = vec![0; nodes.len()];
        for &(word, target) in nodes.iter().flatten() {
            *word_uses.entry(word).or_default() += 1;
            node_uses[target] += 1;
        }
        let mut words: Vec<(usize, &str)> = word_uses.into_iter().map(|(word, uses)| (uses, word)).collect();
        words.sort_unstable();
        let mut order: Vec<usize> = (0..nodes.len()).collect();
        order.sort_by_key(|&node| node_uses[node]);
        // Other readers fail on a node code of no bits, which a second leaf avoids.
        if order.len() == 2 {
            order.push(LEAF);
        }

        let list: String = words.iter().flat_map(|&(_, word)| [word, "\0"]).collect();
        if list.len() > MAX_WORD_LIST_SIZE || node_uses.iter().sum::<usize>().max(order.len()) > MAX_GRAPH_SIZE {
            return Err(Error::TooLarge);
        }
        let mut out = self.compress(list.as_bytes()).expect("writing to memory cannot fail");
        write_count(order.len(), &mut out);

        let word_codes = Code::new(words.len() + 1).codewords();
        let code_of_word: HashMap<&str, Codeword> =
            words.iter().map(|&(_, word)| word).zip(word_codes.iter().copied()).collect();
        let mut code_of_node = vec![Codeword::default(); nodes.len()];
        for (&node, code) in order[1..].iter().zip(Code::new(order.len() - 1).codewords()).rev() {
            code_of_node[node] = code;
        }
        let mut writer = BitWriter::new(&mut out);
        for &node in &order {
            let edges = nodes[node].iter().flat_map(|&(word, target)| [code_of_word[word], code_of_node[target]]);
            for Codeword { bits, length, .. } in edges.chain([word_codes[words.len()]]) {
                writer.put((bits >> 32) as u32, length.saturating_sub(32).into());
                writer.put(bits as u32, length.min(32).into());
            }
        }
        writer.finish();
        Ok(out)
    }

    fn compress(&self, list: &[u8]) -> io::Result<Vec<u8>> {
        if self.raw_deflate {
            let mut encoder = DeflateEncoder::new(Vec::new(), Compression::best());
            encoder.write_all(list).and_then(|()| encoder.finish())
        } else {
            let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
            encoder.write_all(list).and_then(|()| encoder.finish())
        }
    }
}

/// Edges: a word and the number of its target.
type Node<'a> = Vec<(&'a str, usize)>;

const LEAF: usize = 0;

/// The distinct nodes of the prefix tree of sorted paths, in the order in which they are finished.
fn merge<'a>(paths: &[&'a str]) -> Vec<Node<'a>> {
    let mut numbers: HashMap<Node<'a>, usize> = HashMap::from_iter([(Node::new(), LEAF)]);
    let mut root = Node::new();
    // The unfinished nodes along the latest path, each with the word that leads to it.
    let mut open: Vec<(&str, Node<'a>)> = Vec::new();
    let mut words: Vec<&str> = Vec::new();
    // The empty path at the end finishes every node.
    for path in paths.iter().chain(&[""]) {
        words.clear();
        words.extend(path.split_terminator('\0'));
        let last = words.pop();
        let shared = open.iter().zip(&words).take_while(|((open, _), word)| open == *word).count();
        while open.len() > shared {
            let Some((word, node)) = open.pop() else { break };
            let next_number = numbers.len();
            let number = *numbers.entry(node).or_insert(next_number);
            open.last_mut().map_or(&mut root, |(_, parent)| parent).push((word, number));
        }
        open.extend(words[shared..].iter().map(|&word| (word, Node::new())));
        open.last_mut().map_or(&mut root, |(_, parent)| parent).extend(last.map(|word| (word, LEAF)));
    }
    let mut nodes = vec![Node::new(); numbers.len()];
    numbers.into_iter().for_each(|(node, number)| nodes[number] = node);
    nodes.push(root);
    nodes
}

fn write_count(count: usize, out: &mut Vec<u8>) {
    let bytes = count.to_be_bytes();
    let significant = &bytes[count.leading_zeros() as usize / 8..];
    if count >= 128 {
        out.push(128 + significant.len() as u8);
    }
    out.extend_from_slice(significant);
}
