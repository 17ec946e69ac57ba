//! Reads a payload: the word list, the node count and the records.

use super::code::Code;
use super::error::{Error, Fault};
use super::graph::{Edge, PathTree, ROOT, Records, Words};
use super::{MAX_GRAPH_SIZE, MAX_WORD_LIST_SIZE};
use crate::codec::cursor::{Cursor, Order};
use crate::codec::deflate::{self, Wrapper};
use crate::codec::trace::{Fact, Halt, Sink};
use crate::codec::trace_names::{CodeName, HeaderField};
use crate::support::limits;

type Step<T> = Result<T, Halt<Fault>>;

impl PathTree {
    /// Reads a payload whose word list is zlib or raw DEFLATE. Zero bytes are the empty set.
    ///
    /// The word list may inflate to 16 MiB, and the graph may have 4,194,304 nodes and as many edges.
    ///
    /// # Errors
    ///
    /// It fails if the payload is damaged, cut short, or past those limits.
    pub fn decode(payload: &[u8]) -> Result<Self, Error> {
        read(payload, None).map_err(Halt::into_fault)
    }
}

/// Decodes `payload`, reporting every step.
#[cfg(any(test, feature = "cli"))]
pub fn trace(payload: &[u8], sink: Sink<'_>) -> Result<PathTree, Halt<Error>> {
    read(payload, Some(sink))
}

fn read(payload: &[u8], sink: Option<Sink<'_>>) -> Result<PathTree, Halt<Error>> {
    let mut input = payload;
    let mut cursor = Cursor::new(&mut input, Order::LowFirst, sink);
    if payload.is_empty() {
        cursor.emit(Fact::EmptyTree)?;
        return Ok(PathTree::default());
    }
    let result = tree(&mut cursor, payload);
    result.map_err(|halt| halt.map(|fault| fault.at(cursor.item_start() / 8)))
}

fn invalid<T>(cause: impl Into<String>) -> Step<T> {
    Err(Halt::Fault(Fault::Invalid(cause.into())))
}

fn tree(cursor: &mut Cursor<'_, '_>, payload: &[u8]) -> Step<PathTree> {
    let wrapper = Wrapper::of(payload).filter(|&wrapper| wrapper == Wrapper::Zlib).unwrap_or(Wrapper::Raw);
    let words = words(cursor, wrapper)?;
    cursor.set_order(Order::HighFirst);
    let count = node_count(cursor, 8 * payload.len() as u64)?;
    let records = records(cursor, &words, count)?;
    let tree = PathTree::new(words, records);
    if tree.edges(ROOT).is_empty() {
        return invalid("the root has no edges");
    }
    if let Some(node) = tree.find_cycle() {
        return invalid(format!("the records form a cycle through node {node}"));
    }
    cursor.skip_spare()?;
    Ok(tree)
}

fn words(cursor: &mut Cursor<'_, '_>, wrapper: Wrapper) -> Step<Words> {
    let list =
        deflate::inflate(wrapper, cursor, MAX_WORD_LIST_SIZE as u64).map_err(|halt| halt.map(Fault::WordList))?;
    match list.as_slice() {
        [] => return invalid("the compressed data is empty, so this is no path tree"),
        [.., 0] => {}
        [b'{' | b'[', ..] => {
            return invalid("this is compressed JSON, as in pre-release 2.0 certificates, not a path tree");
        }
        _ => return invalid("the compressed data does not end with a zero byte, so this is no path tree"),
    }
    let Ok(text) = String::from_utf8(list) else {
        return invalid("the compressed data is not UTF-8, so this is no path tree");
    };
    let words = Words::new(text);
    for index in 0..words.count() {
        match words.get(index) {
            "" => return invalid(format!("word {index} is empty")),
            text if text.contains('/') => return invalid(format!("word {index} contains a slash")),
            text => cursor.emit(Fact::Word { index, text })?,
        }
    }
    Ok(words)
}

/// Below 128 the first byte is the count. From there on it says how many bytes hold the count.
fn node_count(cursor: &mut Cursor<'_, '_>, total_bits: u64) -> Step<usize> {
    let first = cursor.byte()?;
    let mut count = if first < 128 { u64::from(first) } else { 0 };
    for _ in 128..first {
        count = count.saturating_mul(256).saturating_add(cursor.byte()?.into());
    }
    let bits_left = total_bits - cursor.position();
    let fault = if count < 2 {
        Fault::Invalid(format!("the node count is {count}, and a root and a leaf make 2"))
    } else if count > bits_left {
        Fault::Truncated(format!("the node count is {count}, but only {bits_left} bits are left for the records"))
    } else if count > MAX_GRAPH_SIZE as u64 {
        Fault::Invalid(format!("the node count {count} is past {}", limits::GRAPH))
    } else {
        cursor.emit(Fact::header(HeaderField::Other("node count"), count))?;
        return Ok(count as usize);
    };
    Err(cursor.reject(fault, usize::try_from(count).ok(), &format!("node count: {count}")))
}

fn records(cursor: &mut Cursor<'_, '_>, words: &Words, count: usize) -> Step<Records> {
    let end_of_record = words.count();
    // No edge leads to the root, so symbol `n` is node `n + 1`.
    let word_code = Code::new(end_of_record + 1);
    let node_code = Code::new(count - 1);
    if cursor.is_traced() {
        let texts: Vec<&str> = (0..words.count()).map(|index| words.get(index)).collect();
        cursor.emit(Fact::Code { name: CodeName::Word, codes: &word_code.codewords(), words: Some(&texts) })?;
        let mut codes = node_code.codewords();
        for code in &mut codes {
            code.symbol += 1;
        }
        cursor.emit(Fact::Code { name: CodeName::Node, codes: &codes, words: None })?;
    }
    let mut records = Records::default();
    for index in 0..count {
        cursor.emit(Fact::Record { index })?;
        loop {
            let word = word_code.read(cursor)?;
            if word == end_of_record {
                break;
            }
            let node_start = cursor.position();
            let target = node_code.read(cursor)? + 1;
            let node_bits = (cursor.position() - node_start) as u32;
            if records.edges.len() == MAX_GRAPH_SIZE {
                return invalid(format!("the edges are past {}", limits::GRAPH));
            }
            cursor.emit(Fact::Edge { word, text: words.get(word), target, node_bits })?;
            records.edges.push(Edge { label: word as u32, target: target as u32 });
        }
        cursor.emit(Fact::EndOfRecord)?;
        records.ends.push(records.edges.len() as u32);
    }
    Ok(records)
}
