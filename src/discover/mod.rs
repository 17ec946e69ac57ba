//! Finds the games among the inputs.

mod container_scan;
mod gather;
mod pairs;
pub mod skipped;
mod sniff;
mod subfolders;
