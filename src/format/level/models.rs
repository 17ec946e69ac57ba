//! The models of a level: trees of nodes, their meshes, and their animations.

use crate::format::record::{Read, Records};

pub type Vec3 = [f64; 3];

pub enum Model {
    Object(Box<Object>),
    Sprite(SpriteRef),
    /// A source of particles, with the models that it gives off.
    Emitter(Vec<Model>),
}

impl Model {
    pub fn read(r: &mut Records<'_>) -> Read<Self> {
        r.record("model", |r| match (r.offset, r.u32()?) {
            (_, 0) => Ok(Self::Object(Object::read_named(r)?.into())),
            (_, 1) => Ok(Self::Sprite(SpriteRef::read(r)?)),
            (_, 2) => {
                r.skip::<f64>(7)?;
                r.skip::<u32>(1)?;
                r.table("particle settings", 10 * 8)?;
                r.skip::<u32>(2)?;
                r.skip_texts(2)?;
                Ok(Self::Emitter(r.list("particle", Self::read)?))
            }
            (offset, kind) => Err(r.invalid(offset, format_args!("the kind is {kind}, and 0 to 2 are known"))),
        })
    }
}

pub struct SpriteRef {
    pub is_mirrored: bool,
    pub clip: u32,
    pub sprite: String,
}

impl SpriteRef {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let (is_mirrored, clip) = (r.u32()? != 0, r.u32()?);
        r.skip::<u32>(2)?;
        Ok(Self { is_mirrored, clip, sprite: r.text()? })
    }
}

pub struct Object {
    pub root: Node,
    pub mirror_z: bool,
    pub animations: Vec<Animation>,
}

impl Object {
    pub fn read_named(r: &mut Records<'_>) -> Read<Self> {
        r.skip_texts(1)?; // name
        r.skip::<f64>(3)?; // the last is depth_bias
        let object = Self::read(r)?;
        r.optional(|r| r.skip_texts(1))?; // the animation that plays
        Ok(object)
    }

    pub fn read(r: &mut Records<'_>) -> Read<Self> {
        r.skip_texts(1)?; // "Object 09"
        let root = r.record("root node", Node::read)?;
        let mirror_z = r.bool()?;
        let animations = r.optional(|r| r.list("animation", Animation::read))?.unwrap_or_default();
        Ok(Self { root, mirror_z, animations })
    }
}

pub enum Body {
    /// A camera is one too, for all that lrx cares.
    Group,
    Mesh(Mesh),
    Billboard(Billboard),
}

pub struct Node {
    pub body: Body,
    /// Row by row, for points that are row vectors.
    pub matrix: [f64; 9],
    pub position: Vec3,
    pub name: String,
    pub children: Vec<Node>,
}

impl Node {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let body = match (r.offset, r.u32()?) {
            (_, 0) => Body::Group,
            (_, 1) => Body::Mesh(Mesh::read(r)?),
            (_, 2) => Body::Billboard(Billboard::read(r)?),
            (_, 3) => r.skip::<f64>(10).map(|()| Body::Group)?,
            (offset, kind) => return Err(r.invalid(offset, format_args!("the kind is {kind}, and 0 to 3 are known"))),
        };
        Self::read_base(r, body)
    }

    pub fn read_base(r: &mut Records<'_>, body: Body) -> Read<Self> {
        let (matrix, position, name) = (r.floats()?, r.floats()?, r.text()?);
        r.skip::<f64>(2)?; // the last is sort_bias
        Ok(Self { body, matrix, position, name, children: r.list("node", Self::read)? })
    }
}

pub struct Mesh {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub materials: Vec<Material>,
    pub lists: Vec<Polygons>,
}

pub struct Material {
    pub texture: String,
    pub blend: u32,
}

impl Mesh {
    pub fn read(r: &mut Records<'_>) -> Read<Self> {
        Ok(Self {
            positions: r.list("position", Records::floats)?,
            normals: r.list("normal", Records::floats)?,
            materials: r.list("material", |r| Ok(Material { texture: r.text()?, blend: r.u32()? }))?,
            lists: r.list("polygon list", Polygons::read)?,
        })
    }
}

pub struct Polygons {
    pub material: u32,
    pub polygons: Vec<Polygon>,
}

