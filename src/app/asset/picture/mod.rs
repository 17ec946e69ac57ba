//! A picture: a bitmap and its `.ALF` in the game, a PNG on disk.

pub mod alpha;
pub(super) mod convert;
pub mod game_picture;
pub(super) mod import_png;
pub(super) mod import_stored;

use super::context::{ConvertError, ConvertOneContext, FileType, Kind, Naming, Plan, Shape};
use super::whole_file::RAW;
use crate::format::bitmap::{ALPHA, BITMAP};
use crate::game::Entry;

/// Replaces `.BMP`.
pub const PNG: &str = ".png";

/// The kind of asset.
pub struct Pictures;

impl Kind for Pictures {
    fn convert(&self, plan: &mut Plan<'_>) {
        for index in plan.select(|placed| convert::is_bitmap(placed.entry)) {
            if let Some(picture) = convert::SinglePicture::take(plan, index) {
                plan.add(picture.entries(), move |context| picture.make(context));
            }
        }
    }

    fn convert_one(&self, entry: &Entry, context: &ConvertOneContext<'_>) -> Option<Result<Vec<u8>, ConvertError>> {
        convert::is_bitmap(entry).then(|| convert::to_png(entry, context))
    }

    fn file_types(&self) -> &'static [FileType] {
        &[
            FileType {
                naming: Naming::Converted(BITMAP, PNG),
                shape: Shape::Picture,
                baseline: game_picture::picture_baseline,
                read: import_png::read,
            },
            FileType { naming: Naming::Same(BITMAP), read: import_stored::read_bitmap, ..RAW },
            FileType { naming: Naming::Same(ALPHA), read: import_stored::read_alpha, ..RAW },
        ]
    }
}
