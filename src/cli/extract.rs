//! `lrx extract`

use std::num::NonZero;
use std::path::PathBuf;

use super::console::Console;
use super::output_dir::{Mods, OutputDirArgs};
use crate::asset::context::{Conversion, Scope};
use crate::extract::Form;
use crate::format::code_page::CodePage;

/// Write a game's files to a folder, with the bitmaps decoded
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx extract GAME -o work
  lrx extract GAME LANGUAGE/UK.LTX SOUNDS
  lrx extract disc.iso --convert=all --gallery
  lrx extract game.zip --convert -i \"*.bmp\"")]
pub struct Args {
    /// The folder to write to
    #[arg(short, long, value_name = "DIR", default_value = "extracted")]
    output: PathBuf,
    /// Keep bitmaps packed
    #[arg(long, conflicts_with = "convert")]
    raw: bool,
    /// Write bitmaps as PNG and text tables as UTF-8; =all adds walls, level rules and terrain; =tiled gives those of a level as one map for the Tiled editor
    #[arg(long, value_name = "all|tiled", num_args = 0..=1, require_equals = true, default_missing_value = "basic", hide_possible_values = true)]
    convert: Option<ConvertChoice>,
    /// Also write index.html, a page that shows what was converted
    #[arg(long, requires = "convert", conflicts_with = "raw")]
    gallery: bool,
    /// The code page of every text table, such as 1251 [default: by the table's name]
    #[arg(long, value_name = "PAGE", requires = "convert", conflicts_with = "raw")]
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

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let converted =
            |scope: Scope| Form::Converted(Conversion { scope, code_page: self.code_page, gallery: self.gallery });
        let form = match self.convert {
            Some(ConvertChoice::All) => converted(Scope::All),
            Some(ConvertChoice::Tiled) => converted(Scope::Tiled),
            Some(ConvertChoice::Basic) => converted(Scope::Basic),
            None if self.raw => Form::Raw,
            None => Form::Decoded,
        };
        let mods = if self.no_mods { Mods::LeftOut } else { Mods::Named };
        self.output_dir.run(&self.output, form, mods, threads, console)
    }
}
