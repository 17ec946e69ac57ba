//! Models as glTF nodes and meshes.

use std::collections::BTreeSet;

use foldhash::HashMap;
use glam::{DAffine3, DMat3, DQuat, DVec3};
use serde_json::{Value, json};

use super::animations;
use super::glb::{Glb, Triangles, Vertex};
use super::materials::{Blend, MaterialKey, Materials, Sides};
use super::space::{self, clamp_finite, linear};
use crate::app::asset::context::read_small;
use crate::app::asset::export::texture::name_in_game;
use crate::format::level::{Billboard, Body, CELL_PIXELS, Mesh, Model, Node, Object, Polygon, SpriteRef};
use crate::format::sprite::Clip;
use crate::format::{Sprite, entry_name};

/// How the transform of an object's root is taken.
#[derive(Clone, Copy, PartialEq)]
pub enum RootTransform {
    AsStored,
    /// As stored, in a node that the caller puts at this point.
    Within(DVec3),
    /// A liquid's vertices are in the world's space already.
    Ignored,
    /// Scenery obeys `mirror_z`.
    Scenery,
}

/// Where a node's contents are.
#[derive(Clone, Copy)]
struct Placement {
    to_world: DAffine3,
    /// glTF forbids shear in a node, so such a matrix goes into the vertices and nodes below.
    shear: DMat3,
}

/// An object's nodes, by the numbers that its animations give them.
struct Numbering {
    /// The glTF node of each.
    nodes: Vec<usize>,
    animated: BTreeSet<usize>,
}

/// A picture on a billboard.
struct BillboardPicture {
    texture: String,
    /// Left, right, bottom and top.
    uv: [f64; 4],
    /// In pixels.
    size: [f64; 2],
}

/// Adds models to a scene.
pub struct Builder<'a> {
    pub glb: Glb,
    materials: Materials<'a>,
    sprites: HashMap<String, Vec<Clip>>,
    /// Those that name a position that their mesh lacks.
    pub lost_polygons: usize,
}

impl<'a> Builder<'a> {
    pub fn new(glb: Glb, materials: Materials<'a>) -> Self {
        Self { glb, materials, sprites: HashMap::default(), lost_polygons: 0 }
    }

    /// `at` is the entity's place, for a model that has none of its own.
    pub fn model(&mut self, model: &Model, owner: &str, root_transform: RootTransform, at: DVec3) -> usize {
        match model {
            Model::Object(object) => self.object(&object.object, owner, root_transform),
            Model::Emitter(emitter) => {
                let inner = if let RootTransform::Within(_) = root_transform {
                    root_transform
                } else {
                    RootTransform::AsStored
                };
                let children = emitter.particles.iter().map(|model| self.model(model, owner, inner, at)).collect();
                self.glb.add_node(json!({ "name": "emitter" }), children)
            }
            Model::Sprite(sprite) => {
                let translation = if let RootTransform::Within(parent) = root_transform { at - parent } else { at };
                let mut node = json!({ "name": sprite.sprite, "translation": translation.to_array() });
                if let Some(area) = self.first_view(sprite) {
                    let [width, height] = area.size.map(|pixels| pixels / CELL_PIXELS as f64);
                    let placement = Placement { to_world: DAffine3::from_translation(at), shear: DMat3::IDENTITY };
                    node["mesh"] =
                        self.upright(&area, [(0.0, width), (height, width)], Blend::Opaque, placement).into();
                }
                self.glb.add_node(node, Vec::new())
            }
        }
    }

    pub fn object(&mut self, object: &Object, owner: &str, root_transform: RootTransform) -> usize {
        let root_z = if root_transform == RootTransform::Scenery && object.mirror_z.is_set() { -1.0 } else { 1.0 };
        let mut transform = transform_of(&object.root);
        transform.matrix3.z_axis *= root_z;
        if root_transform == RootTransform::Ignored {
            transform = DAffine3::IDENTITY;
        }
        let mut numbering = Numbering { nodes: Vec::new(), animated: animations::animated_nodes(object) };
        let origin = if let RootTransform::Within(parent) = root_transform { parent } else { DVec3::ZERO };
        let world = Placement { to_world: DAffine3::from_translation(origin), shear: DMat3::IDENTITY };
        let root = self.node(&object.root, transform, world, &mut numbering);
        for animation in object.animations.iter().flatten() {
            animations::add(animation, owner, &numbering.nodes, root_z, &mut self.glb);
        }
        root
    }

