//! Reads and draws the demo's level with no file system, as an engine in a browser would.
//!
//! `cargo run --example wasm` runs it here. `.ci/wasm` builds it for `wasm32-unknown-unknown` and runs it under node,
//! where it can print nothing and so traps if a value is wrong.

use std::error::Error;
use std::io::Cursor;

use lrx::Game;

static MAIN: &[u8] = include_bytes!("../assets/demo/LEMMINGS.BOX");
static PATCH: &[u8] = include_bytes!("../assets/demo/PATCH.BOX");

fn main() -> Result<(), Box<dyn Error>> {
    let game = Game::from_readers(Cursor::new(MAIN), Some(Cursor::new(PATCH)))?;

    let level = game.level("MOLEHILL")?;
    println!("save {} of {} lemmings in {} seconds", level.to_save, level.lemmings(), level.seconds);
    assert_eq!((level.to_save, level.lemmings(), level.seconds), (15, 20, 300));
    assert!(level.to_bytes()? == game.read("COMPILED/MOLEHILL.LVL")?);
    assert!(level.check().is_empty());
    assert_eq!(game.level_picture(&level)?.rgba().len(), 1024 * 384 * 4);

    let in_memory = Game::from_archives(MAIN.to_vec(), Some(PATCH.to_vec()))?;
    let gem = in_memory.texture("Frontend\\$Gem")?;
    assert_eq!(gem.pixel(0, 0), Some([0x40, 0x40, 0x40, 0]), "the corner is transparent");
    Ok(())
}
