//! A whole level as a glTF scene: its terrain, its entities and its scenery.

use serde_json::json;

use super::glb::{Glb, SceneError, Triangles, VISIBILITY, Vertex};
use super::materials::{self, Materials, Sides};
use super::objects::{Builder, RootTransform};
use super::space::{self, linear};
use crate::app::asset::export::texture::Textures;
use crate::format::bitmap::pixels::Picture;
use crate::format::level::{Cylinder, Entities, Entity, EntityKind, Face, Facing, Level, Model, Visual};

/// Each with its name in the scene.
const FACINGS: [(Facing, &str); 7] = [
    (Facing::Front, "front"),
    (Facing::Left, "left"),
    (Facing::Right, "right"),
    (Facing::Top, "top"),
    (Facing::Lid, "lid"),
    (Facing::Under, "under"),
    (Facing::Inner, "inner"),
];

/// `walls` are the outer and the inner layer.
pub fn build(level: &Level, id: &str, walls: [&Picture; 2], textures: Textures<'_>) -> Result<Vec<u8>, SceneError> {
    let Textures { user, observer, .. } = textures;
    let mut glb = Glb::default();
    let terrain = terrain(&level.cylinder, walls, &mut glb)?;
    let mut builder = Builder::new(glb, Materials::new(textures));

    let scene_entities =
        scene_entities(&level.entities).iter().map(|entity| entity.add(&level.cylinder, &mut builder)).collect();
    let entities = builder.glb.add_node(json!({ "name": "entities" }), scene_entities);
    let mut parts = Vec::new();
    for (object, name) in [&level.backdrop].into_iter().chain(level.foreground.as_ref()).zip(["backdrop", "foreground"])
    {
        let root = builder.object(object, name, RootTransform::Scenery);
        parts.push(builder.glb.add_node(json!({ "name": name }), vec![root]));
    }
    let scenery = builder.glb.add_node(json!({ "name": "scenery" }), parts);

    if builder.lost_polygons > 0 {
        let cause =
            format!("{} polygons are left out, since their mesh lacks a corner of theirs", builder.lost_polygons);
        observer.warn(user.problem(cause));
    }
    builder.glb.finish(id, &[terrain, entities, scenery])
}

fn terrain(cylinder: &Cylinder, walls: [&Picture; 2], glb: &mut Glb) -> Result<usize, SceneError> {
    let outer = materials::of_picture(glb, "OUT", walls[0], Sides::Front)?;
    // Seen from above, the inside of the cylinder would otherwise be a hole.
    let inner = materials::of_picture(glb, "INN", walls[1], Sides::Both)?;
    let faces = cylinder.closed_faces();
    let mut primitives = Vec::new();
    for (facing, name) in FACINGS {
        let mut triangles = Triangles::default();
        for face in faces.iter().filter(|face| face.facing == facing) {
            triangles.add_polygon(&corners(face));
        }
        if !triangles.is_empty() {
            let mut primitive = glb.primitive(&triangles, if facing == Facing::Inner { inner } else { outer });
            primitive["extras"] = json!({ "facing": name });
            primitives.push(primitive);
        }
    }
    let mesh = glb.add("meshes", json!({ "name": "terrain", "primitives": primitives }));
    Ok(glb.add_node(json!({ "name": "terrain", "mesh": mesh }), Vec::new()))
}

/// glTF has the corners the other way round.
fn corners(face: &Face) -> [Vertex; 4] {
    let grey = linear(face.facing.brightness());
    let [first, second, third, fourth] = face.corners;
    [first, fourth, third, second].map(|corner| Vertex {
        position: space::placed_point(corner.position),
        uv: corner.uv,
        colour: [grey, grey, grey, 1.0],
    })
}

/// An entity of any kind.
struct SceneEntity<'a> {
    name: String,
    entity: &'a Entity,
    models: Vec<(&'a Model, RootTransform)>,
    /// Models that show only while it is used. They are stored at the origin.
    flashes: &'a [Model],
}

impl<'a> SceneEntity<'a> {
    fn bare(entity: &'a Entity) -> Self {
        Self { name: String::new(), entity, models: Vec::new(), flashes: &[] }
    }

