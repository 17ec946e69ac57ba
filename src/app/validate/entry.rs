//! Checks one entry on its own.

use std::collections::{BTreeMap, BTreeSet};

use level_list::MAX_TITLE_SIZE;
use pixels::Size;

use super::references::{self, Reference, SOUND};
use super::{Finding, Topic, level, wav};
use crate::app::asset::picture_formats::format_of;
use crate::app::text;
use crate::app::wording::{counted, shortened};
use crate::codec::packed::is_plain_bitmap;
use crate::format::bitmap::{ALPHA, BITMAP, bmp, pixels};
use crate::format::level::EXTENSION as LEVEL;
use crate::format::level::terrain_cost::TerrainCost;
use crate::format::{self, ErrorKind, Level, LevelList, Sprite, TextTable, level_list, sprite, text_table};
use crate::support::name;

/// How many there are of each thing. Scripts see the names.
pub type Counts = BTreeMap<&'static str, u64>;

/// What the checks of other entries need to know of one.
#[derive(Clone, Copy)]
pub enum Facts {
    Bitmap(Size),
    /// The numbers that its row in the level list copies.
    Level {
        seconds: u32,
        to_save: u32,
        lemmings: u32,
    },
    /// Anything else. An entry that cannot be read is one too.
    Other,
}

