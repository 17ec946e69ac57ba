//! Cuts a repainted wall into tiles.

use super::Layer;
use super::convert::tile_pixels;
use super::mosaic::{self, Detail, Mosaic, TILES};
use crate::asset::picture::pixels::{Picture, Pixels};
use crate::asset::picture::restore::{pack, warn_of_lost_alpha};
use crate::asset::picture::stamp::Fingerprint;
use crate::asset::picture::transparency::Transparency;
use crate::asset::picture::{bitmap, png};
use crate::asset::restorer::{Edit, Restorer, Source};
use crate::problem::Problem;

pub fn from_picture<'g>(
    source: &Source<'g>,
    layer: &Layer<'_>,
    restorer: &Restorer<'_, 'g>,
) -> Result<Vec<Edit<'g>>, Problem> {
    if restorer.source(&layer.tile(0, Detail::High)).is_some() {
        restorer.observer.note(source.file.remark("its tiles lie beside it as well; edit only the one or the others"));
    }
    let file = source.read()?;
    let old_tiles = layer.tiles().map(|tile| restorer.originals.at(&tile)?.old);
    if Fingerprint::of(Transparency::Opaque, old_tiles).is_some_and(|fingerprint| fingerprint.is_stamped_on(&file)) {
        return Ok(Vec::new());
    }
    let picture = png::read(&file).map_err(|error| source.file.problem(error))?;
    if picture.size != mosaic::SIZE {
        let problem =
            source.file.problem(format!("the picture is {}, and a wall must be {}", picture.size, mosaic::SIZE));
        return Err(problem.hint("scale or crop it to that size"));
    }
    warn_of_lost_alpha(source, Transparency::Opaque, &picture.alpha(), restorer);
    let mosaic = Mosaic(picture.pixels.into_rgb());
    let target = |tile: usize, detail: Detail| {
        restorer.originals.target(&layer.tile(tile, detail)).map_err(|error| source.file.problem(error))
    };
    let mut edits = Vec::new();
    for tile in 0..TILES {
        let pixels = mosaic.cut(tile);
        let old = target(tile, Detail::High)?.old_content().and_then(|old| tile_pixels(&old, Detail::High));
        if old.as_ref() == Some(&pixels) {
            continue;
        }
        for (detail, pixels) in [(Detail::Low, mosaic::halved(&pixels)), (Detail::High, pixels)] {
            let bitmap = bitmap::write(&Picture { size: detail.size(), pixels: Pixels::Rgb(pixels) });
            edits.push(Edit { target: target(tile, detail)?, change: pack(source, &bitmap, restorer)? });
        }
    }
    Ok(edits)
}
