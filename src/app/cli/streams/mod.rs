//! The single input and the single output of the verbs that work in pipes.

mod output;

use std::io::{self, BufWriter, Write};

use crate::error::Problem;

pub use output::{Output, OutputArgs};

const STDOUT: &str = "standard output";
const BUFFER_SIZE: usize = 64 << 10;

/// A standard stream is used in a way that cannot work. lrx exits as for any wrong usage.
#[derive(Debug, thiserror::Error)]
pub enum UsageError {
    #[error("binary data is not written to a terminal")]
    TerminalOutput,
    #[error("standard output cannot take a folder of files")]
    FolderToStdout,
}

/// Whoever read standard output has had enough, as `head` does. That is no failure.
#[derive(Debug, thiserror::Error)]
#[error("it was closed")]
pub struct BrokenPipe;

fn stdout_problem(error: io::Error) -> Problem {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Problem::new(STDOUT, BrokenPipe),
        _ => Problem::new(STDOUT, error),
    }
}

pub fn stdout_error(error: io::Error) -> anyhow::Error {
    stdout_problem(error).into()
}

/// Writes text to standard output. Styles in it reach even an old Windows console.
pub fn print<T>(write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> anyhow::Result<T> {
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, anstream::AutoStream::always(io::stdout().lock()));
    write(&mut out).and_then(|result| out.flush().map(|()| result)).map_err(stdout_error)
}

pub fn stdout_wants_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}
