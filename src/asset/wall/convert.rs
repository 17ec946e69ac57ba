//! Joins a wall's tiles into two PNGs.

use super::mosaic::{self, Detail, Mosaic, TILES};
use super::{LAYERS, Layer};
use crate::asset::converter::{Converter, Failure, content_of};
use crate::asset::exhibit::{Card, Exhibit};
use crate::asset::picture::convert::{Single, png_path, source_of};
use crate::asset::picture::pixels::Rgb;
use crate::asset::picture::{PNG, bitmap};
use crate::asset::plan::Plan;
use crate::game::{Entry, Reader};
use crate::name;
use crate::problem::Problem;

pub struct Wall<'g> {
    /// For each layer, the tiles of high detail and then their twins. If they turn out not to
    /// fit, each becomes a picture of its own.
    tiles: Vec<Single<'g>>,
    paths: [String; 2],
}

impl<'g> Wall<'g> {
    /// `None` unless all the tiles are waiting, and the paths are free.
    pub fn take(plan: &mut Plan<'g>, folder: &str) -> Option<Self> {
        let mut indices = Vec::new();
        for layer in LAYERS {
            let layer = Layer::new(folder, layer)?;
            for detail in [Detail::High, Detail::Low] {
                for tile in 0..TILES {
                    indices.push(plan.find(&layer.tile(tile, detail))?);
                }
            }
        }
        let paths = LAYERS.map(|layer| [name::folder(&plan.peek(indices[0]).path), layer, PNG].concat());
        let is_contested =
            |layer: &&str| plan.game.find(&[folder, layer, crate::asset::picture::BITMAP].concat()).is_some();
        let singles_are_free = indices.iter().all(|&index| plan.layout.is_free(&png_path(&plan.peek(index).path)));
        if LAYERS.iter().any(is_contested) || !singles_are_free || !paths.iter().all(|path| plan.layout.claim(path)) {
            return None;
        }
        Some(Self { tiles: indices.into_iter().filter_map(|index| Single::take(plan, index)).collect(), paths })
    }

    pub fn entries(&self) -> Vec<&'g Entry> {
        self.tiles.iter().map(|tile| tile.bitmap.entry).collect()
    }

    pub fn make(&self, converter: &mut Converter<'_>) -> Result<(), Problem> {
        let entries = self.entries();
        let layers: Vec<&[&Entry]> = entries.chunks(2 * TILES).collect();
        let mosaics: Option<Vec<Mosaic>> = layers.iter().map(|tiles| join(tiles, &mut converter.reader)).collect();
        let Some(mosaics) = mosaics else {
            let why = "the wall stays as single tiles, since not all are sound bitmaps of 128 and 64 pixels a side";
            converter.observer.warn(entries[0].problem(why));
            for tile in &self.tiles {
                let result = tile.make(converter);
                converter.go_on(result);
            }
            return Ok(());
        };
        for (index, mosaic) in mosaics.into_iter().enumerate() {
            converter.exhibit(|| self.card(index, layers[index][0]));
            let written = converter.put_picture(&self.paths[index], &mosaic.into_picture());
            converter.go_on(written);
        }
        Ok(())
    }

    fn card(&self, layer: usize, first_tile: &Entry) -> Exhibit {
        Exhibit::Picture(Card {
            key: [name::folder(first_tile.key()), LAYERS[layer]].concat(),
            path: self.paths[layer].clone(),
            size: mosaic::SIZE,
            depth: 24,
            source: source_of(first_tile),
        })
    }
}

/// The twins are not in the picture, but are checked, so that no damage goes unseen.
fn join(tiles: &[&Entry], reader: &mut Reader) -> Option<Mosaic> {
    let mut mosaic = Mosaic::filled([0; 3]);
    for (index, entry) in tiles.iter().enumerate() {
        let detail = if index < TILES { Detail::High } else { Detail::Low };
        let pixels = read_tile(entry, detail, reader).ok()?;
        if detail == Detail::High {
            mosaic.paste(index, &pixels);
        }
    }
    Some(mosaic)
}

pub fn read_tile(entry: &Entry, detail: Detail, reader: &mut Reader) -> Result<Vec<Rgb>, Failure> {
    let picture = bitmap::read(&content_of(reader, entry)?).map_err(Failure::unfit)?;
    if picture.size != detail.size() {
        return Err(Failure::unfit(format_args!("it is {}", picture.size)));
    }
    Ok(picture.pixels.into_rgb())
}
