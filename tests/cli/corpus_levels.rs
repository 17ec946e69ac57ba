//! Levels and sprites of the outside data, against the values that other readers found in them.

use glam::DVec3;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::exported_files::{Glb, frames};
use crate::fixtures::corpus;
use crate::sandbox::*;

/// The game with its rare files, converted to `w` and exported to `e`; and what each entry must give.
fn prepared() -> (Sandbox, Vec<(String, Value)>) {
    let sandbox = corpus();
    let expected = sandbox.read_json("c/levels/expected.json");
    let [level, sprite] = ["POLYGONS.LVL", "PALETTES.SPR"].map(|name| sandbox.read(&format!("c/levels/rare/{name}")));
    sandbox.write(
        "c/levels/game/PATCH.BOX",
        archive(&[("COMPILED\\POLYGONS.LVL", &level), ("SPRITES\\PALETTES.SPR", &sprite)]),
    );
    sandbox.lrx("extract c/levels/game --convert=all -o w").ok();
    sandbox.lrx("export c/levels/game -o e").ok();
    let mut entries: Vec<_> =
        ["levels", "sprites"].iter().flat_map(|kind| expected[kind].as_object().unwrap().clone()).collect();
    entries.push(("COMPILED/POLYGONS.LVL".into(), expected["rare"]["POLYGONS.LVL"].clone()));
    entries.push(("SPRITES/PALETTES.SPR".into(), expected["rare"]["PALETTES.SPR"].clone()));
    (sandbox, entries)
}

#[track_caller]
fn has_sum(bytes: &[u8], sum: &Value) {
    assert_eq!(Sha256::digest(bytes).to_vec(), hex(sum.as_str().unwrap()));
}

