//! How large the inputs may be that only the command reads. The library's limits can be had from here too.

pub use crate::support::limits::*;

/// The folders that the names of one run may need on disk.
pub const FOLDERS: Limit = count(1 << 18);
/// The findings that `test --deep` keeps. That is room for over 100,000.
pub const FINDINGS: Limit = bytes(32 * MIB);

/// A text table as a text file. UTF-16 and escapes make that larger than the table.
pub const TEXT_FILE: Limit = bytes(64 * MIB);
/// A level's rules. Parsing TOML takes a hundred times the file's size, and lrx writes a few KiB.
pub const RULES_FILE: Limit = bytes(256 * KIB);

/// A Tiled map. lrx writes about 60 KiB, and each layer of notes adds as much.
pub const MAP_FILE: Limit = bytes(2 * MIB);
/// The tiles in all chunks of a map's terrain. Tiled fills each chunk up, however large it is.
pub const MAP_TILES: Limit = count(1 << 22);
/// One of Tiled's object templates, and how many a map may use.
pub const TEMPLATE_FILE: Limit = bytes(64 * KIB);
pub const TEMPLATES: Limit = count(64);
/// The entities that all mods add to one level, and that number times the size of the level.
pub const NEW_ENTITIES: Limit = count(256);
pub const COPIED_MODELS: Limit = bytes(256 * MIB);
/// The window of a map's layer that is compressed with Zstandard.
pub const MAP_WINDOW: Limit = bytes(128 * MIB);
/// The `lrx-baseline.json` files of one mod together, and the files that they describe. The retail game needs 1 MiB.
pub const BASELINE_FILE: Limit = bytes(16 * MIB);
pub const BASELINES: Limit = count(1 << 18);
/// `installed.json`, and the names in it. A mod of every entry of the retail game needs 1 MiB for each install.
pub const INSTALLED_FILE: Limit = bytes(128 * MIB);
pub const INSTALLED_TEXTS: Limit = count(1 << 22);
/// The cells and lines of all mods together. A repainted level takes 0.2 MiB, and thrice that while its mod is read.
pub const CHANGED_PARTS: Limit = bytes(384 * MIB);
/// Zip and 7z files within each other in a mod.
pub const MOD_NESTING: Limit = count(4);

/// The textures of one exported level or sprite file. The retail game's are below a tenth of it.
pub const TEXTURE_PIXELS: Limit = count(1 << 24);
pub const ANIMATION_SIDE: Limit = count(2048);
/// The nodes, accessors and other items of one glTF scene. A retail level has a few thousand.
pub const SCENE_ITEMS: Limit = count(100_000);

/// The clips, frames, views, strings and entities of one gallery. Each takes up to a kilobyte while it is made.
pub const GALLERY_PARTS: Limit = count(1 << 19);

/// One payload, certificate file or manifest.
pub const CERTIFICATE_FILE: Limit = bytes(64 * MIB);
/// All that the manifests of one input may unpack to.
pub const MANIFEST_CONTENT: Limit = bytes(1024 * MIB);
/// The decoded path trees of one run together.
pub const PATH_TREES: Limit = bytes(256 * MIB);
/// A list of paths to pack or of requests to match. It also bounds the bytes of the [`UNITED_PATHS`].
pub const PATH_LIST: Limit = bytes(256 * MIB);
/// The paths of several entitlements, which `paths list --tree` and `--count` unite in memory.
pub const UNITED_PATHS: Limit = count(1 << 20);
/// The JSON of a certificate's `ENTITLEMENT DATA`, when it is inflated.
pub const CERTIFICATE_JSON: Limit = bytes(256 * MIB);

/// What `explain` holds whole: a PNG, or a zip file from a pipe, since its table is at its end. A stream of any size is
/// traced as it is read.
pub const HELD_INPUT: Limit = bytes(400 * MIB);
/// A hex dump, and also the bytes that it spells. Both are held whole.
pub const HEX_DUMP: Limit = bytes(16 * MIB);
/// How much of the start of the output `explain --html` shows, and how many of the first blocks or chunks it lists.
pub const PAGE_BYTES: Limit = bytes(64 * KIB);
pub const PAGE_SECTIONS: Limit = count(1000);
