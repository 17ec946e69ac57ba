//! Kinds of cell, and entrances and exits that move.

use lrx::format::Level;

use crate::fixtures::*;
use crate::sandbox::*;

const INSTALL: &str = "mod install game w";

fn cell(level: &Level, x: usize, y: usize) -> u32 {
    level.cylinder.cells[(95 - y) * 256 + x]
}

fn entrance_cells(level: &Level) -> Vec<(usize, usize)> {
    let places = (0..96).flat_map(|y| (0..256).map(move |x| (x, y)));
    places.filter(|&(x, y)| cell(level, x, y) == 0x82).collect()
}

#[test]
fn painting_gives_exactly_the_kind_and_erasing_leaves_nothing() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.level();
    let top_row = 95 * 256;
    level.cylinder.cells[top_row..top_row + 7].copy_from_slice(&[0x41, 0x101, 0x41, 0x101, 0x8003, 0x203, 0x4003]);
    sandbox.update_patch(&[(LEVEL, level.to_bytes().unwrap())]);
    sandbox.lrx("extract game --convert=all -o w").ok();
    let terrain = format!("w/{TERRAIN}");
    let colours = rgba(&sandbox.read(&terrain));
    let mut distinct = [&colours[2..7], &[EARTH, [255; 4]]].concat();
    distinct.sort();
    distinct.dedup();
    assert_eq!(distinct.len(), 7);

    sandbox.repaint(&terrain, 256, &[(0, 0), (1, 0)], [0, 0, 0, 255]);
    sandbox.repaint(&terrain, 256, &[(2, 0)], EARTH);
    sandbox.repaint(&terrain, 256, &[(3, 0), (8, 0)], colours[0]);
    sandbox.repaint(&terrain, 256, &[(9, 0)], colours[1]);
    sandbox.lrx(INSTALL).exits(0);
    assert_eq!(
        sandbox.level().cylinder.cells[top_row..top_row + 10],
        [0, 0, 1, 0x41, 0x8003, 0x203, 0x4003, 0, 0x41, 0x101]
    );
}

#[test]
fn an_entrance_takes_its_cells_around_the_seam() {
    let sandbox = converted_demo();
    let before = sandbox.level();
    sandbox.replace(&format!("w/{RULES}"), "x = 26 ", "x = 257 ");
    sandbox.replace(&format!("w/{RULES}"), "y = 25 ", "y = 20 ");
    sandbox.lrx(INSTALL).ok();
    let after = sandbox.level();
    let entrance = &after.entities.entrances[0];
    assert_eq!((entrance.spawn_x, entrance.spawn_y), (1, 75));
    let mut expected: Vec<_> = entrance_cells(&before).iter().map(|(x, y)| ((x + 231) % 256, y - 5)).collect();
    expected.sort_by_key(|&(x, y)| (y, x));
    assert_eq!(expected.len(), 40);
    assert_eq!(entrance_cells(&after), expected);
}

#[test]
fn a_place_that_cannot_be_is_refused() {
    for (old, new, cause) in [
        ("y = 25 ", "y = 0 ", "off the top"),
        ("y = 25 ", "y = 85 ", "would overlap earth"),
        ("y = 49 ", "y = 1 ", "off the top"),
        ("y = 49 ", "y = 96 ", "must be from 0 to 95"),
    ] {
        let sandbox = converted_demo();
        let before = sandbox.tree("game");
        sandbox.replace(&format!("w/{RULES}"), old, new);
        sandbox.lrx(INSTALL).fails(cause);
        assert!(sandbox.tree("game") == before);
    }
    let sandbox = converted_demo();
    sandbox.replace(&format!("w/{RULES}"), "y = 49 ", "y = 20 ");
    sandbox.lrx(INSTALL).warns("exit 0");
}

#[test]
fn a_move_combines_with_another_mods_edits() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("moved/{RULES}"), "[[entrances]]\nx = 40\n");
    sandbox.write(&format!("crowded/{RULES}"), "[[entrances]]\ncount = 50\n");
    sandbox.lrx("mod install game moved crowded").ok();
    let entrance = &sandbox.level().entities.entrances[0];
    assert_eq!((entrance.spawn_x, entrance.count), (40, 50));
}
