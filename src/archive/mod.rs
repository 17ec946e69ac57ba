//! BOX archives: the index, the entries' names, and the names that they get on disk.

pub mod index;
pub mod layout;
pub mod name;
