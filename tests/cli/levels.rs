//! Walls, rules and terrain: `extract --convert=all`, and `pack` taking them back.

use crate::fixtures::*;
use crate::sandbox::*;

use lrx::format::level::cell;
use lrx::format::{Level, LevelList};

const BUILDER: usize = 4;
const PACK: &str = "pack w --changed-from main -o new.box --overwrite";

/// The demo's main archive alone in `main`, converted to `w`.
fn converted() -> Sandbox {
    let sandbox = Sandbox::with_demo();
    sandbox.write("main/LEMMINGS.BOX", sandbox.read("game/LEMMINGS.BOX"));
    sandbox.lrx("extract main --convert=all -o w").ok();
    sandbox
}

impl Sandbox {
    /// The level in `new.box` is the game's with this edit, byte for byte.
    #[track_caller]
    fn has_the_level_with(&self, edit: impl FnOnce(&mut Level)) {
        let mut level = Level::from_bytes(&self.lrx("cat main compiled/molehill.lvl").ok().out).unwrap();
        edit(&mut level);
        assert!(self.lrx("cat new.box compiled/molehill.lvl").ok().out == level.to_bytes().unwrap());
    }
}

#[test]
fn a_level_becomes_four_files_that_pack_back() {
    let sandbox = converted();
    assert_eq!(sandbox.names(&format!("w/{WALL}")), ["INN.png", "OUT.png"]);
    let first = ["MOLEHILL.LVL", "MOLEHILL.LVL.png", "MOLEHILL.LVL.toml"];
    let second = ["WORKSHOP.LVL", "WORKSHOP.LVL.png", "WORKSHOP.LVL.toml"];
    assert_eq!(sandbox.names("w/COMPILED"), [&["LEVELMAP.DAT"][..], &first, &["RELEASERATE.PC"], &second].concat());
    assert_eq!(sandbox.names("w/TEXTURES/CYLINDER/KEEP").len(), 8);
    let rules = sandbox.read_text(&format!("w/{RULES}"));
    insta::assert_snapshot!(rules.rsplit_once(':').unwrap().0);

    sandbox.lrx("extract main --convert -o basic").ok();
    let (wall, tile) =
        (rgba(&sandbox.read(&format!("w/{WALL}/OUT.png"))), format!("basic/{WALL}/OUT_MOLEHILL_5_2HI.png"));
    let cut: Vec<_> = wall.chunks(1024).skip(256).flat_map(|row| &row[640..768]).copied().collect();
    assert!(cut == rgba(&sandbox.read(&tile)));

    assert!(sandbox.lrx("pack w --base main/LEMMINGS.BOX -o -").ok().out == sandbox.read("main/LEMMINGS.BOX"));
    sandbox.lrx("pack w -l1 -o alone.box").ok();
    assert_eq!(sandbox.lrx("list alone.box").lines(), sandbox.lrx("list main").lines());
}

#[test]
fn an_editors_resave_is_no_change() {
    let sandbox = converted();
    sandbox.repaint(&format!("w/{WALL}/INN.png"), 1024, &[], EARTH);
    sandbox.repaint(&format!("w/{TERRAIN}"), 256, &[], EARTH);
    let rules = format!("\u{feff}{}", sandbox.read_text(&format!("w/{RULES}")).replace('\n', "\r\n"));
    for saved in [rules.clone().into_bytes(), rules.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        sandbox.write(&format!("w/{RULES}"), saved);
        sandbox.lrx(PACK).ok().says("0 replaced, 0 added");
    }
}

#[test]
fn only_repainted_tiles_are_replaced_each_with_its_twin() {
    let sandbox = converted();
    let wall = format!("w/{WALL}/OUT.png");
    sandbox.repaint(&wall, 1024, &[(130, 260), (131, 260), (130, 261), (131, 261)], [1, 2, 3, 255]);
    sandbox.lrx(PACK).ok();
    let tile = format!("{WALL}/OUT_MOLEHILL_1_2");
    assert_eq!(sandbox.lrx("list new.box").lines(), [format!("{tile}.BMP"), format!("{tile}HI.BMP")]);
    sandbox.lrx("extract new.box --convert -o out").ok();
    assert_eq!(rgba(&sandbox.read(&format!("out/{tile}HI.png")))[4 * 128 + 2], [1, 2, 3, 255]);
    assert_eq!(rgba(&sandbox.read(&format!("out/{tile}.png")))[2 * 64 + 1], [1, 2, 3, 255]);

    sandbox.write(&wall, png(2, &[EARTH; 4]));
    sandbox.lrx(PACK).fails("the picture is 2 x 2, and a wall must be 1024 x 384");
}

