//! The levels' models: boxes, flat quads and billboards.

use lrx::format::level::*;

use super::formats::made;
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
    Mesh(Vec<Quad>, &'static str, Point, u32),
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

pub fn material(texture: &str, blend: u32) -> Material {
    made(|material: &mut Material| {
        material.texture = texture.into();
        material.blend = blend;
    })
}

fn mesh(quads: &[Quad], texture: &str, [red, green, blue]: Point, blend: u32) -> Mesh {
    let mut list = PolygonList::default();
    list.r#type = PolygonList::QUAD | PolygonList::HAS_NORMAL;
    for quad in 0..quads.len() as u32 {
        let mut polygon = Polygon::default();
        polygon.normal = Some(quad);
        for (number, uv) in (0..).zip([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]) {
            polygon.corners.push(made(|corner: &mut Corner| {
                corner.position = 4 * quad + number;
                corner.uv = uv;
                corner.colour = [red, green, blue, 1.0];
            }));
        }
        list.polygons.push(polygon);
    }
    made(|mesh: &mut Mesh| {
        mesh.positions = quads.as_flattened().to_vec();
        mesh.normals = quads.iter().copied().map(normal).collect();
        mesh.materials = vec![material(texture, blend)];
        mesh.lists = vec![list];
    })
}

fn animation(motion: Motion, [x, y, z]: Point) -> Option<Animation> {
    let mut animation = Animation::default();
    match motion {
        Motion::Still => return None,
        Motion::Bobbing => {
            let key = |(end, rise): (f64, f64)| {
                made(|key: &mut Key| {
                    key.end = end;
                    key.position = [x, y + rise, z];
                    key.linear = true.into();
                })
            };
            animation.name = "bob".into();
            animation.seconds = 2.0;
            animation.moves.push(made(|bob: &mut Move| bob.keys = [(1.0, 0.0), (2.0, 1.5)].map(key).into()));
        }
        Motion::Spinning => {
            animation.name = "spin".into();
            animation.seconds = 4.0;
            animation.spins.push(made(|spin: &mut Spin| spin.turns_per_second = 0.25));
        }
    }
    Some(animation)
}

pub fn object(shape: &Shape, motion: Motion) -> Object {
    let mut object = Object::default();
    object.root.base.name = "root".into();
    match *shape {
        Shape::Mesh(ref quads, texture, colour, blend) => {
            object.root.body = Body::Mesh(mesh(quads, texture, colour, blend))
        }
        Shape::Billboard(texture, width, height, position) => {
            object.root.base.position = position;
            object.root.body = Body::Billboard(made(|billboard: &mut Billboard| {
                billboard.top_width = width;
                billboard.bottom_width = width;
                billboard.height = height;
                billboard.still = Some(made(|area: &mut TextureArea| area.texture = texture.into()));
            }));
        }
    }
    *object.animations = animation(motion, object.root.base.position).map(|animation| vec![animation]);
    object
}

pub fn model(shape: &Shape, motion: Motion) -> Model {
    Model::Object(Box::new(made(|named: &mut NamedObject| {
        named.name = "model".into();
        named.object = object(shape, motion);
    })))
}
