//! A sprite file. It stays as it is, since its pictures are in sheets that are edited as PNGs.

mod export;
mod gallery;

use super::context::{ConvertError, Exporter, ExtractContext, Formats, Kind, PlacedEntry, Plan, Scope, content_of};
use crate::format::Sprite;
use crate::format::sprite::EXTENSION;
use crate::game::Entry;
use crate::support::name;

pub const KIND: Kind = Kind { convert, exporter, gallery_section: Some(gallery::section), ..Kind::EMPTY };

fn convert(plan: &mut Plan<'_>) {
    if plan.conversion.scope == Scope::Basic {
        return;
    }
    for index in plan.select(|placed| name::has_suffix(&placed.path, EXTENSION)) {
        let placed = plan.take(index);
        plan.add(vec![placed.entry], move |context| match read(&placed, context) {
            Ok(sprite) => {
                let parts = gallery::gallery_cost(&sprite);
                context.add_large_to_gallery(placed.entry, || parts, || gallery::item(&placed, sprite));
                context.copy(&placed)
            }
            Err(error) => context.fall_back(&placed, error),
        });
    }
}

fn exporter(entry: &Entry, formats: Formats) -> Option<Exporter> {
    (entry.key().ends_with(EXTENSION) && (formats.png || formats.json)).then_some(export::write)
}

fn read(placed: &PlacedEntry<'_>, context: &mut ExtractContext<'_>) -> Result<Sprite, ConvertError> {
    Sprite::from_bytes(&content_of(&mut context.reader, placed.entry)?).map_err(ConvertError::malformed)
}
