//! Levels: `COMPILED\<id>.LVL`.
//!
//! The fields stand in the order of the file. Their meanings come from the lemmings-webolution and Lemmo projects.
//! Fields whose meaning nobody knows are private, and are written back as they were read.

mod animation;
pub mod cell;
mod cell_kind;
mod check;
mod check_places;
mod check_references;
mod cylinder;
mod edit;
mod edit_error;
mod entities;
mod entity;
mod entity_ref;
mod face_areas;
mod faces;
mod finding;
mod mesh;
mod models;
mod motion;
pub(crate) mod owned_cells;
pub(crate) mod positions;
mod setting;
pub(crate) mod terrain_cost;
mod traps;
mod triggers;
#[cfg(feature = "cli")]
mod unedited;
mod wiring;

pub use animation::*;
pub use cell_kind::*;
pub use cylinder::*;
pub use edit::*;
pub use edit_error::*;
pub use entities::*;
pub use entity::*;
pub use entity_ref::*;
pub use faces::*;
pub use finding::*;
pub use mesh::*;
pub use models::*;
pub use setting::*;
pub use terrain_cost::POOL_QUADS;
pub use traps::*;
pub use triggers::*;
pub(crate) use wiring::LostCommand;
pub use wiring::TriggerEvent;

use super::error::{Error, ErrorKind, Result};
use super::field::{Field, FieldReader, FieldWriter, Flag, Optional};
use super::record::records;
use terrain_cost::TerrainCost;

/// The cells around the cylinder.
pub const COLUMNS: usize = 256;
/// The cells from the bottom to the top, in every known level.
pub const ROWS: usize = 96;
/// The flat sides that the cylinder is made of.
pub const SIDES: usize = 32;
/// The names of [`Level::skills`], in order.
pub const SKILLS: [&str; 10] =
    ["climber", "floater", "bomber", "blocker", "builder", "basher", "miner", "digger", "special", "nuke"];
/// The most of one skill that the game's panel can show.
pub const MAX_SKILL_COUNT: u32 = 99;

/// Ends the name of every level.
pub const EXTENSION: &str = ".LVL";

/// A point or a direction in a plane.
pub type Vec2 = [f64; 2];
/// A point, a direction or a colour.
pub type Vec3 = [f64; 3];

records! {
    /// One level: its terrain, its entities, its scenery and its rules.
    pub struct Level {
        signature: String as "header" = "Level 23".to_owned();
        /// The length of `textures`.
        pub texture_count: u32 as "header";
        /// The bytes that the textures need at low detail.
        pub memory_low: u32 as "header";
        /// The bytes that the textures need at high detail.
        pub memory_high: u32 as "header";
        unknown_words: [u32; 3] as "header";
        /// Whether the game loads the sprites of normal, water and acid lemmings, and of rats.
        pub sprite_sets: [Flag; 4] as "header";
        /// The textures to load. Name `N` is `TEXTURES\N.BMP`.
        pub textures: Vec<String> as "texture";
        /// The sprite files to load, often repeated. Name `N` is `SPRITES\N.SPR`.
        pub sprites: Vec<String> as "sprite";
        /// Empty in the retail game.
        pub extra_animations: Vec<String> as "extra animation";
        /// Models that are not placed in the world.
        pub library: Vec<LibraryObject> as "library object";
        /// The sounds to load, often repeated.
        pub sounds: Vec<String> as "sound";
        /// Only names: every model is inside the level.
        pub model_files: Vec<String> as "model file";
        /// Where the level's designer kept it.
        pub level_path: String as "header";
        /// The terrain.
        pub cylinder: Cylinder as "cylinder";
        /// The scenery behind the level.
        pub backdrop: Object as "backdrop";
        /// The scenery in front of it.
        pub foreground: Optional<Object> as "foreground";
        /// The entrances, the exits and all else that is placed in the level.
        pub entities: Entities;
        /// How often each of [`SKILLS`] may be given.
        pub skills: [u32; 10] as "rules";
        /// What the ninth skill gives. It is 8 in the retail game.
        pub special_kind: u32 as "rules" = 8;
        /// The types of lemming that the game's "Out" counter adds up.
        pub lemming_types: Vec<u32> as "lemming types";
        unknown_flags: [Flag; 5] as "rules";
        /// How many lemmings must reach an exit.
        pub to_save: u16 as "rules";
        /// The time limit.
        pub seconds: u32 as "rules";
        events: Vec<[u32; 3]> as "event";
    }

    /// A model that a level holds but does not place.
    pub struct LibraryObject {
        /// A file name such as `fish.a3d`.
        pub key: String;
        unknown: u32;
        /// The model.
        pub object: NamedObject;
    }
}

