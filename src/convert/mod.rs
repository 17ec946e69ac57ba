//! The game's bitmaps and text tables as files that people edit, and back.

pub mod bitmap;
pub mod gallery;
pub mod picture;
pub mod png;
pub mod table;
pub mod transparency;

pub const BITMAP: &str = ".BMP";
pub const ALPHA: &str = ".ALF";
pub const TABLE: &str = ".LTX";
/// Replaces [`BITMAP`].
pub const PNG: &str = ".png";
/// Follows [`TABLE`].
pub const TEXT: &str = ".txt";

/// No larger file is read in order to convert it. The largest picture, at 8 bytes a pixel, is this size.
pub const MAX_INPUT_SIZE: u64 = 8 * picture::MAX_PIXELS;
