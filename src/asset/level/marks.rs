//! Where a level's entities are, for showing them on its picture.

use crate::asset::context::Mark;
use crate::format::level::entities::{Action, Entities, Motion, Placed};

fn lemming_type(number: u32) -> &'static str {
    match number {
        1 => " (water lemmings)",
        2 => " (acid lemmings)",
        3 => " (rats)",
        _ => "",
    }
}

fn area(placed: &Placed) -> [f64; 4] {
    [placed.min[0].0, placed.min[1].0, placed.max[0].0, placed.max[1].0]
}

pub fn of(entities: &Entities) -> Vec<Mark> {
    let mut marks = Vec::new();
    let mut mark = |kind: &'static str, label: String, area: [f64; 4]| {
        if area.iter().all(|edge| edge.is_finite()) {
            marks.push(Mark { kind, label, area });
        }
    };
    for (index, entrance) in entities.entrances.iter().enumerate() {
        let label = format!("entrance {index}: {}{}", entrance.count.value, lemming_type(entrance.r#type));
        mark("entrance", label, area(&entrance.placed));
    }
    for exit in &entities.exits {
        // An exit's box includes its far edges.
        let [left, bottom, right, top] = area(&exit.placed);
        mark("exit", format!("exit{}", lemming_type(exit.accepts)), [left, bottom, right + 1.0, top + 1.0]);
    }
    for door in &entities.doors {
        let label = match door.mode {
            0 if door.is_open => "open door".into(),
            0 => "door".into(),
            _ => format!("door, counts {}", door.quota),
        };
        mark("door", label, [door.left, door.bottom, door.right, door.top].map(f64::from));
    }
    for fluid in &entities.fluids {
        let kind = ["water", "lava", "acid"].get(fluid.kind as usize).copied().unwrap_or("fluid");
        mark(kind, if fluid.drained == 0 { kind.into() } else { format!("{kind}, drained") }, area(&fluid.placed));
    }
    for teleporter in &entities.teleporters {
        let label = format!("teleporter {} to {}", teleporter.placed.visual.entity.id, teleporter.partner_id);
        mark("teleporter", label, area(&teleporter.placed));
    }
    for trigger in &entities.triggers {
        let label = match trigger.action {
            Action::Button { .. } => "button",
            Action::Lever { .. } => "lever",
            Action::FloorPlate { .. } => "floor plate",
            Action::GravityPad {} => "gravity pad",
            Action::SpeedPad { .. } => "speed pad",
        };
        mark("switch", label.into(), area(&trigger.placed));
    }
    for trap in &entities.traps {
        let label = match trap.motion {
            Motion::Fixed {} => "trap",
            Motion::Moving { .. } => "moving trap",
            Motion::Falling { .. } => "falling trap",
        };
        mark("trap", label.into(), area(&trap.placed));
    }
    marks
}
