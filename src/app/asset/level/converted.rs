//! A level that is being converted.

use super::stated::Provenance;
use crate::app::asset::context::{Digest, PlacedEntry};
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

/// The keys of the pictures of the level's outer and inner wall.
pub fn wall_keys(entry: &Entry, level: &Level) -> [String; 2] {
    let first_tile = texture::entry_name(entry, level.cylinder.tile_name(0).unwrap_or_default());
    wall::LAYERS.map(|layer| [name::folder(&first_tile), layer].concat())
}
