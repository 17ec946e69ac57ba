//! Tests of the `lrx` binary, as a user runs it.

mod catalogue;
mod convert;
mod corpus;
mod corpus_levels;
mod demo;
mod disc;
mod disc_images;
#[cfg(unix)]
mod docs;
mod downloads;
mod explain;
mod explain_faults;
mod export;
mod exported_files;
mod extract;
mod faults;
mod fixtures;
mod globs;
mod habits;
mod level_moves;
mod levels;
#[cfg(target_os = "linux")]
mod mishaps;
mod mod_changes;
mod mod_files;
mod mod_manager;
mod mod_merging;
mod mod_model;
mod mods;
mod nothing_lost;
mod other_tools;
mod pack;
mod paths;
mod release_1;
mod release_2;
mod release_3;
mod sandbox;
mod split_files;
mod stamps;
mod storage;
mod streams;
mod tiled;
mod validation;
mod windows;