    fn node(&mut self, node: &Node, transform: DAffine3, parent: Placement, numbering: &mut Numbering) -> usize {
        let number = numbering.nodes.len();
        numbering.nodes.push(0);
        let matrix = parent.shear * transform.matrix3;
        let translation = (parent.shear * transform.translation).map(clamp_finite);
        let (rotation, scale, shear) = match space::decompose(matrix) {
            Some((rotation, scale)) => (rotation, scale, DMat3::IDENTITY),
            // An animation replaces a node's own transform, and cannot undo what went into vertices or other nodes.
            None if numbering.animated.range(number..number + node_count(node)).next().is_some() => {
                let (rotation, scale, rest) = space::approximate(matrix);
                (rotation, scale, if numbering.animated.contains(&number) { DMat3::IDENTITY } else { rest })
            }
            None => (DQuat::IDENTITY, DVec3::ONE, DMat3::from_cols_array(&matrix.to_cols_array().map(clamp_finite))),
        };
        let to_world = parent.to_world * DAffine3::from_scale_rotation_translation(scale, rotation, translation);
        let placement = Placement { to_world, shear };
        let mut json = json!({
            "name": node.base.name,
            "translation": translation.to_array(),
            "rotation": rotation.to_array(),
            "scale": scale.to_array(),
        });
        let mesh = match &node.body {
            Body::Group(_) | Body::Camera(_) => None,
            Body::Mesh(mesh) => self.mesh(mesh, shear),
            Body::Billboard(billboard) => self.billboard(billboard, placement),
        };
        if let Some(mesh) = mesh {
            json["mesh"] = mesh.into();
        }
        let children = node
            .base
            .children
            .iter()
            .map(|child| self.node(child, transform_of(child), placement, numbering))
            .collect();
        numbering.nodes[number] = self.glb.add_node(json, children);
        numbering.nodes[number]
    }

    fn mesh(&mut self, mesh: &Mesh, shear: DMat3) -> Option<usize> {
        let mut primitives: Vec<Value> = Vec::new();
        for list in &mesh.lists {
            // Without a normal, nothing says which side is the front.
            let sides =
                if list.polygons.iter().all(|polygon| polygon.normal.is_some()) { Sides::Front } else { Sides::Both };
            let key = match mesh.materials.get(list.material as usize) {
                Some(material) => MaterialKey::new(&material.texture, Blend::of(material.blend), sides),
                None => MaterialKey::new("", Blend::Opaque, sides),
            };
            let mut triangles = Triangles::default();
            for polygon in &list.polygons {
                match corners(polygon, mesh, &key, shear) {
                    Some(corners) => triangles.add_polygon(&corners),
                    None => self.lost_polygons += 1,
                }
            }
            if !triangles.is_empty() {
                let material = self.materials.index(&key, &mut self.glb);
                primitives.push(self.glb.primitive(&triangles, material));
            }
        }
        (!primitives.is_empty()).then(|| self.glb.add("meshes", json!({ "primitives": primitives })))
    }

    fn billboard(&mut self, billboard: &Billboard, placement: Placement) -> Option<usize> {
        let &Billboard { top_width, bottom_width, height, visible, blend, .. } = billboard;
        let (area, bottom) = match (&billboard.still, &billboard.sprite) {
            _ if !visible.is_set() => return None,
            (Some(still), _) => {
                let uv = [still.u_left, still.u_right, still.v_bottom, still.v_top];
                (BillboardPicture { texture: still.texture.clone(), uv, size: [0.0; 2] }, -height / 2.0)
            }
            (None, sprite) => (self.first_view(sprite.as_ref()?)?, 0.0),
        };
        Some(self.upright(&area, [(bottom, bottom_width), (bottom + height, top_width)], Blend::of(blend), placement))
    }

