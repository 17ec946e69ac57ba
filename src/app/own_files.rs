//! The files that lrx writes beside converted ones. The names that the library knows can be had from here too.

pub use crate::support::own_files::*;

/// At the top of a converted folder or a shared mod: what the official game had for each file.
pub const BASELINE_NAME: &str = "lrx-baseline.json";

/// Whether lrx writes a file of this name beside the converted ones.
pub fn is_beside_converted(file_name: &str) -> bool {
    [BASELINE_NAME, TILE_SET_NAME].iter().any(|own| file_name.trim_end_matches(LOCK_SUFFIX).eq_ignore_ascii_case(own))
}

/// Beside the Tiled maps of a converted folder: the picture of their tiles.
pub const TILE_SET_NAME: &str = "lrx-cells.png";
