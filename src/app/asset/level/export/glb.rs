//! A binary glTF 2.0 file, built up piece by piece.

use std::collections::BTreeMap;

use glam::DVec3;
use serde_json::{Value, json};

use super::space::clamp_finite;
use crate::app::asset::png_file;
use crate::app::limits;

pub const UNLIT: &str = "KHR_materials_unlit";
pub const VISIBILITY: &str = "KHR_node_visibility";
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;
const MAX_ITEMS: usize = limits::SCENE_ITEMS.max;

/// Why a level gives no scene.
#[derive(Debug, thiserror::Error)]
pub enum SceneError {
    #[error("its scene is past {} nodes, meshes and other parts", limits::SCENE_ITEMS)]
    TooLarge,
    #[error(transparent)]
    Picture(#[from] png_file::Error),
}

/// A corner of a triangle.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: DVec3,
    pub uv: [f64; 2],
    /// Linear, with alpha.
    pub colour: [f64; 4],
}

/// Triangles of one material.
#[derive(Default)]
pub struct Triangles {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

impl Triangles {
    /// The corners run anticlockwise, seen from the front.
    pub fn add_polygon(&mut self, corners: &[Vertex]) {
        let first = self.vertices.len() as u32;
        for last in 2..corners.len() as u32 {
            self.indices.extend([first, first + last - 1, first + last]);
        }
        self.vertices.extend(corners);
    }

    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }
}

/// The lists of a glTF document, and the binary data that they point into.
#[derive(Default)]
pub struct Glb {
    lists: BTreeMap<&'static str, Vec<Value>>,
    binary: Vec<u8>,
    items: usize,
    pub hides_nodes: bool,
}

impl Glb {
    /// Gives the item's index. Past the limit nothing more is kept, and [`finish`](Self::finish) fails.
    pub fn add(&mut self, list: &'static str, item: Value) -> usize {
        self.items += 1;
        let list = self.lists.entry(list).or_default();
        if self.items <= MAX_ITEMS {
            list.push(item);
        }
        list.len().saturating_sub(1)
    }

    /// `node` is an object, to which the children are added.
    pub fn add_node(&mut self, mut node: Value, children: Vec<usize>) -> usize {
        if !children.is_empty() {
            node["children"] = children.into();
        }
        self.add("nodes", node)
    }

    fn add_view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view = json!({ "buffer": 0, "byteOffset": self.binary.len(), "byteLength": bytes.len() });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.binary.extend_from_slice(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    /// For the keys of an animation. `items` must not be empty.
    pub fn add_keys<const N: usize>(&mut self, items: impl Iterator<Item = [f64; N]>) -> usize {
        self.add_floats(items, None)
    }

    fn add_floats<const N: usize>(&mut self, items: impl Iterator<Item = [f64; N]>, target: Option<u32>) -> usize {
        let mut bytes = Vec::new();
        let mut least = [f32::MAX; N];
        let mut most = [f32::MIN; N];
        for item in items {
            for (index, value) in item.map(|value| clamp_finite(value) as f32).into_iter().enumerate() {
                least[index] = least[index].min(value);
                most[index] = most[index].max(value);
                bytes.extend(value.to_le_bytes());
            }
        }
        let accessor = json!({
            "bufferView": self.add_view(&bytes, target),
            "componentType": FLOAT,
            "count": bytes.len() / (N * size_of::<f32>()),
            "type": if N == 1 { "SCALAR".into() } else { format!("VEC{N}") },
            "min": &least[..],
            "max": &most[..],
        });
        self.add("accessors", accessor)
    }

    pub fn primitive(&mut self, Triangles { vertices, indices }: &Triangles, material: usize) -> Value {
        let bytes: Vec<u8> = indices.iter().flat_map(|index| index.to_le_bytes()).collect();
        let view = self.add_view(&bytes, Some(INDICES));
        let accessor =
            json!({ "bufferView": view, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR" });
        json!({
            "attributes": {
                "POSITION": self.add_floats(vertices.iter().map(|vertex| vertex.position.to_array()), Some(VERTICES)),
                "TEXCOORD_0": self.add_floats(vertices.iter().map(|vertex| vertex.uv), Some(VERTICES)),
                "COLOR_0": self.add_floats(vertices.iter().map(|vertex| vertex.colour), Some(VERTICES)),
            },
            "indices": self.add("accessors", accessor),
            "material": material,
        })
    }

    /// It repeats, as textures do unless a sampler says otherwise.
    pub fn add_texture(&mut self, name: &str, png: &[u8]) -> usize {
        let view = self.add_view(png, None);
        let image = self.add("images", json!({ "name": name, "bufferView": view, "mimeType": "image/png" }));
        self.add("textures", json!({ "source": image }))
    }

    pub fn finish(self, name: &str, roots: &[usize]) -> Result<Vec<u8>, SceneError> {
        if self.items > MAX_ITEMS {
            return Err(SceneError::TooLarge);
        }
        let mut document = json!({
            "asset": { "version": "2.0", "generator": "lrx" },
            "extensionsUsed": if self.hides_nodes { vec![UNLIT, VISIBILITY] } else { vec![UNLIT] },
            "scene": 0,
            "scenes": [{ "name": name, "nodes": roots }],
            "buffers": [{ "byteLength": self.binary.len() }],
        });
        for (key, list) in self.lists {
            document[key] = list.into();
        }
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |value: usize| (value as u32).to_le_bytes();
        let head = [*b"glTF", word(2), word(12 + 8 + text.len() + 8 + self.binary.len()), word(text.len()), *b"JSON"];
        Ok([head.as_flattened(), &text, &word(self.binary.len()), b"BIN\0", &self.binary].concat())
    }
}
