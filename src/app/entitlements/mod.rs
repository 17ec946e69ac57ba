//! Entitlements wherever people keep them, and what several of them grant together.

pub mod certificate;
mod find;
mod pem;
mod request;
mod union;
mod x509;

pub use find::{Entitlement, in_file, in_folder};
pub use request::path_of;
pub use union::{merged, united};