impl Level {
    /// Reads a whole `.LVL` file.
    ///
    /// # Errors
    ///
    /// It fails if the file is damaged, cut short or too large.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        const START: &[u8] = b"Level";
        // Without this, a file of another format would be called truncated.
        if bytes.get(4..4 + START.len()).is_some_and(|start| start != START) {
            return Err(Error::new(ErrorKind::Invalid, 0, "a level starts with the text `Level 23`").within("header"));
        }
        FieldReader::whole(bytes, Self::read)
    }

    /// Writes a whole `.LVL` file. It does not [check](Self::check) the values.
    ///
    /// # Errors
    ///
    /// It fails if a text is not in Windows-1252, if two fields disagree on the layout, or if
    /// [`from_bytes`](Self::from_bytes) would find the file too large.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        FieldWriter::whole(|out| self.write(out))
    }

    /// What the game may not be able to take, as far as this level alone shows it. [`FindingKind`] lists what is looked
    /// for. The insides of models, and the files that the level names, are not checked.
    pub fn check(&self) -> Vec<Finding> {
        self.check_with(&TerrainCost::of(&self.cylinder))
    }

    /// For a caller that needs the cost of the terrain too, since that takes most of the time.
    pub(crate) fn check_with(&self, terrain: &TerrainCost) -> Vec<Finding> {
        check::findings(self, terrain)
    }

    /// Moves an entity by whole cells, to the right and up. Columns wrap around. [`EntityKind::can_move`] says which
    /// can be moved.
    ///
    /// Its position, its box and its model go with it, and the model turns to face outwards as before. So do the cells
    /// of an entrance, a door or a gravity pad, and the paths of a moving trap. An entrance needs empty cells, and a
    /// door replaces the terrain under it. Turning rounds the model's numbers, so a move back may not give the same
    /// bytes.
    ///
    /// # Errors
    ///
    /// If the move cannot be made, the level stays as it was. An exit without a floor is no error here, and
    /// [`check`](Self::check) finds it.
    pub fn move_entity(&mut self, entity: EntityRef, right: i32, up: i32) -> std::result::Result<(), EditError> {
        self.edit(&[Edit::Move { entity, right, up }])
    }

    /// Makes several changes at once. So two entrances can swap places, and one can go where earth is erased.
    ///
    /// Each [`EntityRef`] means the level as it is before the call. The entities that `edits` add count on from the
    /// end of their lists, in order, so that other edits of the same call can name them. Deletions come last.
    ///
    /// # Errors
    ///
    /// If any change cannot be made, the level stays as it was.
    pub fn edit(&mut self, edits: &[Edit]) -> std::result::Result<(), EditError> {
        self.edit_and_report(edits).map(drop)
    }

    /// As [`edit`](Self::edit). Gives the commands that went with the deleted entities.
    pub(crate) fn edit_and_report(&mut self, edits: &[Edit]) -> std::result::Result<Vec<LostCommand>, EditError> {
        if edits.is_empty() {
            return Ok(Vec::new());
        }
        let mut edited = self.clone();
        let lost = edit::apply(edits, &mut edited)?;
        *self = edited;
        Ok(lost)
    }

    /// Makes two levels equal if only painting, and moving entrances and exits, set them apart. The result is for
    /// comparing, and for nothing else.
    #[cfg(feature = "cli")]
    pub(crate) fn erase_what_edits_change(&mut self) {
        unedited::erase(&mut self.cylinder, &mut self.entities);
    }

    /// The lemmings of all entrances together.
    pub fn lemmings(&self) -> u32 {
        self.entities.entrances.iter().map(|entrance| u32::from(entrance.count)).fold(0, u32::saturating_add)
    }
}