    fn of(visual: &'a Visual) -> Self {
        Self {
            models: visual.model.iter().map(|model| (model, RootTransform::AsStored)).collect(),
            ..Self::bare(&visual.entity)
        }
    }

    fn add(&self, cylinder: &Cylinder, builder: &mut Builder<'_>) -> usize {
        let at = space::place(cylinder, self.entity.pos);
        let mut children: Vec<usize> = self
            .models
            .iter()
            .map(|&(model, root_transform)| builder.model(model, &self.name, root_transform, at))
            .collect();
        for flash in self.flashes {
            let model = builder.model(flash, &self.name, RootTransform::Within(at), at);
            let hidden = json!({ "name": "flash", "translation": at.to_array(), "extensions": { VISIBILITY: { "visible": false } } });
            children.push(builder.glb.add_node(hidden, vec![model]));
            builder.glb.hides_nodes = true;
        }
        let mut node = json!({ "name": self.name, "extras": { "id": self.entity.id } });
        // Models are placed by their own roots.
        if children.is_empty() {
            node["translation"] = json!(at.to_array());
        }
        builder.glb.add_node(node, children)
    }
}

fn scene_entities(entities: &Entities) -> Vec<SceneEntity<'_>> {
    fn add<'a, T>(
        scene_entities: &mut Vec<SceneEntity<'a>>,
        kind: EntityKind,
        items: &'a [T],
        describe: impl Fn(&'a T) -> SceneEntity<'a>,
    ) {
        scene_entities.extend(
            items
                .iter()
                .enumerate()
                .map(|(index, item)| SceneEntity { name: kind.at(index).to_string(), ..describe(item) }),
        );
    }
    let mut scene_entities = Vec::new();
    add(&mut scene_entities, EntityKind::Entrance, &entities.entrances, |entrance| {
        SceneEntity::of(&entrance.placed.visual)
    });
    add(&mut scene_entities, EntityKind::Exit, &entities.exits, |exit| SceneEntity::of(&exit.placed.visual));
    add(&mut scene_entities, EntityKind::Door, &entities.doors, |door| SceneEntity::bare(&door.entity));
    add(&mut scene_entities, EntityKind::Fluid, &entities.fluids, |fluid| {
        let liquid = fluid.placed.visual.model.iter().map(|model| (model, RootTransform::Ignored));
        let pipes = fluid.drain_pipe.iter().chain(fluid.supply_pipe.as_ref());
        let fittings = [&fluid.second_model].into_iter().chain(pipes).map(|model| (model, RootTransform::AsStored));
        SceneEntity { models: liquid.chain(fittings).collect(), ..SceneEntity::bare(&fluid.placed.visual.entity) }
    });
    add(&mut scene_entities, EntityKind::Teleporter, &entities.teleporters, |teleporter| SceneEntity {
        flashes: &teleporter.flashes,
        ..SceneEntity::of(&teleporter.placed.visual)
    });
    add(&mut scene_entities, EntityKind::Trigger, &entities.triggers, |trigger| {
        SceneEntity::of(&trigger.base().placed.visual)
    });
    add(&mut scene_entities, EntityKind::Trap, &entities.traps, |trap| SceneEntity::of(&trap.base().placed.visual));
    add(&mut scene_entities, EntityKind::Lemming, &entities.lemmings, |lemming| SceneEntity::bare(&lemming.entity));
    add(&mut scene_entities, EntityKind::Rat, &entities.rats, |rat| SceneEntity::bare(&rat.lemming.entity));
    add(&mut scene_entities, EntityKind::Prop, &entities.props, SceneEntity::of);
    add(&mut scene_entities, EntityKind::Lamp, &entities.lamps, SceneEntity::of);
    add(&mut scene_entities, EntityKind::Flyer, &entities.flyers, |flyer| SceneEntity::of(&flyer.visual));
    add(&mut scene_entities, EntityKind::PlacedA, &entities.placed_a, |placed| SceneEntity::of(&placed.visual));
    add(&mut scene_entities, EntityKind::PlacedB, &entities.placed_b, |placed| SceneEntity::of(&placed.visual));
    scene_entities
}
