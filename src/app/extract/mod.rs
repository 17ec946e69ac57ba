//! Writes a game's entries to a folder, or only checks them.

mod baselines;
mod filter;
mod glob;
mod jobs;
mod run;
mod settings;
mod verify;
mod workload;

pub use filter::{Matches, has_wildcards, match_globs, match_names};
pub use glob::Glob;
pub use run::{Summary, extract};
pub use settings::{Form, Settings};
pub use verify::{Totals, verify};
