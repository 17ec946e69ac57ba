//! A file, or standard input.

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::path::Path;

use super::numbered_parts;
use crate::app::limits::Limit;
use crate::error::Problem;
use crate::media::{self, Unsupported};

const BUFFER_SIZE: usize = 64 << 10;

/// lrx would wait for typed data that nobody means to give. It exits as for any wrong usage.
#[derive(Debug, thiserror::Error)]
#[error("it is a terminal, and no FILE was given")]
pub struct TerminalInput;

/// The one input of a verb, with what messages call it.
pub struct Input {
    pub label: String,
    pub reader: Box<dyn Read>,
    /// Where the bytes of `reader` lie on disk, if they are a whole file.
    pub file: Option<media::InputFile>,
}

impl Input {
    /// No path, or `-`, is standard input. Only the second may be a terminal.
    pub fn open(path: Option<&Path>) -> Result<Self, Problem> {
        match path {
            Some(path) if path != Path::new("-") && path.is_dir() => {
                Err(Problem::new(path.display(), "it is a folder, and one file is needed")
                    .with_hint("`lrx extract` takes folders"))
            }
            Some(path) if path != Path::new("-") => {
                let file = File::open(path).map_err(|error| Problem::new(path.display(), error))?;
                let size = file.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
                let on_disk = size.map(|size| media::InputFile::on_disk(media::own_name(path), path.to_owned(), size));
                Ok(Self { label: path.display().to_string(), reader: Box::new(file), file: on_disk })
            }
            None if io::stdin().is_terminal() => Err(Problem::new("standard input", TerminalInput)
                .with_hint("name a file, pipe data in, or give - to type it")),
            _ => Ok(Self { label: "standard input".into(), reader: Box::new(io::stdin().lock()), file: None }),
        }
    }

    /// Like [`open`](Self::open), but the first of some numbered parts stands for them all.
    pub fn open_joined(path: Option<&Path>) -> Result<Self, Problem> {
        let Some(whole) = path.and_then(numbered_parts::whole_at) else { return Self::open(path) };
        let reader = whole.region.open().map_err(|error| whole.problem(error))?;
        let reader = Box::new(BufReader::with_capacity(BUFFER_SIZE, reader));
        Ok(Self { label: whole.label.clone(), reader, file: Some(whole) })
    }

    pub fn problem(&self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Problem {
        Problem::new(&self.label, cause)
    }

    /// Names the type of an input that starts with `head`, if it is one that another tool must unpack.
    pub fn unsupported(&self, head: &[u8]) -> Option<Problem> {
        let file = self.file.clone().unwrap_or_else(|| media::InputFile::in_memory(&self.label, Vec::new()));
        Some(Unsupported::of_head(head, &file.name)?.problem_of(&file))
    }

    /// Goes on with bytes that were taken out of the input.
    pub fn replace(&mut self, reader: impl Read + 'static) {
        self.reader = Box::new(reader);
        self.file = None;
    }

    pub fn read_up_to(&mut self, limit: usize) -> Result<Vec<u8>, Problem> {
        let mut bytes = Vec::new();
        self.reader.by_ref().take(limit as u64).read_to_end(&mut bytes).map_err(|error| self.problem(error))?;
        Ok(bytes)
    }

    pub fn read_whole(&mut self, limit: Limit) -> Result<Vec<u8>, Problem> {
        let bytes = self.read_up_to(limit.max + 1)?;
        if bytes.len() > limit.max {
            return Err(self.problem(format!("the input is past {limit}")));
        }
        Ok(bytes)
    }

    /// The first `limit` bytes, which stay to be read.
    pub fn peek(&mut self, limit: usize) -> Result<Vec<u8>, Problem> {
        let head = self.read_up_to(limit)?;
        self.put_back(head.clone());
        Ok(head)
    }

    /// Lets go of the file, which Windows asks for before it is replaced.
    pub fn close(&mut self) {
        self.reader = Box::new(io::empty());
    }

    /// Makes `bytes` the next that are read.
    pub fn put_back(&mut self, bytes: Vec<u8>) {
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        self.reader = Box::new(io::Cursor::new(bytes).chain(rest));
    }
}
