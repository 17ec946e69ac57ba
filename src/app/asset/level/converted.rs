//! A level that is being converted.

use super::stated::Provenance;
use crate::app::asset::context::{Baseline, Describe, Digest, ExtractContext, PlacedEntry};
use crate::app::asset::export::texture;
use crate::app::asset::wall;
use crate::error::Problem;
use crate::format::Level;
use crate::game::Entry;
use crate::game::entry::Content;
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
    /// Writes and records a rules file or a map. A file at `path` that `is_older_form` of it stays.
    pub fn emit(
        &self,
        path: &str,
        file: &[u8],
        is_older_form: impl FnOnce(&[u8]) -> bool,
        describe: Describe,
        baseline_of: fn(&Level) -> Baseline,
        context: &mut ExtractContext<'_>,
    ) -> Result<(), Problem> {
        let written = || Some(self.recorded(file, baseline_of(&self.level)));
        if context.keep_older_form(path, |found| found == file || is_older_form(found)) {
            context.record(path, describe, &self.entries, written);
            return Ok(());
        }
        context.emit(path, &Content::Bytes(file), describe, &self.entries, written)
    }

    /// Completes the baseline of the rules file or the map that is `file`.
    fn recorded(&self, file: &[u8], baseline: Baseline) -> Baseline {
        let written_from = Some(self.provenance.to_string());
        Baseline { stored: Some(self.made_of.with(file)), title: self.title.clone(), written_from, ..baseline }
    }
}

/// The keys of the pictures of the level's outer and inner wall.
pub fn wall_keys(entry: &Entry, level: &Level) -> [String; 2] {
    let first_tile = texture::entry_name(entry, level.cylinder.tile_name(0).unwrap_or_default());
    wall::LAYERS.map(|layer| [name::folder(&first_tile), layer].concat())
}
