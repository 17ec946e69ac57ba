//! Moving entities and painting cells.

use lrx::format::Level;
use lrx::format::level::{COLUMNS, CellKind, Edit, EditError, EntityRef, Model, Placed, cell};

use crate::fixtures::*;

const FIRST: EntityRef = EntityRef::Entrance(0);
const SECOND: EntityRef = EntityRef::Entrance(1);

fn entrance_cells(level: &Level) -> Vec<[usize; 2]> {
    let indexes = (0..level.cylinder.cells.len()).filter(|&index| level.cylinder.cells[index] == cell::ENTRANCE);
    indexes.map(|index| [index % COLUMNS, index / COLUMNS]).collect()
}

/// The model's position, and then the three rows of its rotation.
fn pose(placed: &Placed) -> Vec<f64> {
    let Some(Model::Object(named)) = &placed.visual.model else { panic!("there is no model") };
    let root = &named.object.root.base;
    [&root.position[..], &root.matrix].concat()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?} is not {expected:?}");
}

#[test]
fn an_entrance_takes_its_cells_its_spawn_point_and_its_model_along() {
    let old = workshop();
    let mut level = old.clone();
    level.move_entity(FIRST, 64, 3).unwrap();

    let entrance = &level.entities.entrances[0];
    assert_eq!(entrance.position(), [80.0, 83.0, 0.5]);
    assert_eq!([entrance.placed.min, entrance.placed.max], [[76.0, 83.0, 0.0], [84.0, 88.0, 1.0]]);
    assert_eq!([entrance.spawn_x, entrance.spawn_y], [80, 81]);
    let moved = |[x, y]: [usize; 2]| if y >= 80 { [x + 64, y + 3] } else { [x, y] };
    assert_eq!(entrance_cells(&level), Vec::from_iter(entrance_cells(&old).into_iter().map(moved)));

    // 64 columns are a quarter turn.
    let old_pose = pose(&old.entities.entrances[0].placed);
    let mut turned: Vec<f64> = old_pose.chunks(3).flat_map(|row| [-row[2], row[1], row[0]]).collect();
    turned[1] = level.cylinder.place(entrance.position())[1];
    assert_near(&pose(&entrance.placed), &turned);
    assert_eq!(level.check(), []);
}

#[test]
fn an_exit_moves_around_the_seam_and_changes_no_cell() {
    let old = workshop();
    let mut level = old.clone();
    level.move_entity(EntityRef::Exit(1), -30, 0).unwrap();
    let exit = &level.entities.exits[1];
    assert_eq!(exit.position()[..2], [248.0, 22.0]);
    assert_eq!([exit.placed.min[0], exit.placed.max[0]], [247.0, 249.0]);
    assert!(level.cylinder == old.cylinder);

    level.move_entity(EntityRef::Exit(1), 30, 0).unwrap();
    assert_near(&pose(&level.entities.exits[1].placed), &pose(&old.entities.exits[1].placed));
}

#[test]
fn a_move_that_cannot_be_made_changes_nothing() {
    let old = workshop();
    let exit = EntityRef::Exit(0);
    let overlaps = |kind, column, row| EditError::Overlaps { entity: FIRST, kind, column, row };
    for (entity, right, up, expected) in [
        (EntityRef::Entrance(2), 1, 0, EditError::NoSuchEntity(EntityRef::Entrance(2))),
        (EntityRef::Fluid(0), 1, 0, EditError::NotMovable(EntityRef::Fluid(0))),
        (FIRST, 0, 12, EditError::OffTheTop(FIRST)),
        (FIRST, 0, i32::MIN, EditError::OffTheBottom(FIRST)),
        (exit, i32::MAX, i32::MAX, EditError::OffTheTop(exit)),
        (exit, 0, -40, EditError::OffTheBottom(exit)),
        (FIRST, 0, -15, overlaps(CellKind::Earth, 12, 65)),
        (FIRST, 2, -28, overlaps(CellKind::Entrance, 14, 52)),
    ] {
        let mut level = old.clone();
        assert_eq!(level.move_entity(entity, right, up), Err(expected));
        assert!(level == old, "{expected}");
    }
}

#[test]
fn an_entity_with_a_damaged_position_is_not_moved() {
    let spoilers: [fn(&mut Placed); 3] = [
        |placed| placed.visual.entity.pos[0] = f64::NAN,
        |placed| placed.min[1] = f64::NEG_INFINITY,
        |placed| placed.max[0] += 1000.0,
    ];
    for spoil in spoilers {
        let mut level = workshop();
        spoil(&mut level.entities.entrances[0].placed);
        assert_eq!(level.move_entity(FIRST, 1, 0), Err(EditError::DamagedPosition(FIRST)));
        assert!(level.cylinder == workshop().cylinder);
    }
}

#[test]
fn edits_are_made_together() {
    let mut level = workshop();
    let swap = [Edit::Move { entity: FIRST, right: 0, up: -28 }, Edit::Move { entity: SECOND, right: 0, up: 28 }];
    level.edit(&swap).unwrap();
    assert_eq!([0, 1].map(|index| level.entities.entrances[index].position()[1]), [52.0, 80.0]);
    assert!(level.cylinder == workshop().cylinder);

    let steel_where_it_was = Edit::Paint { column: 12, row: 80, cell: cell::STEEL };
    level.edit(&[steel_where_it_was, Edit::Move { entity: SECOND, right: 10, up: 0 }]).unwrap();
    assert_eq!(level.cylinder.cell(12, 80), cell::STEEL);
}

#[test]
fn one_bad_edit_undoes_the_others() {
    let old = workshop();
    let paint = |column, row, cell| Edit::Paint { column, row, cell };
    for (bad, expected) in [
        (paint(256, 0, cell::EARTH), EditError::NoSuchCell { column: 256, row: 0 }),
        (paint(0, 96, cell::EARTH), EditError::NoSuchCell { column: 0, row: 96 }),
        (paint(60, 70, cell::EMPTY), EditError::OwnedCell { owner: CellKind::Door, column: 60, row: 70 }),
        (paint(0, 90, cell::LAVA), EditError::NotPaintable { owner: CellKind::Lava, column: 0, row: 90 }),
    ] {
        let mut level = old.clone();
        let edits = [Edit::Move { entity: FIRST, right: 5, up: 0 }, paint(0, 0, cell::EMPTY), bad];
        assert_eq!(level.edit(&edits), Err(expected));
        assert!(level == old, "{expected}");
    }
}
