//! A level's wall: 96 tiles in the game, two pictures on disk.

mod convert;
mod import;
pub mod mosaic;

use super::context::{Claim, Edit, PackContext, Plan, Scope, Source};
use super::picture::PNG;
use super::{Kind, Originals};
use crate::format::bitmap::BITMAP;
use crate::name;
use crate::problem::Problem;
use mosaic::{Detail, TILES};

/// The terrain in front, and the wall behind it.
pub const LAYERS: [&str; 2] = ["OUT", "INN"];

/// One layer of one wall.
struct WallLayer<'a> {
    /// With its last slash.
    folder: &'a str,
    id: &'a str,
    name: &'a str,
}

impl<'a> WallLayer<'a> {
    /// `None` unless `folder` is where the game keeps a wall.
    fn new(folder: &'a str, layer: &'a str) -> Option<Self> {
        let own = folder.strip_suffix('/')?;
        let is_wall = name::has_suffix(&["/", name::folder(own)].concat(), "/TEXTURES/CYLINDER/");
        is_wall.then_some(Self { folder, id: name::file_name(own), name: layer })
    }

    fn of_picture(path: &'a str) -> Option<Self> {
        let layer = name::file_name(name::strip_suffix(path, PNG)?);
        Self::new(name::folder(path), LAYERS.into_iter().find(|known| layer.eq_ignore_ascii_case(known))?)
    }

    /// The tiles of high detail, and then their twins.
    fn tiles(&self) -> impl Iterator<Item = String> {
        [Detail::High, Detail::Low]
            .into_iter()
            .flat_map(move |detail| (0..TILES).map(move |tile| self.tile(tile, detail)))
    }

    /// The name of a tile, counted row by row from the top left.
    fn tile(&self, index: usize, detail: Detail) -> String {
        let Self { folder, id, name } = self;
        let (column, row) = (index % mosaic::COLUMNS, index / mosaic::COLUMNS);
        format!("{folder}{name}_{id}_{column}_{row}{}{BITMAP}", detail.suffix())
    }
}

pub struct Walls;

impl Kind for Walls {
    fn convert(&self, plan: &mut Plan<'_>) {
        if plan.conversion.scope != Scope::All {
            return;
        }
        let is_first_tile = |key: &str| {
            key.ends_with("_0_0HI.BMP")
                && WallLayer::new(name::folder(key), LAYERS[0]).is_some_and(|layer| layer.tile(0, Detail::High) == key)
        };
        let firsts = plan.select(|placed| is_first_tile(placed.entry.key()));
        let entries = plan.game.entries();
        for first in firsts {
            if let Some(wall) = convert::Wall::take(plan, name::folder(entries[first].key())) {
                plan.add(wall.entries(), move |context| wall.make(context));
            }
        }
    }

    fn recognise(&self, path: &str, originals: &Originals<'_>) -> Option<Claim> {
        let layer = WallLayer::of_picture(path)?;
        // The archive may hold a file of this name, or a bitmap that has become it.
        let is_an_entry = originals.at(path).or(originals.at(&[layer.folder, layer.name, BITMAP].concat())).is_some();
        (!is_an_entry).then(|| Claim::Part(layer.tile(0, Detail::High)))
    }

    fn restore<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        match WallLayer::of_picture(&source.path) {
            Some(layer) => import::from_picture(source, &layer, context),
            None => source.as_it_is(),
        }
    }
}
