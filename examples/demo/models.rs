//! The demo level's models: boxes, flat quads and billboards.

use super::records::Records;
use super::terrain::Area;

pub type Point = [f64; 3];
/// The cosine and sine of one of the cylinder's 32 sides.
const STEP: (f64, f64) = (0.980_785_280_403_230_4, 0.195_090_322_016_128_25);
pub const WHITE: Point = [255.0; 3];

pub fn lattice(side: i32, y: f64, radius: f64) -> Point {
    let (cos, sin) =
        (0..side).fold((1.0, 0.0), |(cos, sin), _| (cos * STEP.0 - sin * STEP.1, sin * STEP.0 + cos * STEP.1));
    [-radius * sin, y, radius * cos]
}

/// From cells, and a depth of 0 at the wall and 1 at the terrain's face.
pub fn world(x: f64, y: f64, depth: f64) -> Point {
    let [from, to] = [0, 1].map(|next| lattice(x as i32 / 8 + next, y, 50.0 + 10.0 * depth));
    std::array::from_fn(|axis| from[axis] + (to[axis] - from[axis]) * (x / 8.0).fract())
}

/// Clockwise from the top left, seen from its front.
pub type Quad = [Point; 4];

/// The faces of an area that show, in pieces that follow the cylinder.
pub fn block([left, bottom, right, top]: Area, depth: f64) -> Vec<Quad> {
    let at = |x: i32, y: i32, depth: f64| world(x.into(), y.into(), depth);
    let mut quads = vec![
        [at(left, top, 0.0), at(left, top, depth), at(left, bottom, depth), at(left, bottom, 0.0)],
        [at(right, top, depth), at(right, top, 0.0), at(right, bottom, 0.0), at(right, bottom, depth)],
    ];
    for from in (left..right).step_by(8) {
        let to = (from + 8).min(right);
        quads.push([at(from, top, depth), at(to, top, depth), at(to, bottom, depth), at(from, bottom, depth)]);
        quads.push([at(from, top, 0.0), at(to, top, 0.0), at(to, top, depth), at(from, top, depth)]);
    }
    quads
}

pub enum Shape {
    /// With a texture, a colour and a blend.
    Mesh(Vec<Quad>, &'static str, Point, i32),
    /// With a texture, a width and a height, at a place.
    Billboard(&'static str, f64, f64, Point),
}

#[derive(Clone, Copy)]
pub enum Motion {
    Still,
    Bobbing,
    Spinning,
}

fn normal([a, b, c, _]: Quad) -> Point {
    let (u, v): (Point, Point) = (std::array::from_fn(|i| b[i] - a[i]), std::array::from_fn(|i| c[i] - a[i]));
    let cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    let size = cross.iter().map(|part| part * part).sum::<f64>().sqrt();
    cross.map(|part| part / size)
}

pub fn node_base(out: &mut Records, position: Point, name: &str) {
    out.floats(&[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]).floats(&position).text(name).zeros(16 + 4);
}

fn mesh(out: &mut Records, quads: &[Quad], texture: &str, colour: Point, blend: i32) {
    out.count(4 * quads.len()).floats(quads.as_flattened().as_flattened()).count(quads.len());
    for &quad in quads {
        out.floats(&normal(quad));
    }
    out.count(1).text(texture).words(&[blend]);
    out.count(1).zeros(4).text("PolyList 09").words(&[6, quads.len() as i32, 0]);
    for quad in 0..quads.len() as i32 {
        out.words(&[quad]).floats(&colour).floats(&[1.0]);
        for (corner, uv) in (0..).zip([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]) {
            out.words(&[4 * quad + corner]).floats(&uv);
        }
    }
}

pub fn object(out: &mut Records, shape: &Shape, motion: Motion) {
    out.text("Object 09");
    let position = match *shape {
        Shape::Mesh(ref quads, texture, colour, blend) => {
            mesh(out.words(&[1]), quads, texture, colour, blend);
            [0.0; 3]
        }
        Shape::Billboard(texture, width, height, position) => {
            out.words(&[2]).floats(&[width, width, height]).bytes(&[1, 0]);
            out.text(texture).floats(&[0.0, 1.0, 1.0, 0.0]).words(&[0]);
            position
        }
    };
    node_base(out, position, "root");
    match motion {
        Motion::Still => out.bytes(&[0, 0]),
        Motion::Bobbing => {
            out.bytes(&[0, 1]).count(1).floats(&[2.0]).count(1).words(&[0]).count(2);
            for (end, rise) in [(1.0, 0.0), (2.0, 1.5)] {
                let [x, y, z] = position;
                out.floats(&[end, 1.0, 1.0, 1.0, x, y + rise, z, 1.0, 0.0, 0.0, 0.0]).bytes(&[1]);
            }
            out.zeros(8).text("bob").zeros(4)
        }
        Motion::Spinning => out
            .bytes(&[0, 1])
            .count(1)
            .floats(&[4.0])
            .zeros(8)
            .count(1)
            .words(&[0, 0])
            .floats(&[0.25])
            .text("spin")
            .zeros(4),
    };
}

pub fn model(out: &mut Records, shape: &Shape, motion: Motion) {
    out.words(&[0]).text("model").zeros(24);
    object(out, shape, motion);
    out.bytes(&[0]);
}
