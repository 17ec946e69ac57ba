//! A level as a picture, as JSON and as glTF, and the level tables as JSON.

mod animations;
mod glb;
mod materials;
mod objects;
mod scene;
mod solid;
mod space;
mod walls;

use std::collections::BTreeMap;

use serde::Serialize;

use super::format::entities::Entities;
use super::format::{COLUMNS, Level};
use super::list::{self, Row};
use crate::asset::converter::{Converter, Failure, Formats, Placed, content_of};
use crate::asset::json;
use crate::asset::records::Records;
use crate::asset::texture::Textures;
use crate::name;
use walls::Walls;

pub const RATES_FILE_NAME: &str = "RELEASERATE.PC";
/// The id of a row that is not in use.
const BLANK: &str = "blank";

#[derive(Serialize)]
struct Described<'a> {
    id: &'a str,
    title: Option<String>,
    seconds: i64,
    to_save: i64,
    skills: BTreeMap<&'static str, i64>,
    #[serde(flatten)]
    entities: &'a Entities,
    cells: Vec<&'a [u32]>,
}

/// `stem` is the path of its files, without their extensions.
pub fn level(placed: &Placed<'_>, stem: &str, formats: Formats, converter: &mut Converter<'_>) -> Result<(), Failure> {
    let level = Level::read(&content_of(&mut converter.reader, placed.entry)?).map_err(Failure::unfit)?;
    let id = list::id_of(placed.entry.name());
    // Archives have names in upper case, and the level knows how its own is spelled.
    let id = level.cylinder.id().filter(|own| name::fold(own) == name::fold(id)).unwrap_or(id);
    if formats.json {
        let described = Described {
            id,
            title: list::row_of(placed.entry, converter.game).map(|row| row.title),
            seconds: level.seconds.value,
            to_save: level.to_save.value,
            skills: level.named_skills().collect(),
            entities: &level.entities,
            cells: level.cylinder.cells.chunks(COLUMNS).collect(),
        };
        let written = converter.put(&format!("{stem}.json"), &json::document(&described, 2));
        converter.go_on(written);
    }
    if !formats.png && !formats.glb {
        return Ok(());
    }
    let mut textures = Textures::new(placed.entry, converter.game, converter.observer);
    let walls = Walls::read(&level.cylinder, &mut textures);
    if formats.png {
        let written = converter.put_picture(&format!("{stem}.png"), &walls.as_played(&level.cylinder));
        converter.go_on(written);
    }
    if formats.glb {
        let walls = [walls.outer.into_picture(), walls.inner.into_picture()];
        converter.put(&format!("{stem}.glb"), &scene::build(&level, id, walls, textures).map_err(Failure::Unfit)?)?;
    }
    Ok(())
}

pub fn list(placed: &Placed<'_>, stem: &str, _: Formats, converter: &mut Converter<'_>) -> Result<(), Failure> {
    let mut rows: Vec<Row> = list::read(&content_of(&mut converter.reader, placed.entry)?).map_err(Failure::unfit)?;
    rows.retain(|row| !row.is_for(BLANK));
    Ok(converter.put(&format!("{stem}.json"), &json::document(&rows, 1))?)
}

pub fn rates(placed: &Placed<'_>, stem: &str, _: Formats, converter: &mut Converter<'_>) -> Result<(), Failure> {
    let file = content_of(&mut converter.reader, placed.entry)?;
    let seconds = Records::whole(&file, |r| r.repeat("rate", r.left().div_ceil(size_of::<f64>()), Records::real));
    Ok(converter.put(&format!("{stem}.json"), &json::document(&seconds.map_err(Failure::unfit)?, 1))?)
}

/// The scene alone, with walls of one pixel, which is all that checking its structure needs.
#[cfg(any(test, fuzzing))]
pub fn scene_of(
    level: &Level,
    entry: &crate::game::Entry,
    game: &crate::game::Game,
    observer: &dyn crate::problem::Observer,
) -> Result<Vec<u8>, String> {
    use crate::asset::picture::pixels::{Picture, Pixels, Size};
    let dot = || Picture { size: Size { width: 1, height: 1 }, pixels: Pixels::Rgb(vec![[0; 3]]) };
    scene::build(level, "", [dot(), dot()], Textures::new(entry, game, observer))
}
