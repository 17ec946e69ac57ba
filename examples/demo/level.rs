//! The demo level's file, and the list of levels.

use super::models::{self, Motion, Shape, WHITE, block, lattice, world};
use super::records::Records;
use super::terrain::{self, Area, DOOR, ENTRANCE, LAVA, POOL};

pub const ID: &str = "MOLEHILL";
const SECONDS: i32 = 300;
const TO_SAVE: i32 = 15;
const LEMMINGS: i32 = 20;
const DOOR_ID: i16 = 3;

pub fn list() -> Vec<u8> {
    let mut out = Records::default();
    out.text(ID).text("Make a Mountain").words(&[SECONDS, TO_SAVE, LEMMINGS]);
    for _ in 1..125 {
        out.text("blank").text("blank").words(&[60, 0, 100]);
    }
    out.0
}

pub fn file() -> Vec<u8> {
    let mut out = Records::default();
    out.text("Level 23").words(&[1, 0, 0, 0, 0, 0]).bytes(&[1, 0, 0, 0]);
    out.count(1).text("Frontend\\_Balloon").count(1).text("Mole").zeros(4 * 4).text(ID);
    cylinder(&mut out);

    let floor = (0..32).map(|side| [(side, 50.0), (side + 1, 50.0), (side + 1, 110.0), (side, 110.0)]);
    let floor = floor.map(|corners| corners.map(|(side, radius)| lattice(side, 0.0, radius))).collect();
    models::object(&mut out, &Shape::Mesh(floor, "Cylinder\\Keep\\OUT_KEEP_1_0HI", [150.0; 3], 0), Motion::Still);
    out.bytes(&[0]);

    entities(&mut out);
    out.words(&[2, 5, 3, 4, 10, 4, 2, 4, 0, 1]).words(&[8]).count(1).words(&[0]).zeros(5);
    out.shorts(&[TO_SAVE as i16]).words(&[SECONDS]).count(0);
    out.0
}

fn cylinder(out: &mut Records) {
    out.words(&[112]).floats(&[10.0]).count(7);
    for (ring, side) in (0..7).flat_map(|ring| (0..32).map(move |side| (f64::from(16 * ring), side))) {
        out.floats(&lattice(side, ring, 50.0)).floats(&lattice(side, ring, 60.0));
    }
    out.count(7).floats(&[50.0; 7 * 32]).words(&[1]).zeros(8).count(48);
    for (layer, tile) in ["OUT", "INN"].into_iter().flat_map(|layer| (0..24).map(move |tile| (layer, tile))) {
        out.text(&format!("Cylinder\\{ID}\\{layer}_{ID}_{}_{}", tile % 8, tile / 8)).words(&[0]);
    }
    models::node_base(out.count(0), [0.0; 3], "Cylinder");
    // The corners of the terrain are a cache, and none is in it.
    out.words(&[96]).floats(&[0.36]).count(257 * 97 * 2).words(&vec![-1; 257 * 97 * 2]).count(0);
    let cells: Vec<i32> = (0..256 * 96).map(|index| terrain::cell(index % 256, index / 256)).collect();
    out.count(cells.len()).words(&cells).count(128 * 96).zeros(128 * 96).floats(&[255.0; 3 * 256]);
    out.text(&format!("INN_{ID}")).text(&format!("OUT_{ID}")).zeros(32 * 4);
}

fn entity(out: &mut Records, id: i16, [left, bottom, right, _]: Area) {
    out.floats(&[f64::from(left + right) / 2.0, bottom.into(), 0.5, 0.0, 0.0]).bytes(&[1, 1]).shorts(&[id]);
}

fn visual(out: &mut Records, id: i16, area: Area, shape: &Shape, motion: Motion) {
    entity(out, id, area);
    models::model(out.bytes(&[0, 1, 0]), shape, motion);
}

fn placed(out: &mut Records, id: i16, area: Area, shape: &Shape, motion: Motion) {
    visual(out, id, area, shape, motion);
    let [left, bottom, right, top] = area.map(f64::from);
    out.floats(&[left, bottom, 0.0, right, top, 1.0]).zeros(8);
}

fn painted(area: Area, colour: [f64; 3]) -> Shape {
    Shape::Mesh(block(area, 0.8), "", colour, 0)
}

fn entities(out: &mut Records) {
    let gem = Shape::Billboard("Frontend\\$Gem", 7.0, 5.5, world(186.0, 72.0, 0.6));
    // No paths, name pairs, lemmings or rats, and one prop.
    visual(out.words(&[10]).zeros(4 * 4).count(1), 9, [184, 68, 188, 74], &gem, Motion::Spinning);

    let hatch = Shape::Mesh(block(ENTRANCE, 1.0), "Cylinder\\Keep\\INN_KEEP_3_0HI", WHITE, 0);
    placed(out.count(0).count(1), 1, ENTRANCE, &hatch, Motion::Still);
    out.words(&[0]).shorts(&[LEMMINGS as i16, 26, 70]).words(&[30, 1, 99]).bytes(&[0]).shorts(&[1]).zeros(2);

    let balloon = Shape::Billboard("Frontend\\_Balloon", 12.5, 17.5, world(234.0, 54.5, 0.7));
    placed(out.zeros(4).count(1), 2, [233, 45, 235, 48], &balloon, Motion::Bobbing);
    out.words(&[4, 0]);

    let [left, bottom, right, top] = DOOR;
    entity(out.count(0).count(1), DOOR_ID, DOOR);
    out.bytes(&[0]).words(&[left, right, top, bottom, 0, 2]).zeros(4 * 4);

    out.count(2);
    for (kind, area, colour) in [(0, POOL, [50.0, 130.0, 235.0]), (1, LAVA, [255.0, 100.0, 20.0])] {
        placed(out, 4 + kind as i16, area, &Shape::Mesh(block(area, 0.9), "", colour, 0), Motion::Still);
        models::model(out, &Shape::Mesh(Vec::new(), "", WHITE, 0), Motion::Still);
        out.zeros(2).words(&[0, kind, 0]).floats(&colour).zeros(4).floats(&[f64::from(area[3] - area[1]), 0.0, 0.0]);
        out.zeros(4 + 4 * 48 + 48 + 4 + 4);
    }

    out.count(2);
    for (id, partner, area) in [(6, 7, [164, 29, 170, 38]), (7, 6, [216, 46, 222, 55])] {
        placed(out, id, area, &painted(area, [90.0, 235.0, 220.0]), Motion::Still);
        for _ in 0..2 {
            models::model(out, &Shape::Billboard("Frontend\\~Spark", 8.0, 8.0, [0.0; 3]), Motion::Still);
        }
        out.words(&[partner]).floats(&[1.0]).zeros(24 + 4 * 4);
    }

    let lever = [138, 30, 140, 36];
    // No lamps and nothing placed, one lever, and no traps.
    placed(out.zeros(8).count(1).words(&[1]), 8, lever, &painted(lever, [255.0, 220.0, 70.0]), Motion::Still);
    out.floats(&[0.5]).zeros(2).words(&[-1]);
    out.count(1).words(&[DOOR_ID.into(), 5, 0, 0]).count(1).words(&[DOOR_ID.into(), 4, 0, 0]).count(0);
}
