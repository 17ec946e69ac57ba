//! The kinds of asset: which entries each takes, which files it makes of them, and how those
//! files become entries again.

pub mod context;
mod export;
pub mod level;
pub mod picture;
mod sound;
pub mod sprite;
pub mod text;
mod wall;

use crate::game::Entry;
use context::{Claim, Exporter, Formats, Kind, Originals, Patch, Target};

/// An earlier kind has the first choice of entries and files.
pub const KINDS: [&dyn Kind; 6] =
    [&wall::Walls, &level::Levels, &sprite::Sprites, &sound::Sounds, &picture::Pictures, &text::Texts];

/// What the file at `path` stands for, and the index of the kind that says so.
pub fn claim(path: &str, originals: &Originals<'_>) -> (Claim, Option<usize>) {
    for (index, kind) in KINDS.iter().enumerate() {
        if let Some(claim) = kind.recognise(path, originals) {
            return (claim, Some(index));
        }
    }
    (Claim::Whole(path.to_owned()), None)
}

pub fn exporter(entry: &Entry, formats: Formats) -> Option<Exporter> {
    KINDS.iter().find_map(|kind| kind.exporter(entry, formats))
}

/// What `new` changes in the entry, if some kind can say that piece by piece.
pub fn differences(target: &Target<'_>, new: &Entry) -> Option<Patch> {
    KINDS.iter().find_map(|kind| kind.differences(target, new))
}
