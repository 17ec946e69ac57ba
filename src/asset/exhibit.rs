//! What an asset has to show in the gallery. Paths start at the output folder.

pub enum Exhibit {
    Picture(Card),
}

pub struct Card {
    pub path: String,
    pub width: u32,
    pub height: u32,
    pub depth: u32,
    /// The archive that it came from.
    pub source: String,
}
