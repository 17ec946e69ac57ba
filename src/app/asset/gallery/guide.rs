//! What turns the page of pictures into a guide to the game: the sections that the kinds of asset give.

use serde_json::{Map, Value};

use crate::app::asset::KINDS;
use crate::app::asset::context::{GallerySection, PictureCard, PicturePaths, SectionItem};
use crate::app::output::html::{fill, script_safe};

const STYLE: &str = include_str!("../../../../assets/guide/guide.css");
const MARKUP: &str = include_str!("../../../../assets/guide/guide.html");
const FIRST_SCRIPT: &str = include_str!("../../../../assets/guide/shared.js");
const LAST_SCRIPT: &str = include_str!("../../../../assets/guide/navigation.js");

/// What goes into the slots of the page's template.
#[derive(Default)]
pub struct Guide {
    pub style: String,
    pub markup: String,
    pub scripts: String,
}

impl Guide {
    pub fn new(cards: &[PictureCard], items: Vec<SectionItem>) -> Self {
        let sections: Vec<GallerySection> = KINDS.iter().filter_map(|kind| Some(kind.gallery_section?())).collect();
        let joined = |part: fn(&GallerySection) -> &str| sections.iter().map(part).collect::<String>();
        let data = script_safe(&data(&sections, cards, items));
        let script = [FIRST_SCRIPT, &joined(|section| section.script), LAST_SCRIPT].concat();
        Self {
            style: [STYLE, &joined(|section| section.style)].concat(),
            markup: fill(MARKUP, &[("sections", &joined(|section| section.markup))]),
            scripts: format!(
                "<script type=\"application/json\" id=\"data\">{data}</script>\n<script>\n{script}</script>\n"
            ),
        }
    }
}

fn data(sections: &[GallerySection], cards: &[PictureCard], mut items: Vec<SectionItem>) -> Value {
    // Of pictures that share a key, the game's is the one without a suffix, which has the shortest path.
    let mut by_length: Vec<&PictureCard> = cards.iter().collect();
    by_length.sort_by_key(|card| std::cmp::Reverse(card.path.len()));
    let pictures: PicturePaths<'_> =
        by_length.into_iter().map(|card| (card.key.as_str(), card.path.as_str())).collect();

    items.sort_by(|a, b| (a.rank, &a.path).cmp(&(b.rank, &b.path)));
    let mut data = Map::new();
    for section in sections {
        let own = items.extract_if(.., |item| item.section == section.id);
        data.insert(section.id.to_owned(), own.map(|item| (item.describe)(&pictures)).collect());
        data.extend(section.data.iter().map(|(key, value)| ((*key).to_owned(), value.clone())));
    }
    data.into()
}
