//! The parts of Tiled's JSON map format that lrx reads. They are spelled alike from Tiled 1.8 on; what later versions
//! renamed, such as an object's `type` and `class`, is not needed.

use serde::Deserialize;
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
}

/// A custom property of a map or an object.
#[derive(Deserialize)]
pub struct Property {
    pub name: String,
    pub value: Value,
}

/// A layer of any kind, or a chunk of an infinite map's tile layer.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Layer {
    r#type: String,
    name: String,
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

/// One object of a map, with its place in pixels.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Object {
    pub id: u64,
    pub name: String,
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
    pub rotation: f64,
    pub properties: Vec<Property>,
}

impl Map {
    pub fn read(text: &str) -> Result<Self, Error> {
        if text.trim_start().starts_with('<') {
            return Err(Error::Xml);
        }
        Ok(serde_json::from_str(text)?)
    }

    /// The layer of this kind and name, also inside a group, with how far it has been shifted in pixels.
    pub fn layer(&self, kind: &str, name: &'static str) -> Result<(&Layer, [f64; 2]), Error> {
        let mut found = Vec::new();
        let mut pending: Vec<(&Layer, [f64; 2])> = self.layers.iter().map(|layer| (layer, [0.0; 2])).collect();
        while let Some((layer, [x, y])) = pending.pop() {
            let offset = [x + layer.offsetx, y + layer.offsety];
            pending.extend(layer.layers.iter().map(|inner| (inner, offset)));
            if layer.r#type == kind && layer.name.eq_ignore_ascii_case(name) {
                found.push((layer, offset));
            }
        }
        match found[..] {
            [only] => Ok(only),
            [] => Err(Error::NoLayer(name)),
            _ => Err(Error::SeveralLayers(name)),
        }
    }
}
