//! Something in a level that the game may not be able to take.

use std::fmt;

use super::EntityRef;

/// One result of [`Level::check`](super::Level::check).
///
/// It prints as a sentence for a person. That gives a cell as x and y, counted from the top left as in the level's
/// picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    kind: FindingKind,
    entity: Option<EntityRef>,
    text: String,
    hint: Option<&'static str>,
}

/// What sort of [`Finding`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
// The names are the `kind` of `lrx test --deep --json`, on which scripts rely.
#[cfg_attr(feature = "cli", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum FindingKind {
    /// The cells do not fill the grid of 256 columns and [`rows`](super::Cylinder::rows) rows.
    Grid,
    /// The grid is whole, but has another number of rows than every known level. lrx draws and edits only
    /// [`ROWS`](super::ROWS) of them.
    RowCount,
    /// The cylinder's materials do not name every tile of the wall.
    UnnamedTile,
    /// [`texture_count`](super::Level::texture_count) is not the number of textures.
    TextureCount,
    /// Two entities have one id, or an id is outside the table of [`id_count`](super::Entities::id_count) slots.
    EntityId,
    /// A command, a teleporter's partner, a path or the start entrance points at nothing.
    DanglingReference,
    /// An entity has more lower corners of small boxes than upper ones, or fewer.
    PartBoxes,
    /// The terrain needs more quads than the game has room for, or nearly so.
    TerrainPool,
    /// A skill's count has more digits than the game's panel.
    SkillCount,
    /// An entrance has more lemmings than the game can count.
    EntranceCount,
    /// More lemmings must be saved than there are.
    ToSave,
    /// An entrance's release rate is outside its own limits, or those are outside the game's.
    ReleaseRate,
    /// An entrance's lemmings appear inside terrain, or above the level. A level may mean that.
    BlockedEntrance,
    /// No lemming can stand in an exit, or there is none. A level may mean that the player builds up to it.
    UnusableExit,
    /// A cell is not drawn and belongs to no entity, but is not empty. Lemmings stand on it.
    InvisibleFloor,
    /// A trigger, a teleporter, a trap, a rat or a lamp is wholly inside terrain. A level may mean that the player digs
    /// to it.
    BuriedEntity,
    /// A cell under a pool is empty.
    PoolWithoutFloor,
    /// No exit accepts the lemmings of an entrance. A level may mean that they only help the others.
    UnacceptedLemmings,
}

impl Finding {
    pub(super) fn new(kind: FindingKind, text: String) -> Self {
        Self { kind, entity: None, text, hint: None }
    }

    pub(super) fn about(entity: EntityRef, kind: FindingKind, text: String) -> Self {
        Self { entity: Some(entity), ..Self::new(kind, text) }
    }

    pub(super) fn with_hint(self, hint: &'static str) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// What sort of finding it is.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The entity that has the fault, if one has.
    pub fn entity(&self) -> Option<EntityRef> {
        self.entity
    }

    /// What a person can try, if lrx knows of something.
    pub fn hint(&self) -> Option<&'static str> {
        self.hint
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
