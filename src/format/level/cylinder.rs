//! The terrain, which is wrapped around a cylinder.

use std::f64::consts::TAU;

use super::{COLUMNS, Mesh, NodeBase, ROWS, SIDES, Vec3};
use crate::format::record::records;
use crate::support::debug::Length;

const COLUMNS_PER_SIDE: usize = COLUMNS / SIDES;
const ROWS_PER_RING: usize = 16;
/// The radius of the wall and of the terrain's face, for a level that has too few rings.
const USUAL_RADII: [f64; 2] = [50.0, 60.0];

records! {
    /// The shape of a level, and its cells.
    pub struct Cylinder {
        /// 16 for each ring.
        pub lattice_height: u32 = 112;
        /// From the wall to the terrain's face.
        pub thickness: f64 = 10.0;
        /// From the bottom up, 16 rows apart. Each has the inner and the outer point of every side.
        pub rings: Vec<[[Vec3; 2]; SIDES]> as "ring";
        /// For each ring, the radius of every inner point.
        pub radii: Vec<[f64; SIDES]> as "radii";
        unknown: u32 = 1;
        /// Its materials name the wall's tiles: 24 of the outer layer, then 24 of the inner, each row by row.
        pub mesh: Mesh as "mesh";
        /// The name and the transform of the mesh.
        pub node_base: NodeBase;
        /// The number of rows of cells.
        pub rows: u32 = ROWS as u32;
        /// Probably the part of a turn that is drawn.
        pub drawn_arc: f64 = 0.36;
        /// A cache: for each corner of a cell, its index in the mesh's positions, or `u32::MAX`.
        pub vertex_table: Vec<u32> as "vertex table" => Length;
        /// A cache: the x, y and position index of each corner of a door.
        pub door_vertices: Vec<[u32; 3]> as "door vertex";
        /// The collision grid, at index `x + 256 * y`. Row 0 is at the bottom. See [`cell`](super::cell) for the bits.
        pub cells: Vec<u32> as "cells" => Length;
        /// For each pair of cells, an index into `light_colours`. That of column x and row y is at 128 y + x / 2.
        pub light_map: Vec<u8> as "light map" => Length;
        /// The colours that tint the lemmings, from 0 to 255.
        pub light_colours: Box<[Vec3; 256]> as "light colours";
        /// `INN_` and the level's id.
        pub inner_name: String;
        /// `OUT_` and the level's id.
        pub outer_name: String;
        blocks: [Vec<[u32; 12]>; SIDES] as "block";
    }
}

impl Cylinder {
    /// The texture of a tile of the wall: first those of the outer layer, then those of the inner one.
    pub(crate) fn tile_name(&self, index: usize) -> Option<&str> {
        let name = &self.mesh.materials.get(index)?.texture;
        (!name.is_empty()).then_some(name)
    }

    /// The cell in column `x` and row `y`. Columns wrap around, and above the top there is only 0.
    pub fn cell(&self, x: usize, y: usize) -> u32 {
        self.cells.get(y.saturating_mul(COLUMNS).saturating_add(x % COLUMNS)).copied().unwrap_or(0)
    }

    /// The level's id, as it is spelled inside the file.
    pub fn id(&self) -> Option<&str> {
        let (layer, id) = self.outer_name.split_at_checked(4)?;
        layer.eq_ignore_ascii_case("OUT_").then_some(id)
    }

    /// The point in the game's space for an entity's position: a column, a height, and a depth that is 0 at the
    /// wall and 1 at the terrain's face.
    pub fn place(&self, [x, y, depth]: Vec3) -> Vec3 {
        let across = x.rem_euclid(COLUMNS as f64) / COLUMNS_PER_SIDE as f64;
        let up = y / ROWS_PER_RING as f64;
        let side = across as usize;
        let ring = (up as usize).min(ROWS / ROWS_PER_RING - 1);
        let at = |ring: usize, side: usize| blend(self.lattice(ring, side, 0), self.lattice(ring, side, 1), depth);
        let along = |ring: usize| blend(at(ring, side), at(ring, side + 1), across.fract());
        blend(along(ring), along(ring + 1), up - ring as f64)
    }

    fn lattice(&self, ring: usize, side: usize, layer: usize) -> Vec3 {
        if let Some(ring) = self.rings.get(ring) {
            return ring[side % SIDES][layer];
        }
        let (sin, cos) = (TAU * side as f64 / SIDES as f64).sin_cos();
        [-USUAL_RADII[layer] * sin, (ring * ROWS_PER_RING) as f64, USUAL_RADII[layer] * cos]
    }
}

fn blend(from: Vec3, to: Vec3, part: f64) -> Vec3 {
    std::array::from_fn(|axis| from[axis] * (1.0 - part) + to[axis] * part)
}