#[test]
fn an_irregular_wall_stays_as_single_tiles() {
    let sandbox = converted();
    sandbox.write(&format!("main/{WALL}/INN_MOLEHILL_7_2.BMP"), bitmap(1, &[[0; 3]], 24));
    sandbox.lrx("extract main --convert=all -o odd").warns("the wall stays as single tiles");
    assert_eq!(sandbox.names(&format!("odd/{WALL}")).len(), 96);
    sandbox.lrx("extract game --convert=all -o few -i out_molehill_*").ok();
    assert_eq!(sandbox.names("few/TEXTURES").len(), 48);
}

#[test]
fn rules_alone_patch_the_level_and_its_row() {
    let sandbox = converted();
    std::fs::remove_dir_all(sandbox.path("w")).unwrap();
    sandbox.write(
        &format!("w/{RULES}"),
        "seconds = 301\n[skills]\nbuilder = 11\n[[entrances]]\ncount = 25\ndirection = -1",
    );
    sandbox.lrx(PACK).ok().says("2 replaced");
    sandbox.has_the_level_with(|level| {
        level.seconds = 301;
        level.skills[BUILDER] = 11;
        level.entities.entrances[0].count = 25;
        level.entities.entrances[0].direction = -1;
    });
    let mut list = LevelList::from_bytes(&sandbox.lrx("cat main compiled/levelmap.dat").out).unwrap();
    list.rows[0].seconds = 301;
    list.rows[0].lemmings = 25;
    assert_eq!(sandbox.lrx("cat new.box compiled/levelmap.dat").out, list.to_bytes().unwrap());

    sandbox.write(&format!("w/{RULES}"), b"title = 'Caf\xE9 \"<b>\"'");
    sandbox.lrx(PACK).ok().says("1 replaced").says("read as windows-1252");
    let [old, new] =
        ["main", "new.box"].map(|archive| sandbox.lrx(&format!("cat {archive} compiled/levelmap.dat")).out);
    assert_eq!(new, [&old[..12], b"\x0A\0\0\0Caf\xE9 \"<b>\"", &old[31..]].concat());
}

#[test]
fn bad_rules_name_their_line() {
    let sandbox = converted();
    let with = |text: &str| {
        sandbox.write(&format!("w/{RULES}"), text);
        sandbox.lrx(PACK)
    };
    with("\nsecs = 1").fails("line 2: unknown key `secs`");
    with("[skills]\n\nbuider = 1").fails("line 3: unknown key `buider`; the keys here are climber");
    with("to_save = 70000").fails("line 1: to_save is 70000, and must be from 0 to 65535");
    with("[[entrances]]\nrate = 100").fails("line 2: rate is 100, and must be from 1 to 99");
    with("entrances = [{ direction = 0 }]").fails("line 1: direction is 0");
    with("[[entrances]]\n[[entrances]]\ncount = 1").fails("line 3: the level has 1 of [[entrances]]");
    with("seconds = '5'").fails("line 1: seconds must be a whole number");
    with("\n\nseconds =").fails("line 3: ");
    with("title = 'Łódź'").fails("line 1: a title is in Windows-1252");
    with("to_save = 21").warns("there are only 20 lemmings");
}

#[test]
fn only_painted_cells_change() {
    let sandbox = converted();
    let terrain = format!("w/{TERRAIN}");
    assert_eq!(rgba(&sandbox.read(&terrain))[95 * 256], STEEL);
    sandbox.repaint(&terrain, 256, &[(0, 95), (80, 68)], EARTH);
    sandbox.lrx(PACK).warns("such as the earth at x 0, y 95").says("no edited level has been tried in the game");
    sandbox.has_the_level_with(|level| {
        level.cylinder.cells[0] = cell::SOLID;
        level.cylinder.cells[27 * 256 + 80] = cell::SOLID;
    });

    let painted = sandbox.read(&terrain);
    for (place, colour, fault) in [
        ((80, 75), EARTH, "x 80, y 75: the cell belongs to the level's water"),
        ((151, 60), EARTH, "x 151, y 60: the cell belongs to the level's door"),
        ((3, 4), [1, 2, 3, 255], "x 3, y 4: the colour #010203 is not in the palette"),
        ((3, 4), [0xC8, 0, 0, 255], "x 3, y 4: the colour of lava cannot be painted"),
    ] {
        sandbox.write(&terrain, &painted);
        sandbox.repaint(&terrain, 256, &[place], colour);
        sandbox.lrx(PACK).fails(fault);
    }
}

