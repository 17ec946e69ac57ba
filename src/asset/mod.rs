//! The kinds of asset: which entries each takes, which files it makes of them, and how those
//! files become entries again.

mod code_page;
mod converter;
mod exhibit;
mod json;
mod kind;
pub mod level;
mod originals;
pub mod picture;
mod plan;
mod records;
mod restorer;
mod sound;
pub mod sprite;
pub mod text;
mod texture;
mod wall;

pub use code_page::CodePage;
pub use converter::{Conversion, Converter, Failure, Formats, MAX_INPUT_SIZE, Placed, Scope};
pub use exhibit::{Card, Exhibit, SpriteCard};
pub use kind::{Exporter, Kind};
pub use originals::{Originals, Standing, Target};
pub use plan::{Asset, Plan};
pub use restorer::{Change, Claim, Edit, Finished, Patch, Restorer, Shared, Source, Sources};

use crate::game::Entry;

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
