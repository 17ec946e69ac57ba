//! The demo's sprite, and the sound that it makes.

use lrx::format::Sprite;
use lrx::format::sprite::{Clip, Frame, View};

use super::canvas::{CLEAR, Canvas, random, rgb};
use super::formats::made;
use super::sprites;

/// Each with its frames, its views and its rate.
const CLIPS: [(&str, usize, usize, f64); 3] = [("walk", 4, 5, 0.5), ("dig", 6, 1, 0.75), ("hop", 6, 1, 1.0)];
/// The room for a view on the sheet.
const SIDE: usize = 24;
const SHEET: (usize, usize) = (8 * SIDE, 4 * SIDE);

/// The mole from one of five sides. It is drawn from the side, and squeezed as it turns away.
fn turned(view: usize, x: f32, y: f32, mole: &Canvas) -> [f32; 4] {
    let from_middle = x - 7.5;
    match view {
        0 => mole.at(6.0 - from_middle.abs() * 0.9, y),
        1 | 3 => mole.at(7.5 + from_middle * 1.2, y),
        2 => mole.at(x, y),
        _ => mole.at(9.5 - from_middle.abs() * 1.25, y),
    }
}

/// With the point under its feet, from the left and from the bottom.
fn view(clip: &str, frame: usize, view: usize) -> (Canvas, [i32; 2]) {
    let (mole, phase) = (sprites::digger(), frame as f32);
    match clip {
        "walk" => {
            let stride = [0.0, 1.0, 0.0, -1.0][frame];
            let paint = |x: f32, y: f32| turned(view, if y < 13.0 { x } else { x + stride }, y, &mole);
            (Canvas::paint(16, 16, paint), [8, frame as i32 % 2])
        }
        "dig" => {
            let stoop = [0, 1, 3, 4, 3, 1][frame];
            let paint = |x: f32, y: f32| match mole.at(x - 4.0, y - 4.0) {
                CLEAR if y > 6.0 && random(x / 2.0, (y + 2.0 * phase) % 12.0 / 2.0) > 0.9 => rgb(0xC98549),
                colour => colour,
            };
            (Canvas::paint(24, 20 - stoop, paint), [12, 0])
        }
        _ => (mole, [8, [0, 4, 7, 8, 7, 4][frame]]),
    }
}

fn on_sheet(number: usize, picture: &Canvas, anchor: [i32; 2]) -> View {
    let left = number % 8 * SIDE;
    let top = number / 8 * SIDE;
    let edges = [top + picture.height(), top, left, left + picture.width];
    let sides = [SHEET.1, SHEET.1, SHEET.0, SHEET.0];
    made(|view: &mut View| {
        [view.bottom, view.top, view.left, view.right] = edges.map(|edge| edge as u32);
        view.relative_edges = std::array::from_fn(|edge| edges[edge] as f64 / sides[edge] as f64);
        [view.anchor_x, view.anchor_y] = anchor;
        view.width = picture.width as u32;
        view.height = picture.height() as u32;
        view.sheet = "Sheets\\$Mole".into();
    })
}

/// The sprite file and its sheet.
pub fn sprite() -> (Vec<u8>, Canvas) {
    let mut sprite = Sprite::default();
    let mut placed = Vec::new();
    for (name, frames, views, rate) in CLIPS {
        let mut clip = Clip::default();
        clip.name = name.into();
        clip.rate = rate;
        for step in 0..frames {
            let mut frame = Frame::default();
            for side in 0..views {
                let (picture, anchor) = view(name, step, side);
                frame.views.push(on_sheet(placed.len(), &picture, anchor));
                placed.push(picture);
            }
            clip.frames.push(frame);
        }
        sprite.clips.push(clip);
    }
    let side = SIDE as f32;
    let paint = |x: f32, y: f32| placed[(y / side) as usize * 8 + (x / side) as usize].at(x % side, y % side);
    (sprite.to_bytes().expect("the texts are ASCII"), Canvas::paint(SHEET.0, SHEET.1, paint))
}

/// Three rising notes, as 8-bit PCM.
pub fn cheer() -> Vec<u8> {
    const RATE: i32 = 11_025;
    const NOTE: i32 = 1500;
    let sample = |at: i32| {
        let period = [21, 17, 14][(at / NOTE) as usize];
        let wave = 2 * (2 * (at % period) - period).abs() - period;
        (128 + 60 * wave * (NOTE - at % NOTE) / (period * NOTE)) as u8
    };
    let samples: Vec<u8> = (0..3 * NOTE).map(sample).collect();
    let size = samples.len() as i32;
    let [riff_size, format_size, pcm_mono, rate, one_byte_of_8_bits, size] =
        [36 + size, 16, 0x1_0001, RATE, 0x8_0001, size].map(i32::to_le_bytes);
    let header = [
        *b"RIFF",
        riff_size,
        *b"WAVE",
        *b"fmt ",
        format_size,
        pcm_mono,
        rate,
        rate,
        one_byte_of_8_bits,
        *b"data",
        size,
    ];
    [header.as_flattened(), &samples].concat()
}
