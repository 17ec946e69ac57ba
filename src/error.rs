//! Errors, warnings and notes, and the observer through which the lower layers report them.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{self, Display};
use std::io;
use std::sync::{Mutex, PoisonError};

/// An error or a warning: the file and the entry that it concerns, what is wrong, and perhaps what to try.
#[derive(Debug)]
pub struct Problem {
    subject: String,
    cause: Box<dyn StdError + Send + Sync>,
    pub(crate) hint: Option<Cow<'static, str>>,
}

impl Problem {
    pub(crate) fn new(subject: impl Display, cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self { subject: subject.to_string(), cause: cause.into(), hint: None }
    }

    /// Adds what to try.
    pub(crate) fn hint(self, hint: impl Into<Cow<'static, str>>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The file, and perhaps the entry.
    pub(crate) fn subject(&self) -> &str {
        &self.subject
    }

    /// What is wrong. It may be downcast, to a [`packed::Error`](crate::codec::packed::Error) or an
    /// [`io::Error`](std::io::Error) for example.
    pub fn cause(&self) -> &(dyn StdError + Send + Sync + 'static) {
        &*self.cause
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.subject, self.cause)
    }
}

impl StdError for Problem {}

/// Which side of a copy failed. Only the caller knows what to call the side that is written.
pub enum CopyError {
    Read(Problem),
    Write(io::Error),
}

/// Information about a file, when nothing is wrong.
pub struct Note(String);

impl Note {
    pub fn new(subject: impl Display, text: impl Display) -> Self {
        Self(format!("{subject}: {text}"))
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

/// Receives problems and progress, from any thread.
pub trait Observer: Sync {
    /// The run goes on, and fails in the end.
    fn error(&self, problem: Problem);

    /// How many errors have been reported.
    fn errors(&self) -> u64;

    fn warn(&self, _problem: Problem) {}

    fn note(&self, _remark: Note) {}

    /// A note for `--verbose`. It is only put into words if it is shown.
    fn detail(&self, _describe: &dyn Fn() -> Note) {}

    /// Work on `total` bytes begins.
    fn begin(&self, _total: u64) {}

    fn advance(&self, _bytes: u64) {}

    /// That work is done, and other work may begin.
    fn end(&self) {}
}

/// An observer that keeps the errors and drops all else.
#[derive(Default)]
pub struct Errors(Mutex<Vec<Problem>>);

impl Errors {
    pub fn into_inner(self) -> Vec<Problem> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Errors {
    fn error(&self, problem: Problem) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(problem);
    }

    fn errors(&self) -> u64 {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).len() as u64
    }
}
