//! A level that is being converted.

use super::stated::Provenance;
use crate::app::asset::context::{Baseline, Digest, PlacedEntry};
use crate::app::asset::export::texture;
use crate::app::asset::wall;
use crate::format::Level;
use crate::game::Entry;
use crate::support::name;

/// A level that has been read, and whose own file has been written.
pub struct Converted<'a> {
    pub placed: &'a PlacedEntry<'a>,
    pub level: Level,
    /// Its place in the level list, if it is there.
    pub slot: Option<usize>,
    pub title: Option<String>,
    pub provenance: Provenance,
    /// The digest of the level and its title.
    pub made_of: Digest,
    /// The level and its list.
    pub entries: Vec<&'a Entry>,
}

impl Converted<'_> {
    /// Completes the baseline of the rules file or the map that is `file`.
    pub fn recorded(&self, file: &[u8], baseline: Baseline) -> Option<Baseline> {
        let written_from = Some(self.provenance.to_string());
        Some(Baseline { stored: Some(self.made_of.with(file)), title: self.title.clone(), written_from, ..baseline })
    }
}

/// The keys of the pictures of the level's outer and inner wall.
pub fn wall_keys(entry: &Entry, level: &Level) -> [String; 2] {
    let first_tile = texture::entry_name(entry, level.cylinder.tile_name(0).unwrap_or_default());
    wall::LAYERS.map(|layer| [name::folder(&first_tile), layer].concat())
}
