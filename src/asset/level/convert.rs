//! Writes a level's rules and its terrain picture beside it.

use super::format::Level;
use super::rules::Rule;
use super::sheet::{self, Provenance};
use super::{RULES, TERRAIN, list, marks, terrain};
use crate::asset::converter::{Converter, Failure, Placed, content_of};
use crate::asset::exhibit::{Exhibit, LevelCard};
use crate::asset::{texture, wall};
use crate::name;

pub fn write(placed: &Placed<'_>, converter: &mut Converter<'_>) -> Result<(), Failure> {
    let file = content_of(&mut converter.reader, placed.entry)?;
    let level = Level::read(&file).map_err(Failure::unfit)?;
    let checksum = crc32fast::hash(&file);
    let copied = placed.write(&crate::game::Content::Bytes(&file), &mut converter.writer, converter.observer);
    converter.go_on(copied);

    let row = list::row_of(placed.entry, converter.game);
    let title = row.as_ref().map(|row| row.title.as_str());
    let provenance = Provenance { level: checksum, title: crc32fast::hash(title.unwrap_or_default().as_bytes()) };
    let rules = [&placed.path, RULES].concat();
    let written = converter.put(&rules, sheet::write(title, &Rule::all(&level), Some(provenance)).as_bytes());
    converter.go_on(written);

    let mut cells = None;
    match terrain::picture(&level) {
        Ok(picture) => {
            let path = cells.insert([&placed.path, TERRAIN].concat());
            let written = converter.put_picture(path, &picture);
            converter.go_on(written);
        }
        Err(cause) => converter.observer.warn(placed.entry.problem(format!("its terrain gets no picture: {cause}"))),
    }

    converter.exhibit(|| {
        let first_tile = level.cylinder.tiles.first().map_or("", String::as_str);
        let folder = name::folder(&texture::entry_name(placed.entry, first_tile)).to_owned();
        Exhibit::Level(Box::new(LevelCard {
            id: list::id_of(placed.entry.name()).to_owned(),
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
