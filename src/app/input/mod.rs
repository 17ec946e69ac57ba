//! The one input of a verb that works in a pipe, and which compressed format it has.

mod choice;
pub mod detect;
mod stream;

pub use choice::{FormatChoice, accept};
pub use stream::{Input, TerminalInput};
