//! The bytes that one run may write, shared by all its threads.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};

const DEFAULT_LIMIT: u64 = 16 << 30;

/// A write would pass the budget, which is this many bytes.
#[derive(Debug, thiserror::Error)]
#[error("the output would be past the limit of {0} bytes")]
pub struct LimitExceeded(pub u64);

impl LimitExceeded {
    pub fn is_cause_of(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|cause| cause.is::<Self>())
    }
}

/// How many more bytes a run may decode or write.
#[derive(Debug)]
pub struct OutputBudget {
    pub limit: u64,
    left: AtomicU64,
    /// What to do when it is used up.
    pub hint: &'static str,
}

impl Default for OutputBudget {
    fn default() -> Self {
        Self::new(DEFAULT_LIMIT)
    }
}

impl OutputBudget {
    pub fn new(limit: u64) -> Self {
        let hint = "if that is what you expect, unpack any zip or 7z file first, and name what was in it";
        Self { limit, left: AtomicU64::new(limit), hint }
    }

    #[cfg(feature = "cli")]
    pub fn left(&self) -> u64 {
        self.left.load(Ordering::Relaxed)
    }

    /// Takes all of `bytes`, or fails and takes none. Nothing is ever given back.
    pub fn spend(&self, bytes: u64) -> io::Result<()> {
        match self.left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(bytes)) {
            Ok(_) => Ok(()),
            Err(_) => Err(io::Error::other(LimitExceeded(self.limit))),
        }
    }

    pub fn limited<'a>(&'a self, out: &'a mut dyn Write) -> LimitedWriter<'a> {
        LimitedWriter { budget: self, out }
    }
}

/// Spends what goes through it.
pub struct LimitedWriter<'a> {
    budget: &'a OutputBudget,
    out: &'a mut dyn Write,
}

impl Write for LimitedWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.budget.spend(bytes.len() as u64)?;
        self.out.write_all(bytes)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
