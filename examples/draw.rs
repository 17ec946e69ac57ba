//! Draws a game's first level and a frame of a sprite, as an engine would: with the library's public API alone.
//!
//! `cargo run --example draw [GAME [FOLDER]]` writes `level.bmp` and `frame.bmp`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lrx::format::level::{CELL_PIXELS, ROWS};
use lrx::format::sprite::TurnedView;
use lrx::format::{Bitmap, Level};
use lrx::{Game, Image};

/// One of the eight directions, which shows the demo's mole from its side.
const DIRECTION: usize = 2;
const SKY: [u8; 3] = [0x9B, 0xC8, 0xE8];

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args_os().skip(1);
    let game = Game::open_one(arguments.next().unwrap_or("assets/demo".into()))?;
    let folder = PathBuf::from(arguments.next().unwrap_or(".".into()));

    let list = game.level_list()?;
    let row = list.rows.iter().find(|row| !row.is_blank()).ok_or("the game has no level")?;
    let level = game.level(&row.id)?;

    let sprite = game.sprite(level.sprites.first().ok_or("the level names no sprite file")?)?;
    let frame = sprite.clips.first().and_then(|clip| clip.frames.first()).ok_or("the sprite file has no frame")?;
    let view = frame.view(DIRECTION).ok_or("the frame has no view for that direction")?;
    let creature = game.sprite_view(view)?;

    let picture = game.level_picture(&level)?;
    let mut scene = Canvas::filled(picture.width(), picture.height());
    scene.draw(&picture, [0, 0]);
    for place in places_at_entrances(&level, view) {
        scene.draw(&creature, place);
    }
    let mut portrait = Canvas::filled(creature.width(), creature.height());
    portrait.draw(&creature, [0, 0]);

    fs::create_dir_all(&folder)?;
    fs::write(folder.join("level.bmp"), scene.into_bitmap()?.to_bytes()?)?;
    fs::write(folder.join("frame.bmp"), portrait.into_bitmap()?.to_bytes()?)?;
    println!("Drew {:?} into {}", row.title, folder.display());
    Ok(())
}

/// Where the view's top left goes in the level's picture, for a creature that has just come out of each entrance.
fn places_at_entrances(level: &Level, view: TurnedView<'_>) -> Vec<[i64; 2]> {
    let [right, down] = view.offset();
    let mut places = Vec::new();
    for entrance in &level.entities.entrances {
        // A level counts its rows from the bottom, and a picture from the top.
        let x = i64::from(entrance.spawn_x) * CELL_PIXELS as i64;
        let y = (ROWS as i64 - i64::from(entrance.spawn_y)) * CELL_PIXELS as i64;
        places.push([x + right, y + down]);
    }
    places
}

/// Stands for an engine's screen.
struct Canvas {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 3]>,
}

impl Canvas {
    fn filled(width: u32, height: u32) -> Self {
        Self { width, height, pixels: vec![SKY; width as usize * height as usize] }
    }

    /// Blends `image` in by its alpha. What falls outside the canvas is dropped.
    fn draw(&mut self, image: &Image, [left, top]: [i64; 2]) {
        for (index, &[red, green, blue, alpha]) in (0..).zip(image.pixels()) {
            let x = left + index % i64::from(image.width());
            let y = top + index / i64::from(image.width());
            if !(0..self.width.into()).contains(&x) || !(0..self.height.into()).contains(&y) {
                continue;
            }
            let pixel = &mut self.pixels[(y * i64::from(self.width) + x) as usize];
            for (old, new) in pixel.iter_mut().zip([red, green, blue]) {
                *old = ((u32::from(new) * u32::from(alpha) + u32::from(*old) * u32::from(255 - alpha)) / 255) as u8;
            }
        }
    }

    fn into_bitmap(self) -> lrx::format::Result<Bitmap> {
        Bitmap::from_rgb(self.width, self.height, self.pixels)
    }
}
