//! A level as a picture, as JSON and as glTF, and the level tables as JSON.

mod animations;
mod glb;
mod materials;
mod objects;
mod scene;
mod space;
mod walls;

use std::collections::BTreeMap;

use serde::Serialize;

use super::level_list::{self, Row};
use crate::asset::context::{ConvertError, ExtractContext, Formats, PlacedEntry, content_of};
use crate::asset::export::json;
use crate::asset::export::texture::Textures;
use crate::asset::wall::mosaic::COLUMNS;
use crate::format::level::Level;
use crate::format::level::entities::Entities;
use crate::format::record::Records;
use crate::name;
use walls::WallPictures;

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
pub fn level(
    placed: &PlacedEntry<'_>,
    stem: &str,
    formats: Formats,
    context: &mut ExtractContext<'_>,
) -> Result<(), ConvertError> {
    let level = Level::read(&content_of(&mut context.reader, placed.entry)?).map_err(ConvertError::malformed)?;
    let id = level_list::id_of(placed.entry.name());
    // Archives have names in upper case, and the level knows how its own is spelled.
    let id = level.cylinder.id().filter(|own| name::fold(own) == name::fold(id)).unwrap_or(id);
    if formats.json {
        let described = Described {
            id,
            title: level_list::row_of(placed.entry, context.game).map(|row| row.title),
            seconds: level.seconds.value,
            to_save: level.to_save.value,
            skills: level.named_skills().collect(),
            entities: &level.entities,
            cells: level.cylinder.cells.chunks(COLUMNS).collect(),
        };
        let written = context.put(&format!("{stem}.json"), &json::document(&described, 2));
        context.report_if_err(written);
    }
    if !formats.png && !formats.glb {
        return Ok(());
    }
    let mut textures = Textures::new(placed.entry, context.game, context.observer);
    let walls = WallPictures::read(&level.cylinder, &mut textures);
    if formats.png {
        let written = context.put_picture(&format!("{stem}.png"), &walls.as_played(&level.cylinder));
        context.report_if_err(written);
    }
    if formats.glb {
        let walls = [walls.outer.into_picture(), walls.inner.into_picture()];
        context.put(
            &format!("{stem}.glb"),
            &scene::build(&level, id, walls, textures).map_err(ConvertError::Malformed)?,
        )?;
    }
    Ok(())
}

pub fn list(
    placed: &PlacedEntry<'_>,
    stem: &str,
    _: Formats,
    context: &mut ExtractContext<'_>,
) -> Result<(), ConvertError> {
    let mut rows: Vec<Row> =
        level_list::read(&content_of(&mut context.reader, placed.entry)?).map_err(ConvertError::malformed)?;
    rows.retain(|row| !row.is_for(BLANK));
    Ok(context.put(&format!("{stem}.json"), &json::document(&rows, 1))?)
}

pub fn rates(
    placed: &PlacedEntry<'_>,
    stem: &str,
    _: Formats,
    context: &mut ExtractContext<'_>,
) -> Result<(), ConvertError> {
    let file = content_of(&mut context.reader, placed.entry)?;
    let seconds = Records::whole(&file, |r| r.repeat("rate", r.left().div_ceil(size_of::<f64>()), Records::real));
    Ok(context.put(&format!("{stem}.json"), &json::document(&seconds.map_err(ConvertError::malformed)?, 1))?)
}

/// The scene alone, with walls of one pixel, which is all that checking its structure needs.
#[cfg(any(test, fuzzing))]
pub fn scene_of(
    level: &Level,
    entry: &crate::game::Entry,
    game: &crate::game::Game,
    observer: &dyn crate::problem::Observer,
) -> Result<Vec<u8>, String> {
    use crate::format::bitmap::pixels::{Picture, Pixels, Size};
    let dot = || Picture { size: Size { width: 1, height: 1 }, pixels: Pixels::Rgb(vec![[0; 3]]) };
    scene::build(level, "", [dot(), dot()], Textures::new(entry, game, observer))
}
