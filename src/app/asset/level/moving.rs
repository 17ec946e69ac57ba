//! Moves entrances and exits, with all that the level stores of their place.

use std::f64::consts::TAU;

use super::palette::{self, ENTRANCE};
use crate::format::level::positions::Position;
use crate::format::level::{COLUMNS, Cylinder, Entrance, Exit, Model, Placed, ROWS, Vec3};

/// An entrance's block is 8 x 5 cells. A box far larger than that is damage.
const MAX_SIDE: i64 = 64;

/// Why an entity cannot go where it is put.
#[derive(Debug, thiserror::Error)]
pub enum MoveError {
    #[error("it would reach off the top of the level")]
    OffTheTop,
    #[error("it would reach off the bottom of the level")]
    OffTheBottom,
    #[error("its block of cells would overlap {what} at x {}, y {}", .at.x, .at.y)]
    Overlaps { what: &'static str, at: Position },
}

/// A move by whole cells: to the right, and up.
#[derive(Clone, Copy)]
pub struct Step {
    columns: i64,
    rows: i64,
}

impl Step {
    /// `None` if that is no move. Columns wrap around.
    pub fn between(from: Position, to: Position) -> Option<Self> {
        let step = Self { columns: to.x.rem_euclid(COLUMNS as i64) - from.x, rows: from.y - to.y };
        (step.columns != 0 || step.rows != 0).then_some(step)
    }

    fn check_rows(self, lowest: i64, highest: i64) -> Result<(), MoveError> {
        if highest + self.rows >= ROWS as i64 {
            return Err(MoveError::OffTheTop);
        }
        if lowest + self.rows < 0 { Err(MoveError::OffTheBottom) } else { Ok(()) }
    }
}

/// The column and row of each cell in an entrance's box.
fn block(entrance: &Entrance) -> impl Iterator<Item = (i64, i64)> + use<> {
    let [left, bottom, right, top] = entrance.placed.edges();
    (bottom..top.min(bottom + MAX_SIDE))
        .flat_map(move |row| (left..right.min(left + MAX_SIDE)).map(move |column| (column, row)))
}

fn cell_at(cylinder: &mut Cylinder, column: i64, row: i64) -> Option<&mut u32> {
    cylinder.cells.get_mut(usize::try_from(row * COLUMNS as i64 + column.rem_euclid(COLUMNS as i64)).ok()?)
}

/// Empties the entrance's cells. All entrances are lifted before any is put down, so that two can swap places.
pub fn lift(entrance: &Entrance, cylinder: &mut Cylinder) {
    for (column, row) in block(entrance) {
        if let Some(cell) = cell_at(cylinder, column, row).filter(|cell| **cell == ENTRANCE) {
            *cell = 0;
        }
    }
}

/// Puts a lifted entrance down.
pub fn move_entrance(entrance: &mut Entrance, step: Step, cylinder: &mut Cylinder) -> Result<(), MoveError> {
    let [_, bottom, _, top] = entrance.placed.edges();
    let spawn_row = i64::from(entrance.spawn_y);
    step.check_rows(bottom.min(spawn_row), (top - 1).max(spawn_row))?;
    move_placed(&mut entrance.placed, step, cylinder);
    entrance.spawn_x = (i64::from(entrance.spawn_x) + step.columns).rem_euclid(COLUMNS as i64) as u16;
    entrance.spawn_y = (spawn_row + step.rows) as u16;

    for (column, row) in block(entrance) {
        let cell = cell_at(cylinder, column, row).ok_or(MoveError::OffTheTop)?;
        if *cell != 0 {
            let what =
                if *cell == ENTRANCE { "another entrance" } else { palette::PALETTE[palette::kind_of(*cell)].name };
            return Err(MoveError::Overlaps { what, at: Position::new(column, row) });
        }
        *cell = ENTRANCE;
    }
    Ok(())
}

/// An exit owns no cells, and its box includes its top edge.
pub fn move_exit(exit: &mut Exit, step: Step, cylinder: &Cylinder) -> Result<(), MoveError> {
    let [_, bottom, _, top] = exit.placed.edges();
    step.check_rows(bottom, top)?;
    move_placed(&mut exit.placed, step, cylinder);
    Ok(())
}

fn move_placed(placed: &mut Placed, step: Step, cylinder: &Cylinder) {
    let pos = &mut placed.visual.entity.pos;
    let from = cylinder.place(*pos);
    // The position stays within one turn of the cylinder, and the box goes with it.
    let turns = ((pos[0] + step.columns as f64) / COLUMNS as f64).floor();
    let columns = step.columns as f64 - turns * COLUMNS as f64;
    for point in [&mut *pos, &mut placed.min, &mut placed.max] {
        point[0] += columns;
        point[1] += step.rows as f64;
    }
    let motion = Motion { from, to: cylinder.place(*pos), angle: TAU * step.columns as f64 / COLUMNS as f64 };
    if let Some(model) = &mut placed.visual.model {
        motion.apply(model);
    }
}

/// Takes a model from one point of the game's space to another, and turns it about the upright through that point.
struct Motion {
    from: Vec3,
    to: Vec3,
    angle: f64,
}

impl Motion {
    fn turn(&self, [x, y, z]: Vec3) -> Vec3 {
        let (sin, cos) = self.angle.sin_cos();
        [x * cos - z * sin, y, x * sin + z * cos]
    }

    /// In the retail game a root lies at `from`. One that lies beside it keeps its place beside it.
    fn point(&self, point: Vec3) -> Vec3 {
        let offset = self.turn(std::array::from_fn(|axis| point[axis] - self.from[axis]));
        std::array::from_fn(|axis| self.to[axis] + offset[axis])
    }

    fn quaternion(&self, [w, x, y, z]: [f64; 4]) -> [f64; 4] {
        let (sin, cos) = (-self.angle / 2.0).sin_cos();
        [cos * w - sin * y, cos * x + sin * z, cos * y + sin * w, cos * z - sin * x]
    }

    fn apply(&self, model: &mut Model) {
        // The other kinds of model store no place.
        let Model::Object(named) = model else { return };
        let root = &mut named.object.root.base;
        root.position = self.point(root.position);
        for row in root.matrix.as_chunks_mut::<3>().0 {
            *row = self.turn(*row);
        }
        // A move replaces the root's transform, and would take the model back to its old place.
        let moves = named.object.animations.iter_mut().flatten().flat_map(|animation| &mut animation.moves);
        for key in moves.filter(|one| one.node == 0).flat_map(|one| &mut one.keys) {
            key.position = self.point(key.position);
            key.rotation = self.quaternion(key.rotation);
        }
    }
}
