//! The first level's cells, and the two layers of its wall.

use lrx::format::level::cell;

use super::canvas::{Canvas, Colour, length, mix, noise, ramp, random, rgb};
use super::sprites;
use super::tiles::{self, bricks, stones};

/// Left, bottom, right and top, in cells.
pub type Area = [i32; 4];

pub const ENTRANCE: Area = [22, 72, 30, 77];
pub const POOL: Area = [72, 12, 100, 24];
pub const LAVA: Area = [178, 6, 200, 14];
pub const DOOR: Area = [150, 30, 154, 46];
const ONE_WAY: Area = [116, 30, 130, 46];
const STEEL: [Area; 4] = [[0, 0, 256, 6], [146, 46, 158, 50], [174, 6, 178, 22], [200, 6, 204, 22]];
const LEDGES: [Area; 4] = [[12, 54, 56, 60], [104, 46, 146, 52], [168, 62, 204, 67], [214, 40, 246, 46]];
const ONE_WAY_EARTH: u32 = cell::SOLID | cell::NOT_LEFT;
/// The ground's height at these columns, and straight between them.
const GROUND: [(i32, i32); 12] = [
    (0, 18),
    (20, 22),
    (48, 22),
    (64, 28),
    (104, 28),
    (108, 30),
    (162, 30),
    (174, 21),
    (204, 21),
    (222, 14),
    (240, 14),
    (256, 18),
];

pub fn is_in([left, bottom, right, top]: Area, x: i32, y: i32) -> bool {
    (left..right).contains(&x) && (bottom..top).contains(&y)
}

pub fn cell(x: i32, y: i32) -> u32 {
    let is_above = |[left, bottom, right, _]: Area| is_in([left, bottom, right, 40], x, y);
    let next = GROUND.iter().position(|&(column, _)| column > x).unwrap_or(1);
    let ((x0, y0), (x1, y1)) = (GROUND[next - 1], GROUND[next]);
    // A ledge thins toward its ends, and is ragged below.
    let is_ledge = |&[left, bottom, right, top]: &Area| {
        let depth = (x - left).min(right - 1 - x).min(5) - 3 + (3.0 * random(x as f32 / 3.0, top as f32)) as i32;
        is_in([left, bottom - depth, right, top], x, y)
    };
    match () {
        () if is_in(ENTRANCE, x, y) => cell::ENTRANCE,
        () if is_in(DOOR, x, y) => cell::CLOSED_DOOR,
        () if is_in(POOL, x, y) => cell::WATER,
        () if is_in(LAVA, x, y) => cell::LAVA,
        () if STEEL.iter().any(|&area| is_in(area, x, y)) => cell::STEEL,
        () if is_in(ONE_WAY, x, y) => ONE_WAY_EARTH,
        () if is_above(POOL) || is_above(LAVA) => cell::EMPTY,
        () if y < y0 + (y1 - y0) * (x - x0) / (x1 - x0) || LEDGES.iter().any(is_ledge) => cell::EARTH,
        () => cell::EMPTY,
    }
}

/// The cell under a pixel of a layer of low detail.
fn cell_at(x: f32, y: f32) -> u32 {
    cell((x as i32 / 2).rem_euclid(256), 95 - y as i32 / 2)
}

/// Where there is no terrain it shows earth too, which is what a painted bridge gets.
pub fn outer() -> Canvas {
    let (earth, steel) = (stones(tiles::SANDSTONE, 16.0), bricks(tiles::SLATE, 16.0, 8.0));
    Canvas::paint(512, 192, |x, y| {
        let grass = 3.0 + (4.0 * random(x, 0.0)).floor();
        let is_arrow = ((x + 12.0 - ((y + 4.0) % 16.0 - 7.5).abs()) % 14.0) < 3.0;
        match cell_at(x, y) {
            cell::STEEL => steel.at(x % 64.0, (y + 4.0) % 64.0),
            cell::CLOSED_DOOR => ramp(&[0x3B2219, 0xF28A2E, 0xFFD34E], if (x + y) % 12.0 < 6.0 { 0.95 } else { 0.1 }),
            ONE_WAY_EARTH if is_arrow => rgb(0xFFE873),
            cell::EARTH if cell_at(x, y - grass) == cell::EMPTY => {
                ramp(tiles::MOSS, if cell_at(x, y - 2.0) == cell::EMPTY { 0.9 } else { 0.55 })
            }
            _ => mix(earth.at(x % 64.0, y % 64.0), rgb(0x241733), (((y - 120.0) / 24.0).floor() * 0.14).max(0.0)),
        }
    })
}

pub fn inner() -> Canvas {
    let wall = bricks(tiles::AMETHYST, 32.0, 16.0);
    let canvas = Canvas::paint(512, 192, |x, y| {
        let (across, down) = ((x + 24.0) % 128.0 - 63.5, y - 44.0);
        let from_middle = if down < 0.0 { length(across, down) } else { across.abs() };
        match from_middle {
            ..18.0 if y < 78.0 => night(x, y),
            ..22.0 if y < 82.0 => ramp(tiles::AMETHYST, 0.42),
            _ => mix(
                wall.at(x % 64.0, y % 64.0),
                rgb(0x140F26),
                if cell_at(x - 4.0, y - 4.0) & cell::SOLID != 0 { 0.84 } else { 0.68 },
            ),
        }
    });
    canvas.with(&sprites::logo().enlarged(3), 202.0, 30.0)
}

fn night(x: f32, y: f32) -> Colour {
    match () {
        () if y > 60.0 + 14.0 * noise(x / 14.0, 0.0) => rgb(0x1B2447),
        () if random(x, y) > 0.985 && y < 56.0 => rgb(0xFFFAF0),
        () => ramp(&[0x12306B, 0x5C4AA8, 0xF2789F, 0xFFD98F], (y - 26.0) / 50.0),
    }
}
