//! The `.LVL` file, in the order and the words of `docs/level-format.md`.

pub mod entities;
pub mod faces;
pub mod models;

use entities::Entities;
use models::{Mesh, Node, Object};

use crate::format::record::{Number, Read, Records};

pub const COLUMNS: usize = 256;
/// In every known level.
pub const ROWS: usize = 96;
pub const SIDES: usize = 32;
pub const SKILLS: [&str; 10] =
    ["climber", "floater", "bomber", "blocker", "builder", "basher", "miner", "digger", "special", "nuke"];

pub struct Level {
    pub cylinder: Cylinder,
    /// The backdrop, and the foreground if there is one.
    pub scenery: Vec<Object>,
    pub entities: Entities,
    /// In the order of [`SKILLS`].
    pub skills: Vec<Number>,
    pub to_save: Number,
    pub seconds: Number,
}

/// For each side, the inner and the outer point.
pub type Ring = Vec<[[f64; 3]; 2]>;

pub struct Cylinder {
    /// From the bottom up.
    pub rings: Vec<Ring>,
    /// Texture names: 24 for the outer layer, then 24 for the inner.
    pub tiles: Vec<String>,
    /// Row by row, from the bottom up.
    pub cells: Vec<u32>,
    pub cells_offset: usize,
    pub outer_name: String,
}

impl Level {
    pub fn read(file: &[u8]) -> Read<Self> {
        Records::whole(file, |r| {
            r.record("header", header)?;
            let cylinder = r.record("cylinder", Cylinder::read)?;
            let mut scenery = vec![r.record("backdrop", Object::read)?];
            scenery.extend(r.record("foreground", |r| r.optional(Object::read))?);
            let entities = Entities::read(r)?;
            let skills = r.repeat("skill", SKILLS.len(), |r| r.number(Records::u32))?;
            r.record("rules", |r| {
                r.skip::<u32>(1)?; // special_kind
                r.table("lemming types", 4)?;
                r.skip::<bool>(5)?;
                let (to_save, seconds) = (r.number(Records::u16)?, r.number(Records::u32)?);
                r.table("events", 12)?;
                Ok(Self { cylinder, scenery, entities, skills, to_save, seconds })
            })
        })
    }

    pub fn named_skills(&self) -> impl Iterator<Item = (&'static str, i64)> {
        SKILLS.into_iter().zip(self.skills.iter().map(|skill| skill.value))
    }

    pub fn lemmings(&self) -> i64 {
        self.entities.entrances.iter().map(|entrance| entrance.count.value).sum()
    }
}

/// What the game loads for the level. lrx needs none of it.
fn header(r: &mut Records<'_>) -> Read<()> {
    if !r.raw_text().is_ok_and(|mark| mark.starts_with(b"Level")) {
        return Err(r.invalid(0, "a level starts with the text `Level 23`"));
    }
    r.skip::<u32>(6)?; // texture_count, and hints about memory
    r.skip::<bool>(4)?; // sprite_sets
    for name in ["texture", "sprite", "extra animation"] {
        r.list(name, |r| r.skip_texts(1))?;
    }
    r.list("library object", |r| {
        r.skip_texts(1)?;
        r.skip::<u32>(1)?;
        Object::read_named(r).map(drop)
    })?;
    for name in ["sound", "model file"] {
        r.list(name, |r| r.skip_texts(1))?;
    }
    r.skip_texts(1) // level_path
}

impl Cylinder {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        r.skip::<u32>(1)?; // lattice_height
        r.skip::<f64>(1)?; // thickness
        let rings = r.list("ring", |r| r.repeat("side", SIDES, |r| Ok([r.floats()?, r.floats()?])))?;
        r.table("radii", SIDES * 8)?;
        r.skip::<u32>(1)?;
        let mesh = r.record("mesh", Mesh::read)?;
        Node::read_base(r, models::Body::Group)?;
        r.skip::<u32>(1)?; // rows
        r.skip::<f64>(1)?; // drawn_arc
        r.table("vertex table", 4)?;
        r.table("door vertices", 12)?;
        let words = r.table("cells", 4)?;
        let cells_offset = r.offset - words.len();
        let cells = words.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
        r.table("light map", 1)?;
        r.record("light colours", |r| r.skip::<[f64; 3]>(256))?;
        r.skip_texts(1)?; // inner_name
        let outer_name = r.text()?;
        r.repeat("side", SIDES, |r| r.table("blocks", 48).map(drop))?;
        let tiles = mesh.materials.into_iter().map(|material| material.texture).collect();
        Ok(Self { rings, tiles, cells, cells_offset, outer_name })
    }

    /// Columns wrap around, and there is nothing above or below.
    pub fn cell(&self, x: usize, y: usize) -> u32 {
        self.cells.get(y * COLUMNS + x % COLUMNS).copied().unwrap_or(0)
    }

    /// The level's id, as it is spelled inside the file.
    pub fn id(&self) -> Option<&str> {
        let (layer, id) = self.outer_name.split_at_checked(4)?;
        layer.eq_ignore_ascii_case("OUT_").then_some(id)
    }
}
