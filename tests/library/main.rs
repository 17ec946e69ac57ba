//! The library, through its public API alone. These tests also run with `--no-default-features`.

mod archives;
mod checking;
mod editing;
mod entity_edits;
mod fixtures;
mod formats;
mod opening;
mod pictures;
mod problems;
mod terrain;
