//! Where entities are, in the terms of a level's picture.

use std::fmt;

use super::{COLUMNS, Door, Entities, EntityRef, Entrance, Exit, Placed, ROWS};

/// Far outside any level, and small enough to add to.
const FAR: f64 = 1e9;

/// A cell by its column, and its row counted from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PictureCell {
    pub x: i64,
    pub y: i64,
}

impl PictureCell {
    /// `row` counts from the bottom, as the game does.
    pub fn new(column: i64, row: i64) -> Self {
        Self { x: column.rem_euclid(COLUMNS as i64), y: ROWS as i64 - 1 - row }
    }
}

impl fmt::Display for PictureCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x {}, y {}", self.x, self.y)
    }
}

fn whole(value: f64) -> i64 {
    value.clamp(-FAR, FAR).floor() as i64
}

impl Entities {
    /// The cell that stands for an entity's place, if the level has that entity.
    pub(crate) fn position(&self, entity: EntityRef) -> Option<PictureCell> {
        let [x, y, _] = self.get(entity)?.pos;
        Some(match entity {
            EntityRef::Entrance(index) => self.entrances[index].picture_cell(),
            EntityRef::Exit(index) => self.exits[index].picture_cell(),
            EntityRef::Door(index) => {
                let [left, _, _, top] = self.doors[index].edges();
                PictureCell::new(left, top - 1)
            }
            _ => PictureCell::new(whole(x), whole(y)),
        })
    }
}

impl Door {
    /// Its left, bottom, right and top.
    pub(crate) fn edges(&self) -> [i64; 4] {
        [self.left, self.bottom, self.right, self.top].map(i64::from)
    }
}

#[cfg(feature = "cli")]
impl super::Visual {
    /// It has no box, so it gets a small square around its position.
    pub(super) fn area(&self) -> [f64; 4] {
        let [x, y, _] = self.entity.pos;
        [x - 2.0, y - 2.0, x + 2.0, y + 2.0]
    }
}

impl Placed {
    /// The left, bottom, right and top of its box, in whole cells.
    pub(crate) fn edges(&self) -> [i64; 4] {
        [self.min[0], self.min[1], self.max[0], self.max[1]].map(whole)
    }

    /// The same, as they are stored.
    #[cfg(feature = "cli")]
    pub(super) fn area(&self) -> [f64; 4] {
        [self.min[0], self.min[1], self.max[0], self.max[1]]
    }
}

impl Entrance {
    /// Where its lemmings appear.
    pub(crate) fn picture_cell(&self) -> PictureCell {
        PictureCell::new(self.spawn_x.into(), self.spawn_y.into())
    }
}

#[cfg(feature = "cli")]
impl super::Lemming {
    /// It has no box, so it gets about the room that it takes.
    pub(super) fn area(&self) -> [f64; 4] {
        let [x, y, _] = self.entity.pos;
        [x - 1.5, y, x + 1.5, y + 3.0]
    }
}

impl Exit {
    /// An exit's box includes its far edges.
    #[cfg(feature = "cli")]
    pub(super) fn area(&self) -> [f64; 4] {
        let [left, bottom, right, top] = self.placed.area();
        [left, bottom, right + 1.0, top + 1.0]
    }

    /// Where a lemming stands to leave: in the middle of the box, whose lowest row is the floor.
    pub(crate) fn picture_cell(&self) -> PictureCell {
        let [left, bottom, right, _] = self.placed.edges();
        PictureCell::new((left + right).div_euclid(2), bottom + 1)
    }
}
