//! The committed demo game holds what its program draws.

#[path = "../../examples/demo/canvas.rs"]
mod canvas;
#[path = "../../examples/demo/formats.rs"]
pub mod formats;
#[path = "../../examples/demo/game.rs"]
mod game;
#[path = "../../examples/demo/level.rs"]
mod level;
#[path = "../../examples/demo/models.rs"]
mod models;
#[path = "../../examples/demo/mole.rs"]
mod mole;
#[path = "../../examples/demo/scenes.rs"]
mod scenes;
#[path = "../../examples/demo/sprites.rs"]
mod sprites;
#[path = "../../examples/demo/terrain.rs"]
mod terrain;
#[path = "../../examples/demo/tiles.rs"]
mod tiles;
#[path = "../../examples/demo/workshop/mod.rs"]
mod workshop;

use crate::sandbox::Sandbox;

#[test]
fn the_files_hold_what_is_drawn() {
    let sandbox = Sandbox::with_demo();
    for (file, entries) in game::archives() {
        let archive = lrx::Game::open(sandbox.path("game").join(file)).unwrap();
        assert_eq!(archive.entries().len(), entries.len());
        for (name, data) in entries {
            assert!(archive.find(&name).unwrap().read().unwrap() == data, "{name}");
        }
    }
    assert!(lrx::packed::decode(&sandbox.read("game/BADGE.BMP")).unwrap() == game::loose_bitmap());
    assert_eq!(sandbox.lrx("decode game/greeting.chunk").ok().text(), game::GREETING);
    assert!(sandbox.tree("game").values().map(Vec::len).sum::<usize>() < 1_100_000);
}
