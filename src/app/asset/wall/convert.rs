//! Joins a wall's tiles into two PNGs.

use super::import::describe;
use super::tiles::{Detail, tile_pixels};
use super::{LAYERS, WallLayer};
use crate::app::asset::context::{Baseline, Digest, ExtractContext, GalleryItem, PictureCard, Plan};
use crate::app::asset::picture::PNG;
use crate::app::asset::picture::convert::{SinglePicture, archive_name};
use crate::app::asset::picture::game_picture::png_path;
use crate::app::asset::png_file::file_data::PngFile;
use crate::app::asset::png_file::stamp::{Fingerprint, Stamp};
use crate::app::limits;
use crate::app::output::Outcome;
use crate::error::Problem;
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::transparency::Transparency;
use crate::format::mosaic::{self, Mosaic, TILES};
use crate::game::Entry;
use crate::game::entry::EntryReader;
use crate::support::name;

const DEPTH: u8 = 24;

enum LayerPicture {
    /// Its picture is in the folder, untouched.
    Stamped,
    /// With the digest of each tile.
    Joined(Mosaic, Vec<Digest>, Option<Fingerprint>),
}

/// The work of converting one wall.
pub struct Wall<'g> {
    /// For each layer, the tiles of high detail and then those of low detail. If they turn out not to
    /// fit, each becomes a picture of its own.
    tiles: Vec<SinglePicture<'g>>,
    paths: [String; 2],
}

impl<'g> Wall<'g> {
    /// `None` unless all the tiles are waiting, and the paths are free.
    pub fn take(plan: &mut Plan<'g>, folder: &str) -> Option<Self> {
        let mut indices = Vec::new();
        for layer in LAYERS {
            for tile in WallLayer::new(folder, layer)?.tiles() {
                indices.push(plan.find(&tile)?);
            }
        }
        let paths = LAYERS.map(|layer| [name::folder(&plan.peek(indices[0]).path), layer, PNG].concat());
        let is_contested = |layer: &&str| plan.game.table.find_listed(&[folder, layer, BITMAP].concat()).is_some();
        let singles_are_free = indices.iter().all(|&index| plan.layout.is_free(&png_path(&plan.peek(index).path)));
        if LAYERS.iter().any(is_contested) || !singles_are_free || !paths.iter().all(|path| plan.layout.claim(path)) {
            return None;
        }
        Some(Self { tiles: indices.into_iter().filter_map(|index| SinglePicture::take(plan, index)).collect(), paths })
    }

    pub fn entries(&self) -> Vec<&'g Entry> {
        self.tiles.iter().map(|tile| tile.bitmap.entry).collect()
    }

    pub fn make(&self, context: &mut ExtractContext<'_>) -> Result<(), Problem> {
        let entries = self.entries();
        let layers: Vec<&[&Entry]> = entries.chunks(2 * TILES).collect();
        let found: Option<Vec<LayerPicture>> =
            layers.iter().zip(&self.paths).map(|(tiles, path)| find(tiles, path, context)).collect();
        let Some(found) = found else {
            let why = "the wall stays as single tiles, since not all are readable bitmaps of 128 and 64 pixels a side";
            context.observer.warn(entries[0].problem(why));
            for tile in &self.tiles {
                let result = tile.make(context);
                context.report_if_err(result);
            }
            return Ok(());
        };
        for (index, (found, path)) in found.into_iter().zip(&self.paths).enumerate() {
            context.add_to_gallery(|| self.card(index, layers[index][0]));
            match found {
                LayerPicture::Stamped => context.writer.count(path, &Outcome::Identical),
                LayerPicture::Joined(mosaic, digests, fingerprint) => {
                    let stamp = fingerprint.map(|fingerprint| Stamp { fingerprint, depth: DEPTH });
                    let stored = fingerprint.map(|fingerprint| Digest(fingerprint.short()));
                    let file = PngFile { path, picture: &mosaic.into_picture(), stamp };
                    let written = || Some(Baseline { stored, digests, ..Baseline::default() });
                    let result = context.emit(path, &file, describe, layers[index], written);
                    context.report_if_err(result);
                }
            }
        }
        Ok(())
    }

    fn card(&self, layer: usize, first_tile: &Entry) -> GalleryItem {
        GalleryItem::Picture(PictureCard {
            key: [name::folder(first_tile.key()), LAYERS[layer]].concat(),
            path: self.paths[layer].clone(),
            size: mosaic::SIZE,
            depth: DEPTH.into(),
            source: archive_name(first_tile),
        })
    }
}

fn find(tiles: &[&Entry], path: &str, context: &mut ExtractContext<'_>) -> Option<LayerPicture> {
    let fingerprint = Fingerprint::of(Transparency::Opaque, tiles.iter().copied().map(Some));
    if context.find_stamped(path, tiles, fingerprint).is_some() {
        return Some(LayerPicture::Stamped);
    }
    let (mosaic, digests) = join(tiles, &mut context.reader)?;
    Some(LayerPicture::Joined(mosaic, digests, fingerprint))
}

/// The tiles of low detail are not in the picture, but are checked, so that no damage goes unseen.
fn join(tiles: &[&Entry], reader: &mut EntryReader) -> Option<(Mosaic, Vec<Digest>)> {
    let mut mosaic = Mosaic::filled([0; 3]);
    let mut digests = Vec::new();
    let mut index = 0;
    let mut is_regular = true;
    for pair in tiles.chunks(2) {
        reader.open_each(
            pair,
            |&entry| entry,
            |_, content| {
                let detail = if index < TILES { Detail::High } else { Detail::Low };
                let file = content.ok().and_then(|content| content.to_bytes(limits::CONVERTED_FILE.max as u64).ok()?);
                match file.and_then(|file| tile_pixels(&file, detail)) {
                    Some(pixels) if detail == Detail::High => {
                        mosaic.paste(index, &pixels);
                        digests.push(Digest::of(pixels.as_flattened()));
                    }
                    Some(_) => {}
                    None => is_regular = false,
                }
                index += 1;
            },
        );
    }
    is_regular.then_some((mosaic, digests))
}
