//! Standard error: messages and the progress bar.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use anstyle::{AnsiColor, Style};
use foldhash::HashSet;
use indicatif::{ProgressBar, ProgressStyle};

use crate::app::output::printable::printable;
use crate::app::pack::Stopped;
use crate::app::platform;
use crate::app::wording::counted;
use crate::error::{Problem, Situation};
use crate::observer::{Note, Observer};

const BAR: &str =
    "{wide_bar:.green/dim} {decimal_bytes:>10} of {decimal_total_bytes}  {decimal_bytes_per_sec:>12}  {eta:>3} left";
const MAX_REMEMBERED_ERRORS: u64 = 1000;
const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const NOTE: Style = AnsiColor::Cyan.on_default().bold();

/// A verb failed, and has said why.
#[derive(Debug, thiserror::Error)]
#[error("the run failed")]
pub struct Reported;

/// How much is printed beside data, warnings and errors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

/// Standard error: messages, their count, and the progress bar.
pub struct Console {
    verbosity: Verbosity,
    bar: OnceLock<ProgressBar>,
    errors: AtomicU64,
    warnings: AtomicU64,
    /// A thousand files with one fault need its hint once.
    hints: Mutex<HashSet<String>>,
    /// The subjects and causes of the first errors.
    first_errors: Mutex<Vec<(String, String)>>,
}

impl Console {
    pub fn new(verbosity: Verbosity) -> Self {
        Self {
            verbosity,
            bar: OnceLock::new(),
            errors: AtomicU64::new(0),
            warnings: AtomicU64::new(0),
            hints: Mutex::default(),
            first_errors: Mutex::default(),
        }
    }

    pub fn is_quiet(&self) -> bool {
        self.verbosity == Verbosity::Quiet
    }

    pub fn is_verbose(&self) -> bool {
        self.verbosity == Verbosity::Verbose
    }

    /// Says what became of `subject` because the pack pipeline stopped.
    pub fn stopped(&self, stopped: Stopped, subject: impl std::fmt::Display, result: &str) -> anyhow::Error {
        self.end();
        match stopped {
            Stopped::By(problem) => problem.into(),
            Stopped::AfterErrors => {
                anyhow::anyhow!("{subject}: {result}, because of the {} above", counted(self.errors(), "error"))
            }
        }
    }

    /// Fails if any error has been reported.
    pub fn result(&self) -> anyhow::Result<()> {
        if self.errors() == 0 { Ok(()) } else { Err(Reported.into()) }
    }

    /// The subject and the cause of each error so far, up to a limit.
    pub fn errors_so_far(&self) -> Vec<(String, String)> {
        self.first_errors.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn warnings(&self) -> u64 {
        self.warnings.load(Ordering::Relaxed)
    }

    /// Makes the run fail, where the output already says why.
    pub fn count_error(&self) {
        self.errors.fetch_add(1, Ordering::Relaxed);
    }

    pub fn fail(&self, message: &str) {
        self.count_error();
        self.print(&labelled(ERROR, "error", message));
    }

    /// Says how things went, unless the user wants quiet.
    pub fn status(&self, message: &str) {
        if !self.is_quiet() {
            self.print(&format!("{}\n", printable(message)));
        }
    }

    /// Asks on standard error. Only a typed yes is a yes.
    pub fn confirm(&self, question: &str) -> bool {
        self.print(&format!("{} Type y or n, then press Enter: ", printable(question)));
        let mut answer = String::new();
        if io::stdin().read_line(&mut answer).is_err() || !io::stdin().is_terminal() {
            self.print("\n");
        }
        matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
    }

    /// A hint that belongs to no single problem.
    pub fn hint(&self, hint: &str) {
        self.print(&labelled(NOTE, "  hint", hint));
    }

    fn report(&self, style: Style, label: &str, problem: Problem) {
        let mut lines = labelled(style, label, &problem.to_string());
        let mut hints = self.hints.lock().unwrap_or_else(PoisonError::into_inner);
        let remedy = problem.cause().downcast_ref().and_then(platform::remedy);
        if let Some(hint) = remedy.or_else(|| problem.hint_with(hint_for))
            && hints.insert(hint.to_string())
        {
            lines += &labelled(NOTE, "  hint", hint);
        }
        self.print(&lines);
    }

    /// A failure to write to standard error has nowhere to be reported.
    fn print(&self, lines: &str) {
        let write = || _ = anstream::stderr().lock().write_all(lines.as_bytes());
        match self.bar.get().filter(|bar| !bar.is_finished()) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

fn hint_for(situation: Situation) -> &'static str {
    match situation {
        Situation::DamagedBitmap => {
            "`lrx cat --raw PATH NAME -o FILE`, then `lrx explain --format packed FILE`, shows where a bitmap breaks"
        }
        Situation::DamagedChunk => "`lrx explain --format chunk FILE` shows where it breaks",
        Situation::DamagedStream => "`lrx explain FILE` shows where a stream breaks",
        Situation::UnknownFile => "for several chunks in a row, a cut one, or raw DEFLATE, try `lrx decode`",
        Situation::DiscWithoutMain => "--disc needs the CD, an image of it, or that file",
        Situation::Garbled => {
            "it looks garbled by Windows PowerShell, whose > and | treat all data as text; give lrx file names, and write with -o"
        }
    }
}

fn labelled(style: Style, label: &str, message: &str) -> String {
    format!("{style}{label}:{style:#} {}\n", printable(message))
}

impl Observer for Console {
    fn error(&self, problem: Problem) {
        if self.errors.fetch_add(1, Ordering::Relaxed) < MAX_REMEMBERED_ERRORS {
            let error = (problem.subject().to_owned(), problem.cause().to_string());
            self.first_errors.lock().unwrap_or_else(PoisonError::into_inner).push(error);
        }
        self.report(ERROR, "error", problem);
    }

    fn errors(&self) -> u64 {
        self.errors.load(Ordering::Relaxed)
    }

    fn warn(&self, problem: Problem) {
        self.warnings.fetch_add(1, Ordering::Relaxed);
        self.report(WARNING, "warning", problem);
    }

    fn note(&self, note: Note) {
        if !self.is_quiet() {
            self.print(&labelled(NOTE, "note", note.text()));
        }
    }

    fn detail(&self, describe: &dyn Fn() -> Note) {
        if self.is_verbose() {
            self.status(describe().text());
        }
    }

    fn begin(&self, total: u64) {
        if !self.is_quiet() && io::stderr().is_terminal() {
            let style = ProgressStyle::with_template(BAR).expect("the template is valid").progress_chars("━╸─");
            let bar = self.bar.get_or_init(|| ProgressBar::new(total).with_style(style));
            bar.set_length(total);
            bar.reset();
            bar.tick();
        }
    }

    fn end(&self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }

    fn advance(&self, bytes: u64) {
        if let Some(bar) = self.bar.get() {
            bar.inc(bytes);
        }
    }
}
