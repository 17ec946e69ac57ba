//! The other states of a game than its official one of today.

use std::sync::OnceLock;
use std::time::SystemTime;

use super::content::read_small;
use crate::app::installation::ArchiveFile;
use crate::game::{Entry, Game};

/// It is empty for `lrx pack`.
#[derive(Default)]
pub struct History<'a> {
    /// The patch that lrx has installed, if the game has one.
    pub installed: Option<Game>,
    /// Whether an earlier release of lrx has installed it.
    pub is_by_earlier_release: bool,
    /// When the official patch was written.
    pub patch_date: Option<SystemTime>,
    /// The archives of the game without a patch, and then those with each earlier patch.
    pub older_archives: Vec<Vec<&'a ArchiveFile>>,
    /// Few runs need these.
    pub older_games: OnceLock<Vec<Game>>,
}

impl History<'_> {
    pub fn installed_entry(&self, name: &str) -> Option<&Entry> {
        self.installed.as_ref()?.table.find_listed(name)
    }

    /// The installed entry with this name, if it decodes to `content`.
    pub fn installed_with(&self, name: &str, content: &[u8]) -> Option<&Entry> {
        self.installed_entry(name).filter(|installed| read_small(installed).as_deref() == Some(content))
    }

    pub fn older_games(&self) -> &[Game] {
        self.older_games
            .get_or_init(|| self.older_archives.iter().map(|archives| ArchiveFile::overlay(archives)).collect())
    }
}
