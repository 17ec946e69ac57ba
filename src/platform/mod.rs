//! All that differs between operating systems.

#[cfg(feature = "cli")]
mod console;
mod paths;
mod reading;
#[cfg(feature = "cli")]
mod rights;
#[cfg(feature = "cli")]
pub mod unnamed;
#[cfg(feature = "cli")]
mod wildcards;
#[cfg(feature = "cli")]
mod writing;

#[cfg(feature = "cli")]
pub use console::{is_descriptor, is_stdout, owns_console, raw_stdout, show};
pub use paths::{absolute, folder_of, with_own_separators};
pub use reading::{Version, read_at, write_at};
#[cfg(feature = "cli")]
pub use rights::{copy_rights, give_to_owner_of_folder, let_everyone_read};
#[cfg(feature = "cli")]
pub use wildcards::expand_wildcards;
#[cfg(feature = "cli")]
pub use writing::*;
