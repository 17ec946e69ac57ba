//! What an asset has to show in the gallery. Paths start at the output folder.

use serde::Serialize;

use crate::format::bitmap::pixels::Size;
use crate::format::sprite::Clip;

pub enum GalleryItem {
    Picture(Card),
    Level(Box<LevelCard>),
    Sprite(SpriteCard),
    /// By its path.
    Sound(String),
    Text(TextCard),
}

pub struct Card {
    /// What levels and sprites know the picture by.
    pub key: String,
    pub path: String,
    pub size: Size,
    pub depth: u32,
    /// The archive that it came from.
    pub source: String,
}

#[derive(Serialize)]
pub struct LevelCard {
    pub id: String,
    /// Its place in the list of levels, if it is there.
    pub slot: Option<usize>,
    pub title: Option<String>,
    pub seconds: i64,
    pub to_save: i64,
    pub lemmings: i64,
    pub skills: Vec<(&'static str, i64)>,
    pub marks: Vec<Mark>,
    /// The keys of the outer and the inner picture, until the gallery puts in their paths.
    pub walls: [Option<String>; 2],
    pub rules: String,
    pub cells: Option<String>,
}

#[derive(Serialize)]
pub struct Mark {
    pub kind: &'static str,
    pub label: String,
    /// Left, bottom, right and top, in cells.
    pub area: [f64; 4],
}

pub struct SpriteCard {
    pub path: String,
    /// Each view's sheet is the key of a picture.
    pub clips: Vec<Clip>,
}

#[derive(Serialize)]
pub struct TextCard {
    pub path: String,
    pub lines: Vec<String>,
}
