//! Opens the data of Lemmings Revolution.
#![allow(dead_code, unused_imports)]

mod archive;
mod codec;
mod convert;
mod extract;
mod game;
mod pack;
mod parallel;
mod platform;
mod problem;

pub use codec::{deflate, packed, pathtree};
