//! Writing files so that none is left half done, and none of the user's is lost.

mod draft;
mod file;
mod folder;
mod inputs;
mod payload;
mod writer;

pub use draft::{folder_of, is_draft, sweep};
pub use file::{Destination, Replacing, Staged, rename_over};
pub use folder::{Existing, Folder, Mode, Outcome, location_in};
pub use inputs::Inputs;
pub use payload::Payload;
pub use writer::{Tally, Writer};
