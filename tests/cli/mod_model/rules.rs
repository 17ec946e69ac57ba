//! The model: what mods make of a game, and what lrx must say about it. It knows no file.

use std::collections::{BTreeMap, BTreeSet};

/// Something that can be edited. Each has a value from 1 to 9, but a cell is 1 (earth) or 3 (steel), an exit is up to 3,
/// and a line may be [`REMOVED`]. Only an update changes `Remainder`, which is all else in the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Line(usize),
    Title,
    Seconds,
    ToSave,
    Entrance,
    Exit,
    Cell(usize),
    Tile(usize),
    Picture,
    File,
    Remainder,
}
pub use Place::*;

pub const REMOVED: u8 = 0;
pub const LINES: usize = 4;
#[rustfmt::skip]
pub const PLACES: [Place; 16] = [
    Line(0), Line(1), Line(2), Line(3), Title, Seconds, ToSave, Entrance, Exit, Cell(0), Cell(1), Tile(0), Tile(1),
    Picture, File, Remainder,
];
pub type Values = BTreeMap<Place, u8>;

impl Place {
    pub fn is_in_level(self) -> bool {
        matches!(self, Seconds | ToSave | Entrance | Exit | Cell(_) | Remainder)
    }
}

/// A folder, a zip file or an archive: the official values that it is compared with, and its own.
#[derive(Clone)]
pub struct Mod {
    pub then: Values,
    pub now: Values,
}

impl Mod {
    pub fn changes(&self) -> Values {
        let mut changes = self.now.clone();
        changes.retain(|place, value| self.then[place] != *value);
        changes
    }

    /// A level from before an update cannot be split, so all its values count.
    pub fn has_whole_level(&self) -> bool {
        self.changes().contains_key(&Remainder)
    }

    pub fn changes_level(&self) -> bool {
        self.changes().keys().any(|place| place.is_in_level())
    }
}

/// What lrx warns of.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Warning {
    /// The earlier mod and the later one.
    Conflict(String, String),
    ChangesNothing,
    LineCount,
    UndoesUpdate,
    ReplacesUpdate,
    /// With the name of the installed mod.
    Carries(String),
    ForeignPatch,
    /// The list of an archive has other numbers than the level.
    StaleRow,
    /// Cells have another kind, and the wall is not painted.
    MisleadingWall,
}

/// Any other warning is false.
#[derive(Debug, Default)]
pub struct Expected {
    pub required: BTreeSet<Warning>,
    pub allowed: BTreeSet<Warning>,
}

impl Expected {
    pub fn add(&mut self, warning: Warning, is_required: bool, is_allowed: bool) {
        if is_required {
            self.required.insert(warning);
        } else if is_allowed {
            self.allowed.insert(warning);
        }
    }
}

/// The game with these mods, and the conflicts that those from `first_new` on have with earlier ones.
pub fn merge(official: &Values, mods: &[(String, Mod)], first_new: usize) -> (Values, Expected) {
    let mut expected = Expected::default();
    // Each value in force, with the mod that set it last.
    let mut in_force: BTreeMap<Place, (u8, usize)> = BTreeMap::new();
    for (index, (name, later)) in mods.iter().enumerate() {
        let changes = later.changes();
        for (other, (other_name, earlier)) in mods[..index].iter().enumerate().filter(|_| index >= first_new) {
            let differs = |(place, value): &(Place, u8)| changes.get(place).is_some_and(|own| own != value);
            let disputed: Vec<(Place, u8)> = earlier.changes().into_iter().filter(differs).collect();
            let removed = |one: &Mod| one.now.values().filter(|&&value| value == REMOVED).count();
            let ends_differ = removed(earlier) != removed(later) && removed(earlier).min(removed(later)) > 0;
            let share_a_level = later.changes_level() && earlier.changes_level();
            expected.add(
                Warning::Conflict(other_name.clone(), name.clone()),
                disputed.iter().any(|(place, value)| in_force.get(place) == Some(&(*value, other))),
                !disputed.is_empty()
                    || ends_differ
                    || (share_a_level && (later.has_whole_level() || earlier.has_whole_level())),
            );
        }
        // Removing lines is one change, which another removal or an edit of one of those lines overrules whole.
        let is_removed = |place: &Place| in_force.get(place).is_some_and(|(value, _)| *value == REMOVED);
        if changes.iter().any(|(place, value)| *value == REMOVED || is_removed(place)) {
            in_force.retain(|_, (value, _)| *value != REMOVED);
        }
        for (&place, &value) in &later.now {
            if changes.contains_key(&place) || (later.has_whole_level() && place.is_in_level()) {
                in_force.insert(place, (value, index));
            }
        }
    }
    let mut values = official.clone();
    values.extend(in_force.into_iter().map(|(place, (value, _))| (place, value)));
    (values, expected)
}

/// Adds what is to be said of one mod when it is read.
pub fn expect_of_mod(name: &str, one: &Mod, official: &Values, expected: &mut Expected) {
    let changes = one.changes();
    let is_replaced =
        |place: Place| changes.get(&place).is_some_and(|&own| ![own, one.then[&place]].contains(&official[&place]));
    let is_level_updated = official.iter().any(|(place, value)| place.is_in_level() && one.then[place] != *value);
    let replaces_update = is_replaced(Picture) || is_replaced(File) || (one.has_whole_level() && is_level_updated);
    expected.add(Warning::ReplacesUpdate, replaces_update, false);
    let has_cells = changes.keys().any(|place| matches!(place, Cell(_)));
    expected.add(Warning::MisleadingWall, false, has_cells || one.has_whole_level());
    // Only a text file gets this one, and an archive has none.
    expected.add(Warning::LineCount, changes.values().any(|&value| value == REMOVED) && !name.ends_with(".box"), false);
}

/// What `share` says of `shared` in a game that has the mod `installed`.
pub fn expect_of_sharing(shared: &Mod, (name, installed): &(String, Mod), official: &Values, expected: &mut Expected) {
    let [own, theirs] = [shared, installed].map(Mod::changes);
    let common = || own.iter().filter(|(place, value)| theirs.get(place) == Some(value));
    let is_plain = |(place, value): (&Place, &u8)| *value != REMOVED && official[place] != *value;
    let has_whole_level = shared.has_whole_level() || installed.has_whole_level();
    // With just the same changes, it is that mod under another name.
    let is_other_mod =
        own.iter().chain(&theirs).any(|change| is_plain(change) && own.get(change.0) != theirs.get(change.0));
    expected.add(
        Warning::Carries(name.clone()),
        common().any(is_plain) && is_other_mod && !has_whole_level,
        common().count() > 0,
    );
}
