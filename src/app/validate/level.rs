//! A level's findings and counts, as the report has them.

use super::{Finding, Topic};
use crate::format::level::terrain_cost::TerrainCost;
use crate::format::level::{self, Door, Level, Trap};

impl From<level::Finding> for Finding {
    fn from(finding: level::Finding) -> Self {
        Self { hint: finding.hint(), ..Self::new(Topic::Level(finding.kind()), finding.to_string()) }
    }
}

pub fn counts(level: &Level, terrain: &TerrainCost) -> Vec<(&'static str, usize)> {
    let entities = &level.entities;
    let mut counts = vec![
        ("levels", 1),
        ("entrances", entities.entrances.len()),
        ("lemmings", level.lemmings() as usize),
        ("exits", entities.exits.len()),
        ("doors", entities.doors.len()),
        ("counting_doors", entities.doors.iter().filter(|door| door.mode != Door::PLAIN).count()),
        ("levels_with_doors", usize::from(!entities.doors.is_empty())),
        ("fluids", entities.fluids.len()),
        ("rats", entities.rats.len()),
        ("levels_with_rats", usize::from(!entities.rats.is_empty())),
        ("teleporters", entities.teleporters.len()),
        ("props", entities.props.len()),
        ("lamps", entities.lamps.len()),
        ("fixed_traps", entities.traps.iter().filter(|trap| matches!(trap, Trap::Fixed(_))).count()),
        ("moving_traps", entities.traps.iter().filter(|trap| matches!(trap, Trap::Moving(_))).count()),
        ("texture_names", level.textures.len()),
        ("sprite_names", level.sprites.len()),
        ("sound_names", level.sounds.len()),
        ("library_objects", level.library.len()),
        ("terrain_quads", terrain.total()),
    ];
    for (name, kind) in ["buttons", "levers", "floor_plates", "gravity_pads", "speed_pads"].into_iter().zip(0..) {
        counts.push((name, entities.triggers.iter().filter(|trigger| trigger.kind() == kind).count()));
    }
    counts
}
