//! The file of the demo's first level, and the tables that go with the levels.

use lrx::format::level::*;
use lrx::format::level_list::Row;
use lrx::format::{LevelList, ReleaseRates};

use super::formats::made;
use super::models::{self, Motion, Shape, WHITE, block, lattice, world};
use super::terrain::{self, Area, DOOR, ENTRANCE, LAVA, POOL};

pub const ID: &str = "MOLEHILL";
const SECONDS: u32 = 300;
const TO_SAVE: u16 = 15;
const LEMMINGS: u16 = 20;
const DOOR_ID: u16 = 3;

/// These rows, and then blank ones.
pub fn list(rows: impl IntoIterator<Item = Row>) -> Vec<u8> {
    let mut list = LevelList::default();
    list.rows.extend(rows);
    list.rows.resize(125, Row::default());
    list.to_bytes().expect("the texts are ASCII")
}

pub fn row(id: &str) -> Row {
    made(|row: &mut Row| {
        row.id = id.into();
        row.title = "Make a Mountain".into();
        row.seconds = SECONDS;
        row.to_save = TO_SAVE.into();
        row.lemmings = LEMMINGS.into();
    })
}

/// From 5 seconds down to 0.2, as in the retail game. The steps between are the demo's own.
pub fn release_rates() -> Vec<u8> {
    let seconds = (0..99).map(|step| f64::from(50 * (98 - step) + 2 * step) / 980.0);
    made(|rates: &mut ReleaseRates| rates.seconds = seconds.collect()).to_bytes().expect("the table is small")
}

pub fn level(id: &str) -> Level {
    made(|level: &mut Level| {
        level.texture_count = 1;
        level.sprite_sets[0] = true.into();
        level.textures = vec!["Frontend\\_Balloon".into()];
        level.sprites = vec!["Mole".into()];
        level.level_path = id.into();
        level.cylinder = cylinder(id, terrain::cell);
        level.backdrop = backdrop();
        level.entities = entities();
        level.skills = [2, 5, 3, 4, 10, 4, 2, 4, 0, 1];
        level.lemming_types = vec![0];
        level.to_save = TO_SAVE;
        level.seconds = SECONDS;
    })
}

pub fn backdrop() -> Object {
    let floor = (0..32).map(|side| [(side, 50.0), (side + 1, 50.0), (side + 1, 110.0), (side, 110.0)]);
    let floor = floor.map(|corners| corners.map(|(side, radius)| lattice(side, 0.0, radius))).collect();
    models::object(&Shape::Mesh(floor, "Cylinder\\Keep\\OUT_KEEP_1_0HI", [150.0; 3], 0), Motion::Still)
}

/// `cell` gives the cell of a column and a row.
pub fn cylinder(id: &str, cell: fn(i32, i32) -> u32) -> Cylinder {
    let mut cylinder = Cylinder::default();
    for height in (0..7).map(|ring| f64::from(16 * ring)) {
        cylinder
            .rings
            .push(std::array::from_fn(|side| [50.0, 60.0].map(|radius| lattice(side as i32, height, radius))));
        cylinder.radii.push([50.0; SIDES]);
    }
    for layer in ["OUT", "INN"] {
        for tile in 0..24 {
            cylinder
                .mesh
                .materials
                .push(models::material(&format!("Cylinder\\{id}\\{layer}_{id}_{}_{}", tile % 8, tile / 8), 0));
        }
    }
    cylinder.node_base.name = "Cylinder".into();
    // The corners of the terrain are a cache, and none is in it.
    cylinder.vertex_table = vec![u32::MAX; 257 * 97 * 2];
    cylinder.cells = (0..256 * 96).map(|index| cell(index % 256, index / 256)).collect();
    cylinder.light_map = vec![0; 128 * 96];
    cylinder.light_colours.fill([255.0; 3]);
    cylinder.inner_name = format!("INN_{id}");
    cylinder.outer_name = format!("OUT_{id}");
    cylinder
}

fn entity(id: u16, [left, bottom, right, _]: Area) -> Entity {
    made(|entity: &mut Entity| {
        entity.pos = [f64::from(left + right) / 2.0, bottom.into(), 0.5];
        entity.id = id;
    })
}

