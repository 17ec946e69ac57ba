//! The library, through its public API alone. These tests also run with `--no-default-features`.

mod archives;
mod checking;
mod editing;
mod fixtures;
mod formats;
mod opening;
mod pictures;
mod problems;
mod terrain;
