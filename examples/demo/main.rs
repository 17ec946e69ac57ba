//! Draws the demo game: `cargo run --release --example demo [FOLDER]`.
//! With `--retail-size` after the folder, it draws a game of the retail size for the benchmarks.
//!
//! The art is computed with exactly rounded arithmetic only, so every machine draws the same.

mod canvas;
mod formats;
mod game;
mod level;
mod models;
mod mole;
mod retail_size;
mod scenes;
mod sprites;
mod terrain;
mod tiles;
mod workshop;

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use lrx::packed::{self, Compression};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or("assets/demo".into()));
    let level = Compression::new(9).ok_or("no such level")?;
    fs::create_dir_all(&folder)?;
    for (file, mut entries) in game::archives() {
        for (_, data) in entries.iter_mut().filter(|(name, _)| name.ends_with(".BMP")) {
            *data = packed::encode(data, level)?;
        }
        fs::write(folder.join(file), formats::archive(&entries))?;
    }
    if std::env::args_os().nth(2).is_some_and(|flag| flag == "--retail-size") {
        return Ok(fs::write(folder.join("LEMMINGS.BOX"), formats::archive(&retail_size::entries()?))?);
    }
    fs::write(folder.join("BADGE.BMP"), packed::encode(&game::loose_bitmap(), level)?)?;
    fs::write(folder.join("greeting.chunk"), packed::encode_chunk(game::GREETING.as_bytes(), level)?)?;
    Ok(())
}
