//! Opens the data of the PC game Lemmings Revolution.
//!
//! This is the library behind the `lrx` command. [`Game`] reads a game folder, an archive or a
//! disc image; [`format`](mod@format) reads and writes the game's files; [`packed`], [`deflate`] and [`pathtree`] are the three codecs.
//!
//! ```
//! let game = lrx::Game::open("assets/demo")?;
//! for entry in game.entries() {
//!     println!("{} ({} bytes stored)", entry.name(), entry.stored_size());
//! }
//!
//! let title = game.find(r"textures\frontend\title.bmp").expect("the demo has a title");
//! assert!(title.read()?.starts_with(b"BM"));
//! assert_eq!(lrx::packed::decode(&title.read_stored()?)?, title.read()?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default feature `cli` holds the command line. Without it the library also builds for `wasm32-unknown-unknown`.

// The modules that both builds share have crate-private items that only the command line uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod budget;
mod codec;
mod discover;
pub mod format;
mod game;
mod limits;
mod media;
mod name;
mod own_files;
mod parallel;
mod payload;
mod platform;
mod problem;
mod wording;

#[cfg(feature = "cli")]
mod asset;
#[cfg(feature = "cli")]
mod baseline_file;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod entitlements;
#[cfg(feature = "cli")]
mod extract;
#[cfg(feature = "cli")]
mod gallery;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
#[doc(hidden)]
pub mod invariants;
#[cfg(feature = "cli")]
mod memory;
#[cfg(feature = "cli")]
mod mods;
#[cfg(feature = "cli")]
mod pack;
#[cfg(feature = "cli")]
mod png_file;
#[cfg(feature = "cli")]
mod sha256;
#[cfg(feature = "cli")]
mod validate;
#[cfg(feature = "cli")]
mod write;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

/// The `lrx` binary's entry point. It is not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run;
pub use codec::{deflate, packed, pathtree};
pub use game::{Entry, Game};
pub use problem::Problem;
