//! Checks one entry on its own.

use super::{Finding, Topic, level};
use crate::codec::text;
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::Size;
use crate::format::level::Level;
use crate::format::{TextTable, text_table};
use crate::name;

/// What the checks of other entries need to know of one.
pub enum Facts {
    Bitmap(Size),
    /// With its size in bytes.
    Other(u64),
}

/// The result of checking one entry on its own.
pub struct Inspection {
    pub facts: Facts,
    pub findings: Vec<Finding>,
}

/// `key` is the entry's folded name, and `content` is decoded.
pub fn inspect(key: &str, content: &[u8]) -> Inspection {
    let mut findings = Vec::new();
    let mut facts = Facts::Other(content.len() as u64);
    match name::split_extension(key).1 {
        BITMAP => facts = bmp::Header::read(content).map_or(facts, |header| Facts::Bitmap(header.size)),
        crate::format::level::EXTENSION => findings.extend(Level::from_bytes(content).iter().flat_map(level::check)),
        text_table::EXTENSION => findings.extend(check_table(content)),
        _ => {}
    }
    Inspection { facts, findings }
}

fn check_table(content: &[u8]) -> Option<Finding> {
    let error = TextTable::from_bytes(content).err()?;
    let is_text =
        text::decode_leniently(content).chars().all(|character| character.is_whitespace() || !character.is_control());
    Some(match content {
        [] => Finding::new(Topic::WrongFormat, "the file is empty"),
        _ if is_text => {
            Finding::new(Topic::WrongFormat, "it is plain text, not a text table, so the game cannot read it")
                .hint("add .txt to its name, and lrx makes a table of it")
        }
        _ => Finding::new(Topic::Unreadable, format!("the game cannot read it: {error}")),
    })
}
