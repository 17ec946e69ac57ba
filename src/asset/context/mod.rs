//! What all kinds of asset share. Nothing in here names a kind.

mod extract;
mod gallery;
mod kind;
mod originals;
mod pack;
mod plan;

pub use extract::*;
pub use gallery::*;
pub use kind::*;
pub use originals::*;
pub use pack::*;
pub use plan::*;
