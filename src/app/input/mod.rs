//! The one input of a verb that works in a pipe, and which compressed format it has.

mod choice;
pub mod detect;
pub mod names;
pub mod numbered_parts;
pub mod series;
mod stream;

pub use choice::{FormatChoice, accept};
pub use stream::{Input, TerminalInput};
