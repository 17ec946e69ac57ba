//! The `lrx` command: all that is true of files on disk, flags and messages.

mod asset;
mod characters;
mod cli;
mod edition;
mod entitlements;
mod explain;
mod extract;
mod input;
mod installation;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod invariants;
mod level_names;
mod limits;
mod memory;
mod mods;
mod output;
mod own_files;
mod pack;
mod platform;
mod sha256;
mod text;
mod validate;
mod wording;

#[doc(hidden)]
pub use cli::run;
