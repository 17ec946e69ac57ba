//! Cuts a repainted wall into tiles.

use super::WallLayer;
use super::tiles::{self, Detail, tile_pixels};
use crate::app::asset::base::{Clues, base_of};
use crate::app::asset::context::{
    Baseline, Change, Digest, Edit, EntryLookup, GameEntries, PackContext, Part, PartValue, Reading, Source, Sources,
    read_small,
};
use crate::app::asset::picture::alpha::alpha_of;
use crate::app::asset::picture::import_png::warn_of_lost_alpha;
use crate::app::asset::picture::import_stored::pack;
use crate::app::asset::png_file::stamp::Fingerprint;
use crate::error::Problem;
use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::{Picture, Pixels};
use crate::format::bitmap::transparency::Transparency;
use crate::format::mosaic::{self, Mosaic, TILES};
use crate::game::Entry;
use crate::support::name;

/// Names the wall of a layer's picture, unless the folder shows that there is one.
pub fn missing_wall(source: &Source<'_>, sources: &Sources<'_>, originals: &GameEntries<'_>) -> Option<String> {
    let layer = WallLayer::of_picture(&source.path)?;
    let level = name::fold(&format!("/{}{}", layer.id, crate::format::level::EXTENSION));
    let has_level = || sources.keys().any(|key| key.ends_with(&level));
    // Without a game to ask, only its size tells a wall that was extracted alone.
    let picture = || source.decode_png(&source.read().ok()?).ok();
    let is_lone_wall = || originals.by_path.is_empty() && picture().is_some_and(|picture| picture.size == mosaic::SIZE);
    let exists = sources.contains_key(&name::fold(&layer.tile(0, Detail::High))) || has_level() || is_lone_wall();
    (!exists).then(|| format!("wall {}", layer.id))
}

/// A tile that cannot be read gets the digest of nothing.
pub fn describe(first_tile: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
    let pixels = |tile: String| tile_pixels(&read_small(&find(&tile)?)?, Detail::High);
    let layer = WallLayer::of_first_tile(first_tile.name())?;
    let digests = layer.tiles().take(TILES).map(|tile| Digest::of(pixels(tile).unwrap_or_default().as_flattened()));
    Some(Baseline { digests: digests.collect(), ..Baseline::default() })
}

pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let layer = WallLayer::of_picture(&source.path).expect("the path was recognised");
    if context.source(&layer.tile(0, Detail::High)).is_some() {
        context.note(source.file.note("its tiles lie beside it as well; edit only the one or the others"));
    }
    let file = source.read()?;
    let old_tiles = layer.tiles().map(|tile| context.originals.at(&tile)?.old);
    if Fingerprint::of(Transparency::Opaque, old_tiles).is_some_and(|fingerprint| fingerprint.is_stamped_on(&file)) {
        return Ok(Reading::default());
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
    let base = base_of(source, context, Clues::default())?;
    let digest = |tile: usize| PartValue::Digest(Digest::of(tiles::cut(&mosaic, tile).as_flattened()));
    let diff = base.diff((0..TILES).map(|tile| (Part::Tile(tile), digest(tile))).collect());
    let mut edits = Vec::new();
    for tile in (0..TILES).filter(|&tile| diff.changed.has(&Part::Tile(tile))) {
        let pixels = tiles::cut(&mosaic, tile);
        let old = target(tile, Detail::High)?.old_content().and_then(|old| tile_pixels(&old, Detail::High));
        let is_official = old.as_ref() == Some(&pixels);
        for (detail, pixels) in [(Detail::Low, tiles::halved(&pixels)), (Detail::High, pixels)] {
            let target = target(tile, detail)?;
            let bitmap = bmp::write(&Picture { size: detail.size(), pixels: Pixels::Rgb(pixels) });
            let change =
                if is_official { Change::Official { is_edit: true } } else { pack(source, &target, &bitmap, context)? };
            edits.push(Edit { target, change });
        }
    }
    Ok(base.reading(edits))
}