/// The part of an [`Inspection`] that is small for any entry, and so can be kept for all of them.
#[derive(Clone)]
pub struct Summary {
    pub facts: Facts,
    pub counts: Vec<(&'static str, u64)>,
    pub is_readable: bool,
    /// Its inspection had more than this summary.
    pub has_details: bool,
}

/// An entry that is checked against others record by record.
pub enum Records {
    List(LevelList),
    Sprite(Sprite),
}

/// The result of checking one entry on its own. It can take many times the entry's size.
pub struct Inspection {
    pub facts: Facts,
    pub counts: Vec<(&'static str, u64)>,
    pub records: Option<Records>,
    pub references: BTreeSet<Reference>,
    pub findings: Vec<Finding>,
}

impl Inspection {
    fn new(facts: Facts, counts: &[(&'static str, usize)]) -> Self {
        Self::without_details(facts, counts.iter().map(|&(name, count)| (name, count as u64)).collect())
    }

    pub(super) fn without_details(facts: Facts, counts: Vec<(&'static str, u64)>) -> Self {
        Self { facts, counts, records: None, references: BTreeSet::new(), findings: Vec::new() }
    }

    pub fn summary(&self) -> Summary {
        Summary {
            facts: self.facts,
            counts: self.counts.clone(),
            is_readable: !self.findings.iter().any(|finding| finding.topic.is_error()),
            has_details: self.records.is_some() || !self.references.is_empty() || !self.findings.is_empty(),
        }
    }
}

/// Whether the checks of the entry with this folded name need the summaries of other entries.
pub fn needs_other_entries(key: &str) -> bool {
    key.ends_with(sprite::EXTENSION) || name::file_name(key) == level_list::FILE_NAME
}

type Inspector = fn(&[u8]) -> Result<Inspection, Finding>;

/// `key` is the entry's folded name, and `content` is decoded.
pub fn inspect(key: &str, content: &[u8]) -> Inspection {
    let inspector: Option<Inspector> = match name::split_extension(key).1 {
        BITMAP => Some(bitmap),
        LEVEL => Some(level_file),
        sprite::EXTENSION => Some(sprite_file),
        text_table::EXTENSION => Some(table),
        SOUND => Some(sound),
        ALPHA => Some(|_| Ok(Inspection::new(Facts::Other, &[("alpha_files", 1)]))),
        _ if name::file_name(key) == level_list::FILE_NAME => Some(list),
        _ => None,
    };
    let other = || Inspection::new(Facts::Other, &[]);
    let result = match inspector {
        _ if text::is_lfs_pointer(content) => {
            Err(Finding::new(Topic::WrongFormat, text::LFS_POINTER).with_hint(text::LFS_HINT))
        }
        None => Ok(other()),
        Some(_) if content.is_empty() => Err(Finding::new(Topic::WrongFormat, "the file is empty")),
        Some(inspector) => inspector(content),
    };
    result.unwrap_or_else(|finding| Inspection { findings: vec![finding], ..other() })
}

/// A file that is cut short or starts wrongly is plainly unusable. With anything else lrx may be too strict.
fn unreadable(error: format::Error) -> Finding {
    let is_plain = error.kind() == ErrorKind::Truncated || (error.kind() == ErrorKind::Invalid && error.offset() == 0);
    Finding::new(if is_plain { Topic::WrongFormat } else { Topic::Unreadable }, format!("it cannot be read: {error}"))
}

fn check_lossless(content: &[u8], written: format::Result<Vec<u8>>) -> Result<(), Finding> {
    let written =
        written.map_err(|error| Finding::new(Topic::NotLossless, format!("it cannot be written back: {error}")))?;
    if written != content {
        let offset = written.iter().zip(content).take_while(|(a, b)| a == b).count();
        return Err(Finding::new(Topic::NotLossless, format!("offset {offset}: it is written back as other bytes")));
    }
    Ok(())
}

fn bitmap(content: &[u8]) -> Result<Inspection, Finding> {
    match (bmp::check(content), format_of(content)) {
        (Ok(header), _) => Ok(Inspection::new(Facts::Bitmap(header.size), &[("bitmaps", 1)])),
        (Err(_), Some(format)) if !is_plain_bitmap(content) => {
            Err(Finding::new(Topic::WrongFormat, format!("it is {format}, not a bitmap")))
        }
        (Err(error), _) => {
            let is_plain = !is_plain_bitmap(content) || error.kind() == ErrorKind::Truncated;
            Err(Finding { topic: if is_plain { Topic::WrongFormat } else { Topic::Unreadable }, ..unreadable(error) })
        }
    }
}

fn level_file(content: &[u8]) -> Result<Inspection, Finding> {
    let level = Level::from_bytes(content).map_err(unreadable)?;
    check_lossless(content, level.to_bytes())?;
    let facts = Facts::Level { seconds: level.seconds, to_save: level.to_save.into(), lemmings: level.lemmings() };
    let terrain = TerrainCost::of(&level.cylinder);
    Ok(Inspection {
        references: references::in_level(&level),
        findings: level.check_with(&terrain).into_iter().map(Finding::from).collect(),
        ..Inspection::new(facts, &level::counts(&level, &terrain))
    })
}

fn list(content: &[u8]) -> Result<Inspection, Finding> {
    let list = LevelList::from_bytes(content).map_err(unreadable)?;
    check_lossless(content, list.to_bytes())?;
    let mut findings = Vec::new();
    for row in list.rows.iter().filter(|row| row.title.chars().count() > MAX_TITLE_SIZE) {
        let text = format!(
            "the title of {} has {} characters, and the game has room for {MAX_TITLE_SIZE}",
            shortened(&row.id),
            row.title.chars().count()
        );
        findings.push(Finding::new(Topic::TitleLength, text));
    }
    let counts = [("rows", list.rows.len()), ("blank_rows", list.rows.iter().filter(|row| row.is_blank()).count())];
    let references = references::in_list(&list);
    Ok(Inspection {
        references,
        findings,
        records: Some(Records::List(list)),
        ..Inspection::new(Facts::Other, &counts)
    })
}

fn sprite_file(content: &[u8]) -> Result<Inspection, Finding> {
    let sprite = Sprite::from_bytes(content).map_err(unreadable)?;
    check_lossless(content, sprite.to_bytes())?;
    let counts = [
        ("sprite_files", 1),
        ("clips", sprite.clips.len()),
        ("frames", sprite.clips.iter().map(|clip| clip.frames.len()).sum()),
        ("views", sprite.clips.iter().map(|clip| clip.views().count()).sum()),
        ("palettes", sprite.palettes.len()),
    ];
    let references = references::in_sprite(&sprite);
    Ok(Inspection { references, records: Some(Records::Sprite(sprite)), ..Inspection::new(Facts::Other, &counts) })
}

fn table(content: &[u8]) -> Result<Inspection, Finding> {
    let is_text = || {
        text::decode_leniently(content).chars().all(|character| character.is_whitespace() || !character.is_control())
    };
    match TextTable::from_bytes(content) {
        Ok(table) => Ok(Inspection::new(Facts::Other, &[("text_tables", 1), ("strings", table.strings.len())])),
        Err(_) if is_text() => {
            let finding =
                Finding::new(Topic::WrongFormat, "it is plain text, not a text table, so the game cannot read it");
            Err(finding.with_hint("add .txt to its name, and lrx makes a table of it"))
        }
        Err(error) => Err(unreadable(error)),
    }
}

fn sound(content: &[u8]) -> Result<Inspection, Finding> {
    const HINT: &str =
        "open it in a sound editor, and export it as WAV with the encoding \"Signed 16-bit PCM\", mono or stereo";
    let other_format = match content {
        [b'I', b'D', b'3', ..] | [0xFF, 0xE0..=0xFF, ..] => Some("an MP3"),
        [b'O', b'g', b'g', b'S', ..] => Some("an Ogg"),
        [b'f', b'L', b'a', b'C', ..] => Some("a FLAC"),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => Some("an M4A"),
        _ => None,
    };
    if let Some(format) = other_format {
        return Err(Finding::new(
            Topic::WrongFormat,
            format!("it is {format} file; a new name does not make it a WAV"),
        )
        .with_hint(HINT));
    }
    let format = wav::read(content).map_err(|error| unreadable(error).with_hint(HINT))?;
    let mut inspection = Inspection::new(Facts::Other, &[("sounds", 1)]);
    if !format.is_plain_pcm() {
        let channels = counted(format.channels.into(), "channel");
        let text = format!(
            "it is in {} with {} bits and {channels}, and the game's sounds are plain PCM",
            format.encoding(),
            format.bits
        );
        inspection.findings.push(Finding::new(Topic::SoundFormat, text).with_hint(HINT));
    }
    Ok(inspection)
}
