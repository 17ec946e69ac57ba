//! The library's way to open a game.

use std::path::Path;

use super::catalogue::{Game, Options};
use crate::problem::{Errors, Problem};

impl Game {
    /// Opens a game folder, an archive or a disc image, and reads the indexes.
    ///
    /// It fails if nothing can be read. If only a part is damaged, [`problems`](Self::problems) says so.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        // A lone dash means standard input only on a command line.
        let path = if path.as_ref() == Path::new("-") { Path::new("./-") } else { path.as_ref() };
        let errors = Errors::default();
        let game = Self::gather(&[path.to_owned()], &Options::default(), &errors);
        let mut problems = errors.into_inner();
        if !game.is_empty() {
            Ok(Self { problems, ..game })
        } else if problems.is_empty() {
            Err(Problem::new(path.display(), "no game data found"))
        } else {
            Err(problems.remove(0))
        }
    }
}
