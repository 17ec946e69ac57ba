//! Reads the scenes and the animations that `export` writes.

use std::collections::BTreeMap;

use glam::{DAffine3, DQuat, DVec3};
use serde_json::Value;

pub struct Glb {
    pub json: Value,
    binary: Vec<u8>,
}

pub fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().into_iter().flatten().map(|number| number.as_f64().unwrap()).collect()
}

impl Glb {
    pub fn read(file: &[u8]) -> Self {
        let end = 20 + u32::from_le_bytes(file[12..16].try_into().unwrap()) as usize;
        Self { json: serde_json::from_slice(&file[20..end]).unwrap(), binary: file[end + 8..].to_vec() }
    }

    pub fn item(&self, list: &str, index: &Value) -> &Value {
        &self.json[list][index.as_u64().unwrap() as usize]
    }

    pub fn node(&self, name: &str) -> &Value {
        self.json["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .find(|node| node["name"] == name)
            .unwrap_or_else(|| panic!("{name}"))
    }

    pub fn words(&self, accessor: &Value) -> &[[u8; 4]] {
        let view = self.item("bufferViews", &self.item("accessors", accessor)["bufferView"]);
        let [offset, length] = ["byteOffset", "byteLength"].map(|key| view[key].as_u64().unwrap() as usize);
        self.binary[offset..][..length].as_chunks().0
    }

    pub fn triangles_of(&self, primitive: &Value) -> Vec<[DVec3; 3]> {
        let positions = self.words(&primitive["attributes"]["POSITION"]).as_chunks::<3>().0;
        let corner =
            |index| positions[u32::from_le_bytes(index) as usize].map(|word| f32::from_le_bytes(word).into()).into();
        self.words(&primitive["indices"]).as_chunks().0.iter().map(|indices| indices.map(corner)).collect()
    }

    /// In the world, without billboards.
    pub fn triangles(&self, node: &Value) -> Vec<[DVec3; 3]> {
        let mut all = Vec::new();
        if let Some(mesh) =
            node.get("mesh").map(|mesh| self.item("meshes", mesh)).filter(|mesh| mesh["name"] != "billboard")
        {
            all.extend(
                mesh["primitives"].as_array().unwrap().iter().flat_map(|primitive| self.triangles_of(primitive)),
            );
        }
        all.extend(
            node["children"]
                .as_array()
                .into_iter()
                .flatten()
                .flat_map(|child| self.triangles(self.item("nodes", child))),
        );
        if node.get("rotation").is_some() {
            let [scale, place] = ["scale", "translation"].map(|key| DVec3::from_slice(&numbers(&node[key])));
            let transform =
                DAffine3::from_scale_rotation_translation(scale, DQuat::from_slice(&numbers(&node["rotation"])), place);
            all.iter_mut().flatten().for_each(|corner| *corner = transform.transform_point3(*corner));
        }
        all
    }

    pub fn terrain(&self) -> BTreeMap<&str, Vec<[DVec3; 3]>> {
        let primitives = self.item("meshes", &self.node("terrain")["mesh"])["primitives"].as_array().unwrap();
        primitives
            .iter()
            .map(|primitive| (primitive["extras"]["facing"].as_str().unwrap(), self.triangles_of(primitive)))
            .collect()
    }
}

/// Each frame, and how long it lasts.
pub fn frames(file: &[u8]) -> Vec<(Vec<[u8; 4]>, f64)> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let control = reader.info().animation_control.unwrap();
    assert_eq!(control.num_plays, 0);
    let frame = |_| {
        let mut data = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut data).unwrap();
        let control = reader.info().frame_control.unwrap();
        (data.as_chunks().0.to_vec(), f64::from(control.delay_num) / f64::from(control.delay_den))
    };
    (0..control.num_frames).map(frame).collect()
}
