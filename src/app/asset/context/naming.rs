//! Which entry a file stands for.

use super::GameEntries;
use crate::format::bitmap::BITMAP;
use crate::support::name;

/// How the files of one type are named.
#[derive(Clone, Copy)]
pub enum Naming {
    /// As the entry, whose path ends with this. A slash in front makes it the whole file name.
    Same(&'static str),
    /// The file takes the place of an entry. It has the second ending where the entry has the first.
    Converted(&'static str, &'static str),
    /// Likewise, but the file lies beside its entry.
    Beside(&'static str, &'static str),
    /// The file lies beside several entries. These give the path of the first entry for the file's, and the reverse.
    Joined(fn(&str) -> Option<String>, fn(&str) -> Option<String>),
}

impl Naming {
    /// Whether the file only changes its entry, so that the entry may lie beside it as well.
    pub fn is_side_file(self) -> bool {
        matches!(self, Self::Beside(..) | Self::Joined(..))
    }

    /// The path of the entry that the file at `path` stands for, if it is named so.
    pub fn entry_for(self, path: &str, originals: &GameEntries<'_>) -> Option<String> {
        let entry = match self {
            Self::Same(end) => {
                let is_whole_name = end.strip_prefix('/').is_some_and(|whole| path.eq_ignore_ascii_case(whole));
                return (is_whole_name || name::has_suffix(path, end)).then(|| path.to_owned());
            }
            Self::Converted(entry, file) | Self::Beside(entry, file) => with_end(path, file, entry)?,
            Self::Joined(entry_for, _) => entry_for(path)?,
        };
        // The archive may hold a file of this very name, or a bitmap that has become it.
        let is_bitmap = || originals.at(&[name::split_extension(path).0, BITMAP].concat()).is_some();
        let is_an_entry = originals.at(path).is_some() || (self.is_side_file() && is_bitmap());
        (!is_an_entry).then_some(entry)
    }

    /// The path of the file for the entry at `entry_path`, if there is such a file and its path is not the entry's.
    pub fn file_for(self, entry_path: &str) -> Option<String> {
        match self {
            Self::Same(_) => None,
            Self::Converted(entry, file) | Self::Beside(entry, file) => with_end(entry_path, entry, file),
            Self::Joined(_, file_for) => file_for(entry_path),
        }
    }
}

fn with_end(path: &str, old: &str, new: &str) -> Option<String> {
    Some([name::strip_suffix(path, old)?, new].concat())
}
