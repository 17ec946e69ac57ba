//! Takes out of a level all that painting, and moving entrances and exits, can change.

use super::motion::{Step, has_usable_position, move_placed};
use super::owned_cells::{cell_at, cells_within};
use super::positions::PictureCell;
use super::{COLUMNS, CellKind, Cylinder, Entities, Model, Placed, ROWS, cell};

/// Moving there and back leaves errors far below this step.
const PRECISION: f64 = 1.0 / 4096.0;
/// Numbers are rounded at this fraction of a step, where no designer has put one on purpose.
const ROUNDING_POINT: f64 = 0.3719;

pub(super) fn erase(cylinder: &mut Cylinder, entities: &mut Entities) {
    let boxes = entities.entrances.iter().map(|entrance| &entrance.placed).filter(|placed| has_usable_position(placed));
    for (column, row) in boxes.flat_map(|placed| cells_within(placed.edges())) {
        // A cell that is not where an entrance's position puts it must show, whether it is missing or spare.
        if let Some(cell) = cell_at(cylinder, column, row) {
            *cell = if *cell == cell::ENTRANCE { cell::EMPTY } else { *cell | cell::ENTRANCE };
        }
    }
    for cell in cylinder.cells.iter_mut().filter(|cell| CellKind::owner_of(**cell).is_none()) {
        *cell = cell::EMPTY;
    }
    for entrance in &mut entities.entrances {
        let from = entrance.picture_cell();
        move_to_middle(&mut entrance.placed, from, cylinder);
        entrance.spawn_x = 0;
        entrance.spawn_y = 0;
    }
    for exit in &mut entities.exits {
        let from = exit.picture_cell();
        move_to_middle(&mut exit.placed, from, cylinder);
    }
}

/// The box and the model are kept, so that any other change to them still shows.
fn move_to_middle(placed: &mut Placed, from: PictureCell, cylinder: &Cylinder) {
    move_placed(placed, Step { columns: COLUMNS as i64 / 2 - from.x, rows: from.y - ROWS as i64 / 2 }, cylinder);
    for point in [&mut placed.visual.entity.pos, &mut placed.min, &mut placed.max] {
        round(point);
    }
    let Some(Model::Object(named)) = &mut placed.visual.model else { return };
    round(&mut named.object.root.base.position);
    round(&mut named.object.root.base.matrix);
    let moves = named.object.animations.iter_mut().flatten().flat_map(|animation| &mut animation.moves);
    for key in moves.filter(|one| one.node == 0).flat_map(|one| &mut one.keys) {
        // A whole turn changes the sign of a quaternion, and leaves the rotation as it was.
        let sign = key.rotation.iter().find(|number| number.abs() > PRECISION).map_or(1.0, |number| number.signum());
        key.rotation = key.rotation.map(|number| number * sign);
        round(&mut key.position);
        round(&mut key.rotation);
    }
}

fn round(numbers: &mut [f64]) {
    for number in numbers {
        *number = (*number / PRECISION + ROUNDING_POINT).floor();
    }
}
