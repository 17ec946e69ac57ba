//! The table of the kinds of entity that an author sees: how each is shown, and whether it can move.

use serde::Serialize;

use crate::format::level::positions::PictureCell;
use crate::format::level::{Door, Entities, EntityKind, EntityRef, Fluid, Lemming, Placed, Trap, Trigger};

/// One row of [`ENTITY_KINDS`]. Its functions are given the index of an entity that is there.
pub struct KindSpec {
    pub kind: EntityKind,
    mark: fn(&Entities, usize) -> Mark,
    /// `None` if it cannot move.
    position: Option<PositionSpec>,
}

/// The cell that stands for an entity's place.
pub struct PositionSpec {
    pub comment: &'static str,
    cell: fn(&Entities, usize) -> PictureCell,
}

pub static ENTITY_KINDS: [KindSpec; 8] = [
    KindSpec {
        kind: EntityKind::Entrance,
        mark: entrance,
        position: Some(PositionSpec {
            comment: "the cell where they appear, as in the terrain picture",
            cell: |entities, index| entities.entrances[index].picture_cell(),
        }),
    },
    KindSpec {
        kind: EntityKind::Exit,
        mark: exit,
        position: Some(PositionSpec {
            comment: "the cell where lemmings stand to leave, as in the terrain picture",
            cell: |entities, index| entities.exits[index].picture_cell(),
        }),
    },
    KindSpec { kind: EntityKind::Door, mark: door, position: None },
    KindSpec { kind: EntityKind::Fluid, mark: fluid, position: None },
    KindSpec { kind: EntityKind::Teleporter, mark: teleporter, position: None },
    KindSpec { kind: EntityKind::Trigger, mark: trigger, position: None },
    KindSpec { kind: EntityKind::Trap, mark: trap, position: None },
    KindSpec { kind: EntityKind::Rat, mark: rat, position: None },
];

pub fn position_of(kind: EntityKind) -> Option<&'static PositionSpec> {
    ENTITY_KINDS.iter().find(|spec| spec.kind == kind)?.position.as_ref()
}

/// The x and the y of an entity, if the level has it and it can move.
pub fn position(entities: &Entities, entity: EntityRef) -> Option<[i64; 2]> {
    entities.get(entity)?;
    let PictureCell { x, y } = (position_of(entity.kind())?.cell)(entities, entity.index());
    Some([x, y])
}

/// Each entity that matters in play, with each strip of a pool on its own.
pub fn marks(entities: &Entities) -> Vec<(EntityRef, Mark)> {
    let mut marks = Vec::new();
    for spec in &ENTITY_KINDS {
        let own = (0..).map(|index| spec.kind.at(index)).take_while(|&entity| entities.get(entity).is_some());
        marks.extend(own.map(|entity| (entity, (spec.mark)(entities, entity.index()))));
    }
    marks.retain(|(_, mark)| mark.area.iter().all(|edge| edge.is_finite()));
    marks
}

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

fn box_of(placed: &Placed) -> Area {
    [placed.min[0], placed.min[1], placed.max[0], placed.max[1]]
}

fn mark(kind: &'static str, label: impl Into<String>, area: Area) -> Mark {
    Mark { kind, label: label.into(), area, strips: Vec::new(), drained: false }
}

fn entrance(entities: &Entities, index: usize) -> Mark {
    let entrance = &entities.entrances[index];
    let label = format!("entrance {index}: {}{}", entrance.count, lemming_type(entrance.r#type));
    mark("entrance", label, box_of(&entrance.placed))
}

fn exit(entities: &Entities, index: usize) -> Mark {
    let exit = &entities.exits[index];
    // An exit's box includes its far edges.
    let [left, bottom, right, top] = box_of(&exit.placed);
    mark("exit", format!("exit{}", lemming_type(exit.accepts)), [left, bottom, right + 1.0, top + 1.0])
}

fn door(entities: &Entities, index: usize) -> Mark {
    let door = &entities.doors[index];
    let label = match door.mode {
        Door::PLAIN if door.is_open.is_set() => "open door".into(),
        Door::PLAIN => "door".into(),
        _ => format!("door, counts {}", door.quota),
    };
    mark("door", label, [door.left, door.bottom, door.right, door.top].map(f64::from))
}

fn fluid(entities: &Entities, index: usize) -> Mark {
    let fluid = &entities.fluids[index];
    let kind = match fluid.kind {
        Fluid::WATER => "water",
        Fluid::LAVA => "lava",
        Fluid::ACID => "acid",
        _ => "fluid",
    };
    let drained = fluid.drained != 0;
    let label = if drained { format!("{kind}, drained") } else { kind.into() };
    Mark { drained, ..mark(kind, label, box_of(&fluid.placed)) }
}

fn teleporter(entities: &Entities, index: usize) -> Mark {
    let teleporter = &entities.teleporters[index];
    let label = format!("teleporter {} to {}", teleporter.placed.visual.entity.id, teleporter.partner_id);
    mark("teleporter", label, box_of(&teleporter.placed))
}

fn trigger(entities: &Entities, index: usize) -> Mark {
    let label = match entities.triggers[index] {
        Trigger::Button(_) => "button",
        Trigger::Lever(_) => "lever",
        Trigger::FloorPlate(_) => "floor plate",
        Trigger::GravityPad(_) => "gravity pad",
        Trigger::SpeedPad(_) => "speed pad",
    };
    mark("switch", label, box_of(&entities.triggers[index].base().placed))
}

fn trap(entities: &Entities, index: usize) -> Mark {
    let label = match entities.traps[index] {
        Trap::Fixed(_) => "trap",
        Trap::Moving(_) => "moving trap",
        Trap::Falling(_) => "falling trap",
    };
    mark("trap", label, box_of(&entities.traps[index].base().placed))
}

/// A rat has no box, so it gets about the room that it takes.
fn rat(entities: &Entities, index: usize) -> Mark {
    let [x, y, _] = entities.rats[index].lemming.entity.pos;
    mark("rat", "rat", [x - 1.5, y, x + 1.5, y + 3.0])
}
