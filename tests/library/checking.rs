//! What `Level::check` finds.

use lrx::format::Level;
use lrx::format::level::FindingKind::*;
use lrx::format::level::{Command, EntityRef, FindingKind, Trap, Trigger, cell};

use crate::fixtures::*;

#[track_caller]
fn finds_only(kind: FindingKind, entity: Option<EntityRef>, text: &str, spoil: impl FnOnce(&mut Level)) {
    let mut level = workshop();
    spoil(&mut level);
    let findings = level.check();
    let [finding] = &findings[..] else { panic!("{findings:?}") };
    assert_eq!((finding.kind(), finding.entity()), (kind, entity));
    assert!(finding.to_string().contains(text), "{finding}");
}

#[test]
fn the_demos_levels_are_valid() {
    for id in ["MOLEHILL", "WORKSHOP"] {
        assert_eq!(demo().level(id).unwrap().check(), []);
    }
}

#[test]
fn lists_must_have_the_lengths_that_the_level_states() {
    finds_only(Grid, None, "it has 10 cells", |level| level.cylinder.cells.truncate(10));
    finds_only(Grid, None, "it has 24,577 cells", |level| level.cylinder.cells.push(0));
    finds_only(Grid, None, "256 x 95", |level| level.cylinder.rows = 95);
    finds_only(Grid, None, "no rows", |level| {
        level.cylinder.rows = 0;
        level.cylinder.cells.clear();
    });
    finds_only(RowCount, None, "has 1 row, and", |level| {
        level.cylinder.rows = 1;
        level.cylinder.cells.truncate(256);
    });
    finds_only(UnnamedTile, None, "no tile 3", |level| level.cylinder.mesh.materials.truncate(3));
    finds_only(TextureCount, None, "texture_count is 900", |level| level.texture_count = 900);
    finds_only(PartBoxes, Some(EntityRef::Exit(1)), "1 part_mins, and 0", |level| {
        level.entities.exits[1].placed.part_mins.push([0.0; 3]);
    });
}

#[test]
fn ids_must_differ_and_fit_their_table() {
    let exit = Some(EntityRef::Exit(1));
    finds_only(EntityId, exit, "entrance 0 and exit 1 both have the id 0", |level| {
        level.entities.exits[1].placed.visual.entity.id = 0;
    });
    finds_only(EntityId, exit, "must be below id_count", |level| {
        level.entities.exits[1].placed.visual.entity.id = level.entities.id_count as u16;
    });
}

#[test]
fn a_reference_must_point_at_something() {
    finds_only(DanglingReference, Some(EntityRef::Trigger(0)), "id 4, which no entity has", |level| {
        level.entities.doors.remove(0);
    });
    let teleporter = Some(EntityRef::Teleporter(0));
    finds_only(DanglingReference, teleporter, "id 999", |level| level.entities.teleporters[0].partner_id = 999);
    finds_only(DanglingReference, teleporter, "no teleporter", |level| level.entities.teleporters[0].partner_id = 0);
    finds_only(DanglingReference, Some(EntityRef::Trap(1)), "follows path 7", |level| {
        let Trap::Moving(trap) = &mut level.entities.traps[1] else { panic!("it does not move") };
        trap.other_path = 7;
    });
    for start in [-1, 2] {
        finds_only(DanglingReference, None, "start_entrance is", |level| level.entities.start_entrance = start);
    }
}

#[test]
fn every_list_of_commands_is_followed() {
    let mut level = workshop();
    let aimed_at = |target| {
        let mut command = Command::default();
        command.target = target;
        command
    };
    for trigger in &mut level.entities.triggers {
        match trigger {
            Trigger::Button(button) => button.when_pressed.push(aimed_at(900)),
            Trigger::Lever(lever) => (lever.to_left, lever.to_right) = (vec![aimed_at(901)], vec![aimed_at(902)]),
            Trigger::FloorPlate(plate) => {
                (plate.when_occupied, plate.when_empty) = (vec![aimed_at(903)], vec![aimed_at(904)]);
            }
            Trigger::SpeedPad(pad) => pad.command = aimed_at(905),
            _ => {}
        }
    }
    let findings = format!("{:?}", level.check());
    assert!((900..=905).all(|id| findings.contains(&format!("id {id},"))), "{findings}");
}

#[test]
fn the_rules_must_be_within_the_games_limits() {
    let first = Some(EntityRef::Entrance(0));
    finds_only(SkillCount, None, "builder is 100", |level| level.skills[4] = 100);
    finds_only(ToSave, None, "only 30 lemmings", |level| level.to_save = 31);
    finds_only(EntranceCount, first, "32,767", |level| level.entities.entrances[0].count = 40_000);
    finds_only(ReleaseRate, first, "rate_min", |level| level.entities.entrances[0].rate_max = 2);
    finds_only(ReleaseRate, first, "from 0 to 99", |level| level.entities.entrances[0].rate_min = 0);
    finds_only(ReleaseRate, first, "from 1 to 100", |level| level.entities.entrances[0].rate_max = 100);
}

#[test]
fn lemmings_must_have_a_way_in_and_out_and_see_their_floor() {
    let first = Some(EntityRef::Entrance(0));
    finds_only(InvisibleFloor, None, "x 3, y 5", |level| level.cylinder.cells[90 * 256 + 3] = cell::DEADLY);
    finds_only(UnusableExit, None, "no exit", |level| level.entities.exits.clear());
    finds_only(BlockedEntrance, first, "above the level", |level| level.entities.entrances[0].spawn_y = 96);
    finds_only(BlockedEntrance, first, "x 16, y 17", |level| level.cylinder.cells[78 * 256 + 16] = cell::EARTH);
    finds_only(UnusableExit, Some(EntityRef::Exit(0)), "on a floor", |level| {
        level.move_entity(EntityRef::Exit(0), 0, 5).unwrap();
    });
}
