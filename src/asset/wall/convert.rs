//! Joins a wall's tiles into two PNGs.

use super::mosaic::{self, Detail, Mosaic, TILES};
use super::{LAYERS, Layer};
use crate::asset::converter::{Converter, MAX_INPUT_SIZE};
use crate::asset::exhibit::{Card, Exhibit};
use crate::asset::picture::convert::{Single, png_path, source_of};
use crate::asset::picture::pixels::Rgb;
use crate::asset::picture::stamp::{Fingerprint, Stamp};
use crate::asset::picture::transparency::Transparency;
use crate::asset::picture::{BITMAP, PNG, bitmap};
use crate::asset::plan::Plan;
use crate::game::{Entry, Reader};
use crate::name;
use crate::problem::Problem;
use crate::write::Outcome;

const DEPTH: u8 = 24;

enum Found {
    /// Its picture is in the folder, untouched.
    Stamped,
    Joined(Mosaic, Option<Stamp>),
}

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
            for tile in Layer::new(folder, layer)?.tiles() {
                indices.push(plan.find(&tile)?);
            }
        }
        let paths = LAYERS.map(|layer| [name::folder(&plan.peek(indices[0]).path), layer, PNG].concat());
        let is_contested = |layer: &&str| plan.game.find(&[folder, layer, BITMAP].concat()).is_some();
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
        let found: Option<Vec<Found>> =
            layers.iter().zip(&self.paths).map(|(tiles, path)| find(tiles, path, converter)).collect();
        let Some(found) = found else {
            let why = "the wall stays as single tiles, since not all are sound bitmaps of 128 and 64 pixels a side";
            converter.observer.warn(entries[0].problem(why));
            for tile in &self.tiles {
                let result = tile.make(converter);
                converter.go_on(result);
            }
            return Ok(());
        };
        for (index, (found, path)) in found.into_iter().zip(&self.paths).enumerate() {
            converter.exhibit(|| self.card(index, layers[index][0]));
            match found {
                Found::Stamped => converter.writer.count(path, &Outcome::Identical),
                Found::Joined(mosaic, stamp) => {
                    let written = converter.put_stamped(path, &mosaic.into_picture(), stamp);
                    converter.go_on(written);
                }
            }
        }
        Ok(())
    }

    fn card(&self, layer: usize, first_tile: &Entry) -> Exhibit {
        Exhibit::Picture(Card {
            key: [name::folder(first_tile.key()), LAYERS[layer]].concat(),
            path: self.paths[layer].clone(),
            size: mosaic::SIZE,
            depth: DEPTH.into(),
            source: source_of(first_tile),
        })
    }
}

fn find(tiles: &[&Entry], path: &str, converter: &mut Converter<'_>) -> Option<Found> {
    let fingerprint = Fingerprint::of(Transparency::Opaque, tiles.iter().copied().map(Some));
    if converter.find_stamped(path, fingerprint).is_some() {
        return Some(Found::Stamped);
    }
    let stamp = fingerprint.map(|fingerprint| Stamp { fingerprint, depth: DEPTH });
    Some(Found::Joined(join(tiles, &mut converter.reader)?, stamp))
}

/// The twins are not in the picture, but are checked, so that no damage goes unseen.
fn join(tiles: &[&Entry], reader: &mut Reader) -> Option<Mosaic> {
    let mut mosaic = Mosaic::filled([0; 3]);
    let (mut index, mut is_sound) = (0, true);
    for pair in tiles.chunks(2) {
        reader.open_each(
            pair,
            |&entry| entry,
            |_, content| {
                let detail = if index < TILES { Detail::High } else { Detail::Low };
                let file = content.ok().and_then(|content| content.to_bytes(MAX_INPUT_SIZE).ok()?);
                match file.and_then(|file| tile_pixels(&file, detail)) {
                    Some(pixels) if detail == Detail::High => mosaic.paste(index, &pixels),
                    Some(_) => {}
                    None => is_sound = false,
                }
                index += 1;
            },
        );
    }
    is_sound.then_some(mosaic)
}

/// `None` unless `file` is a sound bitmap of the right size.
pub fn tile_pixels(file: &[u8], detail: Detail) -> Option<Vec<Rgb>> {
    bitmap::Header::read(file).ok().filter(|header| header.size == detail.size())?;
    Some(bitmap::read(file).ok()?.pixels.into_rgb())
}
