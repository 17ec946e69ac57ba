//! The `lrx` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    lrx::run()
}
