//! `lrx extract`

use std::num::NonZero;
use std::path::PathBuf;

use super::console::Console;
use super::destination::Filling;
use crate::asset::{CodePage, Conversion};
use crate::extract::Form;

/// Write a game's files to a folder, with the bitmaps decoded
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx extract GAME -o work
  lrx extract disc.iso --convert --gallery -i '*.bmp'")]
pub struct Args {
    /// The folder to write to
    #[arg(short, long, value_name = "DIR", default_value = "extracted")]
    output: PathBuf,
    /// Keep bitmaps packed
    #[arg(long, conflicts_with = "convert")]
    raw: bool,
    /// Write bitmaps as PNG with the game's transparency, and text tables as UTF-8
    #[arg(long)]
    convert: bool,
    /// Also write index.html, a page that shows every picture
    #[arg(long, requires = "convert", conflicts_with = "raw")]
    gallery: bool,
    /// The code page of every text table, such as 1251 [default: by the table's name]
    #[arg(long, value_name = "PAGE", requires = "convert", conflicts_with = "raw")]
    code_page: Option<CodePage>,
    #[command(flatten)]
    filling: Filling,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let form = if self.raw {
            Form::Raw
        } else if self.convert {
            Form::Converted(Conversion { code_page: self.code_page, wants_exhibits: self.gallery })
        } else {
            Form::Decoded
        };
        self.filling.run(&self.output, form, threads, console)
    }
}
