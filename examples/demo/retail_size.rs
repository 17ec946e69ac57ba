//! A game of the retail game's size, for benchmarks: the demo's first level and art many times over, each copy a little different.

use std::error::Error;

use lrx::format::level::LibraryObject;
use lrx::packed::{self, Compression};

use super::canvas::{Canvas, random};
use super::formats::{bitmap, made};
use super::game::{self, Entries};
use super::{level, mole, scenes, terrain, workshop};

const LEVELS: usize = 102;
/// With the walls' tiles, these give about the retail game's count of bitmaps.
const OTHER_PICTURES: usize = 477;
const SOUNDS: usize = 170;
/// The sounds stand for all else that the retail game has.
const SOUND_SIZE: usize = 850_000;
/// Copies of the backdrop, which take a level to about a megabyte, the size of a retail one.
const LIBRARY_OBJECTS: usize = 130;

/// The entries of `LEMMINGS.BOX`, with their bitmaps packed.
pub fn entries() -> Result<Entries, Box<dyn Error>> {
    let ids: Vec<String> = (0..LEVELS).map(|number| format!("HILL_{number:03}")).collect();
    let [(_, mut entries), _] = game::archives();
    entries.retain(|(name, _)| !name.starts_with("COMPILED") && !name.contains(workshop::ID));
    entries.push(("COMPILED\\LEVELMAP.DAT".into(), level::list(ids.iter().map(|id| level::row(id)))));

    let walls = [("OUT", terrain::outer()), ("INN", terrain::inner())];
    for (number, id) in ids.iter().enumerate() {
        entries.push((format!("COMPILED\\{id}.LVL"), large_level(id)?));
        for (name, wall) in &walls {
            entries.extend(game::wall_tiles(id, name, &speckled(wall, number)));
        }
    }
    let title = scenes::title();
    let corner = Canvas::paint(128, 96, |x, y| title.at(x, y));
    for number in 0..OTHER_PICTURES {
        let picture = speckled(&corner, number);
        entries
            .push((format!("TEXTURES\\SCENES\\SCENE_{number}.BMP"), bitmap(picture.width, &picture.colours(None), 24)));
    }
    entries.extend((0..SOUNDS).map(|number| (format!("SOUNDS\\CHEER_{number}.WAV"), long_sound())));

    let quick = Compression::new(1).ok_or("no such level")?;
    for (_, data) in entries.iter_mut().filter(|(name, _)| name.ends_with(".BMP")) {
        *data = packed::encode(data, quick)?;
    }
    Ok(entries)
}

/// Each pixel is taken from a random neighbour. That makes each copy different, and harder to compress.
fn speckled(canvas: &Canvas, seed: usize) -> Canvas {
    let last_column = canvas.width as f32 - 1.0;
    Canvas::paint(canvas.width, canvas.height(), |x, y| {
        let step = (3.0 * random(x + 977.0 * seed as f32, y)).floor();
        canvas.at((x + step).min(last_column), y)
    })
}

fn large_level(id: &str) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut level = level::level(id);
    let copy = made(|copy: &mut LibraryObject| copy.object.object.clone_from(&level.backdrop));
    level.library = vec![copy; LIBRARY_OBJECTS];
    Ok(level.to_bytes()?)
}

fn long_sound() -> Vec<u8> {
    const HEADER_SIZE: usize = 44;
    let mut sound = mole::cheer();
    let samples = sound.split_off(HEADER_SIZE);
    sound.extend(samples.iter().cycle().take(SOUND_SIZE));
    sound[4..8].copy_from_slice(&((HEADER_SIZE - 8 + SOUND_SIZE) as u32).to_le_bytes());
    sound[HEADER_SIZE - 4..HEADER_SIZE].copy_from_slice(&(SOUND_SIZE as u32).to_le_bytes());
    sound
}
