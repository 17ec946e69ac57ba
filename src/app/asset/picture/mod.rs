//! A picture: a bitmap and its `.ALF` in the game, a PNG on disk.

pub mod alpha;
pub(super) mod convert;
pub mod game_picture;
pub(super) mod import_png;
pub(super) mod import_stored;

use super::context::{FileType, Kind, Naming, Plan, Shape};
use super::whole_file::RAW;
use crate::format::bitmap::{ALPHA, BITMAP};

/// Replaces `.BMP`.
pub const PNG: &str = ".png";

pub const KIND: Kind = Kind {
    convert,
    convert_one: |entry, context| convert::is_bitmap(entry).then(|| convert::to_png(entry, context)),
    file_types: &[
        FileType {
            naming: Naming::Converted(BITMAP, PNG),
            shape: Shape::Picture,
            baseline: game_picture::picture_baseline,
            read: import_png::read,
        },
        FileType { naming: Naming::Same(BITMAP), read: import_stored::read_bitmap, ..RAW },
        FileType { naming: Naming::Same(ALPHA), read: import_stored::read_alpha, ..RAW },
    ],
    ..Kind::EMPTY
};

fn convert(plan: &mut Plan<'_>) {
    for index in plan.select(|placed| convert::is_bitmap(placed.entry)) {
        if let Some(picture) = convert::SinglePicture::take(plan, index) {
            plan.add(picture.entries(), move |context| picture.make(context));
        }
    }
}
