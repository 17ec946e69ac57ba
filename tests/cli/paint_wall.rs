//! The rule `paint_wall`.

use std::collections::BTreeSet;

use lrx::Game;
use lrx::format::Image;
use lrx::format::level::CellKind;

use crate::fixtures::*;
use crate::sandbox::*;
use crate::tiled_entities::{edited, fill};

fn outer(sandbox: &Sandbox, id: &str) -> Image {
    let game = Game::open_one(sandbox.path("game")).unwrap();
    game.wall(&game.level(id).unwrap()).unwrap().outer().clone()
}

/// The x and y of each cell that has other pixels.
fn repainted(old: &Image, new: &Image) -> BTreeSet<(usize, usize)> {
    let differing = (0..old.pixels().len()).filter(|&pixel| old.pixels()[pixel] != new.pixels()[pixel]);
    differing.map(|pixel| (pixel % 1024 / 4, pixel / 1024 / 4)).collect()
}

fn colours(wall: &Image, [x, y, width, height]: [u32; 4]) -> BTreeSet<[u8; 4]> {
    (4 * y..4 * (y + height)).flat_map(|y| (4 * x..4 * (x + width)).map(move |x| wall.pixel(x, y).unwrap())).collect()
}

/// Makes a mod with these steel cells in the demo's first level.
fn steel_mod(sandbox: &Sandbox, name: &str, cells: &[(usize, usize)], rules: &str) {
    sandbox.write(&format!("{name}/{TERRAIN}"), sandbox.read(&format!("w/{TERRAIN}")));
    sandbox.repaint(&format!("{name}/{TERRAIN}"), 256, cells, STEEL);
    sandbox.write(&format!("{name}/{RULES}"), rules);
}

#[test]
fn each_kind_takes_the_look_that_it_has_in_the_level() {
    let sandbox = edited(|map| {
        fill(map, CellKind::Steel, [100, 2, 8, 8]);
        fill(map, CellKind::Deadly, [110, 2, 8, 8]);
        fill(map, CellKind::Earth, [120, 2, 8, 8]);
        fill(map, CellKind::Earth, [200, 92, 8, 4]);
    });
    let old = outer(&sandbox, "WORKSHOP");
    sandbox.lrx("mod add game w").ok();
    let new = outer(&sandbox, "WORKSHOP");
    assert_eq!(colours(&new, [100, 2, 8, 8]), colours(&old, [0, 92, 8, 4]));
    assert_eq!(colours(&new, [110, 2, 8, 8]), colours(&old, [184, 56, 12, 6]));
    assert_eq!(colours(&new, [200, 92, 8, 4]), colours(&old, [200, 84, 32, 4]));
    assert_eq!(repainted(&old, &new).len(), 64 + 64 + 32);

    // The game takes the small tiles where it is short of memory.
    let game = Game::open_one(sandbox.path("game")).unwrap();
    let small = game.texture("CYLINDER/WORKSHOP/OUT_WORKSHOP_3_0").unwrap();
    assert_eq!((small.width(), small.pixel(8, 4)), (64, new.pixel(400, 8)));
}

#[test]
fn a_kind_that_the_level_lacks_gets_a_look_of_its_own() {
    let sandbox = converted_demo();
    let kinds = [
        [0xFF, 0xE6, 0, 255],
        [0x3C, 0xDC, 0xFF, 255],
        [0xFF, 0x64, 0x5A, 255],
        [0xB0, 0x7C, 0xFF, 255],
        [0xF0, 0xD2, 0xA0, 255],
    ];
    let square: Vec<(usize, usize)> = (0..16).map(|cell| (100 + cell % 4, cell / 4)).collect();
    sandbox.write(&format!("w/{RULES}"), "paint_wall = true");
    let mut looks = BTreeSet::from([outer(&sandbox, "MOLEHILL").rgba().to_vec()]);
    for colour in kinds {
        sandbox.repaint(&format!("w/{TERRAIN}"), 256, &square, colour);
        sandbox.lrx("mod install game w").ok();
        assert!(looks.insert(outer(&sandbox, "MOLEHILL").rgba().to_vec()));
    }
}

#[test]
fn the_rule_covers_only_its_own_mods_cells_and_travels_without_art() {
    let sandbox = converted_demo();
    let old = outer(&sandbox, "MOLEHILL");
    steel_mod(&sandbox, "on", &[(100, 2)], "paint_wall = true");
    steel_mod(&sandbox, "off", &[(200, 2)], "[[doors]]\nx = 160");
    sandbox.lrx("mod share game on -o on.zip").ok();
    assert_eq!(Vec::from_iter(unzipped(&sandbox.read("on.zip")).into_keys()), [TERRAIN, RULES, "lrx-baseline.json"]);

    sandbox.lrx("mod add game off").warns("the new kind of 65 cells, such as the steel at x 200, y 2");
    assert!(outer(&sandbox, "MOLEHILL") == old);
    sandbox.lrx("mod add game on.zip").ok();
    assert_eq!(repainted(&old, &outer(&sandbox, "MOLEHILL")), [(100, 2)].into());
    sandbox.lrx("mod remove game on.zip").ok();
    assert!(outer(&sandbox, "MOLEHILL") == old);
}

#[test]
fn the_authors_pixels_stay() {
    const RED: [u8; 4] = [255, 0, 0, 255];
    let sandbox = converted_demo();
    let old = outer(&sandbox, "MOLEHILL");
    sandbox.repaint(&format!("w/{TERRAIN}"), 256, &[(100, 2)], STEEL);
    sandbox.repaint(&format!("w/{WALL}/OUT.png"), 1024, &[(400, 8)], RED);
    sandbox.lrx("mod install game w").ok();
    sandbox.replace(&format!("w/{RULES}"), "paint_wall = false", "paint_wall = true");
    sandbox.lrx("mod install game w").ok();
    let new = outer(&sandbox, "MOLEHILL");
    assert_eq!(new.pixel(400, 8), Some(RED));
    assert_ne!(new.pixel(402, 10), old.pixel(402, 10));
}

#[test]
fn a_door_that_one_mod_moves_and_another_widens_is_painted_whole() {
    let sandbox = Sandbox::with_demo();
    for (name, lines) in [("moved", "x = 80"), ("wide", "width = 12"), ("both", "x = 80\nwidth = 12")] {
        sandbox.workshop_mod(name, &format!("paint_wall = true\n[[doors]]\n{lines}"));
    }
    sandbox.lrx("mod install game both").exits(0);
    let expected = outer(&sandbox, "WORKSHOP");
    sandbox.lrx("mod install game moved wide").exits(0);
    assert!(outer(&sandbox, "WORKSHOP") == expected);
}

#[test]
fn another_mods_wall_stays_with_a_warning() {
    let sandbox = converted_demo();
    sandbox.write(&format!("red/{WALL}/OUT.png"), png(1024, &vec![[255, 0, 0, 255]; 1024 * 384]));
    steel_mod(&sandbox, "steel", &[(100, 40)], "paint_wall = true");
    sandbox.lrx("mod install game red steel").warns("another mod has repainted the wall there");
    assert_eq!(colours(&outer(&sandbox, "MOLEHILL"), [100, 40, 1, 1]), [[255, 0, 0, 255]].into());
}
