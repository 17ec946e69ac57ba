//! How the lower layers report errors, warnings, notes and progress, and go on with their work.

use std::fmt::Display;
use std::sync::{Mutex, PoisonError};

use crate::error::Problem;

/// Information about a file, when nothing is wrong.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command shows notes"))]
pub struct Note(String);

impl Note {
    pub fn new(subject: impl Display, text: impl Display) -> Self {
        Self(format!("{subject}: {text}"))
    }

    #[cfg(feature = "cli")]
    pub fn text(&self) -> &str {
        &self.0
    }
}

/// Receives problems and progress, from any thread.
pub trait Observer: Sync {
    /// The run goes on, and fails in the end.
    fn error(&self, problem: Problem);

    /// How many errors have been reported.
    #[cfg(feature = "cli")]
    fn errors(&self) -> u64;

    fn warn(&self, _problem: Problem) {}

    #[cfg(feature = "cli")]
    fn note(&self, _note: Note) {}

    /// A note for `--verbose`. It is only put into words if it is shown.
    fn detail(&self, _describe: &dyn Fn() -> Note) {}

    /// Work on `total` bytes begins.
    fn begin(&self, _total: u64) {}

    fn advance(&self, _bytes: u64) {}

    /// That work is done, and other work may begin.
    fn end(&self) {}
}

/// An observer that keeps the errors, and the warnings if it is asked to. It drops all else.
#[derive(Default)]
pub struct Collector {
    errors: Mutex<Vec<Problem>>,
    warnings: Option<Mutex<Vec<Problem>>>,
}

impl Collector {
    pub fn with_warnings() -> Self {
        Self { warnings: Some(Mutex::default()), ..Self::default() }
    }

    /// The errors, and then the warnings.
    pub fn into_problems(self) -> [Vec<Problem>; 2] {
        let lists = [self.errors, self.warnings.unwrap_or_default()];
        lists.map(|list| list.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Observer for Collector {
    fn error(&self, problem: Problem) {
        self.errors.lock().unwrap_or_else(PoisonError::into_inner).push(problem);
    }

    #[cfg(feature = "cli")]
    fn errors(&self) -> u64 {
        self.errors.lock().unwrap_or_else(PoisonError::into_inner).len() as u64
    }

    fn warn(&self, problem: Problem) {
        if let Some(warnings) = &self.warnings {
            warnings.lock().unwrap_or_else(PoisonError::into_inner).push(problem);
        }
    }
}
