//! The second level's cells, and the two layers of its wall. It has three floors.

use lrx::format::level::cell::*;

use super::super::canvas::{Canvas, Colour, rgb};
use super::super::terrain::{Area, is_in};

/// The rows on which lemmings stand.
pub const UPPER: i32 = 66;
pub const MIDDLE: i32 = 40;
pub const LOWER: i32 = 14;

pub const ENTRANCES: [Area; 2] = [[12, 80, 20, 85], [12, 52, 20, 57]];
pub const PLAIN_DOOR: Area = [60, UPPER, 64, UPPER + 14];
pub const COUNTING_DOOR: Area = [150, UPPER, 153, UPPER + 14];
pub const FLOOR_PAD: Area = [109, MIDDLE - 1, 111, MIDDLE];
/// Its upper row is the lowest of the ceiling.
pub const CEILING_PAD: Area = [139, UPPER - 7, 141, UPPER - 5];
pub const WATER_POOL: Area = [40, 6, 56, LOWER];
pub const LAVA_POOL: Area = [88, 8, 96, LOWER];
pub const ACID_POOL: Area = [128, 8, 136, LOWER];

/// A later area lies over an earlier one.
const AREAS: [(Area, u32); 20] = [
    ([0, 0, 256, LOWER], EARTH),
    ([0, 0, 256, 4], STEEL),
    ([4, MIDDLE - 6, 244, MIDDLE], EARTH),
    ([4, UPPER - 6, 228, UPPER], EARTH),
    ([56, UPPER + 14, 68, UPPER + 18], STEEL),
    ([146, UPPER + 14, 157, UPPER + 18], STEEL),
    ([40, MIDDLE, 50, MIDDLE + 12], SOLID | NOT_RIGHT),
    ([58, MIDDLE, 68, MIDDLE + 12], SOLID | NOT_LEFT),
    ([76, MIDDLE - 6, 86, MIDDLE], SOLID | NOT_DOWN),
    ([90, MIDDLE - 6, 100, MIDDLE], SOLID | NOT_UP),
    ([160, MIDDLE - 6, 172, MIDDLE], SOLID | CRUMBLING),
    ([184, MIDDLE - 6, 196, MIDDLE], SOLID | DEADLY),
    (WATER_POOL, WATER),
    ([52, 6, 56, 8], STEEL | WATER),
    (LAVA_POOL, LAVA),
    (ACID_POOL, ACID),
    (ENTRANCES[0], ENTRANCE),
    (ENTRANCES[1], ENTRANCE),
    (PLAIN_DOOR, CLOSED_DOOR),
    (COUNTING_DOOR, CLOSED_DOOR),
];

pub fn cell(x: i32, y: i32) -> u32 {
    let cell = AREAS.iter().rfind(|&&(area, _)| is_in(area, x, y)).map_or(EMPTY, |&(_, cell)| cell);
    if is_in(FLOOR_PAD, x, y) || is_in(CEILING_PAD, x, y) { cell | GRAVITY_PAD | INDESTRUCTIBLE } else { cell }
}

/// Plain patterns, which keep the archive small.
pub fn outer() -> Canvas {
    Canvas::paint(512, 192, |x, y| {
        let cell = cell(x as i32 / 2, 95 - y as i32 / 2);
        // Chevrons that point along `along`.
        let arrows = |along: f32, across: f32| {
            let is_arrow = (along + (across % 12.0 - 5.5).abs()).rem_euclid(10.0) < 3.0;
            if is_arrow { rgb(0xFFE873) } else { planks(x, y) }
        };
        match cell {
            CLOSED_DOOR => rgb(if (x + y) % 12.0 < 6.0 { 0xFFD34E } else { 0x3B2219 }),
            _ if cell & GRAVITY_PAD != 0 => rgb(0x5AEBDC),
            _ if cell & STEEL == STEEL => plates(x, y),
            // Each arrow points the way in which the earth can be dug.
            _ if cell & NOT_RIGHT != 0 => arrows(-x, y),
            _ if cell & NOT_LEFT != 0 => arrows(x, y),
            _ if cell & NOT_DOWN != 0 => arrows(-y, x),
            _ if cell & NOT_UP != 0 => arrows(y, x),
            _ if cell & DEADLY != 0 => {
                rgb(if (x % 6.0 - 2.5).abs() * 2.0 < (y + 2.0) % 6.0 { 0xD9365A } else { 0x3B1020 })
            }
            _ if cell & CRUMBLING != 0 => rgb(if (3.0 * x + 5.0 * y) % 7.0 < 2.0 { 0x8A4B2D } else { 0xF2DC9B }),
            _ => planks(x, y),
        }
    })
}

fn planks(x: f32, y: f32) -> Colour {
    let row = (y / 4.0).floor();
    match ((x + 12.0 * row) % 32.0, y % 4.0) {
        (0.0, _) | (_, 3.0) => rgb(0x6B3A22),
        (_, 0.0) => rgb(0xD99A5B),
        _ => rgb(0xB5733C),
    }
}

fn plates(x: f32, y: f32) -> Colour {
    match (x % 8.0, y % 8.0) {
        (7.0, _) | (_, 7.0) => rgb(0x3A4663),
        (1.0 | 5.0, 1.0 | 5.0) => rgb(0xE6EEF5),
        _ => rgb(0x8FA3BD),
    }
}

/// A pegboard.
pub fn inner() -> Canvas {
    Canvas::paint(512, 192, |x, y| rgb(if x % 8.0 == 3.0 && y % 8.0 == 3.0 { 0x0E1A22 } else { 0x22404D }))
}