fn visual(id: u16, area: Area, shape: &Shape, motion: Motion) -> Visual {
    made(|visual: &mut Visual| {
        visual.entity = entity(id, area);
        visual.set_model(Some(models::model(shape, motion)));
    })
}

fn placed(id: u16, area: Area, shape: &Shape, motion: Motion) -> Placed {
    let [left, bottom, right, top] = area.map(f64::from);
    made(|placed: &mut Placed| {
        placed.visual = visual(id, area, shape, motion);
        placed.min = [left, bottom, 0.0];
        placed.max = [right, top, 1.0];
    })
}

fn painted(id: u16, area: Area, depth: f64, colour: Vec3) -> Placed {
    placed(id, area, &Shape::Mesh(block(area, depth), "", colour, 0), Motion::Still)
}

pub fn command(target: u16, order: i32) -> Command {
    made(|command: &mut Command| {
        command.target = target.into();
        command.order = order;
    })
}

fn entities() -> Entities {
    let mut entities = Entities::default();
    entities.id_count = 10;
    let gem = Shape::Billboard("Frontend\\$Gem", 7.0, 5.5, world(186.0, 72.0, 0.6));
    entities.props.push(visual(9, [184, 68, 188, 74], &gem, Motion::Spinning));

    let hatch = Shape::Mesh(block(ENTRANCE, 1.0), "Cylinder\\Keep\\INN_KEEP_3_0HI", WHITE, 0);
    entities.entrances.push(made(|entrance: &mut Entrance| {
        entrance.placed = placed(1, ENTRANCE, &hatch, Motion::Still);
        entrance.count = LEMMINGS;
        entrance.spawn_x = 26;
        entrance.spawn_y = 70;
        entrance.rate = 30;
        entrance.rate_min = 1;
        entrance.rate_max = 99;
        entrance.direction = 1;
    }));

    let balloon = Shape::Billboard("Frontend\\_Balloon", 12.5, 17.5, world(234.0, 54.5, 0.7));
    entities.exits.push(made(|exit: &mut Exit| {
        exit.placed = placed(2, [233, 45, 235, 48], &balloon, Motion::Bobbing);
        exit.accepts = Exit::ANY_TYPE;
    }));

    entities.doors.push(made(|door: &mut Door| {
        door.entity = entity(DOOR_ID, DOOR);
        [door.left, door.bottom, door.right, door.top] = DOOR;
        door.state = Door::CLOSED;
    }));

    for (kind, area, colour) in [(0, POOL, [50.0, 130.0, 235.0]), (1, LAVA, [255.0, 100.0, 20.0])] {
        entities.fluids.push(made(|fluid: &mut Fluid| {
            fluid.placed = painted(4 + kind, area, 0.9, colour);
            fluid.second_model = models::model(&Shape::Mesh(Vec::new(), "", WHITE, 0), Motion::Still);
            fluid.kind = kind.into();
            fluid.colour = colour;
            fluid.full_depth = f64::from(area[3] - area[1]);
        }));
    }

    let flash = models::model(&Shape::Billboard("Frontend\\~Spark", 8.0, 8.0, [0.0; 3]), Motion::Still);
    for (id, partner, area) in [(6, 7, [164, 29, 170, 38]), (7, 6, [216, 46, 222, 55])] {
        entities.teleporters.push(made(|teleporter: &mut Teleporter| {
            teleporter.placed = painted(id, area, 0.8, [90.0, 235.0, 220.0]);
            teleporter.flashes = [flash.clone(), flash.clone()];
            teleporter.partner_id = partner;
            teleporter.delay = 1.0;
        }));
    }

    entities.triggers.push(Trigger::Lever(made(|lever: &mut Lever| {
        lever.base.placed = painted(8, [138, 30, 140, 36], 0.8, [255.0, 220.0, 70.0]);
        lever.base.cooldown = 0.5;
        lever.state = -1;
        lever.to_left = vec![command(DOOR_ID, Command::OFF)];
        lever.to_right = vec![command(DOOR_ID, Command::ON)];
    })));
    entities
}
