//! A picture: a bitmap and its `.ALF` in the game, a PNG on disk.

pub(super) mod convert;
pub(super) mod import_png;
pub(super) mod import_stored;

use super::context::{Importer, Kind, Plan};

/// Replaces `.BMP`.
pub const PNG: &str = ".png";

/// The kind of asset.
pub struct Pictures;

impl Kind for Pictures {
    fn convert(&self, plan: &mut Plan<'_>) {
        for index in plan.select(convert::is_bitmap) {
            if let Some(picture) = convert::SinglePicture::take(plan, index) {
                plan.add(picture.entries(), move |context| picture.make(context));
            }
        }
    }

    fn importers(&self) -> &'static [&'static dyn Importer] {
        &[&import_png::PicturePng, &import_stored::BitmapFile, &import_stored::AlphaFile]
    }
}
