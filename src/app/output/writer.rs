//! One thread's way into the output folder: it counts what happens, and words what goes wrong.

use super::file_data::FileData;
use super::folder::{Existing, Folder, Outcome, WriteMode};
use crate::error::{CopyError, Problem};
use crate::observer::{Note, Observer};
use crate::support::budget::LimitExceeded;

/// Counts of what became of the files.
#[derive(Default)]
pub struct Tally {
    pub written: u64,
    pub bytes: u64,
    pub identical: u64,
    pub kept: u64,
    /// What a dry run would write.
    pub planned: Vec<String>,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        self.written += other.written;
        self.bytes += other.bytes;
        self.identical += other.identical;
        self.kept += other.kept;
        self.planned.extend(other.planned);
    }
}

/// Puts files into the output folder for one thread.
pub struct Writer<'a> {
    pub folder: &'a Folder<'a>,
    /// What the user chose.
    pub existing: Existing,
    pub tally: Tally,
    observer: &'a dyn Observer,
}

impl<'a> Writer<'a> {
    pub fn new(folder: &'a Folder<'a>, existing: Existing, observer: &'a dyn Observer) -> Self {
        Self { folder, existing, tally: Tally::default(), observer }
    }

    /// A file that has to be kept is a fault, unless the user asked for that.
    pub fn put(&mut self, path: &str, data: &dyn FileData) -> Result<Outcome, Problem> {
        let outcome = self.put_as(path, data, self.existing)?;
        if !matches!(outcome, Outcome::Kept) || self.existing != Existing::Report {
            return Ok(outcome);
        }
        let location = self.folder.location(path);
        let cause = if location.is_symlink() {
            "kept, since it is a symbolic link, which is not followed"
        } else {
            "kept, since it exists and differs"
        };
        let hint = "--overwrite replaces such files, and --skip-existing keeps them quietly";
        Err(Problem::new(location.display(), cause).with_hint(hint))
    }

    /// Leaves it to the caller what a kept file means.
    pub fn put_as(&mut self, path: &str, data: &dyn FileData, existing: Existing) -> Result<Outcome, Problem> {
        let outcome = self.folder.put(path, data, existing).map_err(|error| self.describe(path, error))?;
        self.count(path, &outcome);
        Ok(outcome)
    }

    pub fn count(&mut self, path: &str, outcome: &Outcome) {
        let what = match outcome {
            Outcome::Written(written) => {
                self.tally.written += 1;
                self.tally.bytes += written.size;
                if self.folder.mode == WriteMode::DryRun {
                    self.tally.planned.push(path.to_owned());
                    "would be written"
                } else {
                    "written"
                }
            }
            Outcome::Identical => {
                self.tally.identical += 1;
                "already there"
            }
            Outcome::Kept => {
                self.tally.kept += 1;
                "kept"
            }
        };
        self.observer.detail(&|| Note::new(self.folder.location(path).display(), what));
    }

    fn describe(&self, path: &str, error: CopyError) -> Problem {
        let error = match error {
            CopyError::Read(problem) => return problem,
            CopyError::Write(error) => error,
        };
        let is_past_limit = LimitExceeded::is_cause_of(&error);
        let problem = Problem::new(self.folder.location(path).display(), error);
        if is_past_limit {
            problem.with_hint(self.folder.budget.hint)
        } else if self.folder.is_full() {
            problem.with_hint("the run stops here; make room and run it again to finish")
        } else {
            problem
        }
    }
}
