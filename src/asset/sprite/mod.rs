//! A sprite file. It stays as it is, since its pictures are in sheets that are edited as PNGs.

mod export;

use super::context::{
    ConvertError, ExtractContext, Formats, GalleryItem, PlacedEntry, Plan, Scope, SpriteCard, content_of,
};
use super::export::texture;
use super::{Exporter, Kind};
use crate::format::sprite;
use crate::game::Entry;
use crate::name;

const SPRITE: &str = ".SPR";

pub struct Sprites;

impl Kind for Sprites {
    fn convert(&self, plan: &mut Plan<'_>) {
        if plan.conversion.scope != Scope::All {
            return;
        }
        for index in plan.select(|placed| name::has_suffix(&placed.path, SPRITE)) {
            let sprite = plan.take(index);
            plan.add(vec![sprite.entry], move |context| match show(&sprite, context) {
                Ok(()) => context.copy(&sprite),
                Err(failure) => context.fall_back(&sprite, failure),
            });
        }
    }

    fn exporter(&self, entry: &Entry, formats: Formats) -> Option<Exporter> {
        (entry.key().ends_with(SPRITE) && (formats.png || formats.json)).then_some(export::write)
    }
}

fn show(placed: &PlacedEntry<'_>, context: &mut ExtractContext<'_>) -> Result<(), ConvertError> {
    let mut clips = sprite::read(&content_of(&mut context.reader, placed.entry)?).map_err(ConvertError::malformed)?;
    context.exhibit(|| {
        for view in clips.iter_mut().flat_map(|clip| &mut clip.frames).flatten() {
            view.sheet = texture::entry_name(placed.entry, &view.sheet);
        }
        GalleryItem::Sprite(SpriteCard { path: placed.path.clone(), clips })
    });
    Ok(())
}
