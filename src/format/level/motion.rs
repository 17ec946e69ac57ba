//! Shifts an entity's position, box and model around the cylinder.

use std::f64::consts::TAU;

use super::{COLUMNS, Cylinder, Model, Placed, Vec3};

/// A move by whole cells: to the right, and up.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub columns: i64,
    pub rows: i64,
}

pub fn move_placed(placed: &mut Placed, step: Step, cylinder: &Cylinder) {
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
