//! Wall tiles of 64 by 64 pixels that repeat without a seam.

use super::canvas::{Canvas, length, noise, ramp, random};

pub const SANDSTONE: &[u32] = &[0x3B2219, 0x8A4B2D, 0xC98549, 0xF2C879];
pub const SLATE: &[u32] = &[0x171B2B, 0x3A4663, 0x6F84A3, 0xBCCBDB];
pub const MOSS: &[u32] = &[0x10251C, 0x2C5E34, 0x6BA543, 0xD3E67A];
pub const ICE: &[u32] = &[0x12306B, 0x2F7BC4, 0x7FD0EE, 0xF0FDFF];
pub const AMETHYST: &[u32] = &[0x1F1038, 0x5C2A8C, 0xB063CF, 0xF8CDF2];
/// From hot to cold, so that the cracks glow.
pub const LAVA: &[u32] = &[0xFFE873, 0xF2661B, 0x6B1D1D, 0x2B1A22, 0x4A3540];

pub fn bricks(colours: &[u32], width: f32, height: f32) -> Canvas {
    Canvas::paint(64, 64, |x, y| {
        let row = (y / height).floor();
        let x = (x + row * width / 2.0) % 64.0;
        let (across, down) = (x % width, y % height);
        let edge = match () {
            () if across < 1.0 || down < 1.0 => -1.0,
            () if across < 2.0 || down < 2.0 => 0.2,
            () if across > width - 2.0 || down > height - 2.0 => -0.2,
            () => 0.0,
        };
        ramp(colours, 0.3 + 0.3 * random(x / width, row) + 0.3 * noise(x / 6.0, y / 4.0) + edge)
    })
}

/// Each stone is the area nearest to one point of a jittered grid.
pub fn stones(colours: &[u32], size: f32) -> Canvas {
    Canvas::paint(64, 64, |x, y| {
        let mut near: Vec<[f32; 3]> = (0..9u8)
            .map(|cell| {
                let (column, row) =
                    ((x / size).floor() + f32::from(cell % 3) - 1.0, (y / size).floor() + f32::from(cell / 3) - 1.0);
                let jitter = |salt: f32| random(column.rem_euclid(64.0 / size) + salt, row.rem_euclid(64.0 / size));
                let (dx, dy) =
                    (x - (column + 0.15 + 0.7 * jitter(0.0)) * size, y - (row + 0.15 + 0.7 * jitter(9.0)) * size);
                [length(dx, dy), (dx + dy) / size, jitter(20.0)]
            })
            .collect();
        near.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let ([nearest, slope, tone], gap) = (near[0], near[1][0]);
        ramp(colours, ((gap - nearest) / 3.5).min(1.0) * (0.52 + 0.28 * tone - 0.3 * slope))
    })
}
