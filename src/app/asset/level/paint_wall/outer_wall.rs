//! The tiles of a level's wall `OUT`, as they are read and written for painting.

use crate::app::asset::context::{EntryLookup, PackContext, read_small};
use crate::app::asset::wall::tiles::{self, Detail, tile_pixels};
use crate::codec::packed;
use crate::error::Problem;
use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::{Picture, Pixels, Rgb};
use crate::format::entry_name;
use crate::format::level::Cylinder;
use crate::format::mosaic::{Mosaic, SIDE, TILES};
use crate::support::name;

/// The wall in both of its sizes.
pub struct OuterWall {
    pub high: Mosaic,
    low: Vec<Vec<Rgb>>,
    /// For each tile, that of high detail and that of low detail.
    names: Vec<[String; 2]>,
}

impl OuterWall {
    /// `None` unless `find` has every tile of the `level` with this name, in its usual size.
    pub fn load(level: &str, cylinder: &Cylinder, find: EntryLookup<'_>) -> Option<Self> {
        let top = name::parent_folder(level);
        let mut wall = Self { high: Mosaic::filled([0; 3]), low: Vec::new(), names: Vec::new() };
        for tile in 0..TILES {
            let texture = cylinder.tile_name(tile)?;
            let name_of = |detail: Detail| [top, &entry_name::texture(&[texture, detail.suffix()].concat())].concat();
            let pixels_of = |detail: Detail| tile_pixels(&read_small(&find(&name_of(detail))?)?, detail);
            wall.high.paste(tile, &pixels_of(Detail::High)?);
            wall.low.push(pixels_of(Detail::Low)?);
            wall.names.push([Detail::High, Detail::Low].map(name_of));
        }
        Some(wall)
    }

    /// The name of a tile of high detail.
    pub fn high_name(&self, tile: usize) -> &str {
        &self.names[tile][0]
    }

    /// The name and the stored bytes of each tile that is different in `painted`.
    pub fn repainted(
        &self,
        painted: &Mosaic,
        official: &Self,
        context: &PackContext<'_, '_>,
    ) -> Vec<(String, Vec<u8>)> {
        let mut entries = Vec::new();
        for tile in 0..TILES {
            let [old, high] = [&self.high, painted].map(|mosaic| tiles::cut(mosaic, tile));
            if high == old {
                continue;
            }
            // If an author has changed only the tile of low detail, it is not just the other one made smaller.
            let has_own_low = old == tiles::cut(&official.high, tile);
            let mut low = self.low[tile].clone();
            for (index, mean) in tiles::halved(&high).into_iter().enumerate() {
                let corner = index / (SIDE / 2) * 2 * SIDE + index % (SIDE / 2) * 2;
                let is_painted = [0, 1, SIDE, SIDE + 1].iter().any(|step| high[corner + step] != old[corner + step]);
                if is_painted && !(has_own_low && low[index] != official.low[tile][index]) {
                    low[index] = mean;
                }
            }
            for (name, (detail, pixels)) in self.names[tile].iter().zip([(Detail::High, high), (Detail::Low, low)]) {
                match stored(name, &bmp::write(&Picture { size: detail.size(), pixels: Pixels::Rgb(pixels) }), context)
                {
                    Ok(bytes) => entries.push((name.clone(), bytes)),
                    Err(problem) => context.observer.error(problem),
                }
            }
        }
        entries
    }
}

/// Packing takes most of the time, and the tile of an installed mod is in the patch already.
fn stored(name: &str, bitmap: &[u8], context: &PackContext<'_, '_>) -> Result<Vec<u8>, Problem> {
    match context.history.installed_with(name, bitmap) {
        Some(installed) => installed.read_stored(),
        None => packed::encode(bitmap, context.settings.compression).map_err(|error| Problem::new(name, error)),
    }
}
