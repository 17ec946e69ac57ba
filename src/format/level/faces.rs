//! The terrain as quads in three dimensions.

use std::ops::Range;

use super::face_areas::{FaceArea, face_areas};
use super::{COLUMNS, Cylinder, ROWS, Vec2, Vec3};

pub use super::face_areas::Facing;

/// The side of a cell in a picture of the [wall](crate::format::Wall), in pixels.
pub const CELL_PIXELS: usize = 4;
/// From an edge to the middle of the pixels just inside it, in cells.
const INSET: f64 = 0.5 / CELL_PIXELS as f64;

/// One quad of the terrain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// An [inner](Facing::Inner) face shows the wall's inner layer, and all others show its outer layer.
    pub facing: Facing,
    /// The columns of the cells that it belongs to.
    pub columns: Range<usize>,
    /// Their rows, counted from the bottom.
    pub rows: Range<usize>,
    /// Clockwise, seen from its front. Its triangles are corners 0, 1, 2 and 0, 2, 3.
    pub corners: [FaceCorner; 4],
}

/// A corner of a [`Face`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FaceCorner {
    /// In the game's space, which is left-handed with Y up.
    pub position: Vec3,
    /// Its place in the picture of a whole layer of the [wall](crate::format::Wall): 0, 0 is the top left, and 1, 1 the
    /// bottom right.
    pub uv: Vec2,
}

impl Cylinder {
    /// The quads that the game builds from the cells. The cylinder's mesh has no polygons of its own.
    pub fn faces(&self) -> Vec<Face> {
        self.faces_that_are(|facing| !matches!(facing, Facing::Lid | Facing::Under))
    }

    /// As [`faces`](Self::faces), with the undersides and the lids that the game leaves out. They close the terrain for
    /// a camera that can go anywhere.
    pub fn closed_faces(&self) -> Vec<Face> {
        self.faces_that_are(|_| true)
    }

    fn faces_that_are(&self, is_wanted: fn(Facing) -> bool) -> Vec<Face> {
        let areas = face_areas(self).into_iter().filter(|area| is_wanted(area.facing));
        areas.map(|area| with_corners(area, self)).collect()
    }
}

fn with_corners(FaceArea { facing, columns, rows }: FaceArea, cylinder: &Cylinder) -> Face {
    let [left, right, bottom, top] = [columns.start, columns.end, rows.start, rows.end].map(|edge| edge as f64);
    let flat = |depth: f64| [[left, bottom, depth], [left, top, depth], [right, top, depth], [right, bottom, depth]];
    let side = |x: f64, from: f64, to: f64| [[x, bottom, from], [x, top, from], [x, top, to], [x, bottom, to]];
    let level = |y: f64, from: f64, to: f64| [[left, y, from], [left, y, to], [right, y, to], [right, y, from]];
    // A side or a top stretches the pixels just inside its edge over its depth.
    let (places, [across, up]) = match facing {
        Facing::Front => (flat(1.0), [0.0, 0.0]),
        Facing::Inner => (flat(0.0), [0.0, 0.0]),
        Facing::Left => (side(left, 0.0, 1.0), [INSET, 0.0]),
        Facing::Right => (side(right, 1.0, 0.0), [-INSET, 0.0]),
        Facing::Top | Facing::Lid => (level(top, 1.0, 0.0), [0.0, -INSET]),
        Facing::Under => (level(bottom, 0.0, 1.0), [0.0, INSET]),
    };
    let corners = places.map(|place @ [x, y, _]| FaceCorner {
        position: cylinder.place(place),
        uv: [(x + across) / COLUMNS as f64, 1.0 - (y + up) / ROWS as f64],
    });
    Face { facing, columns, rows, corners }
}
