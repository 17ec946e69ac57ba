//! Deleting, copying, setting and wiring entities.

use std::collections::BTreeSet;

use lrx::format::Level;
use lrx::format::level::EntityRef::*;
use lrx::format::level::{
    self as format, COLUMNS, CellKind, Command, Edit, EditError, EntityKind, EntityRef, FindingKind, Lemming,
    MovingTrap, Setting, TriggerEvent, cell,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::fixtures::*;

const LEVER: EntityRef = Trigger(0);
const FLOOR_PAD: EntityRef = Trigger(4);
const CEILING_PAD: EntityRef = Trigger(5);

#[track_caller]
fn edited(edits: &[Edit]) -> Level {
    let mut level = workshop();
    level.edit(edits).unwrap();
    level
}

fn delete(entity: EntityRef) -> Edit {
    Edit::Delete { entity }
}

fn cells_with(level: &Level, bit: u32) -> BTreeSet<[i64; 2]> {
    let indexes = (0..level.cylinder.cells.len()).filter(|&index| level.cylinder.cells[index] & bit != 0);
    indexes.map(|index| [index % COLUMNS, index / COLUMNS].map(|number| number as i64)).collect()
}

fn rectangle([left, bottom, right, top]: [i64; 4]) -> impl Iterator<Item = [i64; 2]> {
    (bottom..top).flat_map(move |y| (left..right).map(move |x| [x.rem_euclid(256), y]))
}

fn targets(level: &Level, trigger: usize, event: TriggerEvent) -> Vec<(EntityRef, i32)> {
    let commands = level.entities.triggers[trigger].commands_on(event).unwrap();
    commands.iter().map(|command| (level.entities.with_id(command.target.into()).unwrap(), command.order)).collect()
}

fn moving_trap(level: &Level, index: usize) -> &MovingTrap {
    let format::Trap::Moving(trap) = &level.entities.traps[index] else { panic!("trap {index} does not move") };
    trap
}

fn kinds_found(level: &Level) -> Vec<(FindingKind, Option<EntityRef>)> {
    level.check().iter().map(|finding| (finding.kind(), finding.entity())).collect()
}

#[test]
fn a_deleted_door_takes_its_cells_and_its_commands_along() {
    let old = workshop();
    let level = edited(&[delete(Door(0))]);
    assert_eq!(level.entities.doors, old.entities.doors[1..]);
    assert!(rectangle([60, 66, 64, 80]).all(|[x, y]| level.cylinder.cell(x as usize, y as usize) == cell::EMPTY));
    assert_eq!(targets(&level, 0, TriggerEvent::Right), [(Lamp(0), Command::ON)]);
    assert_eq!(level.entities.id_count, old.entities.id_count);
    assert_eq!(level.check(), []);
}

#[test]
fn a_pool_leaves_its_steel_and_a_pad_leaves_its_floor() {
    let level = edited(&[Fluid(1), FLOOR_PAD, CEILING_PAD].map(delete));
    let cells = [(47, 8), (48, 8), (52, 6), (109, 39), (139, 59), (139, 60)].map(|(x, y)| level.cylinder.cell(x, y));
    assert_eq!(cells, [cell::WATER, cell::EMPTY, cell::STEEL, cell::EARTH, cell::EMPTY, cell::EARTH]);
}

#[test]
fn a_cell_of_two_doors_stays_for_the_one_that_stays() {
    let mut level = workshop();
    let mut twin = level.entities.doors[0].clone();
    twin.top -= 4;
    twin.entity.id = 99;
    level.entities.doors.push(twin);
    level.edit(&[delete(Door(0))]).unwrap();
    assert_eq!([75, 76].map(|y| level.cylinder.cell(60, y)), [cell::CLOSED_DOOR, cell::EMPTY]);
}

#[test]
fn the_camera_starts_on_the_same_entrance_or_on_the_first() {
    assert_eq!(workshop().entities.start_entrance, 1);
    let third = Edit::Duplicate { entity: Entrance(0), right: 20, up: 0 };
    for deleted in [0, 1] {
        assert_eq!(edited(&[third, delete(Entrance(deleted))]).entities.start_entrance, 0);
    }
    assert_eq!(edited(&[third, delete(Entrance(2))]).entities.start_entrance, 1);
}

#[test]
fn each_kind_takes_along_what_stores_its_place() {
    let old = workshop();
    let moved = [Door(1), Teleporter(0), Trap(1), Rat(0), Lamp(0), FLOOR_PAD];
    let level = edited(&moved.map(|entity| Edit::Move { entity, right: 80, up: -2 }));
    for entity in moved {
        let [x, y, z] = old.entities.get(entity).unwrap().pos;
        assert_eq!(level.entities.get(entity).unwrap().pos, [(x + 80.0) % 256.0, y - 2.0, z], "{entity}");
    }
    let door = &level.entities.doors[1];
    assert_eq!(
        [door.left, door.bottom, door.right, door.top, door.counter_x, door.counter_y],
        [230, 64, 233, 78, 230, 84]
    );
    assert_eq!([150, 230].map(|x| level.cylinder.cell(x, 70)), [cell::EMPTY, cell::CLOSED_DOOR]);
    assert_eq!(level.entities.teleporters[0].arrival, [32.0, 64.0, 0.5]);
    assert!(level.entities.paths.iter().all(|path| path.segments[0].start == [4.0, 12.0]));
    assert_eq!(CellKind::of(level.cylinder.cell(189, 37)), CellKind::SolidGravityPad);
    assert_ne!(level.entities.lamps[0].model, old.entities.lamps[0].model);
}

#[test]
fn a_copy_gets_a_new_id_and_paths_of_its_own() {
    let old = workshop();
    let level = edited(&[
        Edit::Duplicate { entity: Trap(1), right: 10, up: 0 },
        Edit::Move { entity: Trap(1), right: -5, up: 0 },
        Edit::Duplicate { entity: Trap(2), right: 10, up: 0 },
    ]);
    let ids = [Trap(2), Trap(3)].map(|entity| u32::from(level.entities.get(entity).unwrap().id));
    assert_eq!((ids, level.entities.id_count), ([0, 1].map(|n| old.entities.id_count + n), old.entities.id_count + 2));
    for (index, x) in [(1, 175.0), (2, 190.0), (3, 200.0)] {
        let trap = moving_trap(&level, index);
        let starts = [trap.path, trap.other_path].map(|path| level.entities.paths[path as usize].segments[0].start[0]);
        assert_eq!(starts, [x; 2]);
    }
}

#[test]
fn a_new_door_can_be_wired_in_the_same_call() {
    let right_on = |target| (LEVER, TriggerEvent::Right, Command::ON, target);
    let connect = |(trigger, event, order, target)| Edit::Connect { trigger, event, order, target };
    let disconnect = |(trigger, event, order, target)| Edit::Disconnect { trigger, event, order, target };
    let level = edited(&[
        Edit::AddDoor { left: 20, bottom: 60, width: 2, height: 10 },
        connect(right_on(Door(2))),
        connect(right_on(Door(2))),
        disconnect(right_on(Lamp(0))),
        Edit::ResizeDoor { entity: Door(1), width: 5, height: 2 },
        delete(Door(0)),
    ]);
    assert_eq!(targets(&level, 0, TriggerEvent::Right), [(Door(1), Command::ON)]);
    assert_eq!(level.entities.doors[0].counter_y, 68 + 6);
    assert_eq!(level.entities.doors[1].entity.pos, [20.0, 60.0, 0.5]);
    assert_eq!(
        cells_with(&level, cell::DOOR),
        rectangle([20, 60, 22, 70]).chain(rectangle([150, 66, 155, 68])).collect()
    );
}

#[test]
fn settings_keep_the_level_in_step() {
    let set = |entity, setting| Edit::Set { entity, setting };
    let level = edited(&[set(Entrance(0), Setting::LemmingType(Lemming::ACID)), set(Door(0), Setting::Open(true))]);
    assert!(level.sprite_sets.iter().all(|flag| flag.is_set()));
    assert_eq!(level.lemming_types, [Lemming::NORMAL, Lemming::WATER, Lemming::ACID]);
    assert!(level.entities.doors[0].is_open.is_set() && level.entities.doors[0].state == format::Door::OPEN);

    let mut level = edited(&[delete(Door(1))]);
    level.edit(&[set(Door(0), Setting::DoorMode(format::Door::COUNTS_FALLERS))]).unwrap();
    let door = &level.entities.doors[0];
    assert_eq!([door.counter_x, door.counter_y, door.count_direction], [60, 82, 1]);
    assert!(level.textures.contains(&"_LIMIT9".into()));
    assert_eq!(level.check(), []);
}

#[test]
fn what_would_break_the_level_is_refused() {
    let aim = |target| Edit::Connect { trigger: LEVER, event: TriggerEvent::Left, order: Command::ON, target };
    let door_at = |left, bottom, width| Edit::AddDoor { left, bottom, width, height: 4 };
    let partner = |partner| Edit::SetPartner { teleporter: Teleporter(0), partner };
    for (edits, expected) in [
        (vec![delete(Exit(0)), delete(Exit(1))], EditError::LastOfItsKind(Exit(0))),
        (vec![delete(Entrance(1)), delete(Entrance(0))], EditError::LastOfItsKind(Entrance(0))),
        (vec![delete(Teleporter(1))], EditError::StillNeeded { entity: Teleporter(1), by: Teleporter(0) }),
        (vec![Edit::Duplicate { entity: Prop(0), right: 1, up: 0 }], EditError::NotMovable(Prop(0))),
        (vec![aim(Exit(0))], EditError::WrongTarget { entity: LEVER, target: Exit(0) }),
        (vec![aim(Door(2))], EditError::NoSuchEntity(Door(2))),
        (vec![partner(Teleporter(0))], EditError::WrongTarget { entity: Teleporter(0), target: Teleporter(0) }),
        (vec![door_at(254, 20, 3)], EditError::AcrossTheSeam(Door(2))),
        (vec![door_at(0, 20, 0)], EditError::DoorSize(Door(2))),
        (vec![door_at(0, 93, 1)], EditError::OffTheTop(Door(2))),
        (vec![door_at(60, 70, 1)], EditError::Overlaps { entity: Door(2), kind: CellKind::Door, column: 60, row: 70 }),
        (vec![Edit::Set { entity: Exit(0), setting: Setting::Accepts(5) }], EditError::WrongSetting(Exit(0))),
    ] {
        let mut level = workshop();
        assert_eq!(level.edit(&edits), Err(expected));
        assert!(level == workshop(), "{expected}");
    }
    let mut full = workshop();
    full.entities.id_count = 32_768;
    assert_eq!(full.edit(&[door_at(0, 20, 1)]), Err(EditError::NoFreeId));
}

#[test]
fn doubtful_places_and_types_are_found() {
    let level = edited(&[
        Edit::Move { entity: LEVER, right: 0, up: -6 },
        Edit::Paint { column: 90, row: 7, cell: cell::EMPTY },
        Edit::Set { entity: Exit(0), setting: Setting::Accepts(Lemming::ACID) },
    ]);
    let expected = [
        (FindingKind::PoolWithoutFloor, Some(Fluid(2))),
        (FindingKind::BuriedEntity, Some(LEVER)),
        (FindingKind::UnacceptedLemmings, Some(Entrance(0))),
    ];
    assert_eq!(kinds_found(&level), expected);
}

fn any_edit() -> impl Strategy<Value = Edit> {
    use TriggerEvent::*;
    let kinds = &EntityKind::ALL[..11];
    let entity = move || {
        (prop::sample::select(kinds), prop_oneof![4 => 0..2usize, 1 => 0..7usize])
            .prop_map(|(kind, index)| kind.at(index))
    };
    let of = |kind: EntityKind| (0..3usize).prop_map(move |index| kind.at(index));
    let target = move || prop_oneof![entity(), of(EntityKind::Door), of(EntityKind::Fluid)];
    let list =
        || prop::sample::select(&[(0, Left), (0, Right), (1, Pressed), (2, Occupied), (2, Empty), (3, Left)][..]);
    let order = || prop::sample::select(&[Command::ON, Command::OFF, Command::PICK_PATH][..]);
    let setting = (0..7, 0..5u32).prop_map(|(which, value)| {
        let flag = value % 2 == 0;
        [
            Setting::LemmingType(value),
            Setting::Accepts(value),
            Setting::DoorMode(value),
            Setting::Open(flag),
            Setting::Quota(value),
            Setting::Drained(flag),
            Setting::Direction(-1),
        ][which as usize]
    });
    prop_oneof![
        entity().prop_map(delete),
        (entity(), -300..300, -12..12).prop_map(|(entity, right, up)| Edit::Move { entity, right, up }),
        (entity(), -300..300, -12..12).prop_map(|(entity, right, up)| Edit::Duplicate { entity, right, up }),
        (-9..260, -2..96, 0..9u32, 0..20u32).prop_map(|(left, bottom, width, height)| Edit::AddDoor {
            left,
            bottom,
            width,
            height
        }),
        (of(EntityKind::Door), 0..30u32, 0..30u32).prop_map(|(entity, width, height)| Edit::ResizeDoor {
            entity,
            width,
            height
        }),
        (entity(), setting).prop_map(|(entity, setting)| Edit::Set { entity, setting }),
        (list(), order(), target()).prop_map(|((index, event), order, target)| Edit::Connect {
            trigger: Trigger(index),
            event,
            order,
            target
        }),
        (list(), order(), target()).prop_map(|((index, event), order, target)| Edit::Disconnect {
            trigger: Trigger(index),
            event,
            order,
            target
        }),
        (of(EntityKind::Teleporter), prop_oneof![entity(), of(EntityKind::Teleporter)])
            .prop_map(|(teleporter, partner)| Edit::SetPartner { teleporter, partner }),
        (0..256usize, 0..96usize, 0..4u32).prop_map(|(column, row, cell)| Edit::Paint {
            column,
            row,
            cell: cell | (cell >> 1)
        }),
    ]
}

/// Nothing dangles, and the cells of entities are exactly where those are.
fn assert_sound(level: &Level) {
    let broken =
        [FindingKind::DanglingReference, FindingKind::EntityId, FindingKind::TextureCount, FindingKind::InvisibleFloor];
    assert!(!level.check().iter().any(|finding| broken.contains(&finding.kind())), "{:?}", level.check());
    let entities = &level.entities;
    assert!(!entities.entrances.is_empty() && !entities.exits.is_empty());
    let in_box = |placed: &format::Placed| {
        rectangle([placed.min[0], placed.min[1], placed.max[0], placed.max[1]].map(|edge| edge as i64))
    };
    let doors =
        entities.doors.iter().flat_map(|door| rectangle([door.left, door.bottom, door.right, door.top].map(i64::from)));
    let pads = entities.triggers.iter().filter(|trigger| matches!(trigger, format::Trigger::GravityPad(_)));
    assert_eq!(cells_with(level, cell::DOOR), doors.collect());
    assert_eq!(cells_with(level, cell::GRAVITY_PAD), pads.flat_map(|pad| in_box(&pad.base().placed)).collect());
    assert_eq!(
        cells_with(level, cell::NO_LANDING),
        entities.entrances.iter().flat_map(|one| in_box(&one.placed)).collect()
    );
    let fluids = cells_with(level, cell::WATER | cell::LAVA | cell::ACID);
    assert_eq!(fluids, entities.fluids.iter().flat_map(|one| in_box(&one.placed)).collect());
}

#[test]
fn any_sequence_of_edits_gives_an_error_or_a_level_in_which_nothing_dangles() {
    let start = workshop();
    let config = Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let made = std::cell::Cell::new(0);
    let calls = prop::collection::vec(prop::collection::vec(any_edit(), 1..4), 0..60);
    let result = proptest::test_runner::TestRunner::new(config).run(&calls, |calls| {
        let mut level = start.clone();
        for edits in calls {
            let before = level.clone();
            if level.edit(&edits).is_ok() {
                assert_sound(&level);
                made.set(made.get() + 1);
            } else {
                assert!(level == before);
            }
        }
        assert!(Level::from_bytes(&level.to_bytes().unwrap()).unwrap() == level);
        Ok(())
    });
    result.unwrap();
    assert!(made.get() > 300, "only {} calls were without an error", made.get());
}
