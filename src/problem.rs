//! What the layers below the command line have to say, and how they say it.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{self, Display};

/// A fault, with the file and the entry that it concerns.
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

    /// What is wrong. It may be downcast, to a [`packed::Error`](crate::packed::Error) or an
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Note,
    Warning,
    /// The run goes on, and fails in the end.
    Error,
}

/// Hears of problems and progress, from any thread.
pub trait Observer: Sync {
    fn report(&self, severity: Severity, problem: Problem);

    /// Something that only those who ask want to know, so it is not even worded otherwise.
    fn detail(&self, _describe: &dyn Fn() -> Problem) {}

    /// Work on `total` bytes begins.
    fn begin(&self, _total: u64) {}

    fn advance(&self, _bytes: u64) {}

    fn error(&self, problem: Problem) {
        self.report(Severity::Error, problem);
    }

    fn warn(&self, problem: Problem) {
        self.report(Severity::Warning, problem);
    }
}
