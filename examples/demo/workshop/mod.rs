//! The demo's second level. It has every kind of entity that the retail game has, with the boxes, cells and models'
//! places that those have there.

mod entities;
mod models;
pub mod terrain;

use lrx::format::level::*;
use lrx::format::level_list::Row;

use super::formats::made;
use super::level;
use super::models::{Motion, Shape, lattice, object};

pub const ID: &str = "WORKSHOP";

pub fn level() -> Level {
    let mut level = Level::default();
    level.sprite_sets = [true, true, false, true].map(Into::into);
    level.textures = models::TEXTURES.map(String::from).into();
    level.texture_count = level.textures.len() as u32;
    level.sprites = vec!["Mole".into()];
    level.sounds = vec![entities::SOUND.into()];
    level.library = vec![made(|fish: &mut LibraryObject| {
        fish.key = "fish.a3d".into();
        fish.object.object = models::fish();
    })];
    level.level_path = ID.into();
    level.cylinder = level::cylinder(ID, terrain::cell);
    level.backdrop = level::backdrop();
    *level.foreground = Some(fence());
    level.entities = entities::all(&level.cylinder);
    level.skills = [5, 5, 5, 5, 20, 5, 5, 5, 0, 1];
    level.lemming_types = vec![Lemming::NORMAL, Lemming::WATER];
    level.to_save = 20;
    level.seconds = 480;
    level
}

pub fn row() -> Row {
    let level = level();
    made(|row: &mut Row| {
        row.id = ID.into();
        row.title = "One of Everything".into();
        row.seconds = level.seconds;
        row.to_save = level.to_save.into();
        row.lemmings = level.lemmings();
    })
}

/// Low, and around the foot of the cylinder.
fn fence() -> Object {
    let panel = |side: i32| [(side, 4.0), (side + 1, 4.0), (side + 1, 0.0), (side, 0.0)];
    let panels = (0..32).map(|side| panel(side).map(|(side, height)| lattice(side, height, 75.0))).collect();
    object(&Shape::Mesh(panels, "", [110.0, 75.0, 50.0], Material::OPAQUE), Motion::Still)
}
