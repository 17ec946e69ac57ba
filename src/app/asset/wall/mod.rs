//! A level's wall: 96 tiles in the game, two pictures on disk.

mod convert;
mod import;
pub mod tiles;

use super::Kind;
use super::context::{FileType, Naming, Plan, Scope, Shape};
use super::picture::PNG;
use crate::format::bitmap::BITMAP;
use crate::format::mosaic::{self, TILES};
use crate::support::name;
use tiles::Detail;

pub use import::missing_wall;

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

    /// The layer whose top left tile of high detail is at `path`.
    fn of_first_tile(path: &'a str) -> Option<Self> {
        name::strip_suffix(path, "_0_0HI.BMP")?;
        let mut layers = LAYERS.into_iter().filter_map(|layer| Self::new(name::folder(path), layer));
        layers.find(|layer| layer.tile(0, Detail::High).eq_ignore_ascii_case(path))
    }

    fn of_picture(path: &'a str) -> Option<Self> {
        let layer = name::file_name(name::strip_suffix(path, PNG)?);
        Self::new(name::folder(path), LAYERS.into_iter().find(|known| layer.eq_ignore_ascii_case(known))?)
    }

    /// The tiles of high detail, and then those of low detail.
    fn tiles(&self) -> impl Iterator<Item = String> {
        [Detail::High, Detail::Low]
            .into_iter()
            .flat_map(move |detail| (0..TILES).map(move |tile| self.tile(tile, detail)))
    }

    /// The name of a tile, counted row by row from the top left.
    fn tile(&self, index: usize, detail: Detail) -> String {
        let Self { folder, id, name } = self;
        let column = index % mosaic::TILE_COLUMNS;
        let row = index / mosaic::TILE_COLUMNS;
        format!("{folder}{name}_{id}_{column}_{row}{}{BITMAP}", detail.suffix())
    }
}

const NAMING: Naming = Naming::Joined(
    |picture| Some(WallLayer::of_picture(picture)?.tile(0, Detail::High)),
    |tile| WallLayer::of_first_tile(tile).map(|layer| [layer.folder, layer.name, PNG].concat()),
);

pub const KIND: Kind = Kind {
    convert,
    file_types: &[FileType { naming: NAMING, shape: Shape::Wall, baseline: import::describe, read: import::read }],
    ..Kind::EMPTY
};

fn convert(plan: &mut Plan<'_>) {
    if plan.conversion.scope == Scope::Basic {
        return;
    }
    let is_first_tile = |key: &str| WallLayer::of_first_tile(key).is_some_and(|layer| layer.name == LAYERS[0]);
    let firsts = plan.select(|placed| is_first_tile(placed.entry.key()));
    let entries = plan.game.entries();
    for first in firsts {
        if let Some(wall) = convert::Wall::take(plan, name::folder(entries[first].key())) {
            plan.add(wall.entries(), move |context| wall.make(context));
        }
    }
}
