//! `lrx export`

use std::num::NonZero;
use std::path::PathBuf;

use super::console::Console;
use super::output_dir::{Mods, OutputDirArgs};
use crate::app::asset::context::Formats;
use crate::app::extract::Form;

/// Write levels as pictures, JSON and glTF, and sprites as animations, for other tools
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx export GAME
  lrx export GAME --format \"png,json\" -i \"MM_*.LVL\" -o levels")]
pub struct Args {
    /// The folder to write to [default: exported]
    #[arg(short, long, short_aliases = ['d', 'C'], value_name = "DIR")]
    output: Option<PathBuf>,
    /// Which files to make
    #[arg(short, long, value_name = "LIST", value_delimiter = ',', default_value = "png,glb,json", ignore_case = true)]
    format: Vec<Format>,
    #[command(flatten)]
    output_dir: OutputDirArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Png,
    Glb,
    Json,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let [png, glb, json] = [Format::Png, Format::Glb, Format::Json].map(|format| self.format.contains(&format));
        self.output_dir.run(
            self.output.as_deref(),
            Form::Exported(Formats { png, glb, json }),
            Mods::Ignored,
            threads,
            console,
        )
    }
}
