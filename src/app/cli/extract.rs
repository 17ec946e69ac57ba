//! `lrx extract`

use std::ffi::OsString;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::console::Console;
use super::output_dir::{Mods, OutputDirArgs};
use super::selection::is_on_disk;
use crate::app::asset::context::{Conversion, Scope};
use crate::app::extract::Form;
use crate::format::CodePage;
use crate::observer::{Note, Observer};

/// Write a game's files to a folder, with the bitmaps decoded
#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("converting").args(["convert", "gallery"]).multiple(true)), after_help = "\
Examples:
  lrx extract GAME -o work
  lrx extract GAME LANGUAGE/UK.LTX SOUNDS
  lrx extract disc.iso --gallery
  lrx extract GAME --mod download.zip --gallery -o preview
  lrx extract game.zip --convert -i \"*.bmp\"")]
pub struct Args {
    /// The folder to write to [default: extracted]
    #[arg(short, long, short_aliases = ['d', 'C'], value_name = "DIR")]
    pub output: Option<PathBuf>,
    /// Keep bitmaps packed
    #[arg(long, conflicts_with = "convert")]
    raw: bool,
    /// Write bitmaps as PNG and text tables as UTF-8; =all adds walls, level rules and terrain; =tiled gives those of a level as one map for the Tiled editor
    #[arg(long, value_name = "all|tiled", num_args = 0..=1, require_equals = true, default_missing_value = "basic", hide_possible_values = true, ignore_case = true)]
    convert: Option<ConvertChoice>,
    /// Also write index.html, a page that shows what was converted; alone, it means --convert=all too
    #[arg(long, overrides_with = "gallery", conflicts_with = "raw")]
    gallery: bool,
    /// The code page of every text table, such as 1251 [default: by the table's name]
    #[arg(long, value_name = "PAGE", requires = "converting", conflicts_with = "raw")]
    code_page: Option<CodePage>,
    /// Read the game as it is without the mods that lrx has installed
    #[arg(long)]
    no_mods: bool,
    #[command(flatten)]
    output_dir: OutputDirArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ConvertChoice {
    #[value(hide = true)]
    Basic,
    All,
    Tiled,
}

/// `--convert` may stand without a value, so clap takes the `all` of `--convert all` for a PATH. This gives the command
/// line with an `=` between the two, if it needs one. A word that is on disk stays a PATH.
pub fn join_convert_value(arguments: &[OsString]) -> Option<Vec<OsString>> {
    let mut flags = arguments.iter().take_while(|argument| *argument != "--");
    let index = flags.position(|argument| argument == "--convert")?;
    let value = arguments.get(index + 1)?.to_str()?;
    if !is_convert_value(value) || is_on_disk(Path::new(value)) {
        return None;
    }
    let joined = OsString::from(format!("--convert={value}"));
    Some([&arguments[..index], &[joined], &arguments[index + 2..]].concat())
}

fn is_convert_value(word: &str) -> bool {
    ConvertChoice::from_str(word, true).is_ok()
}

impl Args {
    /// The paths and the names of entries. Never empty.
    pub fn arguments(&self) -> &[PathBuf] {
        self.output_dir.inputs.arguments()
    }

    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let converted =
            |scope: Scope| Form::Converted(Conversion { scope, code_page: self.code_page, gallery: self.gallery });
        let form = match self.convert {
            Some(ConvertChoice::All) => converted(Scope::All),
            Some(ConvertChoice::Tiled) => converted(Scope::Tiled),
            Some(ConvertChoice::Basic) => converted(Scope::Basic),
            None if self.gallery => converted(Scope::All),
            None if self.raw => Form::Raw,
            None => Form::Decoded,
        };
        let mods = if self.no_mods { Mods::LeftOut } else { Mods::Named };
        if let Some(ConvertChoice::Basic) = self.convert {
            self.note_value_taken_as_path(console);
        }
        self.output_dir.run(self.output.as_deref(), form, mods, threads, console)
    }

    fn note_value_taken_as_path(&self, console: &Console) {
        let words = self.arguments().iter().filter_map(|argument| argument.to_str());
        for word in words.filter(|word| is_convert_value(word) && is_on_disk(Path::new(word))) {
            let text =
                format!("it is on disk, so it is read as an input; for the flag's value, write --convert={word}");
            console.note(Note::new(word, text));
        }
    }
}
