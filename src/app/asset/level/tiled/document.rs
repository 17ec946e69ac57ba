//! The parts of Tiled's JSON map format that lrx reads. They are spelled alike from Tiled 1.8 on, apart from an
//! object's class.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

/// Why a file is no map of a level.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("it is saved as XML; save it from Tiled as \"JSON map files\"")]
    Xml,
    #[error("not a readable Tiled map: {0}")]
    Json(#[from] serde_json::Error),
    #[error("it has no layer `{0}`; if you renamed or deleted that, undo it")]
    NoLayer(&'static str),
    #[error("it has more than one layer `{0}`; give the others another name")]
    SeveralLayers(&'static str),
}

/// The fields of a map that lrx reads.
#[derive(Deserialize)]
pub struct Map {
    pub width: i64,
    pub height: i64,
    pub tilewidth: i64,
    pub tileheight: i64,
    layers: Vec<Layer>,
    #[serde(default)]
    pub tilesets: Vec<TileSet>,
    #[serde(default)]
    pub properties: Vec<Property>,
}

/// A set of tiles that a map uses.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct TileSet {
    pub firstgid: u32,
    pub name: String,
    pub image: String,
    /// Its file, if it is not in the map.
    pub source: String,
}

/// A custom property of a map or an object.
#[derive(Clone, Deserialize)]
pub struct Property {
    pub name: String,
    #[serde(deserialize_with = "scalar")]
    pub value: Value,
}

/// No rule is a list or a class, and those would take a hundred times their size in memory. They become null.
fn scalar<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Scalar {
        Flag(bool),
        Number(serde_json::Number),
        Text(String),
        Other(IgnoredAny),
    }

    Ok(match Scalar::deserialize(deserializer)? {
        Scalar::Flag(flag) => flag.into(),
        Scalar::Number(number) => number.into(),
        Scalar::Text(text) => text.into(),
        Scalar::Other(_) => Value::Null,
    })
}

/// A layer of any kind, or a chunk of an infinite map's tile layer.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Layer {
    r#type: String,
    pub name: String,
    offsetx: f64,
    offsety: f64,
    layers: Vec<Layer>,
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
    pub compression: String,
    pub data: Option<Data>,
    pub chunks: Option<Vec<Layer>>,
    pub objects: Vec<Object>,
}

/// The tiles of a layer, as they are stored.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Data {
    Numbers(Vec<u32>),
    Base64(String),
}

/// One object of a map, with its place in pixels. One that is made of a template leaves out what it takes from there.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Object {
    pub id: u64,
    pub name: Option<String>,
    /// Tiled 1.9 alone says `class` for `type`.
    pub r#type: Option<String>,
    pub class: Option<String>,
    pub x: f64,
    pub y: f64,
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub rotation: Option<f64>,
    /// Its tile, if it is a picture. The y of such an object is at its bottom.
    pub gid: Option<u32>,
    pub template: Option<String>,
    pub properties: Vec<Property>,
}

impl Object {
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    pub fn class(&self) -> Option<&str> {
        self.r#type.as_deref().or(self.class.as_deref())
    }

    pub fn size(&self) -> [f64; 2] {
        [self.width, self.height].map(Option::unwrap_or_default)
    }
}

/// A layer, after the groups that it is in, from the outermost on.
pub struct LayerPath<'m>(Vec<&'m Layer>);

impl<'m> LayerPath<'m> {
    pub fn layer(&self) -> &'m Layer {
        self.0[self.0.len() - 1]
    }

    pub fn all(&self) -> &[&'m Layer] {
        &self.0
    }

    /// The layer, and the groups that it is in and `other` is not.
    pub fn apart_from(&self, other: &Self) -> &[&'m Layer] {
        let shared = self.0.iter().zip(&other.0).take_while(|(own, other)| std::ptr::eq(**own, **other)).count();
        &self.0[shared..]
    }
}

impl Layer {
    /// In pixels.
    pub fn offset(&self) -> [f64; 2] {
        [self.offsetx, self.offsety]
    }

    pub fn is_group(&self) -> bool {
        self.r#type == "group"
    }
}

/// Gives `visit` each of `layers`, and each layer in them, after `groups` and those that lead to it.
fn walk<'m>(layers: &'m [Layer], groups: &mut Vec<&'m Layer>, visit: &mut dyn FnMut(&[&'m Layer], &'m Layer)) {
    for layer in layers {
        groups.push(layer);
        visit(groups, layer);
        walk(&layer.layers, groups, visit);
        groups.pop();
    }
}

impl Map {
    pub fn read(text: &str) -> Result<Self, Error> {
        if text.trim_start().starts_with('<') {
            return Err(Error::Xml);
        }
        Ok(serde_json::from_str(text)?)
    }

    /// The layer of this kind and name, also inside a group.
    pub fn layer(&self, kind: &str, name: &'static str) -> Result<LayerPath<'_>, Error> {
        let mut found = None;
        let mut count = 0;
        walk(&self.layers, &mut Vec::new(), &mut |path, layer| {
            if layer.r#type == kind && layer.name.eq_ignore_ascii_case(name) {
                found.get_or_insert_with(|| LayerPath(path.to_vec()));
                count += 1;
            }
        });
        if count > 1 { Err(Error::SeveralLayers(name)) } else { found.ok_or(Error::NoLayer(name)) }
    }

    pub fn all_layers(&self) -> Vec<&Layer> {
        let mut layers = Vec::new();
        walk(&self.layers, &mut Vec::new(), &mut |_, layer| layers.push(layer));
        layers
    }
}
