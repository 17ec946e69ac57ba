//! The two layers that a level is drawn with.

use super::Image;
use super::bitmap::pixels::{Picture, Pixels, Rgb};
use super::level::{CELL_PIXELS, COLUMNS, Cylinder, ROWS, cell};
use super::mosaic::{HIGH_DETAIL, Mosaic, TILE_SIZE, TILES};

/// Takes the place of a texture that cannot be had.
pub(crate) const PLACEHOLDER: Rgb = [0xC8, 0x50, 0xC8];

/// The look of a level's terrain, and of the wall behind it. [`Game::wall`](crate::Game::wall) gives one.
///
/// Each layer is an opaque picture of 1024 x 384 pixels, [`CELL_PIXELS`] a cell. Column 0 is at the left, and the left and
/// right edges join.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wall {
    outer: Image,
    inner: Image,
}

/// Why a wall lacks one of its tiles.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TileError<E> {
    #[error("the level names no tile {0}")]
    Unnamed(usize),
    #[error("{name}: {cause}")]
    Unreadable { name: String, cause: E },
}

impl Wall {
    /// Joins the tiles that `load` gives for their names. Like the game, it prefers those of high detail. A plain
    /// colour stands in for each tile that has an error.
    pub(crate) fn from_tiles<E>(
        cylinder: &Cylinder,
        mut load: impl FnMut(&str) -> Result<Image, E>,
    ) -> (Self, Vec<TileError<E>>) {
        // A darker stand-in behind keeps the terrain visible.
        let mut layers = [PLACEHOLDER, PLACEHOLDER.map(|channel| channel / 4)].map(Mosaic::filled);
        let mut errors = Vec::new();
        for index in 0..2 * TILES {
            let Some(name) = cylinder.tile_name(index) else {
                errors.push(TileError::Unnamed(index));
                continue;
            };
            match load(&[name, HIGH_DETAIL].concat()).or_else(|_| load(name)) {
                Ok(tile) => layers[index / TILES].paste(index % TILES, &tile_pixels(tile.picture)),
                Err(cause) => errors.push(TileError::Unreadable { name: name.replace('\\', "/"), cause }),
            }
        }
        let [outer, inner] = layers.map(|layer| Image::new(layer.into_picture()));
        (Self { outer, inner }, errors)
    }

    /// `OUT`, which shows wherever a cell [is drawn](cell::is_drawn), whatever its kind.
    pub fn outer(&self) -> &Image {
        &self.outer
    }

    /// `INN`, which shows elsewhere.
    pub fn inner(&self) -> &Image {
        &self.inner
    }

    /// The level unrolled: the outer layer where these cells are drawn, and the inner one elsewhere. Entities are not in
    /// it.
    pub fn picture(&self, cylinder: &Cylinder) -> Image {
        let mut unrolled = self.inner.picture.pixels.to_rgb().into_owned();
        let outer = self.outer.picture.pixels.to_rgb();
        for (index, (pixels, outer)) in unrolled.chunks_mut(CELL_PIXELS).zip(outer.chunks(CELL_PIXELS)).enumerate() {
            let column = index % COLUMNS;
            let line = index / COLUMNS;
            if cell::is_drawn(cylinder.cell(column, ROWS - 1 - line / CELL_PIXELS)) {
                pixels.copy_from_slice(outer);
            }
        }
        Image::new(Picture { size: self.inner.picture.size, pixels: Pixels::Rgb(unrolled) })
    }
}

/// Scaled to [`TILE_SIZE`] by repeating or dropping pixels, and opaque.
fn tile_pixels(picture: Picture) -> Vec<Rgb> {
    let Picture { size, pixels } = picture;
    let pixels = pixels.into_rgb();
    if size == TILE_SIZE {
        return pixels;
    }
    let mut scaled = Vec::with_capacity(TILE_SIZE.area() as usize);
    for y in 0..TILE_SIZE.height {
        let row = &pixels[(y * size.height / TILE_SIZE.height * size.width) as usize..];
        scaled.extend((0..TILE_SIZE.width).map(|x| row[(x * size.width / TILE_SIZE.width) as usize]));
    }
    scaled
}
