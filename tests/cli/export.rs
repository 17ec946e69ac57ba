//! `export`

use glam::{DQuat, DVec3};
use lrx::format::sprite::{Clip, Frame, Sprite, View};
use serde_json::{Value, json};

use crate::exported_files::*;
use crate::sandbox::*;

fn exported() -> Sandbox {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("export game").ok().says("Exported 16 files");
    sandbox
}

#[test]
fn a_level_is_drawn_as_played_and_described() {
    let sandbox = exported();
    let level = sandbox.read_json("exported/COMPILED/MOLEHILL.json");
    let picked = [
        "/title",
        "/seconds",
        "/skills/builder",
        "/entrances/0/count",
        "/doors/0/left",
        "/triggers/0/to_right/0/order",
    ];
    assert_eq!(json!(picked.map(|field| level.pointer(field))), json!(["Make a Mountain", 300, 10, 20, 150, 4]));
    assert_eq!(sandbox.read_json("exported/COMPILED/LEVELMAP.json")[0]["lemmings"], 20);

    sandbox.lrx("extract game --convert=all -o w").ok();
    let [outer, inner] =
        ["OUT", "INN"].map(|layer| rgba(&sandbox.read(&format!("w/TEXTURES/CYLINDER/MOLEHILL/{layer}.png"))));
    for (at, pixel) in rgba(&sandbox.read("exported/COMPILED/MOLEHILL.png")).into_iter().enumerate() {
        let cell = level["cells"][95 - at / 4096][at % 1024 / 4].as_u64().unwrap();
        assert_eq!(pixel, if cell & 0x401 != 0 { outer[at] } else { inner[at] });
    }
}

#[test]
fn the_library_draws_what_export_writes() {
    let sandbox = exported();
    let game = lrx::Game::open_one(sandbox.path("game")).unwrap();
    for id in ["MOLEHILL", "WORKSHOP"] {
        let picture = game.level_picture(&game.level(id).unwrap()).unwrap();
        assert!(picture.pixels() == rgba(&sandbox.read(&format!("exported/COMPILED/{id}.png"))), "{id}");
    }
}

