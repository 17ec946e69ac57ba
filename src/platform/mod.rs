//! All that differs between operating systems.

mod console;
mod files;
mod paths;
pub mod unnamed;

pub use console::{is_descriptor, is_stdout, owns_console, raw_stdout, show};
pub use files::{FileId, Version, explain_denial, read_at, remedy, replacing, set_permissions, sync_folder, write_at};
pub use paths::{absolute, expand_wildcards, folder_of, with_own_separators};
