//! What turns the page of pictures into a guide to the game: its data, style and script.

use foldhash::HashMap;
use serde_json::{Value, json};

use crate::asset::context::{Card, GalleryItem, SpriteCard};
use crate::asset::level::palette::PALETTE;

const STYLE: &str = include_str!("../../assets/guide/guide.css");
const MARKUP: &str = include_str!("../../assets/guide/guide.html");
const SCRIPTS: [&str; 5] = [
    include_str!("../../assets/guide/shared.js"),
    include_str!("../../assets/guide/levels.js"),
    include_str!("../../assets/guide/sprites.js"),
    include_str!("../../assets/guide/sounds-and-texts.js"),
    include_str!("../../assets/guide/navigation.js"),
];

/// `template` with the guide in it. `cards` are the pictures, and `gallery_items` all else.
pub fn extend(template: &str, cards: &[Card], gallery_items: Vec<GalleryItem>) -> String {
    // With no `<` in it, no text can end the script or open a comment.
    let data = data(cards, gallery_items).to_string().replace('<', "\\u003c");
    let scripts = format!(
        "<script type=\"application/json\" id=\"data\">{data}</script>\n<script>\n{}</script>\n",
        SCRIPTS.concat()
    );
    template
        .replacen("<title>Pictures", "<title>Game guide", 1)
        .replacen("</style>", &[STYLE, "</style>"].concat(), 1)
        .replacen("<main>", &[MARKUP, "<main>"].concat(), 1)
        .replacen("</body>", &[&scripts, "</body>"].concat(), 1)
}

fn data(cards: &[Card], gallery_items: Vec<GalleryItem>) -> Value {
    // Of pictures that share a key, the one without a suffix is the game's, and the shortest.
    let mut by_length: Vec<&Card> = cards.iter().collect();
    by_length.sort_by_key(|card| std::cmp::Reverse(card.path.len()));
    let paths: HashMap<&str, &str> =
        by_length.into_iter().map(|card| (card.key.as_str(), card.path.as_str())).collect();

    let (mut levels, mut sprites, mut sounds, mut texts) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for exhibit in gallery_items {
        match exhibit {
            GalleryItem::Level(mut level) => {
                for wall in &mut level.walls {
                    *wall = wall.as_deref().and_then(|key| paths.get(key)).map(|&path| path.to_owned());
                }
                levels.push(level);
            }
            GalleryItem::Sprite(sprite) => sprites.push(sprite),
            GalleryItem::Sound(path) => sounds.push(path),
            GalleryItem::Text(text) => texts.push(text),
            GalleryItem::Picture(_) => {}
        }
    }
    levels.sort_by_cached_key(|level| (level.slot.is_none(), level.slot, level.rules.clone()));
    sprites.sort_by(|a, b| a.path.cmp(&b.path));
    sounds.sort();
    texts.sort_by(|a, b| a.path.cmp(&b.path));

    let sprites: Vec<Value> = sprites.iter().map(|sprite| sprite_data(sprite, &paths)).collect();
    let palette: Vec<Value> = PALETTE
        .iter()
        .map(|swatch| json!({ "name": swatch.name, "colour": swatch.colour, "isPaint": swatch.paint.is_some() }))
        .collect();
    json!({ "levels": levels, "sprites": sprites, "sounds": sounds, "texts": texts, "palette": palette })
}

/// There are thousands of views, so each is a bare list that numbers its sheet.
fn sprite_data(sprite: &SpriteCard, paths: &HashMap<&str, &str>) -> Value {
    let mut sheets: Vec<Option<&str>> = Vec::new();
    let mut numbers: HashMap<&str, usize> = HashMap::default();
    let mut clips = Vec::new();
    for clip in &sprite.clips {
        let mut frames = Vec::new();
        for frame in &clip.frames {
            let mut views = Vec::new();
            for view in frame {
                let sheet = *numbers.entry(&view.sheet).or_insert_with(|| {
                    sheets.push(paths.get(view.sheet.as_str()).copied());
                    sheets.len() - 1
                });
                views.push(json!([sheet, view.left, view.top, view.width, view.height, view.anchor_x, view.anchor_y]));
            }
            frames.push(views);
        }
        clips.push(json!({ "name": clip.name, "seconds": clip.frame_seconds, "frames": frames }));
    }
    json!({ "path": sprite.path, "sheets": sheets, "clips": clips })
}
