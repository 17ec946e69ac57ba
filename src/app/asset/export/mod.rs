//! What the exporters of levels and sprites share.

pub mod json;
pub mod texture;
