//! The two layers that a level is drawn with.

use crate::app::asset::export::texture::{PLACEHOLDER, Textures, fitted};
use crate::app::asset::wall::mosaic::{Detail, Mosaic, TILES, WIDTH};
use crate::format::bitmap::pixels::Picture;
use crate::format::level::{COLUMNS, Cylinder, ROWS, cell};

/// The side of a cell, in pixels.
pub const CELL: usize = WIDTH / COLUMNS;

/// The terrain's look, and the wall behind it.
pub struct WallPictures {
    pub outer: Mosaic,
    pub inner: Mosaic,
}

impl WallPictures {
    /// Like the game, it prefers the tiles of high detail.
    pub fn read(cylinder: &Cylinder, textures: &mut Textures<'_>) -> Self {
        // A darker stand-in behind keeps the terrain visible.
        let mut layers = [PLACEHOLDER, PLACEHOLDER.map(|channel| channel / 4)].map(Mosaic::filled);
        let mut faults = Vec::new();
        for index in 0..2 * TILES {
            let Some(tile) = cylinder.mesh.materials.get(index).map(|material| &material.texture) else {
                faults.push(format!("the level names no tile {index}"));
                continue;
            };
            match textures.load(&[tile, Detail::High.suffix()].concat()).or_else(|_| textures.load(tile)) {
                Ok(picture) => layers[index / TILES].paste(index % TILES, &fitted(picture, Detail::High.size())),
                Err(cause) => faults.push(format!("{}: {cause}", tile.replace('\\', "/"))),
            }
        }
        if let Some(first) = faults.first() {
            textures.warn(format!("a plain colour stands in for {} of its wall's tiles ({first})", faults.len()));
        }
        let [outer, inner] = layers;
        Self { outer, inner }
    }

    pub fn as_played(&self, cylinder: &Cylinder) -> Picture {
        let mut played = Mosaic(self.inner.0.clone());
        let cells = played.0.chunks_mut(CELL).zip(self.outer.0.chunks(CELL));
        for (index, (pixels, outer)) in cells.enumerate() {
            let x = index % COLUMNS;
            let line = index / COLUMNS;
            if cell::is_drawn(cylinder.cell(x, ROWS - 1 - line / CELL)) {
                pixels.copy_from_slice(outer);
            }
        }
        played.into_picture()
    }
}
