//! Small pictures with transparency.

use super::canvas::{CLEAR, Canvas, length, mix, noise, ramp, rgb, with_alpha};

fn from_rows(rows: &[&str]) -> Canvas {
    Canvas::paint(rows[0].len(), rows.len(), |x, y| match rows[y as usize].as_bytes()[x as usize] {
        b'#' => rgb(0x241733),
        b'w' => rgb(0xFFFAF0),
        b'y' => rgb(0xFFD34E),
        b'o' => rgb(0xF28A2E),
        b'b' => rgb(0x9C6244),
        b't' => rgb(0xE8BE8F),
        b'p' => rgb(0xF2789F),
        b'r' => rgb(0xD9365A),
        b'd' => rgb(0x8F1F4B),
        _ => CLEAR,
    })
}

/// A mole in a hard hat.
pub fn digger() -> Canvas {
    from_rows(&[
        "     #####      ",
        "    #yyyyy##    ",
        "   #yywyyy#w#   ",
        "   #yyyyyy#w#   ",
        "  #ooooooooo#   ",
        "   #bbbbbbb#    ",
        "  #bbbbw#bbb### ",
        "  #bbbb##bttt#p#",
        "  #bbbbbbtttt## ",
        " #bbbbbbbb###   ",
        " #bbb#bttt#     ",
        " #bbb#pp#tt#    ",
        "##bbbb##ttt#    ",
        "#p#bbbbttt#     ",
        " ##pp####pp#    ",
        "   ###  ####    ",
    ])
}

pub fn gem() -> Canvas {
    from_rows(&[
        "   ########   ",
        "  #pwwppprr#  ",
        " #pwwpprprrd# ",
        "#pppprrrrpddd#",
        "#rrrwppppprdd#",
        " #rrrpppprdd# ",
        "  #rrppprrd#  ",
        "   #rrpprd#   ",
        "    #rprd#    ",
        "     #rd#     ",
        "      ##      ",
    ])
}

pub fn logo() -> Canvas {
    from_rows(&[
        "ww                  ",
        "ww#                 ",
        "yy#  ww www  ww  ww ",
        "yy#  yyyy### yy# yy#",
        "yy#  yy###    yyyy##",
        "oo#  oo#     oo##oo ",
        " ooo oo#     oo# oo#",
        "  ### ##      ##  ##",
    ])
}

pub fn balloon() -> Canvas {
    Canvas::paint(40, 56, |x, y| {
        let (dx, dy) = (x - 19.5, y - 19.0);
        let half_width = if dy < 9.0 { (361.0 - dy * dy).max(0.0).sqrt() } else { 16.7 - (dy - 9.0) * 0.85 };
        let is_red = (dx / half_width.max(1.0) * 2.5 + 10.5) % 2.0 < 1.0;
        let light = 1.0 - length(dx + 7.0, dy + 8.0) / 38.0;
        match y as u32 {
            ..42 if dx.abs() < half_width && is_red => ramp(&[0x5C1437, 0xD9365A, 0xFF8C8C], light),
            ..42 if dx.abs() < half_width => ramp(&[0x9C6244, 0xFFD98F, 0xFFFAF0], light),
            42..48 if dx.abs() == 4.5 => rgb(0x6B4A36),
            48..55 if dx.abs() < 6.0 => rgb(if (x + y) % 2.0 == 0.0 { 0xC98549 } else { 0x8A4B2D }),
            _ => CLEAR,
        }
    })
}

pub fn bubble() -> Canvas {
    Canvas::paint(96, 96, |x, y| {
        let radius = length(x - 47.5, y - 47.5) / 45.0;
        let shine = (1.5 - length(x - 32.0, y - 28.0) / 8.0).clamp(0.0, 1.0);
        let rim = radius * radius * radius * radius;
        let film = ramp(&[0x3FD0F0, 0x7A6CF0, 0xF06CC0, 0xFFD34E], (x + y) / 192.0);
        with_alpha(mix(film, rgb(0xFFFFFF), shine), (0.15 + 0.85 * rim + shine).min((1.0 - radius) * 45.0))
    })
}

pub fn cloud() -> Canvas {
    Canvas::paint(112, 56, |x, y| {
        let puff = |(left, top, radius): (f32, f32, f32)| 1.0 - length(x - left, y - top) / radius;
        let body =
            [(28.0, 36.0, 22.0), (54.0, 27.0, 26.0), (82.0, 35.0, 24.0)].map(puff).into_iter().fold(-1.0, f32::max);
        let billow = noise(x / 12.0, y / 9.0);
        with_alpha(
            ramp(&[0xFFF4E6, 0xF7B9B0, 0x8C6BB0], y / 60.0 + 0.5 * billow - 0.3),
            (body - 0.25 * billow).min((52.0 - y) / 24.0) * 4.0,
        )
    })
}

/// On black, for additive blending.
pub fn spark() -> Canvas {
    Canvas::paint(64, 64, |x, y| {
        let (dx, dy) = ((x - 31.5).abs(), (y - 31.5).abs());
        ramp(&[0x000000, 0x7A2410, 0xF28A2E, 0xFFE873, 0xFFFFFF], 1.5 - (dx.sqrt() + dy.sqrt()) / 5.2)
    })
}
