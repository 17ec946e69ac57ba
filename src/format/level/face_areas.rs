//! Which cells give a face of the terrain, worked out as the game does it.

use std::ops::Range;

use super::cell::{DOOR, SOLID};
use super::{COLUMNS, Cylinder, ROWS};

/// The game builds the terrain a block at a time, and a block is flat.
pub const BLOCK_WIDTH: usize = 8;
pub const BLOCK_HEIGHT: usize = 16;

/// Which way a face of the terrain looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Facing {
    /// Outwards, at depth 1.
    Front,
    /// Towards lower columns.
    Left,
    /// Towards higher columns.
    Right,
    /// Upwards.
    Top,
    /// Upwards, from the highest row. The game builds no such face.
    Lid,
    /// Downwards. The game builds no such face.
    Under,
    /// Outwards, at depth 0: the wall behind the terrain.
    Inner,
}

impl Facing {
    /// What the game multiplies the colours of such a face by. For an underside it is lrx's own choice.
    pub fn brightness(self) -> f64 {
        match self {
            Self::Left => 0.85,
            Self::Right => 0.65,
            Self::Under => 0.5,
            Self::Front | Self::Top | Self::Lid | Self::Inner => 1.0,
        }
    }
}

/// A face, by the cells that it belongs to.
pub struct FaceArea {
    pub facing: Facing,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Matter {
    Nothing,
    Solid,
    Door,
}

fn matter(cylinder: &Cylinder, x: usize, y: usize) -> Matter {
    match cylinder.cell(x, y) {
        _ if y >= ROWS => Matter::Nothing,
        cell if cell & DOOR != 0 => Matter::Door,
        cell if cell & SOLID != 0 => Matter::Solid,
        _ => Matter::Nothing,
    }
}

struct Rectangle {
    matter: Matter,
    columns: Range<usize>,
    rows: Range<usize>,
}

/// The longest stretches of `places` on which `value` stays the same.
fn runs<T: PartialEq>(places: Range<usize>, value: impl Fn(usize) -> T) -> Vec<(T, Range<usize>)> {
    let mut runs: Vec<(T, Range<usize>)> = Vec::new();
    for place in places {
        let here = value(place);
        match runs.last_mut() {
            Some((last, run)) if *last == here => run.end += 1,
            _ => runs.push((here, place..place + 1)),
        }
    }
    runs
}

/// Upright runs, joined where neighbouring columns have the very same.
fn rectangles(cylinder: &Cylinder, columns: Range<usize>, rows: Range<usize>) -> Vec<Rectangle> {
    let mut rectangles: Vec<Rectangle> = Vec::new();
    for x in columns {
        for (matter, rows) in runs(rows.clone(), |y| matter(cylinder, x, y)) {
            let continues =
                |other: &&mut Rectangle| other.columns.end == x && other.rows == rows && other.matter == matter;
            match rectangles.iter_mut().find(continues) {
                Some(rectangle) => rectangle.columns.end += 1,
                None if matter == Matter::Nothing => {}
                None => rectangles.push(Rectangle { matter, columns: x..x + 1, rows }),
            }
        }
    }
    rectangles
}

/// The stretches of an edge that show, given what lies beyond each place of it.
fn exposed(own: Matter, edge: Range<usize>, beyond: impl Fn(usize) -> Matter) -> Vec<Range<usize>> {
    if own == Matter::Door {
        let is_hidden = edge.clone().all(|place| beyond(place) == Matter::Door);
        return if is_hidden { Vec::new() } else { vec![edge] };
    }
    let stretches = runs(edge, |place| beyond(place) == Matter::Solid);
    stretches.into_iter().filter(|(is_covered, _)| !is_covered).map(|(_, stretch)| stretch).collect()
}

fn add_faces(faces: &mut Vec<FaceArea>, Rectangle { matter: own, columns, rows }: Rectangle, cylinder: &Cylinder) {
    for (facing, x) in [(Facing::Left, columns.start + COLUMNS - 1), (Facing::Right, columns.end)] {
        for rows in exposed(own, rows.clone(), |y| matter(cylinder, x, y)) {
            faces.push(FaceArea { facing, columns: columns.clone(), rows });
        }
    }
    let upward = if rows.end == ROWS { Facing::Lid } else { Facing::Top };
    for (facing, y) in [(upward, rows.end), (Facing::Under, rows.start.checked_sub(1).unwrap_or(ROWS))] {
        for columns in exposed(own, columns.clone(), |x| matter(cylinder, x, y)) {
            faces.push(FaceArea { facing, columns, rows: rows.clone() });
        }
    }
    faces.push(FaceArea { facing: Facing::Front, columns, rows });
}

pub fn face_areas(cylinder: &Cylinder) -> Vec<FaceArea> {
    let mut faces = Vec::new();
    for left in (0..COLUMNS).step_by(BLOCK_WIDTH) {
        for bottom in (0..ROWS).step_by(BLOCK_HEIGHT) {
            let columns = left..left + BLOCK_WIDTH;
            let rows = bottom..bottom + BLOCK_HEIGHT;
            let rectangles = rectangles(cylinder, columns.clone(), rows.clone());
            if !matches!(&rectangles[..], [only] if only.columns == columns && only.rows == rows) {
                faces.push(FaceArea { facing: Facing::Inner, columns, rows });
            }
            for rectangle in rectangles {
                add_faces(&mut faces, rectangle, cylinder);
            }
        }
    }
    faces
}