#[test]
fn the_scene_faces_the_right_way() {
    let glb = Glb::read(&exported().read("exported/COMPILED/MOLEHILL.glb"));
    for (facing, triangles) in glb.terrain() {
        for [a, b, c] in triangles {
            let (normal, outward) = ((b - a).cross(c - a).normalize(), a.with_y(0.0).normalize());
            let expected = match facing {
                "front" | "inner" => outward,
                "left" => outward.cross(DVec3::Y),
                "right" => DVec3::Y.cross(outward),
                "under" => -DVec3::Y,
                _ => DVec3::Y,
            };
            assert!(normal.dot(expected) > 0.95, "{facing}");
        }
    }
    assert!(glb.terrain().contains_key("under"));
    // Column 26 is a tenth of a turn to the right of +Z.
    assert!(glb.triangles(glb.node("entrance 0")).iter().flatten().all(|corner| corner.x > 20.0 && corner.z > 30.0));
    assert!(glb.node("door 0")["translation"][2].as_f64().unwrap() < -40.0);
    let names: Vec<_> =
        glb.json["animations"].as_array().unwrap().iter().map(|one| one["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["exit 0: bob", "prop 0: spin, spin"]);
}

#[test]
fn a_sprite_loops_at_the_games_speed_around_its_anchor() {
    let sandbox = exported();
    let hop = frames(&sandbox.read("exported/SPRITES/MOLE/hop_0.png"));
    let top_row = |frame: &[[u8; 4]]| frame.iter().position(|pixel| pixel[3] > 0).unwrap() / 16;
    assert_eq!(
        hop.iter().map(|(frame, seconds)| (top_row(frame), *seconds)).collect::<Vec<_>>(),
        [8, 4, 1, 0, 1, 4].map(|row| (row, 0.06))
    );
    assert_eq!(frames(&sandbox.read("exported/SPRITES/MOLE/walk_4.png"))[0].1, 0.12);
    let clip = &sandbox.read_json("exported/SPRITES/MOLE.json")["clips"][2];
    assert_eq!(
        clip["animations"],
        json!([{"view": 0, "file": "MOLE/hop_0.png", "width": 16, "height": 24, "origin": [8, 24]}])
    );
    assert_eq!(
        (&clip["frames"][3][0]["sheet"], &clip["frames"][3][0]["anchor_y"]),
        (&json!("Sheets\\$Mole"), &json!(8))
    );
}

#[test]
fn formats_filters_and_existing_files_are_as_for_extract() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("export game --format glb,json -i molehill.lvl -o out").ok();
    assert_eq!(sandbox.names("out"), ["COMPILED/MOLEHILL.glb", "COMPILED/MOLEHILL.json"]);
    sandbox.write("out/COMPILED/MOLEHILL.json", "mine");
    sandbox
        .lrx("export game --format glb,json -i molehill.lvl -o out")
        .fails("exists and differs")
        .says("1 already there");
    sandbox.lrx("export game -i *.bmp").fails("nothing to export");
    sandbox.lrx("export game --format glb -i *.spr").fails("nothing to export");
    sandbox.lrx("export game --format obj").exits(2);
}

/// Each clip is a name and its frames, each of one view: a width and an anchor.
fn sprite_file(clips: &[(&str, &[(i32, i32)])]) -> Vec<u8> {
    let mut sprite = Sprite::default();
    for (name, frames) in clips {
        let mut clip = Clip::default();
        clip.name = (*name).into();
        clip.rate = f64::INFINITY;
        for &(side, anchor) in *frames {
            let mut view = View::default();
            [view.bottom, view.right, view.width, view.height] = [side as u32; 4];
            view.anchor_x = anchor;
            view.sheet = "gone".into();
            clip.frames.push(made(|frame: &mut Frame| frame.views.push(view)));
        }
        sprite.clips.push(clip);
    }
    sprite.to_bytes().unwrap()
}

#[test]
fn odd_sprites_stay_inside_their_folder_and_their_limits() {
    let sandbox = Sandbox::new();
    let one = &[(2, 0)][..];
    let clips = [
        ("../up", one),
        ("a\\b", one),
        ("A", one),
        ("a", one),
        ("far", &[(2, 0), (2, i32::MIN)]),
        ("long", &[(2000, 0); 9]),
    ];
    sandbox.write("a.box", archive(&[("S.SPR", &sprite_file(&clips))]));
    let run =
        sandbox.lrx("export a.box -o out").fails("clip far, view 0: its frames span").says("9 frames of 2000 x 2000");
    assert_eq!(run.err.matches("a plain colour stands in for TEXTURES/GONE.BMP").count(), 1);
    assert_eq!(sandbox.names("out"), ["S.json", "S/..%2Fup_0.png", "S/A_0.png", "S/a%5Cb_0.png", "S/a_0~2.png"]);
    assert_eq!(sandbox.read_json("out/S.json")["clips"][0]["rate"], "Infinity");
}

#[test]
fn a_level_without_its_textures_gets_plain_colours() {
    let sandbox = Sandbox::with_demo();
    let level = sandbox.lrx("cat game compiled/molehill.lvl").ok().out;
    sandbox.write("a.box", archive(&[("COMPILED\\A.LVL", &level), ("COMPILED\\B.LVL", &level[..999])]));
    sandbox.lrx("export a.box").fails("B.LVL: cylinder, ring 0").says("48 of its wall's tiles").says("_BALLOON.BMP");
    assert_eq!(sandbox.names("exported"), ["COMPILED/A.glb", "COMPILED/A.json", "COMPILED/A.png"]);
    assert_eq!(sandbox.read_json("exported/COMPILED/A.json")["title"], Value::Null);
}

#[test]
fn a_moved_entrance_and_exit_stand_at_their_new_places() {
    let sandbox = exported();
    sandbox.write("m/COMPILED/MOLEHILL.LVL.toml", "[[entrances]]\nx = 58\n[[exits]]\nx = 10\n");
    sandbox.lrx("mod install game m").exits(0);
    sandbox.lrx("export game --format glb -o moved").ok();
    let [before, after] =
        ["exported", "moved"].map(|folder| Glb::read(&sandbox.read(&format!("{folder}/COMPILED/MOLEHILL.glb"))));
    // Both go 32 columns to the right, which is an eighth of a turn.
    let turn = DQuat::from_rotation_y(std::f64::consts::TAU / 8.0);
    for name in ["entrance 0", "exit 0"] {
        let points = |glb: &Glb| {
            let root = glb.item("nodes", &glb.node(name)["children"][0]);
            // The entrance has its place in its vertices. The exit is a billboard, which has none.
            Some(glb.triangles(root).concat())
                .filter(|corners| !corners.is_empty())
                .unwrap_or_else(|| vec![DVec3::from_slice(&numbers(&root["translation"]))])
        };
        assert!(points(&before)[0].length() > 40.0);
        for (old, new) in points(&before).into_iter().zip(points(&after)) {
            assert!((turn * old).distance(new) < 0.05, "{name}: {old} went to {new}");
        }
    }
}
