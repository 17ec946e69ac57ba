//! Writing files so that none is left half done, and none of the user's is lost.
//!
//! An archive is read through the handle that gave its index, and `pack` does not replace a file
//! that changed while it worked.

mod commit;
mod file;
pub mod file_data;
mod folder;
pub mod hashed;
pub mod html;
mod inputs;
pub mod layout;
mod lock;
pub mod printable;
mod temporary;
mod writer;

pub use commit::{PendingFile, Replacing, Syncing, move_over};
pub use file::{Destination, replace_own_file};
pub use folder::{Existing, Folder, Outcome, WriteMode, location_in};
pub use inputs::Inputs;
pub use lock::Lock;
pub use temporary::sweep;
pub use writer::{Tally, Writer};
