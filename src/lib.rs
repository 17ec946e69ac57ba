//! Opens the data of the PC game Lemmings Revolution.
//!
//! This is the library behind the `lrx` command. [`Game`] reads a game from a folder, a disc image or a zip file.
//! [`format`](mod@format) reads, edits, checks and writes the game's files. [`packed`], [`deflate`] and [`pathtree`] are
//! the three compressed formats.
//!
//! ```
//! let game = lrx::Game::open_one("assets/demo")?;
//! for row in game.level_list()?.rows.iter().filter(|row| !row.is_blank()) {
//!     let level = game.level(&row.id)?;
//!     let picture = game.level_picture(&level)?;
//!     println!("{}: {} lemmings, {} pixels wide", row.title, level.lemmings(), picture.width());
//! }
//!
//! let title = game.find(r"textures\frontend\title.bmp").expect("the demo has a title");
//! assert!(title.read()?.starts_with(b"BM"));
//! assert_eq!(lrx::packed::decode(&title.read_stored()?)?, title.read()?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default feature `cli` holds the command line. Without it the library also builds for `wasm32-unknown-unknown`.

/// The `lrx` command. It is not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod app;
mod codec;
mod error;
pub mod format;
mod game;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod invariants;
mod media;
mod observer;
mod support;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use app::run;
pub use codec::{deflate, packed, pathtree};
pub use error::{Problem, ProblemKind};
pub use format::Image;
pub use game::{Entry, Game, Layer};
