//! Models that are built around their own origin, and placed by their root node.

use lrx::format::level::*;

use super::super::formats::made;
use super::super::models::{Motion, Point, Quad, Shape, model, object};

pub const BALLOON: &str = "Frontend\\_Balloon";
pub const BUBBLE: &str = "Frontend\\^Bubble";
pub const GEM: &str = "Frontend\\$Gem";
pub const SPARK: &str = "Frontend\\~Spark";
pub const TEXTURES: [&str; 4] = [BALLOON, BUBBLE, GEM, SPARK];

/// The width of a column halfway through the terrain, in the game's space.
const COLUMN_WIDTH: f64 = 1.35;
const HALF_DEPTH: f64 = 3.0;

/// A box with these left, bottom, right and top edges, in cells from the entity's position.
pub fn painted_box(edges: [f64; 4], colour: Point) -> Model {
    let [left, bottom, right, top] = edges;
    // Seen from outside at column 0, the game's X runs to the left.
    let at = |x: f64, y: f64, z: f64| [-x * COLUMN_WIDTH, y, z * HALF_DEPTH];
    let quads: Vec<Quad> = vec![
        [at(left, top, 1.0), at(right, top, 1.0), at(right, bottom, 1.0), at(left, bottom, 1.0)],
        [at(left, top, -1.0), at(left, top, 1.0), at(left, bottom, 1.0), at(left, bottom, -1.0)],
        [at(right, top, 1.0), at(right, top, -1.0), at(right, bottom, -1.0), at(right, bottom, 1.0)],
        [at(left, top, -1.0), at(right, top, -1.0), at(right, top, 1.0), at(left, top, 1.0)],
    ];
    model(&Shape::Mesh(quads, "", colour, Material::OPAQUE), Motion::Still)
}

/// Puts the root of `model` at an entity's position, facing outwards.
pub fn placed_at(mut model: Model, position: Vec3, cylinder: &Cylinder) -> Model {
    if let Model::Object(named) = &mut model {
        let point @ [x, _, z] = cylinder.place(position);
        let radius = (x * x + z * z).sqrt();
        let (sin, cos) = (-x / radius, z / radius);
        named.object.root.base.position = point;
        named.object.root.base.matrix = [cos, 0.0, sin, 0.0, 1.0, 0.0, -sin, 0.0, cos];
    }
    model
}

pub fn fish() -> Object {
    object(&Shape::Billboard(GEM, 3.0, 2.0, [0.0; 3]), Motion::Still)
}

/// The retail game's props are nearly all shoals of fish, each a source of particles.
pub fn shoal(position: Vec3, cylinder: &Cylinder) -> Model {
    let fish = Model::Object(Box::new(made(|named: &mut NamedObject| named.object = fish())));
    Model::Emitter(made(|emitter: &mut Emitter| {
        emitter.count = 1;
        emitter.particles.push(placed_at(fish, position, cylinder));
    }))
}
