//! Cuts a repainted wall into tiles.

use super::tiles::{self, Detail, tile_pixels};
use super::{PNG, WallLayer};
use crate::app::asset::Claim;
use crate::app::asset::context::{
    Baseline, Change, Digest, Edit, EntryLookup, GameEntries, Importer, PackContext, Source, Sources, read_small,
};
use crate::app::asset::picture::alpha::alpha_of;
use crate::app::asset::picture::import_png::warn_of_lost_alpha;
use crate::app::asset::picture::import_stored::pack;
use crate::app::asset::png_file::stamp::Fingerprint;
use crate::error::Problem;
use crate::format::bitmap::pixels::{Picture, Pixels};
use crate::format::bitmap::transparency::Transparency;
use crate::format::bitmap::{BITMAP, bmp};
use crate::format::mosaic::{self, Mosaic, TILES};
use crate::game::Entry;
use crate::support::name;

/// The importer of a wall's `OUT.png` or `INN.png`.
pub struct WallPng;

impl Importer for WallPng {
    fn recognise(&self, path: &str, originals: &GameEntries<'_>) -> Option<Claim> {
        let layer = WallLayer::of_picture(path)?;
        // The archive may hold a file of this name, or a bitmap that has become it.
        let is_an_entry = originals.at(path).or(originals.at(&[layer.folder, layer.name, BITMAP].concat())).is_some();
        (!is_an_entry).then(|| Claim::SideFile(layer.tile(0, Detail::High)))
    }

    fn missing_whole(&self, source: &Source<'_>, sources: &Sources<'_>, originals: &GameEntries<'_>) -> Option<String> {
        let layer = WallLayer::of_picture(&source.path)?;
        let is_in_folder = |path: &str| sources.contains_key(&name::fold(path));
        let level = name::fold(&format!("/{}{}", layer.id, crate::format::level::EXTENSION));
        let has_level = || sources.keys().any(|key| key.ends_with(&level));
        // Without a game to ask, only its size tells a wall that was extracted alone.
        let picture = || source.decode_png(&source.read().ok()?).ok();
        let is_lone_wall =
            || originals.by_path.is_empty() && picture().is_some_and(|picture| picture.size == mosaic::SIZE);
        let exists =
            source.target.old.is_some() || is_in_folder(&layer.tile(0, Detail::High)) || has_level() || is_lone_wall();
        (!exists).then(|| format!("wall {}", layer.id))
    }

    fn file_for(&self, entry_path: &str) -> Option<String> {
        let layer = WallLayer::of_first_tile(entry_path)?;
        Some([layer.folder, layer.name, PNG].concat())
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let layer = WallLayer::of_picture(&source.path).expect("the path was recognised");
        from_picture(source, &layer, context)
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        let mut parts = Vec::new();
        for tile in WallLayer::of_first_tile(entry.name())?.tiles().take(TILES) {
            let pixels = tile_pixels(&read_small(&find(&tile)?)?, Detail::High)?;
            parts.push(Digest::of(pixels.as_flattened()));
        }
        Some(Baseline { parts, ..Baseline::default() })
    }
}

fn from_picture<'g>(
    source: &Source<'g>,
    layer: &WallLayer<'_>,
    context: &PackContext<'_, 'g>,
) -> Result<Vec<Edit<'g>>, Problem> {
    if context.source(&layer.tile(0, Detail::High)).is_some() {
        context.observer.note(source.file.note("its tiles lie beside it as well; edit only the one or the others"));
    }
    let file = source.read()?;
    let old_tiles = layer.tiles().map(|tile| context.originals.at(&tile)?.old);
    if Fingerprint::of(Transparency::Opaque, old_tiles).is_some_and(|fingerprint| fingerprint.is_stamped_on(&file)) {
        return Ok(Vec::new());
    }
    let picture = source.decode_png(&file)?;
    if picture.size != mosaic::SIZE {
        let problem =
            source.file.problem(format!("the picture is {}, and a wall must be {}", picture.size, mosaic::SIZE));
        return Err(problem.with_hint("scale or crop it to that size"));
    }
    warn_of_lost_alpha(source, Transparency::Opaque, &alpha_of(&picture), context);
    let mosaic = Mosaic(picture.pixels.into_rgb());
    let target = |tile: usize, detail: Detail| {
        context.originals.target(&layer.tile(tile, detail)).map_err(|error| source.file.problem(error))
    };
    let mut edits = Vec::new();
    for tile in 0..TILES {
        let pixels = tiles::cut(&mosaic, tile);
        let recorded = source.baseline.as_ref().and_then(|baseline| baseline.parts.get(tile));
        if recorded == Some(&Digest::of(pixels.as_flattened())) {
            continue;
        }
        let old = target(tile, Detail::High)?.old_content().and_then(|old| tile_pixels(&old, Detail::High));
        if old.as_ref() == Some(&pixels) {
            // See `Source::same_as_the_game`.
            for detail in [Detail::Low, Detail::High].into_iter().filter(|_| recorded.is_some()) {
                edits.push(Edit { target: target(tile, detail)?, change: Change::Keep });
            }
            continue;
        }
        for (detail, pixels) in [(Detail::Low, tiles::halved(&pixels)), (Detail::High, pixels)] {
            let bitmap = bmp::write(&Picture { size: detail.size(), pixels: Pixels::Rgb(pixels) });
            edits.push(Edit { target: target(tile, detail)?, change: pack(source, &bitmap, context)? });
        }
    }
    Ok(edits)
}
