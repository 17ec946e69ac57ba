//! The game's textures and ways of blending, as unlit glTF materials.

use foldhash::HashMap;
use serde_json::{Value, json};

use super::glb::{Glb, UNLIT};
use super::space::linear;
use crate::app::asset::export::texture::Textures;
use crate::app::asset::png_file;
use crate::format::bitmap::pixels::{Picture, Pixels};
use crate::format::bitmap::transparency::Transparency;
use crate::format::level::Material;
use crate::format::wall::PLACEHOLDER;
use crate::support::name;

/// How a material is mixed with what lies behind it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Blend {
    Opaque,
    Alpha,
    /// glTF has no such thing, so brightness becomes alpha.
    Additive,
}

impl Blend {
    /// From the number that a level stores.
    pub fn of(blend: u32) -> Self {
        match blend {
            Material::ALPHA_BLEND => Self::Alpha,
            Material::ADDITIVE | Material::ADDITIVE_BY_ALPHA => Self::Additive,
            _ => Self::Opaque,
        }
    }
}

/// Which sides of a polygon are drawn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sides {
    Front,
    Both,
}

/// All that decides a glTF material.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MaterialKey {
    /// Folded, with slashes. Empty for plain white.
    texture: String,
    blend: Blend,
    sides: Sides,
}

impl MaterialKey {
    pub fn new(texture: &str, blend: Blend, sides: Sides) -> Self {
        Self { texture: name::fold(&texture.replace('\\', "/")), blend, sides }
    }

    pub fn takes_vertex_alpha(&self) -> bool {
        self.blend != Blend::Opaque && name::file_name(&self.texture).starts_with(['~', '+'])
    }
}

/// The materials of one scene, each made once.
pub struct Materials<'a> {
    pub textures: Textures<'a>,
    materials: HashMap<MaterialKey, usize>,
    /// By name, and whether it is the additive form.
    embedded: HashMap<(String, bool), Option<usize>>,
}

fn material(name: &str, colour: Value, sides: Sides) -> Value {
    let mut material = json!({ "name": name, "pbrMetallicRoughness": colour, "extensions": { UNLIT: {} } });
    // For viewers that know no unlit materials.
    material["pbrMetallicRoughness"]["metallicFactor"] = 0.into();
    material["doubleSided"] = (sides == Sides::Both).into();
    material
}

/// An opaque material of a picture that is no texture of the game's.
pub fn of_picture(glb: &mut Glb, name: &str, picture: &Picture, sides: Sides) -> Result<usize, png_file::Error> {
    let texture = glb.add_texture(name, &png_file::write(picture)?);
    Ok(glb.add("materials", material(name, json!({ "baseColorTexture": { "index": texture } }), sides)))
}

impl<'a> Materials<'a> {
    pub fn new(textures: Textures<'a>) -> Self {
        Self { textures, materials: HashMap::default(), embedded: HashMap::default() }
    }

    pub fn index(&mut self, key: &MaterialKey, glb: &mut Glb) -> usize {
        if let Some(&index) = self.materials.get(key) {
            return index;
        }
        let mut material = material(&key.texture, self.colour(key, glb), key.sides);
        material["alphaMode"] = match (key.blend, Transparency::of(&key.texture)) {
            (Blend::Opaque, Transparency::Key(_)) => "MASK".into(),
            (Blend::Opaque, _) => "OPAQUE".into(),
            _ => "BLEND".into(),
        };
        let index = glb.add("materials", material);
        self.materials.insert(key.clone(), index);
        index
    }

    fn colour(&mut self, key: &MaterialKey, glb: &mut Glb) -> Value {
        if key.texture.is_empty() {
            return json!({});
        }
        let is_additive = key.blend == Blend::Additive;
        let embedded = self.embedded.entry((key.texture.clone(), is_additive)).or_insert_with(|| {
            let image = self.textures.get(&key.texture)?;
            let picture = &image.picture;
            let file = if is_additive { png_file::write(&glowing(picture)) } else { png_file::write(picture) };
            Some(glb.add_texture(&key.texture, &file.ok()?))
        });
        match embedded {
            Some(texture) => json!({ "baseColorTexture": { "index": texture } }),
            None => {
                let [red, green, blue] = PLACEHOLDER.map(|channel| linear(f64::from(channel) / 255.0));
                json!({ "baseColorFactor": [red, green, blue, 1.0] })
            }
        }
    }
}

fn glowing(picture: &Picture) -> Picture {
    let mut pixels = Pixels::Rgba(picture.pixels.to_rgba());
    pixels.recolour(|[red, green, blue, alpha]| {
        let brightest = u16::from(red.max(green).max(blue));
        [red, green, blue, (brightest * u16::from(alpha) / 255) as u8]
    });
    Picture { size: picture.size, pixels }
}
