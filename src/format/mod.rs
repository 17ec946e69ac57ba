//! The game's file formats, read from bytes and written to bytes.
//!
//! | file | type |
//! |---|---|
//! | `*.BOX` | [`Archive`] |
//! | `*.BMP` | [`Bitmap`] |
//! | `*.LTX` | [`TextTable`] |
//! | `*.LVL` | [`Level`] |
//! | `LEVELMAP.DAT` | [`LevelList`] |
//! | `*.SPR` | [`Sprite`] |
//! | `RELEASERATE.PC` | [`ReleaseRates`] |
//!
//! Each has `from_bytes` and `to_bytes`. The last four are lossless: what was read and not changed is written back
//! as the same bytes. Nothing written by this module has been loaded by the game itself.
//!
//! ```
//! use lrx::format::Level;
//!
//! let game = lrx::Game::open_one("assets/demo")?;
//! let bytes = game.read("COMPILED/MOLEHILL.LVL")?;
//! let mut level = Level::from_bytes(&bytes)?;
//! assert_eq!(level.to_bytes()?, bytes);
//!
//! level.seconds += 60;
//! assert_eq!(Level::from_bytes(&level.to_bytes()?)?.seconds, 360);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! They fail with an [`Error`], which has a kind, a byte offset, and the names of the records that hold it.
//!
//! ```
//! use lrx::format::{ErrorKind, Level};
//!
//! let bytes = lrx::Game::open_one("assets/demo")?.read("COMPILED/MOLEHILL.LVL")?;
//! let error = Level::from_bytes(&bytes[..100_000]).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Truncated);
//! assert!(error.record().starts_with("cylinder") && error.offset() <= 100_000);
//! # Ok::<(), lrx::Problem>(())
//! ```

pub mod archive;
pub(crate) mod bitmap;
mod code_page;
pub mod entry_name;
mod error;
mod field;
mod image;
pub mod level;
pub mod level_list;
pub(crate) mod mosaic;
mod record;
pub mod release_rates;
pub mod sprite;
pub mod text_table;
pub(crate) mod wall;

pub use archive::Archive;
pub use bitmap::Bitmap;
pub use code_page::{CodePage, UnknownCodePage};
pub use error::{Error, ErrorKind, Result};
pub use field::{Flag, Optional};
pub use image::Image;
pub use level::Level;
pub use level_list::LevelList;
pub use release_rates::ReleaseRates;
pub use sprite::Sprite;
pub use text_table::TextTable;
pub use wall::Wall;
