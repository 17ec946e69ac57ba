//! Checks a level's rules and terrain against what the game can take. The limits were read from its code by the
//! lemmings-webolution project.

use super::{Finding, Topic};
use crate::app::wording::grouped;
use crate::format::level::faces::{self, BLOCK_HEIGHT, BLOCK_WIDTH, Facing};
use crate::format::level::positions::PictureCell;
use crate::format::level::{COLUMNS, Cylinder, Door, Exit, Level, ROWS, SKILLS, Trap, Trigger, cell};

/// The panel draws two digits.
const MAX_SKILL: u32 = 99;
/// The game reads an entrance's count as signed.
const MAX_COUNT: u16 = i16::MAX as u16;

const BLOCKS: usize = COLUMNS / BLOCK_WIDTH * (ROWS / BLOCK_HEIGHT);
const POOL_BYTES: usize = 0xA0000;
const QUAD_BYTES: usize = 128;
const LIST_BYTES: usize = 16;
/// The quads that the game's pool for terrain holds, beside two lists for each block.
const POOL_QUADS: usize = (POOL_BYTES - 2 * BLOCKS * LIST_BYTES) / QUAD_BYTES;
/// Digging and building add quads, so a warning comes from this share of the pool on.
const CROWDED_PERCENT: usize = 70;

/// The quads that a level's terrain takes from the pool.
pub struct TerrainCost {
    /// For each block, row by row from the bottom left.
    by_block: [usize; BLOCKS],
}

impl TerrainCost {
    pub fn of(cylinder: &Cylinder) -> Self {
        let mut by_block = [0; BLOCKS];
        for face in faces::faces(cylinder) {
            let block = face.rows.start / BLOCK_HEIGHT * (COLUMNS / BLOCK_WIDTH) + face.columns.start / BLOCK_WIDTH;
            // A block has one list with its left sides and one with its right sides. Fronts and tops are in both.
            by_block[block] += match face.facing {
                Facing::Front | Facing::Top => 2,
                Facing::Left | Facing::Right => 1,
                Facing::Lid | Facing::Under | Facing::Inner => 0,
            };
        }
        Self { by_block }
    }

    fn total(&self) -> usize {
        self.by_block.iter().sum()
    }

    fn check(&self) -> Option<Finding> {
        let total = self.total();
        let percent = 100 * total / POOL_QUADS;
        let [quads, pool] = [total, POOL_QUADS].map(|count| grouped(count as u64));
        let cost = match percent {
            _ if total > POOL_QUADS => {
                format!("its terrain needs {quads} quads, and the game's pool holds {pool}, so the game may crash")
            }
            CROWDED_PERCENT.. => format!(
                "its terrain needs {quads} quads, {percent}% of the game's pool of {pool}, and digging adds more"
            ),
            _ => return None,
        };
        let densest = (0..BLOCKS).max_by_key(|&block| self.by_block[block])?;
        let x = densest % (COLUMNS / BLOCK_WIDTH) * BLOCK_WIDTH;
        let y = ROWS - (densest / (COLUMNS / BLOCK_WIDTH) + 1) * BLOCK_HEIGHT;
        let text =
            format!("{cost}; it is densest at x {x} to {}, y {y} to {}", x + BLOCK_WIDTH - 1, y + BLOCK_HEIGHT - 1);
        Some(
            Finding::new(Topic::TerrainPool, text)
                .with_hint("thin slopes, ragged edges and single cells cost the most; make them straighter"),
        )
    }
}

pub fn check(level: &Level, terrain: &TerrainCost) -> Vec<Finding> {
    let mut findings = Vec::from_iter(terrain.check());
    let mut add = |topic: Topic, text: String| findings.push(Finding::new(topic, text));
    for (skill, count) in SKILLS.into_iter().zip(level.skills).filter(|&(_, count)| count > MAX_SKILL) {
        add(Topic::SkillCount, format!("{skill} is {count}, and the game's panel shows at most {MAX_SKILL}"));
    }
    // Some levels have lemmings in them from the start.
    let lemmings = level.lemmings() as usize + level.entities.lemmings.len();
    if usize::from(level.to_save) > lemmings {
        add(Topic::ToSave, format!("to_save is {}, but there are only {lemmings} lemmings", level.to_save));
    }
    for (index, entrance) in level.entities.entrances.iter().enumerate() {
        if entrance.count > MAX_COUNT {
            let most = grouped(MAX_COUNT.into());
            add(
                Topic::EntranceCount,
                format!("the count of entrance {index} is {}, and the game takes at most {most}", entrance.count),
            );
        }
        if cell::is_drawn(level.cylinder.cell(entrance.spawn_x.into(), entrance.spawn_y.into())) {
            let PictureCell { x, y } = entrance.picture_cell();
            add(
                Topic::BlockedEntrance,
                format!("the lemmings of entrance {index} appear inside terrain, at x {x}, y {y}"),
            );
        }
        if !(entrance.rate_min..=entrance.rate_max).contains(&entrance.rate) {
            add(Topic::ReleaseRate, format!("the rate of entrance {index} is not between its rate_min and rate_max"));
        }
    }
    for (index, exit) in level.entities.exits.iter().enumerate().filter(|(_, exit)| !can_be_stood_in(exit, level)) {
        let PictureCell { x, y } = exit.picture_cell();
        add(
            Topic::UnusableExit,
            format!("no lemming can stand in exit {index}, at x {x}, y {y}: it needs an empty cell on a floor"),
        );
    }
    findings
}

/// Where gravity can turn over, a ceiling is a floor too.
fn can_be_stood_in(exit: &Exit, level: &Level) -> bool {
    let entities = &level.entities;
    let has_both_gravities = entities.entrances.iter().any(|entrance| entrance.upside_down.is_set())
        || entities.triggers.iter().any(|trigger| matches!(trigger, Trigger::GravityPad(_)));
    let is_floor = |column: i64, row: i64| {
        usize::try_from(row)
            .is_ok_and(|row| cell::is_floor(level.cylinder.cell(column.rem_euclid(COLUMNS as i64) as usize, row)))
    };
    let can_stand = |column: i64, row: i64| {
        !is_floor(column, row) && (is_floor(column, row - 1) || has_both_gravities && is_floor(column, row + 1))
    };
    let [left, bottom, right, top] = exit.placed.edges();
    (left..=right).take(COLUMNS).any(|column| (bottom..=top).take(ROWS).any(|row| can_stand(column, row)))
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

#[cfg(test)]
mod tests {
    use super::*;

    fn with_lone_cells(count: usize) -> TerrainCost {
        let mut cylinder = Cylinder::default();
        cylinder.cells.resize(COLUMNS * ROWS, 0);
        for cell in 0..count {
            cylinder.cells[cell / 128 * 2 * COLUMNS + cell % 128 * 2] = 1;
        }
        TerrainCost::of(&cylinder)
    }

    #[test]
    fn a_lone_cell_costs_six_quads_and_the_pool_holds_845_of_them() {
        assert_eq!(with_lone_cells(1).total(), 6);
        let text = |count| with_lone_cells(count).check().map(|finding| finding.text).unwrap_or_default();
        assert_eq!(text(591), "");
        assert!(text(592).contains("3,552 quads, 70%") && text(845).contains("99%"));
        assert!(text(846).ends_with("may crash; it is densest at x 144 to 151, y 80 to 95"));
    }
}