pub struct Polygon {
    pub normal: Option<u32>,
    /// Three or four.
    pub corners: Vec<Corner>,
}

#[derive(Clone, Copy)]
pub struct Corner {
    pub position: u32,
    pub uv: [f64; 2],
    /// Red, green and blue up to 255, and alpha.
    pub colour: [f64; 4],
}

/// The bits of a polygon list's type.
const COLOUR_PER_CORNER: u32 = 1;
const QUAD: u32 = 2;
const HAS_NORMAL: u32 = 4;

impl Polygons {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        r.skip::<u32>(1)?; // memory_size
        r.skip_texts(1)?; // "PolyList 09"
        let (offset, shape) = (r.offset, r.u32()?);
        if shape > COLOUR_PER_CORNER | QUAD | HAS_NORMAL {
            return Err(r.invalid(offset, format_args!("the type is {shape}, and 0 to 7 are known")));
        }
        let (count, material) = (r.count()?, r.u32()?);
        Ok(Self { material, polygons: r.repeat("polygon", count, |r| Polygon::read(r, shape))? })
    }
}

impl Polygon {
    fn read(r: &mut Records<'_>, shape: u32) -> Read<Self> {
        let normal = if shape & HAS_NORMAL != 0 { Some(r.u32()?) } else { None };
        let shared_colour = if shape & COLOUR_PER_CORNER == 0 { Some(r.floats()?) } else { None };
        let count = if shape & QUAD != 0 { 4 } else { 3 };
        let mut corners = Vec::with_capacity(count);
        for _ in 0..count {
            let (position, uv) = (r.u32()?, r.floats()?);
            let colour = match shared_colour {
                Some(colour) => colour,
                None => r.floats()?,
            };
            corners.push(Corner { position, uv, colour });
        }
        Ok(Self { normal, corners })
    }
}

pub struct Billboard {
    pub top_width: f64,
    pub bottom_width: f64,
    pub height: f64,
    pub is_visible: bool,
    pub face: Face,
    pub blend: u32,
}

pub enum Face {
    Animated(SpriteRef),
    /// With its left, right, bottom and top in the texture.
    Still(String, [f64; 4]),
}

impl Billboard {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let [top_width, bottom_width, height] = r.floats()?;
        let is_visible = r.bool()?;
        let face = if r.bool()? { Face::Animated(SpriteRef::read(r)?) } else { Face::Still(r.text()?, r.floats()?) };
        Ok(Self { top_width, bottom_width, height, is_visible, face, blend: r.u32()? })
    }
}

/// Nodes are numbered depth first, from the root as 0.
pub struct Animation {
    pub moves: Vec<Move>,
    pub spins: Vec<Spin>,
    pub name: String,
}

pub struct Move {
    pub node: u32,
    pub keys: Vec<Key>,
}

/// The pose holds at the `end` of the key before.
pub struct Key {
    pub end: f64,
    pub scale: Vec3,
    pub position: Vec3,
    /// w, x, y, z.
    pub rotation: [f64; 4],
}

pub struct Spin {
    pub node: u32,
    /// 0 is Y, 1 is X and 2 is Z.
    pub axis: u32,
    pub turns_per_second: f64,
}

impl Animation {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        r.skip::<f64>(1)?; // seconds
        let moves = r.list("move", |r| Ok(Move { node: r.u32()?, keys: r.list("key", Key::read)? }))?;
        r.list("scroll", |r| {
            r.skip::<u32>(1)?; // kind
            r.table("keys", 5 * 8)?;
            r.skip::<u32>(1)?; // material
            r.table("mesh nodes", 4)?;
            r.table("billboard nodes", 4).map(drop)
        })?;
        let spins = r.list("spin", |r| Ok(Spin { node: r.u32()?, axis: r.u32()?, turns_per_second: r.f64()? }))?;
        let name = r.text()?;
        r.table("nodes", 4)?;
        Ok(Self { moves, spins, name })
    }
}

impl Key {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let key = Self { end: r.f64()?, scale: r.floats()?, position: r.floats()?, rotation: r.floats()? };
        r.skip::<bool>(1)?; // linear
        Ok(key)
    }
}
