//! A file, or standard output, for data that may be binary.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::{BUFFER_SIZE, STDOUT, UsageError, stdout_problem};
use crate::app::output::{Destination, Inputs, Replacing, Syncing};
use crate::app::platform;
use crate::error::{CopyError, Problem};

/// The output of `decode` and `encode`.
#[derive(clap::Args)]
pub struct OutputArgs {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// gzip needs this flag for what lrx does anyway.
    #[arg(short = 'c', long, hide = true, conflicts_with = "output")]
    stdout: bool,
}

/// Where data goes. A regular file is replaced only when the new one is whole.
pub enum Output {
    Stdout,
    /// A device or a pipe.
    Special(PathBuf),
    File {
        typed: PathBuf,
        destination: Destination,
    },
}

impl Output {
    /// No path, or `-`, is standard output.
    pub fn new(path: Option<&Path>) -> Result<Self, Problem> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return Ok(Self::Stdout) };
        if path.is_dir() {
            return Err(Problem::new(path.display(), "a folder is in the way").with_hint("-o needs the name of a file"));
        }
        if platform::is_descriptor(path) || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Ok(Self::Special(path.to_owned()));
        }
        Ok(Self::File { typed: path.to_owned(), destination: Destination::new(path) })
    }

    /// For data that is never text, so that the refusal comes before the work.
    pub fn for_binary(path: Option<&Path>) -> Result<Self, Problem> {
        match Self::new(path)? {
            Self::Stdout if io::stdout().is_terminal() => Err(refusal()),
            output => Ok(output),
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Stdout => STDOUT.into(),
            Self::Special(typed) | Self::File { typed, .. } => typed.display().to_string(),
        }
    }

    /// Where temporary files for this output belong.
    pub fn folder(&self) -> PathBuf {
        match self {
            Self::File { destination, .. } => crate::media::os::folder_of(&destination.real).to_owned(),
            _ => std::env::temp_dir(),
        }
    }

    /// So that the refusal comes before the work. [`write`](Self::write) checks again.
    pub fn check_free(&self, replacing: Replacing) -> Result<(), Problem> {
        match self {
            Self::File { destination, .. } if replacing == Replacing::Refused && destination.real.exists() => {
                Err(self.describe(io::ErrorKind::AlreadyExists.into()))
            }
            _ => Ok(()),
        }
    }

    /// Refuses to be one of `inputs`.
    pub fn ensure_not_input(&self, inputs: &Inputs) -> Result<(), Problem> {
        match self {
            Self::File { destination, .. } if inputs.contain(&destination.real) => {
                Err(Problem::new(self.label(), Inputs::REFUSAL).with_hint("choose another file with -o"))
            }
            _ => Ok(()),
        }
    }

    pub fn write_bytes(&self, bytes: &[u8]) -> Result<(), Problem> {
        self.write(Replacing::Allowed, |out| out.write_all(bytes).map_err(CopyError::Write))
    }

    /// What `produce` owns is closed before a file is replaced.
    pub fn write<T>(
        &self,
        replacing: Replacing,
        produce: impl FnOnce(&mut dyn Write) -> Result<T, CopyError>,
    ) -> Result<T, Problem> {
        self.try_write(replacing, produce).map_err(|error| match error {
            CopyError::Read(problem) => problem,
            CopyError::Write(error) => self.describe(error),
        })
    }

    fn describe(&self, error: io::Error) -> Problem {
        match self {
            _ if error.get_ref().is_some_and(|cause| cause.is::<UsageError>()) => refusal(),
            Self::Stdout => stdout_problem(error),
            Self::Special(path) if platform::is_stdout(path) => stdout_problem(error),
            _ if error.kind() == io::ErrorKind::AlreadyExists => {
                Problem::new(self.label(), "the file exists").with_hint("--overwrite replaces it")
            }
            _ => Problem::new(self.label(), error),
        }
    }

    fn try_write<T>(
        &self,
        replacing: Replacing,
        produce: impl FnOnce(&mut dyn Write) -> Result<T, CopyError>,
    ) -> Result<T, CopyError> {
        let stream: Box<dyn Write> = match self {
            Self::File { destination, .. } => {
                let (staged, result) = destination.stage(replacing, produce)?;
                staged.commit(Syncing::WhenReplacing).map_err(CopyError::Write)?;
                return Ok(result);
            }
            Self::Special(path) => Box::new(File::options().append(true).open(path).map_err(CopyError::Write)?),
            Self::Stdout if io::stdout().is_terminal() => {
                Box::new(TextOnly { out: io::stdout().lock(), unfinished: Vec::new() })
            }
            Self::Stdout => match platform::raw_stdout() {
                Some(file) => Box::new(file),
                None => Box::new(io::stdout().lock()),
            },
        };
        let mut out = BufWriter::with_capacity(BUFFER_SIZE, stream);
        let result = produce(&mut out);
        // What came before a fault in the input is still delivered, and the fault is what counts.
        let flushed = out.flush();
        let value = result?;
        flushed.map_err(CopyError::Write)?;
        Ok(value)
    }
}

fn refusal() -> Problem {
    Problem::new(STDOUT, UsageError::TerminalOutput).with_hint("write it to a file with -o, or pipe it on")
}

/// Lets through only UTF-8 that a terminal shows and does not obey.
struct TextOnly<W> {
    out: W,
    /// The start of a character that the next write ends.
    unfinished: Vec<u8>,
}

impl<W: Write> Write for TextOnly<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut pending = [&self.unfinished, bytes].concat();
        let whole = match str::from_utf8(&pending) {
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            _ => pending.len(),
        };
        let is_obeyed = |character: char| character.is_control() && !matches!(character, '\n' | '\r' | '\t');
        if !str::from_utf8(&pending[..whole]).is_ok_and(|text| !text.contains(is_obeyed)) {
            return Err(io::Error::other(UsageError::TerminalOutput));
        }
        self.unfinished = pending.split_off(whole);
        self.out.write_all(&pending).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.unfinished.is_empty() { self.out.flush() } else { Err(io::Error::other(UsageError::TerminalOutput)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_text_and_nothing_else() {
        let mut terminal = TextOnly { out: Vec::new(), unfinished: Vec::new() };
        "ż\tb\r\n".bytes().for_each(|byte| terminal.write_all(&[byte]).unwrap());
        for binary in [&b"BM\0"[..], b"\x1b[2J", b"\xFF.", "\u{9b}".as_bytes()] {
            assert!(terminal.write_all(binary).is_err());
        }
        assert_eq!(terminal.out, "ż\tb\r\n".as_bytes());
    }
}
