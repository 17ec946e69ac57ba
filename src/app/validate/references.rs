//! The entries that a level, a level list or a sprite file names.

use std::collections::BTreeSet;

use crate::format::bitmap::{ALPHA, BITMAP};
use crate::format::level::{self, Body, Level, Model, Node};
use crate::format::{LevelList, Sprite, entry_name, level_list, sprite};
use crate::support::name;

pub const SOUND: &str = ".WAV";

/// What an entry is named as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Texture,
    Tile,
    Sheet,
    Sprite,
    Sound,
    Level,
}

/// One entry that another names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub role: Role,
    /// Folded, from the top of the game.
    pub key: String,
}

impl Reference {
    pub fn new(role: Role, name: &str) -> Self {
        // No retail level has been seen, so a name that has its extension already is not called missing.
        let stem = |extension: &str| name::strip_suffix(name, extension).unwrap_or(name);
        let key = match role {
            Role::Texture | Role::Tile | Role::Sheet => entry_name::texture(stem(BITMAP)),
            Role::Sprite => entry_name::sprite(stem(sprite::EXTENSION)),
            Role::Sound => entry_name::in_folder("SOUNDS/", stem(SOUND), SOUND),
            Role::Level => entry_name::level(stem(level::EXTENSION)),
        };
        Self { role, key }
    }
}

pub fn can_name_others(key: &str) -> bool {
    [level::EXTENSION, sprite::EXTENSION, level_list::FILE_NAME].iter().any(|end| key.ends_with(end))
}

pub fn can_be_named(key: &str) -> bool {
    [BITMAP, ALPHA, SOUND, level::EXTENSION, sprite::EXTENSION].iter().any(|end| key.ends_with(end))
}

/// The entries that the game may load in place of this one, or together with it: its forms of high and low detail,
/// and the bitmap of an `.ALF`.
pub fn other_forms(key: &str) -> Vec<String> {
    let (stem, extension) = name::split_extension(key);
    let extension = if extension == ALPHA { BITMAP } else { extension };
    if extension != BITMAP && extension != sprite::EXTENSION {
        return Vec::new();
    }
    let plain = stem.strip_suffix("HI").or(stem.strip_suffix("LO")).unwrap_or(stem);
    ["", "HI", "LO"].iter().map(|detail| [plain, detail, extension].concat()).filter(|form| form != key).collect()
}

/// Nothing, if the entry cannot be read.
pub fn in_entry(key: &str, content: &[u8]) -> BTreeSet<Reference> {
    let found = match name::split_extension(key).1 {
        level::EXTENSION => Level::from_bytes(content).map(|level| in_level(&level)),
        sprite::EXTENSION => Sprite::from_bytes(content).map(|sprite| in_sprite(&sprite)),
        _ => LevelList::from_bytes(content).map(|list| in_list(&list)),
    };
    found.unwrap_or_default()
}

pub fn in_list(list: &LevelList) -> BTreeSet<Reference> {
    list.rows.iter().filter(|row| !row.is_blank()).map(|row| Reference::new(Role::Level, &row.id)).collect()
}

pub fn in_sprite(sprite: &Sprite) -> BTreeSet<Reference> {
    let sheets: BTreeSet<&String> = sprite.clips.iter().flat_map(|clip| clip.views()).map(|view| &view.sheet).collect();
    sheets.into_iter().map(|sheet| Reference::new(Role::Sheet, sheet)).collect()
}

type Names<'a> = BTreeSet<(Role, &'a str)>;

pub fn in_level(level: &Level) -> BTreeSet<Reference> {
    let mut names = Names::new();
    names.extend(level.textures.iter().map(|name| (Role::Texture, name.as_str())));
    names.extend(level.sprites.iter().map(|name| (Role::Sprite, name.as_str())));
    names.extend(level.sounds.iter().map(|name| (Role::Sound, name.as_str())));
    let library = level.library.iter().map(|item| &item.object.object);
    for object in [&level.backdrop].into_iter().chain(level.foreground.as_ref()).chain(library) {
        add_node(&object.root, &mut names);
    }
    for model in level.entities.models() {
        add_model(model, &mut names);
    }
    for teleporter in &level.entities.teleporters {
        names.extend([&teleporter.depart_sound, &teleporter.arrive_sound].map(|name| (Role::Sound, name.as_str())));
    }
    for trap in level.entities.traps.iter().map(level::Trap::base) {
        names.extend([&trap.sound, &trap.attack_sound].map(|name| (Role::Sound, name.as_str())));
    }
    for tile in &level.cylinder.mesh.materials {
        names.remove(&(Role::Texture, &tile.texture));
        names.insert((Role::Tile, &tile.texture));
    }
    names.into_iter().filter(|(_, name)| !name.is_empty()).map(|(role, name)| Reference::new(role, name)).collect()
}

fn add_model<'a>(model: &'a Model, names: &mut Names<'a>) {
    match model {
        Model::Object(named) => add_node(&named.object.root, names),
        Model::Sprite(sprite) => names.extend([(Role::Sprite, sprite.sprite.as_str())]),
        Model::Emitter(emitter) => emitter.particles.iter().for_each(|particle| add_model(particle, names)),
    }
}

fn add_node<'a>(node: &'a Node, names: &mut Names<'a>) {
    match &node.body {
        Body::Mesh(mesh) => {
            names.extend(mesh.materials.iter().map(|material| (Role::Texture, material.texture.as_str())))
        }
        Body::Billboard(billboard) => {
            names.extend(billboard.still.iter().map(|still| (Role::Texture, still.texture.as_str())));
            names.extend(billboard.sprite.iter().map(|sprite| (Role::Sprite, sprite.sprite.as_str())));
        }
        Body::Group(_) | Body::Camera(_) => {}
    }
    for child in node.base.children.iter() {
        add_node(child, names);
    }
}
