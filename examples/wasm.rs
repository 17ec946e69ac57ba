//! Reads the demo's level from bytes, with no file system, as an engine in a browser would.
//!
//! `cargo run --example wasm` runs it here. `.ci/wasm` builds it for `wasm32-unknown-unknown` and runs it under node,
//! where it can print nothing and so traps if a value is wrong.

use std::error::Error;

use lrx::Game;
use lrx::format::{Bitmap, Level};

fn main() -> Result<(), Box<dyn Error>> {
    let main = include_bytes!("../assets/demo/LEMMINGS.BOX");
    let patch = include_bytes!("../assets/demo/PATCH.BOX");
    let game = Game::from_archives(main.to_vec(), Some(patch.to_vec()))?;

    let bytes = game.find("COMPILED/MOLEHILL.LVL").ok_or("there is no level")?.read()?;
    let level = Level::from_bytes(&bytes)?;
    println!("save {} of {} lemmings in {} seconds", level.to_save, level.lemmings(), level.seconds);
    assert_eq!((level.to_save, level.lemmings(), level.seconds), (15, 20, 300));
    assert!(level.to_bytes()? == bytes);

    let gem = game.find("TEXTURES/FRONTEND/$GEM.BMP").ok_or("there is no gem")?;
    let pixels = Bitmap::from_bytes(&gem.read_stored()?)?.to_rgba(gem.name(), None)?;
    assert_eq!(pixels[..4], [0x40, 0x40, 0x40, 0], "the corner is transparent");
    Ok(())
}
