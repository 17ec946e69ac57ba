//! Opens the data of the PC game Lemmings Revolution.
//!
//! This is the library behind the `lrx` command. [`Game`] reads a game folder, an archive or a
//! disc image; [`packed`], [`deflate`] and [`pathtree`] are the three codecs.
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

mod asset;
mod budget;
mod cli;
mod codec;
mod discover;
mod entitlements;
mod extract;
mod format;
mod gallery;
mod game;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod invariants;
mod media;
mod memory;
mod mods;
mod name;
mod own_files;
mod pack;
mod parallel;
mod payload;
mod platform;
mod png_file;
mod problem;
mod write;

/// The `lrx` binary's entry point. It is not part of the library's interface.
#[doc(hidden)]
pub use cli::run;
pub use codec::{deflate, packed, pathtree};
pub use game::{Entry, Game};
pub use problem::Problem;
