//! What can go wrong in opening and reading a game.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{self, Display};
use std::io;

use crate::codec::{deflate, packed};
use crate::format;
use crate::support::budget::LimitExceeded;

/// An error or a warning: the file and the entry that it concerns, what is wrong, and perhaps what to try.
///
/// It prints as its [subject](Self::subject) and its [cause](Self::cause). The cause is also its
/// [source](StdError::source).
///
/// A [`Game`](crate::Game) fails with this. The types in [`format`](mod@format) fail with a [`format::Error`].
///
/// ```
/// let game = lrx::Game::open_one("assets/demo")?;
/// let problem = game.level("NOWHERE").unwrap_err();
/// assert_eq!(problem.kind(), lrx::ProblemKind::NotFound);
/// assert_eq!(problem.subject(), "COMPILED/NOWHERE.LVL");
/// # Ok::<(), lrx::Problem>(())
/// ```
pub struct Problem(Box<Details>);

struct Details {
    kind: ProblemKind,
    subject: String,
    cause: Box<dyn StdError + Send + Sync>,
    hint: Option<Hint>,
}

/// What sort of [`Problem`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// There is no such path, game or entry.
    NotFound,
    /// A path holds more than one game, and one was asked for.
    SeveralGames,
    /// The file is of a type that lrx does not read, or needs a password.
    Unsupported,
    /// The data ends too early.
    Truncated,
    /// The data breaks a rule of its format.
    Invalid,
    /// The data is past one of lrx's limits.
    TooLarge,
    /// The system could not read or write a file.
    Io(io::ErrorKind),
    /// None of the above.
    Other,
}

/// What to try about a problem.
enum Hint {
    Text(Cow<'static, str>),
    For(Situation),
}

/// A problem about which the command can say more than the library, since it has a verb or a flag that helps.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Situation {
    DamagedBitmap,
    DamagedChunk,
    DamagedStream,
    UnknownFile,
    DiscWithoutMain,
    /// Binary data has gone through a pipe of Windows PowerShell.
    Garbled,
}

impl Problem {
    /// Its kind follows from the type of `cause`. A mere text needs [`with_kind`](Self::with_kind).
    pub(crate) fn new(subject: impl Display, cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        let cause = cause.into();
        Self(Box::new(Details { kind: kind_of(&*cause), subject: subject.to_string(), cause, hint: None }))
    }

    pub(crate) fn with_kind(mut self, kind: ProblemKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<Cow<'static, str>>) -> Self {
        self.0.hint = Some(Hint::Text(hint.into()));
        self
    }

    pub(crate) fn with_hint_for(mut self, situation: Situation) -> Self {
        self.0.hint = Some(Hint::For(situation));
        self
    }

    /// What sort of problem it is.
    pub fn kind(&self) -> ProblemKind {
        self.0.kind
    }

    /// The file, and perhaps the entry.
    pub fn subject(&self) -> &str {
        &self.0.subject
    }

    /// What is wrong. It may be downcast, to a [`format::Error`], a [`packed::Error`] or an [`io::Error`] for example.
    pub fn cause(&self) -> &(dyn StdError + Send + Sync + 'static) {
        &*self.0.cause
    }

    /// What a person can try, if lrx knows of something.
    pub fn hint(&self) -> Option<&str> {
        self.hint_with(|situation| match situation {
            Situation::DamagedBitmap | Situation::DamagedChunk | Situation::DamagedStream => {
                "copy the file again from its source"
            }
            Situation::UnknownFile | Situation::DiscWithoutMain => "name the folder that holds LEMMINGS.BOX",
            Situation::Garbled => "it looks garbled by Windows PowerShell, whose > and | treat all data as text",
        })
    }

    pub(crate) fn hint_with(&self, hint_for: fn(Situation) -> &'static str) -> Option<&str> {
        Some(match self.0.hint.as_ref()? {
            Hint::Text(text) => text,
            Hint::For(situation) => hint_for(*situation),
        })
    }
}

fn kind_of(cause: &(dyn StdError + 'static)) -> ProblemKind {
    if let Some(error) = cause.downcast_ref::<io::Error>() {
        return if LimitExceeded::is_cause_of(error) { ProblemKind::TooLarge } else { kind_of_io(error.kind()) };
    }
    if let Some(error) = cause.downcast_ref::<format::Error>() {
        return match error.kind() {
            format::ErrorKind::Truncated => ProblemKind::Truncated,
            format::ErrorKind::TooLarge => ProblemKind::TooLarge,
            format::ErrorKind::Io(kind) => kind_of_io(kind),
            _ => ProblemKind::Invalid,
        };
    }
    if let Some(error) = cause.downcast_ref::<packed::Error>() {
        return if error.is_truncated() { ProblemKind::Truncated } else { ProblemKind::Invalid };
    }
    match cause.downcast_ref::<deflate::Error>() {
        Some(deflate::Error::Truncated { .. }) => ProblemKind::Truncated,
        Some(deflate::Error::Read(error) | deflate::Error::Write(error)) => kind_of(error),
        Some(_) => ProblemKind::Invalid,
        None => ProblemKind::Other,
    }
}

/// The readers of discs, zip and 7z files give their errors as those of the system.
fn kind_of_io(kind: io::ErrorKind) -> ProblemKind {
    match kind {
        io::ErrorKind::NotFound => ProblemKind::NotFound,
        io::ErrorKind::Unsupported => ProblemKind::Unsupported,
        io::ErrorKind::UnexpectedEof => ProblemKind::Truncated,
        io::ErrorKind::InvalidData => ProblemKind::Invalid,
        io::ErrorKind::FileTooLarge => ProblemKind::TooLarge,
        other => ProblemKind::Io(other),
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.subject(), self.cause())
    }
}

/// In words, since this is what `unwrap` and an error from `main` print.
impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("kind", &self.kind())
            .field("subject", &self.subject())
            .field("cause", &self.cause().to_string())
            .field("hint", &self.hint())
            .finish()
    }
}

impl StdError for Problem {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(self.cause())
    }
}

/// Which side of a copy failed. Only the caller knows what to call the side that is written.
pub enum CopyError {
    Read(Problem),
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the library writes only to memory"))]
    Write(io::Error),
}
