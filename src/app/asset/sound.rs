//! A sound. It is an ordinary WAV file already, so all there is to do is to show it.

use super::context::{GalleryItem, GallerySection, Kind, Plan, Scope};
use crate::support::name;

const SECTION: &str = "sounds";

pub const KIND: Kind = Kind { convert, gallery_section: Some(gallery_section), ..Kind::EMPTY };

fn convert(plan: &mut Plan<'_>) {
    if plan.conversion.scope == Scope::Basic || !plan.conversion.gallery {
        return;
    }
    for index in plan.select(|placed| name::has_suffix(&placed.path, ".WAV")) {
        let sound = plan.take(index);
        plan.add(vec![sound.entry], move |context| {
            let path = sound.path.clone();
            context.add_to_gallery(|| GalleryItem::in_section(SECTION, 0, &sound.path, |_| path.into()));
            context.copy(&sound)
        });
    }
}

fn gallery_section() -> GallerySection {
    GallerySection {
        id: SECTION,
        markup: r#"<section id="sounds"><h2>Sounds <small></small></h2><div class="items"></div></section>"#,
        style: include_str!("../../../assets/guide/sounds.css"),
        script: include_str!("../../../assets/guide/sounds.js"),
        data: Vec::new(),
    }
}
