//! A level as a picture, as JSON and as glTF, and the level tables as JSON.

mod animations;
mod entities;
mod glb;
mod materials;
mod objects;
mod scene;
mod space;

use crate::app::asset::context::{ConvertError, ExtractContext, Formats, PlacedEntry, content_of};
use crate::app::asset::export::json::{Json, ToJson, object};
use crate::app::asset::export::texture::Textures;
use crate::app::level_names;
use crate::format::level::{COLUMNS, Level, SKILLS};
use crate::format::{LevelList, ReleaseRates};
use crate::support::name;

fn describe(level: &Level, id: &str, title: Option<String>) -> Json {
    let mut skills: Vec<(&'static str, Json)> =
        SKILLS.into_iter().zip(level.skills.iter().map(ToJson::to_json)).collect();
    skills.sort_by_key(|&(name, _)| name);
    let cells = level.cylinder.cells.chunks(COLUMNS).map(|row| Json::Numbers(row.to_vec())).collect();
    Json::object()
        .with("id", id)
        .with("title", &title)
        .joined(object!(level; seconds, to_save))
        .joined(Json::Object(vec![("skills", Json::Object(skills))]))
        .joined(level.entities.to_json())
        .joined(Json::Object(vec![("cells", Json::List(cells))]))
}

/// `stem` is the path of its files, without their extensions.
pub fn level(
    placed: &PlacedEntry<'_>,
    stem: &str,
    formats: Formats,
    context: &mut ExtractContext<'_>,
) -> Result<(), ConvertError> {
    let level = Level::from_bytes(&content_of(&mut context.reader, placed.entry)?).map_err(ConvertError::malformed)?;
    let id = level_names::id_of(placed.entry.name());
    // Archives have names in upper case, and the level knows how its own is spelled.
    let id = level.cylinder.id().filter(|own| name::fold(own) == name::fold(id)).unwrap_or(id);
    if formats.json {
        let list = context.game.table.companion(placed.entry, &level_names::list_beside(placed.entry.name()));
        let row = list.and_then(|list| super::side_files::row_of(placed.entry.name(), &list));
        let document = describe(&level, id, row.map(|(_, row)| row.title)).document(2);
        let written = context.put(&format!("{stem}.json"), &document);
        context.report_if_err(written);
    }
    if !formats.png && !formats.glb {
        return Ok(());
    }
    let mut textures = Textures::new(placed.entry, context.game, context.observer);
    let wall = textures.wall(&level.cylinder);
    if formats.png {
        let written = context.put_picture(&format!("{stem}.png"), &wall.picture(&level.cylinder).picture);
        context.report_if_err(written);
    }
    if formats.glb {
        let walls = [&wall.outer().picture, &wall.inner().picture];
        context.put(
            &format!("{stem}.glb"),
            &scene::build(&level, id, walls, textures).map_err(ConvertError::malformed)?,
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
    let list =
        LevelList::from_bytes(&content_of(&mut context.reader, placed.entry)?).map_err(ConvertError::malformed)?;
    let used = list.rows.iter().enumerate().filter(|(_, row)| !row.is_blank());
    let rows = used.map(|(slot, row)| {
        Json::object().with("slot", &slot).joined(object!(row; id, title, seconds, to_save, lemmings))
    });
    context.put(&format!("{stem}.json"), &Json::List(rows.collect()).document(1))?;
    Ok(())
}

pub fn rates(
    placed: &PlacedEntry<'_>,
    stem: &str,
    _: Formats,
    context: &mut ExtractContext<'_>,
) -> Result<(), ConvertError> {
    let rates =
        ReleaseRates::from_bytes(&content_of(&mut context.reader, placed.entry)?).map_err(ConvertError::malformed)?;
    context.put(&format!("{stem}.json"), &rates.seconds.to_json().document(1))?;
    Ok(())
}

/// The scene alone, with walls of one pixel, which is all that checking its structure needs.
#[cfg(any(test, fuzzing))]
pub fn scene_of(
    level: &Level,
    entry: &crate::game::Entry,
    game: &crate::game::Game,
    observer: &dyn crate::observer::Observer,
) -> Result<Vec<u8>, glb::SceneError> {
    use crate::format::bitmap::pixels::{Picture, Pixels, Size};
    let dot = Picture { size: Size { width: 1, height: 1 }, pixels: Pixels::Rgb(vec![[0; 3]]) };
    scene::build(level, "", [&dot, &dot], Textures::new(entry, game, observer))
}
