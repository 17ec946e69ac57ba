//! Writes a level's rules and its terrain picture beside it.

use super::rules::Rule;
use super::rules_toml::{self, Provenance};
use super::{RULES, TERRAIN, marks, terrain};
use crate::asset::context::{ConvertError, ExtractContext, GalleryItem, LevelCard, PlacedEntry, content_of};
use crate::asset::export::texture;
use crate::asset::wall;
use crate::format::level::Level;
use crate::format::level_list;
use crate::name;

pub fn write(placed: &PlacedEntry<'_>, context: &mut ExtractContext<'_>) -> Result<(), ConvertError> {
    let file = content_of(&mut context.reader, placed.entry)?;
    let level = Level::read(&file).map_err(ConvertError::malformed)?;
    let checksum = crc32fast::hash(&file);
    let copied = placed.write(&crate::game::Content::Bytes(&file), &mut context.writer, context.observer);
    context.report_if_err(copied);

    let row = level_list::row_of(placed.entry, context.game);
    let title = row.as_ref().map(|row| row.title.as_str());
    let provenance = Provenance { level: checksum, title: crc32fast::hash(title.unwrap_or_default().as_bytes()) };
    let rules = [&placed.path, RULES].concat();
    let written = context.put(&rules, rules_toml::write(title, &Rule::all(&level), Some(provenance)).as_bytes());
    context.report_if_err(written);

    let mut cells = None;
    match terrain::picture(&level) {
        Ok(picture) => {
            let path = cells.insert([&placed.path, TERRAIN].concat());
            let written = context.put_picture(path, &picture);
            context.report_if_err(written);
        }
        Err(cause) => context.observer.warn(placed.entry.problem(format!("its terrain gets no picture: {cause}"))),
    }

    context.exhibit(|| {
        let first_tile = level.cylinder.tiles.first().map_or("", String::as_str);
        let folder = name::folder(&texture::entry_name(placed.entry, first_tile)).to_owned();
        GalleryItem::Level(Box::new(LevelCard {
            id: level_list::id_of(placed.entry.name()).to_owned(),
            slot: row.as_ref().map(|row| row.slot),
            title: title.map(str::to_owned),
            seconds: level.seconds.value,
            to_save: level.to_save.value,
            lemmings: level.lemmings(),
            skills: level.named_skills().collect(),
            marks: marks::of(&level.entities),
            walls: wall::LAYERS.map(|layer| Some(name::fold(&[&folder, layer].concat()))),
            rules,
            cells,
        }))
    });
    Ok(())
}
