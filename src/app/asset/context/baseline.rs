//! What the official game had for a file. Whatever differs from that is the author's change.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A 64-bit XXH3 hash. It tells an edited file from an untouched one, and is no defence against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(pub u64);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self(twox_hash::XxHash3_64::oneshot(bytes))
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

/// Enough about the entries behind one file to tell what was edited in it. Each importer fills the fields that it
/// needs. Users store these, so the fields' names and meanings are fixed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Baseline {
    /// Of the whole entry, or of a picture as it shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub content: Option<Digest>,
    /// Of the entries as they are stored, so that extracting again need not decode them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stored: Option<Digest>,
    /// Of each tile of a wall, line of a text, or value of the level list; or of a picture's colours and its alpha.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Digest>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub rules: BTreeMap<String, i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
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
    /// The file came from an archive that the game does not load, such as a backup.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub not_of_the_game: bool,
}

impl Baseline {
    pub fn of_content(bytes: &[u8]) -> Self {
        Self { content: Some(Digest::of(bytes)), ..Self::default() }
    }

    pub fn is_content(&self, bytes: &[u8]) -> bool {
        self.content == Some(Digest::of(bytes))
    }

    /// What the file showed before anyone edited it.
    pub fn as_written(&self) -> &Self {
        self.written.as_deref().unwrap_or(self)
    }
}
