//! A sprite file. It stays as it is, since its pictures are in sheets that are edited as PNGs.

mod export;
pub mod format;

use super::converter::{Converter, Failure, Formats, Placed, Scope, content_of};
use super::exhibit::{Exhibit, SpriteCard};
use super::kind::{Exporter, Kind};
use super::plan::Plan;
use super::texture;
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
            plan.add(vec![sprite.entry], move |converter| match show(&sprite, converter) {
                Ok(()) => converter.copy(&sprite),
                Err(failure) => converter.fall_back(&sprite, failure),
            });
        }
    }

    fn exporter(&self, entry: &Entry, formats: Formats) -> Option<Exporter> {
        (entry.key().ends_with(SPRITE) && (formats.png || formats.json)).then_some(export::write)
    }
}

fn show(placed: &Placed<'_>, converter: &mut Converter<'_>) -> Result<(), Failure> {
    let mut clips = format::read(&content_of(&mut converter.reader, placed.entry)?).map_err(Failure::unfit)?;
    converter.exhibit(|| {
        for view in clips.iter_mut().flat_map(|clip| &mut clip.frames).flatten() {
            view.sheet = texture::entry_name(placed.entry, &view.sheet);
        }
        Exhibit::Sprite(SpriteCard { path: placed.path.clone(), clips })
    });
    Ok(())
}