#[test]
fn deadly_earth_can_be_painted_over_in_a_picture_that_comes_alone() {
    let sandbox = converted();
    let terrain = "COMPILED/WORKSHOP.LVL.png";
    sandbox.write(&format!("alone/{terrain}"), sandbox.read(&format!("w/{terrain}")));
    // The first deadly cells from the top. Those that stay deadly show that the picture has today's colours.
    sandbox.repaint(&format!("alone/{terrain}"), 256, &[(184, 56), (185, 56)], EARTH);
    sandbox
        .lrx("pack alone --changed-from main -o new.box")
        .warns("the new kind of 2 cells")
        .says("2 of its cells change");

    let mut level = Level::from_bytes(&sandbox.entry("main", "compiled/workshop.lvl")).unwrap();
    let painted = &mut level.cylinder.cells[39 * 256 + 184..][..2];
    assert_eq!(painted, [cell::SOLID | cell::DEADLY; 2]);
    painted.fill(cell::EARTH);
    assert!(sandbox.entry("new.box", "compiled/workshop.lvl") == level.to_bytes().unwrap());
}

#[test]
fn edits_survive_a_second_round_and_can_be_undone() {
    let sandbox = converted();
    let (again, rules) =
        ("pack w --base game/PATCH.BOX --changed-from game -o game/PATCH.BOX --overwrite", format!("w/{RULES}"));
    std::fs::remove_dir_all(sandbox.path("w/TEXTURES")).unwrap();
    sandbox.replace(&rules, "seconds = 300", "seconds = 99");
    sandbox.replace(&rules, "Mountain", "Mound");
    sandbox.lrx(again).ok().says("2 replaced");
    sandbox.lrx(again).ok().says("0 replaced");
    sandbox.replace(&rules, "seconds = 99", "seconds = 300");
    sandbox.lrx(again).ok();
    assert!(sandbox.lrx("cat game compiled/molehill.lvl").out == sandbox.read("w/COMPILED/MOLEHILL.LVL"));
}

#[test]
fn untouched_rules_do_not_undo_an_edit_of_the_level_itself() {
    let sandbox = converted();
    let mut level = sandbox.read("w/COMPILED/MOLEHILL.LVL");
    let seconds = level.len() - 8;
    level[seconds] = 7;
    sandbox.write("w/COMPILED/MOLEHILL.LVL", level);
    sandbox.replace(&format!("w/{RULES}"), "builder = 10", "builder = 12");
    sandbox.lrx(PACK).ok();
    sandbox.has_the_level_with(|level| {
        level.skills[BUILDER] = 12;
        level.seconds = 256 + 7;
    });
}

#[test]
fn a_damaged_record_file_is_written_as_it_is() {
    let sandbox = converted();
    let [level, sprite] = ["w/COMPILED/MOLEHILL.LVL", "w/SPRITES/MOLE.SPR"].map(|name| sandbox.read(name));
    let entries: [(&str, &[u8]); 4] = [
        ("CUT.LVL", &level[..level.len() - 100]),
        ("LONG.LVL", &[&level[..], b"!"].concat()),
        ("HUGE.SPR", &[&[0xFF; 4], &sprite[4..]].concat()),
        ("LEVELMAP.DAT", b"\x01\0\0\0A\x01"),
    ];
    sandbox.write("a.box", archive(&entries));
    let run = sandbox.lrx("extract a.box --convert=all -o out").warns("CUT.LVL: written as it is").says("trigger 0, ");
    run.says("1 byte after its last record").says("clip, offset 0: truncated").says("row 0, offset 5: truncated");
    assert!(entries.iter().all(|(name, data)| sandbox.read(&format!("out/{name}")) == *data));
}
