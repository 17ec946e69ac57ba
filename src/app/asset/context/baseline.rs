//! What the official game had for a file, in the form in which `lrx-baseline.json` stores it.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A 64-bit XXH3 hash. It tells an edited file from an untouched one, and is no defence against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest(pub u64);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self(twox_hash::XxHash3_64::oneshot(bytes))
    }

    /// A digest of what this one is of, and of `more`.
    pub fn with(self, more: &[u8]) -> Self {
        Self::of([self, Self::of(more)].map(|digest| digest.0.to_le_bytes()).as_flattened())
    }
}

impl Serialize for Digest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&format!("{:016x}", self.0))
    }
}

impl<'de> Deserialize<'de> for Digest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u64::from_str_radix(&String::deserialize(deserializer)?, 16).map(Self).map_err(serde::de::Error::custom)
    }
}

/// Enough about the entries behind one file to tell what was edited in it. The file's [`Shape`] says which
/// fields it has. Users store these, so the fields' names and meanings are fixed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Baseline {
    /// Of the whole entry, or of a picture as it shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub content: Option<Digest>,
    /// Of a level without its plain rules, its free cells and the positions of its entrances and exits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remainder: Option<Digest>,
    /// Of the entries as they are stored, so that extracting again need not decode them. For a level's side file, it is
    /// of that file too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stored: Option<Digest>,
    /// Of each tile of a wall, line of a text, or value of the level list; or of a picture's colours and its alpha.
    #[serde(rename = "parts", skip_serializing_if = "Vec::is_empty")]
    pub digests: Vec<Digest>,
    /// A level's rules, such as `entrance.0.count`, and the ids of their entities, such as `entrance.0.id`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub rules: BTreeMap<String, i64>,
    /// The rules that name entities, such as `teleporter.0.partner`. Records without it know only the rules of
    /// entrances and exits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<BTreeMap<String, Vec<String>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The checksums that a rules file or a map was written with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written_from: Option<String>,
    /// A level's cells as runs: `3*256 0*12` is 256 cells of 3, then 12 of 0. The cells are in hexadecimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells: Option<String>,
    /// The terrain picture has the colours of the first palette, in which deadly and crumbling earth look plain.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub old_colours: bool,
    /// The x, y, width and height of each object of a map, in pixels.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub objects: BTreeMap<String, [i64; 4]>,
    /// The code page in which a text was extracted, if its name does not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code_page: Option<String>,
    /// The code page in which an edited text is to be stored, if that is another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edited_code_page: Option<String>,
    /// What the file showed when it was written, if the game was modded then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written: Option<Box<Baseline>>,
    /// In a level list: `--first-level` had swapped this row with the first. That is no part of a mod.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swapped_row: Option<usize>,
    /// The file came from an archive that the game does not load, such as a backup.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub not_of_the_game: bool,
}

impl Baseline {
    /// What the file showed when it was written.
    pub fn as_written(&self) -> &Self {
        self.written.as_deref().unwrap_or(self)
    }

    pub fn of_content(bytes: &[u8]) -> Self {
        Self { content: Some(Digest::of(bytes)), ..Self::default() }
    }
}

/// What a type of file shows of its entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Bytes,
    Picture,
    Wall,
    Lines,
    Rows,
    Level,
    Rules,
    Terrain,
    Map,
}
