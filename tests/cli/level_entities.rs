//! Deleting, copying and wiring entities in rules files, also by several mods.

use lrx::format::level::EntityRef::*;
use lrx::format::level::{Command, Edit, EntityRef, FindingKind, Setting, TriggerEvent, cell};
use lrx::format::{Level, LevelList};

use crate::fixtures::*;
use crate::sandbox::*;

const DELETE_DOOR: &str = "paint_wall = true\n[[doors]]\ndelete = true";

fn new_door(x: usize) -> String {
    format!("paint_wall = true\n[[doors]]\nnew = true\nx = {x}\ny = 20\nwidth = 2\nheight = 10\n")
}

/// What the lever switches on when it is pushed to the right.
pub fn switched_on(level: &Level) -> Vec<EntityRef> {
    let commands = level.entities.triggers[0].commands_on(TriggerEvent::Right).unwrap().iter();
    commands
        .filter(|one| one.order == Command::ON)
        .map(|one| level.entities.with_id(one.target.into()).unwrap())
        .collect()
}

#[test]
fn a_rules_file_makes_the_edits_that_the_library_makes() {
    let sandbox = Sandbox::with_demo();
    let mut expected = sandbox.workshop();
    let set = |entity, setting| Edit::Set { entity, setting };
    let edits = [
        Edit::Duplicate { entity: Entrance(1), right: 200, up: 0 },
        Edit::Duplicate { entity: Teleporter(0), right: -20, up: 0 },
        Edit::Delete { entity: Entrance(0) },
        set(Entrance(2), Setting::LemmingType(2)),
        set(Exit(1), Setting::Accepts(4)),
        Edit::ResizeDoor { entity: Door(0), width: 4, height: 10 },
        Edit::Move { entity: Door(0), right: 0, up: 4 },
        set(Door(0), Setting::Open(true)),
        set(Door(0), Setting::DoorMode(1)),
        set(Door(0), Setting::Direction(-1)),
        set(Fluid(0), Setting::Drained(true)),
        Edit::SetPartner { teleporter: Teleporter(1), partner: Teleporter(2) },
        Edit::Disconnect { trigger: Trigger(0), event: TriggerEvent::Right, order: Command::ON, target: Lamp(0) },
        Edit::Move { entity: Trap(1), right: 5, up: 0 },
        Edit::Delete { entity: Prop(0) },
    ];
    expected.edit(&edits).unwrap();
    expected.entities.entrances[0].count = 15;
    expected.entities.entrances[1].rate = 77;

    let rules = r#"
        paint_wall = true
        entrances = [{ delete = true }, { copy_of = "entrance 1", x = 216, type = "acid", rate = 77 }, { count = 15 }]
        exits = [{}, { accepts = "Any" }]
        doors = [{ height = 10, direction = -1, mode = "counts fallers", state = "open" }]
        fluids = [{ drained = true }]
        teleporters = [{}, { partner = "new teleporter 0" }, { copy_of = "teleporter 0", x = 188 }]
        triggers = [{ right_on = ["door 0"] }]
        traps = [{}, { x = 185 }]
        props = [{ delete = true }]
    "#;
    sandbox.workshop_mod("m", rules);
    sandbox.lrx("mod share game m -o m.zip").ok();
    for form in ["m", "m.zip"] {
        sandbox.lrx(&format!("mod install game {form}")).ok();
        assert!(sandbox.workshop() == expected, "{form}");
    }
    sandbox.lrx("mod remove game").ok();
    sandbox.lrx("pack m --changed-from game --base game/PATCH.BOX -o m.box").ok();
    let list = LevelList::from_bytes(&sandbox.entry("m.box", LIST)).unwrap();
    assert_eq!(list.find("WORKSHOP").unwrap().lemmings, 25);
}

