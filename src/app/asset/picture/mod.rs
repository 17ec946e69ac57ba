//! A picture: a bitmap and its `.ALF` in the game, a PNG on disk.

pub mod alpha;
pub(super) mod convert;
pub mod game_picture;
pub(super) mod import_png;
pub(super) mod import_stored;

use super::context::{ConvertError, ConvertOneContext, Importer, Kind, Plan};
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

    fn importers(&self) -> &'static [&'static dyn Importer] {
        &[&import_png::PicturePng, &import_stored::BitmapFile, &import_stored::AlphaFile]
    }
}