fn items(list: &Value) -> impl Iterator<Item = (usize, &Value)> {
    list.as_array().unwrap().iter().enumerate()
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn levels_give_their_walls_rules_and_cells() {
    let (sandbox, entries) = prepared();
    for (stem, expected) in entries.iter().filter_map(|(name, expected)| Some((name.strip_suffix(".LVL")?, expected))) {
        let id = stem.trim_start_matches("COMPILED/");
        let walls = [("out_hi", "OUT"), ("inn_hi", "INN")]
            .map(|(key, layer)| (key, format!("w/TEXTURES/CYLINDER/{id}/{layer}.png")));
        for (key, file) in walls.into_iter().chain([("level_hi", format!("e/{stem}.png"))]).filter(|_| id != "POLYGONS")
        {
            let rgb: Vec<u8> = rgba(&sandbox.read(&file)).iter().flat_map(|pixel| &pixel[..3]).copied().collect();
            has_sum(&rgb, &expected["pictures"][key]);
        }

        let level = sandbox.read_json(&format!("e/{stem}.json"));
        let rules: toml_edit::DocumentMut =
            String::from_utf8(sandbox.read(&format!("w/{stem}.LVL.toml"))).unwrap().parse().unwrap();
        for key in ["seconds", "to_save"] {
            assert_eq!((&level[key], &json!(rules[key].as_integer())), (&expected[key], &expected[key]));
        }
        assert_eq!(level["skills"], expected["skills"]);
        assert!(id == "POLYGONS" || level["id"] == expected["id"]);
        for (index, entrance) in items(&expected["entrances"]) {
            let found = &level["entrances"][index];
            assert_eq!(json!([found["spawn_x"], found["spawn_y"]]), entrance["cell"]);
            for key in ["count", "rate", "rate_min", "rate_max", "direction"] {
                assert_eq!(
                    (&found[key], &json!(rules["entrances"][index][key].as_integer())),
                    (&entrance[key], &entrance[key])
                );
            }
        }
        let lists = expected["counts"].as_object().unwrap().iter().filter(|(kind, _)| level.get(kind).is_some());
        assert_eq!(
            lists.inspect(|(kind, count)| assert_eq!(items(&level[kind]).count(), **count, "{kind}")).count(),
            16
        );

        let cells: Vec<u32> = items(&level["cells"])
            .flat_map(|(_, row)| items(row))
            .map(|(_, cell)| cell.as_u64().unwrap() as u32)
            .collect();
        has_sum(&cells.iter().flat_map(|cell| cell.to_le_bytes()).collect::<Vec<_>>(), &expected["cells_sha256"]);
        let picture = rgba(&sandbox.read(&format!("w/{stem}.LVL.png")));
        assert!(
            cells.rchunks(256).flatten().zip(picture).all(|(&cell, pixel)| (cell == 0) == (pixel == [0, 0, 0, 255]))
        );
    }
    let expected = sandbox.read_json("c/levels/expected.json");
    assert_eq!(sandbox.read_json("e/COMPILED/LEVELMAP.json"), expected["levelmap"]);
    let rates = sandbox.read_json("e/COMPILED/RELEASERATE.json");
    assert!(
        items(&expected["release_seconds"])
            .all(|(at, seconds)| (rates[at].as_f64().unwrap() - seconds.as_f64().unwrap()).abs() < 1e-6)
    );

    sandbox.lrx("extract c/levels/game/LEMMINGS.BOX --convert=all -o main").ok();
    assert!(
        sandbox.lrx("pack main --base c/levels/game/LEMMINGS.BOX -o -").ok().out
            == sandbox.read("c/levels/game/LEMMINGS.BOX")
    );
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn scenes_have_their_quads_triangles_and_bounds() {
    let (sandbox, entries) = prepared();
    for (stem, expected) in entries.iter().filter_map(|(name, expected)| Some((name.strip_suffix(".LVL")?, expected))) {
        let glb = Glb::read(&sandbox.read(&format!("e/{stem}.glb")));
        for (facing, count) in expected["terrain_quads"].as_object().unwrap() {
            assert_eq!(glb.terrain()[facing.as_str()].len() / 2, *count, "{stem} {facing}");
        }
        for part in ["entities", "scenery"] {
            assert_eq!(glb.triangles(glb.node(part)).len(), expected["triangles"][part], "{stem} {part}");
        }
        let mut nodes: Vec<(String, &Value)> = items(&expected["scenery_bounds"])
            .map(|(at, bounds)| (["backdrop", "foreground"][at].into(), bounds))
            .collect();
        for kind in ["entrance", "exit"] {
            nodes.extend(
                items(&expected[format!("{kind}s")]).map(|(at, entity)| (format!("{kind} {at}"), &entity["bounds"])),
            );
        }
        for (name, bounds) in nodes {
            let corners =
                || glb.triangles(glb.node(&name)).into_iter().flatten().map(|corner| corner.with_x(-corner.x));
            let [least, most]: [[f64; 3]; 2] = serde_json::from_value(bounds.clone()).unwrap();
            let found = [corners().reduce(DVec3::min).unwrap(), corners().reduce(DVec3::max).unwrap()];
            assert!(
                found[0].abs_diff_eq(least.into(), 1e-3) && found[1].abs_diff_eq(most.into(), 1e-3),
                "{stem} {name} {found:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn every_sprite_view_has_its_pixels() {
    let (sandbox, entries) = prepared();
    for (stem, expected) in entries.iter().filter_map(|(name, expected)| Some((name.strip_suffix(".SPR")?, expected))) {
        let described = sandbox.read_json(&format!("e/{stem}.json"));
        for (index, clip) in items(&expected["clips"]) {
            let animations = &described["clips"][index]["animations"];
            assert_eq!(items(animations).count(), clip["view_count"]);
            for (view, animation) in items(animations) {
                let played = frames(&sandbox.read(&format!("e/{stem}/{}_{view}.png", clip["name"].as_str().unwrap())));
                assert_eq!(played.len(), clip["frame_count"]);
                for ((frame, seconds), (_, views)) in played.iter().zip(items(&clip["frames"])) {
                    let pair = |value: &Value| [0, 1].map(|at| value[at].as_i64().unwrap());
                    let ([width, height], [x, y], origin) =
                        (pair(&views[view]["size"]), pair(&views[view]["anchor"]), pair(&animation["origin"]));
                    let rows = frame
                        .chunks(animation["width"].as_u64().unwrap() as usize)
                        .skip((origin[1] - y - height) as usize);
                    let cut =
                        rows.take(height as usize).flat_map(|row| &row[(origin[0] - x) as usize..][..width as usize]);
                    has_sum(&cut.flatten().copied().collect::<Vec<_>>(), &views[view]["sha256"]);
                    assert!((seconds - 0.06 / clip["rate"].as_f64().unwrap()).abs() < 1e-4);
                }
            }
        }
    }
}