#[test]
fn one_mod_deletes_a_door_while_another_moves_the_next() {
    let sandbox = Sandbox::with_demo();
    sandbox.workshop_mod("gone", DELETE_DOOR);
    sandbox.workshop_mod("moved", "paint_wall = true\n[[doors]]\n[[doors]]\nx = 160");
    for mods in ["gone moved", "moved gone"] {
        sandbox.lrx(&format!("mod install game {mods}")).ok().says("trigger 0 loses its commands for door 0");
        let level = sandbox.workshop();
        assert_eq!(Vec::from_iter(level.entities.doors.iter().map(|door| door.left)), [160]);
        assert_eq!([60, 150, 160].map(|x| level.cylinder.cell(x, 70)), [cell::EMPTY, cell::EMPTY, cell::CLOSED_DOOR]);
        assert_eq!(switched_on(&level), [Lamp(0)]);
    }
    sandbox.workshop_mod("same", "[[doors]]\nx = 70");
    sandbox.lrx("mod add game same").warns("the position of door 0 is passed over, since door 0 has been deleted");
    assert_eq!(sandbox.workshop().entities.doors.len(), 1);
}

#[test]
fn two_mods_each_add_a_door_to_one_lever() {
    let sandbox = Sandbox::with_demo();
    for (name, x) in [("a", 30), ("b", 80), ("again", 30)] {
        sandbox.workshop_mod(name, &(new_door(x) + "[[triggers]]\nright_on = ['door 0', 'lamp 0', 'new door 0']"));
    }
    sandbox.lrx("mod install game a b again").ok();
    assert_eq!(switched_on(&sandbox.workshop()), [Door(0), Lamp(0), Door(2), Door(3)]);
    sandbox.lrx("mod remove game b").ok();
    assert_eq!(sandbox.workshop().entities.doors[2].left, 30);
}

#[test]
fn an_update_that_adds_a_door_does_not_take_the_place_of_a_new_one() {
    let sandbox = Sandbox::with_demo();
    sandbox.workshop_mod("m", &(new_door(30) + "[[triggers]]\nright_on = ['new door 0']"));
    let mut updated = sandbox.workshop();
    updated.edit(&[Edit::AddDoor { left: 200, bottom: 80, width: 1, height: 1 }]).unwrap();
    let official = sandbox.read("game/PATCH.BOX");
    sandbox.lrx("mod add game m").ok();
    sandbox.write("game/PATCH.BOX", official);
    sandbox.update_patch(&[(WORKSHOP, updated.to_bytes().unwrap())]);
    sandbox.lrx("mod add game").ok();
    let level = sandbox.workshop();
    assert_eq!((switched_on(&level), level.entities.doors[3].left), (vec![Door(3)], 30));
}

#[test]
fn the_cells_of_an_entity_that_goes_can_be_painted() {
    let sandbox = converted_demo();
    sandbox.repaint(&format!("w/{WORKSHOP}.png"), 256, &[(60, 20)], EARTH);
    sandbox.lrx("mod install game w").fails("x 60, y 20: the cell belongs to the level's door");
    sandbox.workshop_mod("w", DELETE_DOOR);
    sandbox.lrx("mod install game w").ok();
    assert_eq!([75, 74].map(|y| sandbox.workshop().cylinder.cell(60, y)), [cell::EARTH, cell::EMPTY]);
}

#[test]
fn what_cannot_be_is_refused_with_its_cause() {
    let sandbox = Sandbox::with_demo();
    let copies = format!("rats = [{}]", "{ copy_of = 'rat 0' },".repeat(257));
    for (rules, cause) in [
        ("exits = [{ delete = true }, { delete = true }]", "a level needs at least one exit"),
        ("teleporters = [{ delete = true }]", "teleporter 1 would lose its partner"),
        ("teleporters = [{ partner = 'door 0' }]", "its partner must be another teleporter"),
        ("fluids = [{ x = 8 }]", "fluid 0 cannot be moved"),
        ("props = [{ copy_of = 'prop 0' }]", "unknown key `copy_of`"),
        ("exits = [{}, {}, { x = 1 }]", "start its table with copy_of = \"exit 0\""),
        ("exits = [{ copy_of = 'door 0' }]", "must name one of the level's own exits"),
        ("doors = [{ new = true, x = 1 }]", "needs x, y, width and height"),
        ("doors = [{ x = 254 }]", "must not reach over"),
        ("doors = [{ copy_of = 'door 1' }]", "new door 0 cannot be put there: its block of cells would overlap a door"),
        ("doors = [{ mode = 'shy' }]", "\"plain\", \"counts fallers\" or \"counts walkers\""),
        ("triggers = [{ kind = 'button' }]", "the kind of trigger 0 cannot be changed"),
        ("triggers = [{ pressed_on = ['door 0'] }]", "has no pressed_on"),
        ("triggers = [{ left_on = ['exit 0'] }]", "trigger 0 cannot aim at exit 0"),
        ("triggers = [{ left_on = ['new door 0'] }]", "the file adds no new door 0"),
        ("triggers = [{ left_on = ['door 9'] }]", "no door 9"),
        ("[[doors]]\npaint_wall = true", "belongs at the top of the file"),
        (&copies, "at most 256 new entities"),
    ] {
        sandbox.workshop_mod("m", rules);
        sandbox.lrx("mod add game m").fails(cause);
    }
}

