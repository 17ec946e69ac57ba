//! How a level's entities are shown in the gallery and in a map.

use serde::Serialize;

use crate::format::level::{COLUMNS, Door, Entities, EntityKind, EntityRef, Fluid, Lemming, Trap, Trigger};

/// Left, bottom, right and top, in cells.
pub type Area = [f64; 4];

/// One entity, or one pool.
#[derive(Serialize)]
pub struct Mark {
    /// Selects its colour.
    pub kind: &'static str,
    pub label: String,
    pub area: Area,
    /// The strips of a pool, which may differ in depth.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub strips: Vec<Area>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub drained: bool,
}

fn lemming_type(number: u32) -> &'static str {
    match number {
        Lemming::WATER => " (water lemmings)",
        Lemming::ACID => " (acid lemmings)",
        Lemming::RAT => " (rats)",
        _ => "",
    }
}

/// Each entity of a kind that the retail game has, with each strip of a pool on its own.
pub fn marks(entities: &Entities) -> Vec<(EntityRef, Mark)> {
    let mark = |entity: EntityRef| {
        let area = entities.area(entity).filter(|area| area.iter().all(|edge| edge.is_finite()))?;
        let (kind, label) = kind_and_label(entities, entity);
        let drained = matches!(entity, EntityRef::Fluid(index) if entities.fluids[index].drained != 0);
        Some(Mark { kind, label: if drained { label + ", drained" } else { label }, area, strips: Vec::new(), drained })
    };
    entities.iter().filter_map(|(entity, _)| Some((entity, mark(entity)?))).collect()
}

fn kind_and_label(entities: &Entities, entity: EntityRef) -> (&'static str, String) {
    let kind = match entity {
        EntityRef::Fluid(index) if entities.fluids[index].kind == Fluid::WATER => "water",
        EntityRef::Fluid(index) if entities.fluids[index].kind == Fluid::LAVA => "lava",
        EntityRef::Fluid(index) if entities.fluids[index].kind == Fluid::ACID => "acid",
        EntityRef::Trigger(_) => "switch",
        _ => entity.kind().name(),
    };
    let label = match entity {
        EntityRef::Entrance(index) => {
            let entrance = &entities.entrances[index];
            &format!("{entity}: {}{}", entrance.count, lemming_type(entrance.r#type))
        }
        EntityRef::Exit(index) => &format!("exit{}", lemming_type(entities.exits[index].accepts)),
        EntityRef::Door(index) => match &entities.doors[index] {
            door if door.mode != Door::PLAIN => &format!("door, counts {}", door.quota),
            door if door.is_open.is_set() => "open door",
            _ => kind,
        },
        EntityRef::Teleporter(index) => {
            let teleporter = &entities.teleporters[index];
            &format!("teleporter {} to {}", teleporter.placed.visual.entity.id, teleporter.partner_id)
        }
        EntityRef::Trigger(index) => match entities.triggers[index] {
            Trigger::Button(_) => "button",
            Trigger::Lever(_) => "lever",
            Trigger::FloorPlate(_) => "floor plate",
            Trigger::GravityPad(_) => "gravity pad",
            Trigger::SpeedPad(_) => "speed pad",
        },
        EntityRef::Trap(index) => match entities.traps[index] {
            Trap::Fixed(_) => kind,
            Trap::Moving(_) => "moving trap",
            Trap::Falling(_) => "falling trap",
        },
        _ => kind,
    };
    (kind, label.to_owned())
}

/// Those that matter in play, with the strips of each pool joined into one. A pool may go on across the picture's edge.
pub fn with_whole_pools(marks: Vec<(EntityRef, Mark)>) -> Vec<Mark> {
    let mut strips: Vec<Mark> = Vec::new();
    let mut joined: Vec<Mark> = Vec::new();
    for (entity, mark) in marks {
        match entity.kind() {
            EntityKind::Prop | EntityKind::Lamp => {}
            EntityKind::Fluid => strips.push(mark),
            _ => joined.push(mark),
        }
    }
    strips.sort_by(|a, b| a.area[0].total_cmp(&b.area[0]));
    let mut pools: Vec<Mark> = Vec::new();
    for strip in strips {
        let strip = Mark { strips: vec![strip.area], ..strip };
        match pools.iter_mut().find(|pool| pool.is_continued_by(&strip, 0.0)) {
            Some(pool) => pool.join(&strip, 0.0),
            None => pools.push(strip),
        }
    }
    while let Some(mut pool) = pools.pop() {
        for next in pools.extract_if(.., |next| pool.is_continued_by(next, COLUMNS as f64)).collect::<Vec<Mark>>() {
            pool.join(&next, COLUMNS as f64);
        }
        joined.push(pool);
    }
    joined
}

impl Mark {
    /// Whether the first strip of `next`, shifted to the right, touches the last strip of this pool.
    fn is_continued_by(&self, next: &Self, shift: f64) -> bool {
        const GAP: f64 = 1.0;
        let (Some(&[_, bottom, right, top]), [next_left, next_bottom, _, next_top]) =
            (self.strips.last(), next.strips[0])
        else {
            return false;
        };
        self.label == next.label && next_left + shift <= right + GAP && next_bottom <= top && bottom <= next_top
    }

    fn join(&mut self, next: &Self, shift: f64) {
        for &[left, bottom, right, top] in &next.strips {
            let [own_left, own_bottom, own_right, own_top] = self.area;
            self.area = [own_left, own_bottom.min(bottom), own_right.max(right + shift), own_top.max(top)];
            self.strips.push([left + shift, bottom, right + shift, top]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strips_that_touch_are_one_pool_also_across_the_edge() {
        let mut entities = Entities::default();
        for (left, bottom, drained) in [(0, 0, 0), (248, 2, 0), (8, 0, 0), (16, 0, 1), (40, 0, 0), (8, 50, 0)] {
            let mut fluid = Fluid::default();
            fluid.placed.min = [left.into(), bottom.into(), 0.0];
            fluid.placed.max = [(left + 8).into(), (bottom + 5).into(), 1.0];
            fluid.drained = drained;
            entities.fluids.push(fluid);
        }
        let pools: Vec<(Area, usize, bool)> = with_whole_pools(marks(&entities))
            .into_iter()
            .map(|pool| (pool.area, pool.strips.len(), pool.drained))
            .collect();
        assert_eq!((pools.len(), pools[0]), (4, ([248.0, 0.0, 272.0, 7.0], 3, false)));
        assert!(pools.contains(&([16.0, 0.0, 24.0, 5.0], 1, true)));
    }
}
