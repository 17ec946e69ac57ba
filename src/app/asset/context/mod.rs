//! What all kinds of asset share. Nothing in here names a kind.

mod baseline;
mod edit;
mod extract;
mod gallery;
mod kind;
mod originals;
mod pack;
mod plan;
mod source;

pub use baseline::*;
pub use edit::*;
pub use extract::*;
pub use gallery::*;
pub use kind::*;
pub use originals::*;
pub use pack::*;
pub use plan::*;
pub use source::*;
