//! The gallery's section of sprites.

use foldhash::HashMap;
use serde_json::{Value, json};

use crate::app::asset::context::{GalleryItem, GallerySection, PicturePaths, PlacedEntry};
use crate::app::asset::export::texture;
use crate::format::Sprite;
use crate::game::Entry;

const SECTION: &str = "sprites";

pub fn section() -> GallerySection {
    GallerySection {
        id: SECTION,
        markup: concat!(
            r#"<section id="sprites"><h2>Sprites <small></small> <button id="pause" aria-pressed="false">Pause</button></h2>"#,
            r#"<div class="items"></div></section>"#
        ),
        style: include_str!("../../../../assets/guide/sprites.css"),
        script: include_str!("../../../../assets/guide/sprites.js"),
        data: Vec::new(),
    }
}

/// Its clips, frames and views.
pub fn gallery_cost(sprite: &Sprite) -> usize {
    let frames = sprite.clips.iter().flat_map(|clip| &clip.frames);
    sprite.clips.len() + frames.map(|frame| 1 + frame.views.len()).sum::<usize>()
}

pub fn item(placed: &PlacedEntry<'_>, sprite: Sprite) -> GalleryItem {
    let path = placed.path.clone();
    let entry = placed.entry.clone();
    GalleryItem::in_section(SECTION, 0, &placed.path, move |pictures| describe(&path, &entry, &sprite, pictures))
}

/// There are thousands of views, so each is a bare list that numbers its sheet.
fn describe(path: &str, entry: &Entry, sprite: &Sprite, pictures: &PicturePaths<'_>) -> Value {
    let mut sheets: Vec<Option<&str>> = Vec::new();
    let mut numbers: HashMap<String, usize> = HashMap::default();
    let mut clips = Vec::new();
    for clip in &sprite.clips {
        let mut frames = Vec::new();
        for frame in &clip.frames {
            let mut views = Vec::new();
            for view in &frame.views {
                let sheet = *numbers.entry(texture::entry_name(entry, &view.sheet)).or_insert_with_key(|key| {
                    sheets.push(pictures.get(key.as_str()).copied());
                    sheets.len() - 1
                });
                views.push(json!([sheet, view.left, view.top, view.width, view.height, view.anchor_x, view.anchor_y]));
            }
            frames.push(views);
        }
        clips.push(json!({ "name": clip.name, "seconds": clip.frame_seconds(), "frames": frames }));
    }
    json!({ "path": path, "sheets": sheets, "clips": clips })
}
