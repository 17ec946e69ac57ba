//! Shifts an entity around the cylinder, with all that stores its place apart from its cells.

use std::f64::consts::TAU;

use super::check_references::paths_in_use;
use super::{COLUMNS, Cylinder, Door, EditError, Entities, EntityRef, Model, Placed, ROWS, Trap, Vec3, Visual};

/// An entrance's block is 8 x 5 cells. A box far larger than that is damage.
const MAX_SIDE: i64 = 64;
/// So is a position many turns away from the level.
const MAX_COORDINATE: f64 = 65_536.0;

/// A move by whole cells: to the right, and up.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Step {
    pub columns: i64,
    pub rows: i64,
}

/// The level must have the entity, and it must be of a kind that can move.
pub fn move_entity(
    entity: EntityRef,
    step: Step,
    entities: &mut Entities,
    cylinder: &Cylinder,
) -> Result<(), EditError> {
    check_step(entity, step, entities)?;
    let columns = match entity {
        EntityRef::Door(index) => return move_door(entity, &mut entities.doors[index], step),
        EntityRef::Lamp(index) => move_visual(&mut entities.lamps[index], step, cylinder),
        _ => match entities.placed_mut(entity) {
            Some(placed) => move_placed(placed, step, cylinder),
            None => move_position(&mut entities.get_mut(entity).ok_or(EditError::NotMovable(entity))?.pos, step),
        },
    };
    let offset = [columns, step.rows as f64];
    match entity {
        EntityRef::Entrance(index) => {
            let entrance = &mut entities.entrances[index];
            entrance.spawn_x = (i64::from(entrance.spawn_x) + step.columns).rem_euclid(COLUMNS as i64) as u16;
            entrance.spawn_y = (i64::from(entrance.spawn_y) + step.rows) as u16;
        }
        EntityRef::Teleporter(index) => shift(&mut entities.teleporters[index].arrival, offset),
        EntityRef::Trap(index) => move_paths(index, offset, entities),
        _ => {}
    }
    Ok(())
}

pub fn has_usable_position(placed: &Placed) -> bool {
    let [left, bottom, right, top] = placed.edges();
    let is_in_range = [placed.visual.entity.pos, placed.min, placed.max].iter().all(is_near_the_level);
    is_in_range && right - left <= MAX_SIDE && top - bottom <= MAX_SIDE
}

fn is_near_the_level(point: &Vec3) -> bool {
    point.iter().all(|number| number.abs() <= MAX_COORDINATE)
}

fn check_step(entity: EntityRef, step: Step, entities: &Entities) -> Result<(), EditError> {
    let position = entities.require(entity)?.pos;
    let placed = entities.placed(entity);
    if !is_near_the_level(&position) || !placed.is_none_or(has_usable_position) {
        return Err(EditError::DamagedPosition(entity));
    }
    let row = position[1].floor() as i64;
    let [_, bottom, _, top] = placed.map_or([0, row, 0, row + 1], Placed::edges);
    let [lowest, highest] = match entity {
        EntityRef::Entrance(index) => {
            let spawn_row = i64::from(entities.entrances[index].spawn_y);
            [bottom.min(spawn_row), (top - 1).max(spawn_row)]
        }
        // An exit's box includes its top edge.
        EntityRef::Exit(_) => [bottom, top],
        EntityRef::Door(index) => [entities.doors[index].bottom.into(), i64::from(entities.doors[index].top) - 1],
        // The level's designer may have let it stick out.
        _ if step.rows == 0 => return Ok(()),
        _ => [bottom, top - 1],
    };
    if highest + step.rows >= ROWS as i64 {
        return Err(EditError::OffTheTop(entity));
    }
    if lowest + step.rows < 0 { Err(EditError::OffTheBottom(entity)) } else { Ok(()) }
}

fn shift(point: &mut [f64], [columns, rows]: [f64; 2]) {
    point[0] += columns;
    point[1] += rows;
}

/// The position stays within one turn of the cylinder. Gives the columns that were added to it.
fn move_position(position: &mut Vec3, step: Step) -> f64 {
    let turns = ((position[0] + step.columns as f64) / COLUMNS as f64).floor();
    let columns = step.columns as f64 - turns * COLUMNS as f64;
    shift(position, [columns, step.rows as f64]);
    columns
}

fn move_visual(visual: &mut Visual, step: Step, cylinder: &Cylinder) -> f64 {
    let from = cylinder.place(visual.entity.pos);
    let columns = move_position(&mut visual.entity.pos, step);
    let to = cylinder.place(visual.entity.pos);
    if let Some(model) = &mut visual.model {
        Motion { from, to, angle: TAU * step.columns as f64 / COLUMNS as f64 }.apply(model);
    }
    columns
}

/// Gives the columns that were added to its position.
pub fn move_placed(placed: &mut Placed, step: Step, cylinder: &Cylinder) -> f64 {
    let columns = move_visual(&mut placed.visual, step, cylinder);
    for corner in [&mut placed.min, &mut placed.max] {
        shift(corner, [columns, step.rows as f64]);
    }
    columns
}

fn move_door(entity: EntityRef, door: &mut Door, step: Step) -> Result<(), EditError> {
    let [left, bottom, right, top] = door.edges();
    if right <= left || top <= bottom {
        return Err(EditError::DoorSize(entity));
    }
    let columns = (left + step.columns).rem_euclid(COLUMNS as i64) - left;
    if right + columns > COLUMNS as i64 {
        return Err(EditError::AcrossTheSeam(entity));
    }
    [door.left, door.right] = [left, right].map(|edge| (edge + columns) as i32);
    [door.bottom, door.top] = [bottom, top].map(|edge| (edge + step.rows) as i32);
    shift(&mut door.entity.pos, [columns as f64, step.rows as f64]);
    if door.mode != Door::PLAIN {
        door.counter_x = (i64::from(door.counter_x) + columns).rem_euclid(COLUMNS as i64) as i32;
        door.counter_y = door.counter_y.saturating_add(step.rows as i32).clamp(0, ROWS as i32 - 1);
    }
    Ok(())
}

/// A path that another entity follows too is copied first.
fn move_paths(trap_index: usize, offset: [f64; 2], entities: &mut Entities) {
    let in_use = paths_in_use(entities);
    let Trap::Moving(trap) = &mut entities.traps[trap_index] else { return };
    let mut own_paths = vec![trap.path, trap.other_path];
    own_paths.dedup();
    for own in own_paths {
        let Some(mut path) = usize::try_from(own).ok().and_then(|own| entities.paths.get(own)).cloned() else {
            continue;
        };
        for segment in &mut path.segments {
            shift(&mut segment.start, offset);
        }
        let is_shared =
            in_use.iter().any(|&(user, path)| user != EntityRef::Trap(trap_index) && path == i64::from(own));
        if !is_shared {
            entities.paths[own as usize] = path;
            continue;
        }
        for index in [&mut trap.path, &mut trap.other_path].into_iter().filter(|index| **index == own) {
            *index = entities.paths.len() as i32;
        }
        entities.paths.push(path);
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
