//! The large pictures.

use super::canvas::{Canvas, Colour, length, mix, noise, ramp, random, rgb};
use super::{sprites, tiles};

const TOWER_CENTRE: f32 = 232.0;
const TOWER_RADIUS: f32 = 38.0;

pub fn title() -> Canvas {
    let wall = tiles::bricks(tiles::SANDSTONE, 16.0, 8.0);
    Canvas::paint(320, 200, |x, y| tower(&wall, x, y).unwrap_or_else(|| landscape(x, y)))
        .with(&sprites::cloud(), 96.0, 66.0)
        .with(&sprites::logo().enlarged(5), 24.0, 22.0)
        .with(&sprites::balloon(), 44.0, 80.0)
        .with(&sprites::digger(), 214.0, 86.0)
        .with(&sprites::digger(), 242.0, 129.0)
        .with(&sprites::digger(), 226.0, 12.0)
}

fn landscape(x: f32, y: f32) -> Colour {
    let hills = [(176.0, 20.0, 0x1B1433), (160.0, 34.0, 0x3D2354), (142.0, 52.0, 0x7A3A6B)];
    let hill = hills.iter().find(|&&(level, height, _)| y > level + height * (noise(x / 60.0, level) - 0.5));
    match hill {
        Some(&(.., colour)) => rgb(colour),
        None if length(x - 122.0, y - 146.0) < 26.0 => rgb(0xFFF0B3),
        None if y < 70.0 && random(x, y) > 0.995 => rgb(0xFFFAF0),
        None => ramp(&[0x141238, 0x3A2470, 0x9C3D85, 0xF2705E, 0xFFC96B], (y + 3.0 * ((x + y) % 2.0)) / 165.0),
    }
}

/// A round tower with battlements, windows and a ramp that winds up it.
fn tower(wall: &Canvas, x: f32, y: f32) -> Option<Colour> {
    let side = (x - TOWER_CENTRE) / TOWER_RADIUS;
    let turned = side * (1.0 + 0.55 * side * side * side * side) * TOWER_RADIUS + 128.0;
    let below_ramp = (y + 10.0 * side + 4.0 * side * side - 98.0).rem_euclid(48.0);
    let lit =
        |colour: Colour| mix(colour, rgb(0x1B1433), (0.3 + 0.45 * side + 0.15 * side * side).max((y - 160.0) / 36.0));
    let in_window = length(side * TOWER_RADIUS, ((y % 48.0 - 30.0).abs() - 4.0).max(0.0)) < 5.0;
    match y as u32 {
        44.. if side.abs() < 1.18 && below_ramp < 5.0 => Some(lit(ramp(tiles::MOSS, 1.0 - below_ramp / 5.0))),
        _ if side.abs() > 1.0 || y < 18.0 || (y < 28.0 && (turned + 26.0) % 36.0 < 20.0) => None,
        48..96 if in_window => Some(rgb(0xFFD34E)),
        44.. if below_ramp < 9.0 => Some(mix(lit(wall.at(turned % 64.0, y % 64.0)), rgb(0x1B1433), 0.5)),
        _ => Some(lit(wall.at(turned % 64.0, y % 64.0))),
    }
}

pub fn island() -> Canvas {
    let height =
        |x: f32, y: f32| 0.75 * noise(x / 26.0 + 3.0, y / 26.0 + 7.0) + 0.55 - length(x - 64.0, y - 64.0) / 90.0;
    Canvas::paint(128, 128, |x, y| match height(x, y) {
        sea @ ..0.42 => ramp(&[0x12306B, 0x1D5AA6, 0x2F9BD0, 0x9BE8E8], sea / 0.42),
        ..0.46 => rgb(0xF2DC9B),
        land => ramp(
            &[0x2C5E34, 0x5C9C43, 0xB5C45E, 0xB08F68, 0xFFFAF0],
            (land - 0.42) * 1.5 + 5.0 * (height(x + 1.0, y + 1.0) - land),
        ),
    })
}

pub fn badge() -> Canvas {
    tiles::stones(tiles::SLATE, 16.0).with(&sprites::digger().enlarged(3), 10.0, 8.0)
}
