//! The edits of a map that a level cannot take.

use super::{CELL, TERRAIN_LAYER};
use crate::app::asset::level::rules::Allowed;
use crate::format::bitmap::pixels::Size;
use crate::format::level::EntityRef;

/// An edit of the map that a level cannot take.
#[derive(Debug, thiserror::Error)]
pub enum MapError {
    #[error("the map has been resized to {0} x {1} tiles, and must be {2}")]
    Resized(i64, i64, Size),
    #[error("the map's tiles have been resized, and must be {CELL} x {CELL} pixels")]
    TilesResized,
    #[error("the layer `{TERRAIN_LAYER}` has been shifted against the entities")]
    TerrainShifted,
    #[error("the group `{0}` has been shifted, and with it the layer `{TERRAIN_LAYER}`, against the entities")]
    GroupShifted(String),
    #[error("{0} is no entity of this level")]
    Unknown(String),
    #[error("{0} has been resized or turned; only doors can be resized, and nothing can be turned")]
    Reshaped(String),
    #[error("{0} is no upright rectangle of at least one cell")]
    NoRectangle(String),
    #[error("{0} has been copied, and entities of its kind cannot be")]
    Copied(EntityRef),
    #[error("{0} has no partner, or that has been deleted")]
    NoPartner(String),
    #[error("{0} must be {1}")]
    WrongType(String, &'static str),
    #[error("{0} must be {1}")]
    WrongValue(String, Allowed),
}

impl MapError {
    pub fn hint(&self) -> &'static str {
        match self {
            Self::TerrainShifted | Self::GroupShifted(_) => {
                "click it in the Layers panel, and set its offset back to 0"
            }
            Self::Unknown(_) => {
                "entities and their copies must keep their names, such as `exit 0`; a new door needs `door` as its Type or Class; for notes, make another layer"
            }
            Self::NoPartner(_) => "pick another teleporter as its `partner`, or delete this one too",
            Self::WrongType(..) | Self::WrongValue(..) => "change it in the Properties panel, and save the map again",
            _ => "undo that in Tiled, and save the map again",
        }
    }
}
