//! Untouched PNGs are known by their stamps, and no stamp hides a change on either side.

use crate::fixtures::*;
use crate::sandbox::*;

const PIXELS: [[u8; 3]; 4] = [[0; 3], [0x40; 3], [9, 8, 7], [0xFF; 3]];
/// The stamp's chunk, and the last one.
const TAIL: usize = 29 + 12;

fn game(pixels: &[[u8; 3]], alpha: &[u8]) -> Vec<u8> {
    let picture = pack(&bitmap(2, pixels, 24));
    archive(&[("A.BMP", &picture), ("^B.BMP", &picture), ("^B.ALF", alpha), ("_C.BMP", &picture)])
}

fn converted() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g/LEMMINGS.BOX", game(&PIXELS, &[1, 2, 3, 4]));
    sandbox.lrx("extract g --convert -o w").ok();
    sandbox
}

fn changes(sandbox: &Sandbox) -> Vec<String> {
    let run = sandbox.lrx("pack w --changed-from g -o p.box --overwrite").exits(0);
    run.text()
        .lines()
        .chain(run.err.lines())
        .filter_map(|line| line.strip_prefix("replaced  "))
        .map(str::to_owned)
        .collect()
}

/// What an editor saves that keeps every chunk.
fn with_stamp_of(old: &[u8], new: &[u8]) -> Vec<u8> {
    let tail = &old[old.len() - TAIL..];
    assert_eq!(&tail[4..8], b"lrXS");
    [&new[..new.len() - 12], tail].concat()
}

#[test]
fn an_edit_is_found_although_the_stamp_was_kept() {
    let sandbox = converted();
    sandbox.write("w/A.png", with_stamp_of(&sandbox.read("w/A.png"), &png(2, &[[5, 5, 5, 255]; 4])));
    assert_eq!(changes(&sandbox), ["A.BMP"]);
    sandbox.lrx("extract g --convert -o w").fails("A.png: kept");
}

#[test]
fn a_repainted_wall_is_found_although_the_stamp_was_kept() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game --convert=all -o w").ok();
    let wall = format!("w/{WALL}/OUT.png");
    let old = sandbox.read(&wall);
    let mut pixels = rgba(&old);
    pixels[0][0] ^= 1;
    sandbox.write(&wall, with_stamp_of(&old, &png(1024, &pixels)));
    assert_eq!(sandbox.lrx("mod install game w -n").ok().lines().len(), 2);
    sandbox.lrx("extract game --convert=all -o w").fails("OUT.png: kept");
}

#[test]
fn a_change_in_the_game_is_found() {
    let sandbox = converted();
    sandbox.write("g/LEMMINGS.BOX", game(&PIXELS, &[1, 2, 3, 5]));
    assert_eq!(changes(&sandbox), ["^B.ALF"]);
    sandbox.lrx("extract g --convert -o w").fails("^B.png: kept");
    sandbox.write("g/LEMMINGS.BOX", game(&[[7; 3]; 4], &[1, 2, 3, 4]));
    assert_eq!(changes(&sandbox), ["A.BMP", "^B.BMP", "_C.BMP"]);
}

#[test]
fn a_stamp_does_not_carry_over_to_a_name_with_another_transparency() {
    let sandbox = converted();
    sandbox.write("w/_C.png", sandbox.read("w/A.png"));
    assert_eq!(changes(&sandbox), ["_C.BMP"]);
}

#[test]
fn the_same_pixels_are_the_same_file_unless_it_is_cut() {
    let sandbox = converted();
    let resaved = png(2, &rgba(&sandbox.read("w/A.png")));
    sandbox.write("w/A.png", &resaved);
    sandbox.lrx("extract g --convert -o w --overwrite").ok();
    assert_eq!(sandbox.read("w/A.png"), resaved);
    sandbox.write("w/A.png", &resaved[..resaved.len() - 1]);
    sandbox.lrx("extract g --convert -o w").fails("A.png: kept");
}

#[test]
fn a_second_run_gives_the_same_gallery() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game --convert=all --gallery -o w").ok();
    let first = sandbox.tree("w");
    std::fs::remove_file(sandbox.path("w/index.html")).unwrap();
    sandbox.lrx("extract game --convert=all --gallery -o w").ok();
    assert!(sandbox.tree("w") == first);
}
