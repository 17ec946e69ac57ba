//! A sound. It is an ordinary WAV file already, so all there is to do is to show it.

use super::Kind;
use super::context::{GalleryItem, Plan, Scope};
use crate::name;

pub struct Sounds;

impl Kind for Sounds {
    fn convert(&self, plan: &mut Plan<'_>) {
        if plan.conversion.scope != Scope::All || !plan.conversion.gallery {
            return;
        }
        for index in plan.select(|placed| name::has_suffix(&placed.path, ".WAV")) {
            let sound = plan.take(index);
            plan.add(vec![sound.entry], move |context| {
                context.exhibit(|| GalleryItem::Sound(sound.path.clone()));
                context.copy(&sound)
            });
        }
    }
}
