//! Where a level's entities are, for showing them in the gallery and in a map.

use serde::Serialize;

use crate::format::level::{COLUMNS, Door, Entities, Entity, Fluid, Lemming, Placed, Trap, Trigger};

/// Left, bottom, right and top, in cells.
pub type Area = [f64; 4];

/// One entity, or one pool.
#[derive(Serialize)]
pub struct Mark {
    /// Selects its colour.
    pub kind: &'static str,
    /// Such as `door 3`: the list that it is in, and its place there. Stored maps rely on it.
    #[serde(skip)]
    pub name: String,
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

fn box_of(placed: &Placed) -> Area {
    [placed.min[0], placed.min[1], placed.max[0], placed.max[1]]
}

/// About the room that a creature at this position takes.
fn standing_at(&Entity { pos: [x, y, _], .. }: &Entity) -> Area {
    [x - 1.5, y, x + 1.5, y + 3.0]
}

/// Each entity that matters in play, with each strip of a pool on its own.
pub fn of_entities(entities: &Entities) -> Vec<Mark> {
    let mut marks = Vec::new();
    let mut mark = |kind: &'static str, list: &str, index: usize, label: String, area: Area, drained: bool| {
        if area.iter().all(|edge| edge.is_finite()) {
            marks.push(Mark { kind, name: format!("{list} {index}"), label, area, strips: Vec::new(), drained });
        }
    };
    for (index, entrance) in entities.entrances.iter().enumerate() {
        let label = format!("entrance {index}: {}{}", entrance.count, lemming_type(entrance.r#type));
        mark("entrance", "entrance", index, label, box_of(&entrance.placed), false);
    }
    for (index, exit) in entities.exits.iter().enumerate() {
        // An exit's box includes its far edges.
        let [left, bottom, right, top] = box_of(&exit.placed);
        mark(
            "exit",
            "exit",
            index,
            format!("exit{}", lemming_type(exit.accepts)),
            [left, bottom, right + 1.0, top + 1.0],
            false,
        );
    }
    for (index, door) in entities.doors.iter().enumerate() {
        let label = match door.mode {
            Door::PLAIN if door.is_open.is_set() => "open door".into(),
            Door::PLAIN => "door".into(),
            _ => format!("door, counts {}", door.quota),
        };
        mark("door", "door", index, label, [door.left, door.bottom, door.right, door.top].map(f64::from), false);
    }
    for (index, Fluid { kind, drained, placed, .. }) in entities.fluids.iter().enumerate() {
        let kind = match *kind {
            Fluid::WATER => "water",
            Fluid::LAVA => "lava",
            Fluid::ACID => "acid",
            _ => "fluid",
        };
        mark(
            kind,
            "fluid",
            index,
            if *drained == 0 { kind.into() } else { format!("{kind}, drained") },
            box_of(placed),
            *drained != 0,
        );
    }
    for (index, teleporter) in entities.teleporters.iter().enumerate() {
        let label = format!("teleporter {} to {}", teleporter.placed.visual.entity.id, teleporter.partner_id);
        mark("teleporter", "teleporter", index, label, box_of(&teleporter.placed), false);
    }
    for (index, trigger) in entities.triggers.iter().enumerate() {
        let label = match trigger {
            Trigger::Button(_) => "button",
            Trigger::Lever(_) => "lever",
            Trigger::FloorPlate(_) => "floor plate",
            Trigger::GravityPad(_) => "gravity pad",
            Trigger::SpeedPad(_) => "speed pad",
        };
        mark("switch", "trigger", index, label.into(), box_of(&trigger.base().placed), false);
    }
    for (index, trap) in entities.traps.iter().enumerate() {
        let label = match trap {
            Trap::Fixed(_) => "trap",
            Trap::Moving(_) => "moving trap",
            Trap::Falling(_) => "falling trap",
        };
        mark("trap", "trap", index, label.into(), box_of(&trap.base().placed), false);
    }
    for (index, rat) in entities.rats.iter().enumerate() {
        mark("rat", "rat", index, "rat".into(), standing_at(&rat.lemming.entity), false);
    }
    marks
}

/// Joins the strips of each pool into one mark. A pool may go on across the picture's edge.
pub fn with_whole_pools(marks: Vec<Mark>) -> Vec<Mark> {
    let (mut strips, mut joined): (Vec<Mark>, Vec<Mark>) =
        marks.into_iter().partition(|mark| mark.name.starts_with("fluid"));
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
        let pools: Vec<(Area, usize, bool)> = with_whole_pools(of_entities(&entities))
            .into_iter()
            .map(|pool| (pool.area, pool.strips.len(), pool.drained))
            .collect();
        assert_eq!((pools.len(), pools[0]), (4, ([248.0, 0.0, 272.0, 7.0], 3, false)));
        assert!(pools.contains(&([16.0, 0.0, 24.0, 5.0], 1, true)));
    }
}
