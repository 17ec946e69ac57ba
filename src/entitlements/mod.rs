//! Entitlements wherever people keep them, and what several of them grant together.

mod find;
mod request;
mod union;

pub use find::{Entitlement, in_file, in_folder};
pub use request::path_of;
pub use union::{merged, united};