#[test]
fn doubtful_edits_get_a_warning() {
    let sandbox = Sandbox::with_demo();
    for (rules, warning) in [
        ("exits = [{ copy_of = 'exit 1' }]", "new exit 0 is exactly on top of exit 1"),
        ("triggers = [{ y = 35 }]", "trigger 0 is buried"),
        ("exits = [{ accepts = 'acid' }]", "no exit accepts the type of lemming that comes out of entrance 0"),
    ] {
        sandbox.workshop_mod("m", rules);
        sandbox.lrx("mod install game m").warns(warning);
    }
}

/// A rules file with a few edits, chosen by `random`.
fn random_rules(random: &mut impl FnMut(usize) -> usize) -> String {
    let mut rules = String::from("paint_wall = true\n");
    for (kind, count) in
        [("entrance", 2), ("exit", 2), ("door", 2), ("teleporter", 2), ("trigger", 6), ("trap", 2), ("lamp", 1)]
    {
        for index in 0..count {
            rules += &format!("[[{kind}s]]\n");
            match (random(9), kind) {
                (0, _) if kind != "teleporter" => rules += "delete = true\n",
                (1, _) => rules += &format!("x = {}\n", random(250)),
                (2, _) => rules += &format!("[[{kind}s]]\ncopy_of = '{kind} {index}'\nx = {}\n", random(250)),
                (3..6, "trigger") if index == 0 => rules += &format!("left_on = ['door {}', 'lamp 0']\n", random(2)),
                (3, "entrance") => rules += &format!("count = {}\n", 20 + random(9)),
                _ => {}
            }
        }
    }
    rules
}

#[test]
fn random_mods_together_give_an_error_or_a_level_in_which_nothing_dangles() {
    let sandbox = Sandbox::with_demo();
    let mut bytes = noise(4000).into_iter();
    let mut random = |limit: usize| usize::from(bytes.next().unwrap()) % limit;
    let mut installed = 0;
    for _ in 0..12 {
        for name in ["a", "b"] {
            sandbox.workshop_mod(name, &random_rules(&mut random));
        }
        let run = sandbox.lrx("mod install game a b --level 1");
        if run.code != Some(0) {
            run.exits(1).says("left as it was");
            continue;
        }
        installed += 1;
        let level = sandbox.workshop();
        let broken = [FindingKind::DanglingReference, FindingKind::EntityId];
        assert!(!level.check().iter().any(|finding| broken.contains(&finding.kind())));
        // The store has the shared form of each mod.
        sandbox.lrx("mod add game --level 1").exits(0);
        assert!(sandbox.workshop() == level);
    }
    assert!(installed >= 4, "only {installed} rounds were without an error");
}

#[test]
fn a_table_that_is_taken_out_gets_the_way_to_delete() {
    let sandbox = converted_demo();
    let rules = sandbox.read_text(&format!("w/{WORKSHOP}.toml"));
    let blocks = rules.split("\n\n").filter(|block| !block.starts_with("# Door 1."));
    sandbox.workshop_mod("w", &Vec::from_iter(blocks).join("\n\n"));
    sandbox.lrx("mod add game w").warns("it has 1 of [[doors]], and the level has 2").says("set delete = true");
}
