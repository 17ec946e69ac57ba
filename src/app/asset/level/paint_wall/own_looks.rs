//! The looks that lrx draws itself, for a level that has no cells to take them from. Each repeats after a number of
//! pixels that divides the wall's width.

use super::look::Look;
use crate::format::bitmap::pixels::Rgb;

/// From -8 to 7, and always the same for one pixel.
fn grain(x: usize, y: usize) -> i16 {
    let mixed = ((x / 2) as u32).wrapping_mul(0x9E37_79B1) ^ ((y / 2) as u32).wrapping_mul(0x85EB_CA6B);
    (mixed.wrapping_mul(0xC2B2_AE35) >> 28) as i16 - 8
}

fn lighter(colour: Rgb, step: i16) -> Rgb {
    colour.map(|channel| (i16::from(channel) + step).clamp(0, 255) as u8)
}

/// Three parts of `colour`, and one of `earth`.
fn tinted(earth: Rgb, colour: Rgb) -> Rgb {
    std::array::from_fn(|channel| ((u16::from(earth[channel]) + 3 * u16::from(colour[channel])) / 4) as u8)
}

pub fn earth(x: usize, y: usize) -> Rgb {
    lighter([150, 100, 56], 2 * grain(x, y))
}

/// `earth` is the colour that the level's earth would have there.
pub fn over_earth(look: Look, x: usize, y: usize, earth: Rgb) -> Rgb {
    match look {
        Look::Steel => riveted_plate(x, y),
        Look::Door if (x + y) % 16 < 8 => [250, 200, 40],
        Look::Door => [40, 34, 30],
        Look::OneWay(right, down) => arrow([right, down], x, y).unwrap_or(earth),
        Look::Deadly => spike(x, y).unwrap_or(tinted(earth, [60, 8, 20])),
        Look::Crumbling => cracked(x, y, earth),
        Look::Air | Look::Earth | Look::Other => earth,
    }
}

fn riveted_plate(x: usize, y: usize) -> Rgb {
    let step = match (x % 16, y % 16) {
        (15, _) | (_, 15) => -80,
        (0, _) | (_, 0) => 45,
        (3 | 11, 3 | 11) => 95,
        (3 | 4 | 11 | 12, 3 | 4 | 11 | 12) => -55,
        _ => grain(x, y) / 2,
    };
    lighter([140, 150, 165], step)
}

/// White with a dark rim, so that it shows on any earth. It points the way in which the earth can be dug.
fn arrow(direction: [i8; 2], x: usize, y: usize) -> Option<Rgb> {
    let [x, y] = [x, y].map(|pixel| (pixel % 16) as i32);
    let is_inside = |x: i32, y: i32| {
        let (along, across) = match direction {
            [1, _] => (x, y),
            [-1, _] => (15 - x, y),
            [_, 1] => (y, x),
            _ => (15 - y, x),
        };
        let from_middle = (2 * across - 15).abs() / 2;
        ((2..8).contains(&along) && from_middle < 2) || ((8..13).contains(&along) && from_middle <= 12 - along)
    };
    if is_inside(x, y) {
        return Some([255, 250, 220]);
    }
    [(-1, 0), (1, 0), (0, -1), (0, 1)]
        .iter()
        .any(|(right, down)| is_inside(x + right, y + down))
        .then_some([30, 20, 16])
}

fn spike(x: usize, y: usize) -> Option<Rgb> {
    let from_middle = (2 * (x % 8)).abs_diff(7);
    (from_middle <= y % 8).then_some(if x % 8 < 4 { [255, 90, 70] } else { [200, 30, 40] })
}

/// Pale, with cracks that run in zigzags both ways.
fn cracked(x: usize, y: usize, earth: Rgb) -> Rgb {
    let zigzag = |along: usize| (along % 8).abs_diff(4);
    let is_crack = (x + zigzag(y) + y / 8 * 5).is_multiple_of(16) || (y + zigzag(x) / 2).is_multiple_of(8);
    if is_crack { [70, 50, 36] } else { lighter(tinted(earth, [240, 222, 170]), grain(x, y)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arrow_has_its_head_on_the_side_that_it_points_to() {
        for [right, down] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
            // The widest part of the head is just past the middle.
            let width_at = |along: usize| {
                let along = if right + down > 0 { along } else { 15 - along };
                let pixel = |across: usize| if right == 0 { (across, along) } else { (along, across) };
                (0..16)
                    .map(pixel)
                    .filter(|&(x, y)| arrow([right, down], x, y).is_some_and(|colour| colour[0] == 255))
                    .count()
            };
            assert_eq!([4, 8, 12].map(width_at), [4, 10, 2]);
        }
    }
}
