//! Finds the entity that each object of a map stands for, and where it is now.

use std::collections::BTreeMap;

use super::document::Object;
use super::map_error::MapError;
use super::{CELL, in_cells};
use crate::app::asset::level::rules::{COPY_OF, EntityName, HEIGHT, NEW, Rule, RuleValue, RuleValues, WIDTH};
use crate::app::wording::shortened;
use crate::format::level::{EntityKind, EntityRef};

/// The x, y, width and height of an object, in pixels.
pub type Rectangle = [i64; 4];

/// One object of the layer of entities.
pub struct MapEntity<'m> {
    pub object: &'m Object,
    pub name: EntityName,
    /// The level's own entity that it is, or is a copy of. `None` for a new door.
    pub original: Option<EntityRef>,
    /// On whole cells, or moved by whole cells.
    pub rectangle: Rectangle,
}

/// The entities of a map, beside those that it was written with.
pub struct MapEntities<'m> {
    pub now: Vec<MapEntity<'m>>,
    pub written: BTreeMap<EntityRef, Rectangle>,
    /// The level's own entities that are no longer in the map.
    pub deleted: Vec<EntityRef>,
}

impl MapEntity<'_> {
    /// What messages call it.
    pub fn label(&self) -> String {
        if self.name.is_new { format!("{} (object {})", self.name, self.object.id) } else { self.name.to_string() }
    }
}

/// An object is called as its entity prints, such as `door 3`.
pub fn entity_called(object: &Object) -> Option<EntityRef> {
    object.name().parse::<EntityName>().ok().filter(|name| !name.is_new).map(|name| name.entity)
}

pub fn has_class_door(object: &Object) -> bool {
    object.class().is_some_and(|class| class.trim().eq_ignore_ascii_case(EntityKind::Door.name()))
}

pub fn describe(object: &Object) -> String {
    match object.name() {
        "" => format!("object {}, which has no name,", object.id),
        name => format!("`{}` (object {})", shortened(name), object.id),
    }
}

impl<'m> MapEntities<'m> {
    /// `offset` is how far the layer has been shifted, in pixels.
    pub fn find(
        objects: &'m [Object],
        offset: [f64; 2],
        written: BTreeMap<EntityRef, Rectangle>,
    ) -> Result<Self, MapError> {
        // Tiled gives a copy the same name and a greater id.
        let mut objects: Vec<&Object> = objects.iter().collect();
        objects.sort_by_key(|object| object.id);
        let mut unseen = written.clone();
        let mut new_counts: BTreeMap<EntityKind, usize> = BTreeMap::new();
        let mut now = Vec::new();
        for object in objects {
            let original = entity_called(object).filter(|entity| written.contains_key(entity));
            let kind = original.map(EntityRef::kind).or(has_class_door(object).then_some(EntityKind::Door));
            let kind = kind.ok_or_else(|| MapError::Unknown(describe(object)))?;
            let name = match original {
                Some(entity) if unseen.remove(&entity).is_some() => entity.into(),
                Some(entity) if !kind.can_move() => return Err(MapError::Copied(entity)),
                _ => {
                    let count = new_counts.entry(kind).or_default();
                    *count += 1;
                    EntityName { is_new: true, entity: kind.at(*count - 1) }
                }
            };
            let mut entity = MapEntity { object, name, original, rectangle: [0; 4] };
            entity.rectangle = rectangle_of(&entity, offset, original.map(|original| written[&original]))?;
            now.push(entity);
        }
        Ok(Self { now, written, deleted: unseen.into_keys().collect() })
    }

    /// The rules that follow from an object's name, place and size.
    pub fn values_of(&self, entity: &MapEntity<'_>, base: &RuleValues) -> Vec<(Rule, RuleValue)> {
        let mut values = Vec::new();
        let mut state =
            |key: &str, value: RuleValue| values.extend(Rule::named(entity.name, key).map(|rule| (rule, value)));
        match entity.original {
            Some(original) if entity.name.is_new => state(COPY_OF, RuleValue::Entity(original.into())),
            Some(_) => {}
            None => state(NEW, RuleValue::Number(1)),
        }
        let written = entity.original.map_or([0; 4], |original| self.written[&original]);
        for (index, key) in ["x", "y", WIDTH, HEIGHT].into_iter().enumerate() {
            let step = (entity.rectangle[index] - written[index]) / CELL;
            let old = entity.original.and_then(|original| base.values.get(&Rule::named(original, key)?)?.number());
            // An older record may have the object, and not its rules.
            if old.is_some() || step != 0 || entity.name.is_new {
                state(key, RuleValue::Number(old.unwrap_or(0).saturating_add(step)));
            }
        }
        values
    }
}

fn rectangle_of(entity: &MapEntity<'_>, offset: [f64; 2], written: Option<Rectangle>) -> Result<Rectangle, MapError> {
    let object = entity.object;
    let corner = [object.x + offset[0], object.y + offset[1]];
    let size = object.size();
    let is_upright = object.rotation.unwrap_or(0.0) % 360.0 == 0.0 && object.gid.is_none();
    if let Some(written @ [_, _, width, height]) = written
        && is_upright
        && (size[0] - width as f64).abs().max((size[1] - height as f64).abs()) < 0.5
    {
        let moved = |axis: usize| written[axis] + CELL * in_cells(corner[axis] - written[axis] as f64);
        return Ok([moved(0), moved(1), width, height]);
    }
    if entity.name.entity.kind() != EntityKind::Door {
        return Err(MapError::Reshaped(entity.label()));
    }
    let [left, top] = corner.map(in_cells);
    let [right, bottom] = [0, 1].map(|axis| in_cells(corner[axis] + size[axis]));
    if !is_upright || right <= left || bottom <= top {
        return Err(MapError::NoRectangle(entity.label()));
    }
    Ok([left, top, right - left, bottom - top].map(|cells| cells * CELL))
}
