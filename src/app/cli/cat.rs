//! `lrx cat`

use std::num::NonZero;
use std::path::PathBuf;

use super::console::Console;
use super::games::{self, Reading};
use super::streams::Output;
use crate::app::asset::context::{ConvertError, ConvertOneContext};
use crate::app::output::layout::Layout;
use crate::app::output::{Inputs, Replacing};
use crate::app::wording::trailing_warning;
use crate::app::{asset, platform};
use crate::error::Problem;
use crate::format::CodePage;
use crate::game::entry::{Content, EntryReader};
use crate::game::search::Options;
use crate::game::{Entry, Game};
use crate::observer::Observer;
use crate::support::name;

/// Write one of a game's files to standard output, or to a file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx cat GAME language/uk.ltx --convert
  lrx cat GAME textures/frontend/title.bmp -o title.bmp
  lrx cat GAME textures/frontend/title.bmp --raw -o title.packed")]
pub struct Args {
    /// A game folder, an archive or a disc image; - is standard input
    path: PathBuf,
    /// The entry's name, in any case and with either slash
    name: String,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the bytes as they are stored
    #[arg(long)]
    raw: bool,
    /// Write a bitmap as PNG, and a text table as UTF-8
    #[arg(long, conflicts_with = "raw")]
    convert: bool,
    /// The code page of the text table, such as 1251 [default: by the table's name]
    #[arg(long, value_name = "PAGE", requires = "convert", conflicts_with = "raw")]
    code_page: Option<CodePage>,
    #[command(flatten)]
    reading: Reading,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let paths = platform::expand_wildcards(std::slice::from_ref(&self.path));
        let options = Options { reads_little: true, ..Options::default() };
        let budget = options.budget.clone();
        let game = self.reading.game_of(self.reading.find(&paths, options, console)?, budget, threads, console)?;
        let Some(entry) = game.table.find_listed(&self.name).or_else(|| self.find_by_path(&game)) else {
            games::note_tar_files(&game, console)?;
            return Err(self.not_found(&game).into());
        };
        let mut reader = EntryReader::default();
        let converted = self.converted(entry, &game, console)?;
        let content = match &converted {
            Some(bytes) => Content::Bytes(bytes),
            None if self.raw => Content::stored(entry)?,
            None => reader.open(entry)?,
        };
        let output = Output::new(self.output.as_deref())?;
        output.ensure_not_input(&Inputs::new(game.table.input_paths()))?;
        if let Some(warning) =
            output.write(Replacing::Allowed, |out| content.write_to(out))?.trailing.map(trailing_warning)
        {
            console.warn(entry.problem(warning));
        }
        console.result()
    }

    /// `None` if the entry is to be written as it is.
    fn converted(&self, entry: &Entry, game: &Game, console: &Console) -> Result<Option<Vec<u8>>, Problem> {
        if !self.convert {
            return Ok(None);
        }
        match asset::convert_one(entry, &ConvertOneContext { game, code_page: self.code_page, observer: console }) {
            Some(Ok(bytes)) => Ok(Some(bytes)),
            Some(Err(ConvertError::Io(problem))) => Err(problem),
            Some(Err(ConvertError::Malformed(cause))) => Err(entry
                .problem(format!("it cannot be converted: {cause}"))
                .with_hint("without --convert, it is written as it is")),
            None => {
                console.note(entry.note("written as it is, since it is no bitmap and no text table"));
                Ok(None)
            }
        }
    }

    fn key(&self) -> String {
        name::fold(&self.name.replace('\\', "/"))
    }

    /// The second entry of a name can only be told by the path that `extract` gives it.
    fn find_by_path<'g>(&self, game: &'g Game) -> Option<&'g Entry> {
        let (_, places) = Layout::of_game(game, |_| false).ok()?;
        let key = self.key();
        places.into_iter().find(|(_, place)| name::fold(&place.path) == key).map(|(index, _)| &game.entries()[index])
    }

    fn not_found(&self, game: &Game) -> Problem {
        let key = self.key();
        let namesake = game.entries().iter().find(|entry| name::file_name(entry.key()) == name::file_name(&key));
        let problem = Problem::new(self.path.display(), format!("there is no entry {}", self.name));
        problem.with_hint(
            namesake.map_or("`lrx list` shows the names".into(), |entry| format!("did you mean {}?", entry.name())),
        )
    }
}
