//! Meshes and their polygons.

use super::{Vec2, Vec3};
use crate::format::error::{Error, ErrorKind, Result};
use crate::format::field::{Field, FieldReader, FieldWriter, read_if, write_count, write_if};
use crate::format::record::records;

records! {
    /// Polygons, with the points and the materials that they share.
    pub struct Mesh {
        /// The corners of the polygons.
        pub positions: Vec<Vec3> as "position";
        /// They say which side of a polygon is its front.
        pub normals: Vec<Vec3> as "normal";
        /// What the polygons look like.
        pub materials: Vec<Material> as "material";
        /// The polygons, by type and material.
        pub lists: Vec<PolygonList> as "polygon list";
    }

    /// A texture, and how it is drawn.
    pub struct Material {
        /// Name `N` is `TEXTURES\N.BMP`. An empty name means plain white.
        pub texture: String;
        /// [`OPAQUE`](Self::OPAQUE), or one of the other constants of this type.
        pub blend: u32;
    }
}

impl Material {
    /// The [blend](Self::blend) that covers what lies behind. A key colour is still cut out.
    pub const OPAQUE: u32 = 0;
    /// The blend that mixes by alpha.
    pub const ALPHA_BLEND: u32 = 1;
    /// The blend that adds its colour to what lies behind.
    pub const ADDITIVE: u32 = 2;
    /// The blend that adds its colour, weighted by alpha.
    pub const ADDITIVE_BY_ALPHA: u32 = 3;
}

/// Polygons of one type and one material.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PolygonList {
    /// The bytes that the game sets aside for the list.
    pub memory_size: u32,
    signature: String,
    /// From 0 to 7: any of [`COLOUR_PER_CORNER`](Self::COLOUR_PER_CORNER), [`QUAD`](Self::QUAD) and
    /// [`HAS_NORMAL`](Self::HAS_NORMAL). Every polygon must fit it.
    pub r#type: u32,
    /// An index into the mesh's materials.
    pub material: u32,
    /// The polygons.
    pub polygons: Vec<Polygon>,
}

/// A triangle or a quad.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Polygon {
    /// An index into the mesh's normals.
    pub normal: Option<u32>,
    /// Three or four. If the list's type has no colour per corner, the first corner's colour is written for all.
    pub corners: Vec<Corner>,
}

/// A corner of a polygon.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Corner {
    /// An index into the mesh's positions.
    pub position: u32,
    /// Its place in the texture, whose top left is at 0, 0.
    pub uv: Vec2,
    /// Red, green and blue from 0 to 255, and alpha. It multiplies the texture.
    pub colour: [f64; 4],
}

impl PolygonList {
    /// The bit of the type that gives each corner its own colour.
    pub const COLOUR_PER_CORNER: u32 = 1;
    /// The bit of the type that makes the polygons quads.
    pub const QUAD: u32 = 2;
    /// The bit of the type that gives each polygon a normal.
    pub const HAS_NORMAL: u32 = 4;

    fn has(&self, bit: u32) -> bool {
        self.r#type & bit != 0
    }

    fn corner_count(&self) -> usize {
        if self.has(Self::QUAD) { 4 } else { 3 }
    }

    fn check_type(&self, offset: usize) -> Result<()> {
        if self.r#type > Self::COLOUR_PER_CORNER | Self::QUAD | Self::HAS_NORMAL {
            let cause = format!("the type is {}, and 0 to 7 are known", self.r#type);
            return Err(Error::new(ErrorKind::Invalid, offset, cause));
        }
        Ok(())
    }

    fn read_polygon(&self, input: &mut FieldReader<'_>) -> Result<Polygon> {
        let normal = read_if(self.has(Self::HAS_NORMAL), input)?;
        let shared_colour = read_if(!self.has(Self::COLOUR_PER_CORNER), input)?;
        let mut corners = Vec::with_capacity(self.corner_count());
        for _ in 0..self.corner_count() {
            let position = u32::read(input)?;
            let uv = Field::read(input)?;
            let colour = match shared_colour {
                Some(colour) => colour,
                None => Field::read(input)?,
            };
            corners.push(Corner { position, uv, colour });
        }
        Ok(Polygon { normal, corners })
    }

    fn write_polygon(&self, polygon: &Polygon, out: &mut FieldWriter) -> Result<()> {
        if polygon.corners.len() != self.corner_count() {
            let cause =
                format!("it has {} corners, and its list's type says {}", polygon.corners.len(), self.corner_count());
            return Err(Error::new(ErrorKind::Invalid, out.offset(), cause));
        }
        write_if(self.has(Self::HAS_NORMAL), &polygon.normal, out)?;
        if !self.has(Self::COLOUR_PER_CORNER) {
            polygon.corners[0].colour.write(out)?;
        }
        for corner in &polygon.corners {
            corner.position.write(out)?;
            corner.uv.write(out)?;
            if self.has(Self::COLOUR_PER_CORNER) {
                corner.colour.write(out)?;
            }
        }
        Ok(())
    }
}

impl Default for PolygonList {
    fn default() -> Self {
        Self { memory_size: 0, signature: "PolyList 09".to_owned(), r#type: 0, material: 0, polygons: Vec::new() }
    }
}

/// Written by hand, because the list's type decides the layout of its items.
impl Field for PolygonList {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        let memory_size = u32::read(input)?;
        let signature = String::read(input)?;
        let type_offset = input.offset;
        let mut list = Self { memory_size, signature, r#type: u32::read(input)?, material: 0, polygons: Vec::new() };
        list.check_type(type_offset)?;
        let count = input.count()?;
        input.usage.add_records(count, input.offset)?;
        list.material = u32::read(input)?;
        for index in 0..count {
            let polygon = list.read_polygon(input).map_err(|error| error.at_index(index).within("polygon"))?;
            list.polygons.push(polygon);
        }
        Ok(list)
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        self.memory_size.write(out)?;
        self.signature.write(out)?;
        self.check_type(out.offset())?;
        self.r#type.write(out)?;
        write_count(self.polygons.len(), out)?;
        out.usage.add_records(self.polygons.len(), out.offset())?;
        self.material.write(out)?;
        for (index, polygon) in self.polygons.iter().enumerate() {
            self.write_polygon(polygon, out).map_err(|error| error.at_index(index).within("polygon"))?;
        }
        Ok(())
    }

    fn blank() -> Self {
        Self::default()
    }
}