    /// glTF has no billboards, so this is a quad that faces away from the cylinder's axis. `edges`
    /// are the height and the width of its bottom and of its top.
    fn upright(
        &mut self,
        area: &BillboardPicture,
        edges: [(f64, f64); 2],
        blend: Blend,
        placement: Placement,
    ) -> usize {
        let outward = placement.to_world.translation.with_y(0.0).normalize_or(DVec3::Z);
        let to_local = Some(placement.to_world.matrix3.inverse()).filter(DMat3::is_finite).unwrap_or(DMat3::IDENTITY);
        let [left, right, bottom, top] = area.uv;
        let corner = |(height, width): (f64, f64), side: f64, uv: [f64; 2]| {
            let offset = DVec3::Y * clamp_finite(height) + DVec3::Y.cross(outward) * side * clamp_finite(width);
            Vertex { position: to_local * offset, uv, colour: [1.0; 4] }
        };
        let [low, high] = edges;
        let mut triangles = Triangles::default();
        triangles.add_polygon(&[
            corner(low, -0.5, [left, bottom]),
            corner(low, 0.5, [right, bottom]),
            corner(high, 0.5, [right, top]),
            corner(high, -0.5, [left, top]),
        ]);
        let material = self.materials.index(&MaterialKey::new(&area.texture, blend, Sides::Both), &mut self.glb);
        let primitive = self.glb.primitive(&triangles, material);
        self.glb.add("meshes", json!({ "name": "billboard", "primitives": [primitive] }))
    }

    fn first_view(&mut self, reference: &SpriteRef) -> Option<BillboardPicture> {
        let textures = &mut self.materials.textures;
        let name = name_in_game(textures.user, &entry_name::sprite(&reference.sprite));
        let clips = self.sprites.entry(name).or_insert_with_key(|name| {
            let file = textures.game.table.find_listed(name).and_then(read_small);
            let clips = file.and_then(|file| Sprite::from_bytes(&file).ok());
            if clips.is_none() {
                textures.warn(format!("a sprite is left out, since {name} is missing or damaged"));
            }
            clips.unwrap_or_default().clips
        });
        let view = clips.get(reference.clip as usize)?.frames.first()?.views.first()?;
        let (width, height) = textures.get(&view.sheet).map_or((1, 1), |sheet| (sheet.width(), sheet.height()));
        let [left, right] = [view.left, view.right].map(|x| f64::from(x) / f64::from(width));
        let [bottom, top] = [view.bottom, view.top].map(|y| f64::from(y) / f64::from(height));
        let uv = if reference.mirrored != 0 { [right, left, bottom, top] } else { [left, right, bottom, top] };
        Some(BillboardPicture { texture: view.sheet.clone(), uv, size: [view.width, view.height].map(f64::from) })
    }
}

fn node_count(node: &Node) -> usize {
    1 + node.base.children.iter().map(node_count).sum::<usize>()
}

fn transform_of(node: &Node) -> DAffine3 {
    DAffine3::from_mat3_translation(space::matrix(node.base.matrix), space::point(node.base.position))
}

/// In the game the normal says which side is the front; in glTF the order of the corners does.
fn corners(polygon: &Polygon, mesh: &Mesh, key: &MaterialKey, shear: DMat3) -> Option<Vec<Vertex>> {
    let mut corners = Vec::with_capacity(polygon.corners.len());
    for corner in &polygon.corners {
        let [red, green, blue, alpha] = corner.colour;
        let alpha = if key.takes_vertex_alpha() { clamp_finite(alpha).clamp(0.0, 1.0) } else { 1.0 };
        let colour = [linear(red / 255.0), linear(green / 255.0), linear(blue / 255.0), alpha];
        let position = space::point(*mesh.positions.get(corner.position as usize)?);
        corners.push(Vertex { position, uv: corner.uv, colour });
    }
    let edge = |to: &Vertex| to.position - corners[0].position;
    let area: DVec3 = corners[1..].windows(2).map(|pair| edge(&pair[0]).cross(edge(&pair[1]))).sum();
    let normal = polygon.normal.and_then(|index| mesh.normals.get(index as usize));
    let is_reversed = normal.is_none_or(|&normal| area.dot(space::point(normal)) < 0.0);
    if is_reversed != (shear.determinant() < 0.0) {
        // The first corner stays first, so that a quad is split along the same diagonal.
        corners[1..].reverse();
    }
    for corner in &mut corners {
        corner.position = shear * corner.position;
    }
    Some(corners)
}
