//! Cuts a repainted wall into tiles.

use super::WallLayer;
use super::convert::tile_pixels;
use super::mosaic::{self, Detail, Mosaic, TILES};
use crate::asset::context::{Edit, PackContext, Source};
use crate::asset::picture::import::{pack, warn_of_lost_alpha};
use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::{Picture, Pixels};
use crate::format::bitmap::transparency::Transparency;
use crate::png_file;
use crate::png_file::stamp::Fingerprint;
use crate::problem::Problem;

pub fn from_picture<'g>(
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
    let picture = png_file::read(&file).map_err(|error| source.file.problem(error))?;
    if picture.size != mosaic::SIZE {
        let problem =
            source.file.problem(format!("the picture is {}, and a wall must be {}", picture.size, mosaic::SIZE));
        return Err(problem.hint("scale or crop it to that size"));
    }
    warn_of_lost_alpha(source, Transparency::Opaque, &picture.alpha(), context);
    let mosaic = Mosaic(picture.pixels.into_rgb());
    let target = |tile: usize, detail: Detail| {
        context.originals.target(&layer.tile(tile, detail)).map_err(|error| source.file.problem(error))
    };
    let mut edits = Vec::new();
    for tile in 0..TILES {
        let pixels = mosaic.cut(tile);
        let old = target(tile, Detail::High)?.old_content().and_then(|old| tile_pixels(&old, Detail::High));
        if old.as_ref() == Some(&pixels) {
            continue;
        }
        for (detail, pixels) in [(Detail::Low, mosaic::halved(&pixels)), (Detail::High, pixels)] {
            let bitmap = bmp::write(&Picture { size: detail.size(), pixels: Pixels::Rgb(pixels) });
            edits.push(Edit { target: target(tile, detail)?, change: pack(source, &bitmap, context)? });
        }
    }
    Ok(edits)
}
