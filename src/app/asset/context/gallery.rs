//! What the kinds of asset give to the gallery. Paths start at the output folder.

use foldhash::HashMap;
use serde_json::Value;

use crate::format::bitmap::pixels::Size;

/// The paths of the pictures in the folder, by their [keys](PictureCard::key).
pub type PicturePaths<'a> = HashMap<&'a str, &'a str>;

/// A kind's part of the page.
pub struct GallerySection {
    /// The id of its element, and the name under which its script finds its items in `guide`.
    pub id: &'static str,
    pub markup: &'static str,
    pub style: &'static str,
    pub script: &'static str,
    /// More for its script, by its name in `guide`.
    pub data: Vec<(&'static str, Value)>,
}

/// One thing to show.
pub enum GalleryItem {
    Picture(PictureCard),
    InSection(SectionItem),
}

/// A picture in the grid that every gallery has.
pub struct PictureCard {
    /// What levels and sprites know the picture by: the folded name of its entry.
    pub key: String,
    pub path: String,
    pub size: Size,
    pub depth: u32,
    /// The archive that it came from.
    pub source: String,
}

/// An item of a [`GallerySection`].
pub struct SectionItem {
    pub section: &'static str,
    /// Items are sorted by their rank, and then by their path.
    pub rank: usize,
    pub path: String,
    /// Gives its data. That may name pictures, which are only known when all files are written.
    pub describe: Box<dyn FnOnce(&PicturePaths<'_>) -> Value + Send>,
}

impl GalleryItem {
    pub fn in_section(
        section: &'static str,
        rank: usize,
        path: &str,
        describe: impl FnOnce(&PicturePaths<'_>) -> Value + Send + 'static,
    ) -> Self {
        Self::InSection(SectionItem { section, rank, path: path.to_owned(), describe: Box::new(describe) })
    }
}
