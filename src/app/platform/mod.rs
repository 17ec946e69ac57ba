//! What the command does differently on each operating system.

mod console;
mod message_box;
mod paths;
mod rights;
pub mod unnamed;
mod wildcards;
mod writing;

pub use console::{is_descriptor, is_stdout, owns_console, raw_stdout, show};
pub use message_box::ask_with_buttons;
pub use paths::{absolute, with_own_separators};
pub use rights::{copy_rights, give_to_owner_of_folder, let_everyone_read};
pub use wildcards::expand_wildcards;
pub use writing::*;
