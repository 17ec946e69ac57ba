//! `lrx encode`

use std::num::NonZero;
use std::path::PathBuf;

use super::console::Console;
use super::streams::{Input, Output};
use crate::codec::packed::{self, Level, MAX_FILE_SIZE};
use crate::codec::text;
use crate::problem::Observer;

/// Pack one file the way the game's bitmaps are packed
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx encode plain.bmp -o PACKED.BMP --level 9
  lrx encode small.bin --format chunk -o chunk.bin")]
pub struct Args {
    /// The input [default: standard input]
    file: Option<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A whole packed file, or one bare chunk of up to 65,535 bytes
    #[arg(short, long, default_value = "packed")]
    format: Choice,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Choice {
    Packed,
    Chunk,
}

#[derive(clap::Args)]
pub struct Effort {
    /// How hard to compress: 0 is not at all, 1 is the quickest, and 9 gives the smallest files
    #[arg(short, long, value_name = "0-9", default_value = "6", value_parser = parse_level)]
    pub level: Level,
}

fn parse_level(text: &str) -> Result<Level, &'static str> {
    text.parse().ok().and_then(Level::new).ok_or("expected 0 to 9")
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let mut input = Input::open(self.file.as_deref())?;
        let output = Output::for_binary(self.output.as_deref())?;
        // That is already more than fits, so the encoder names the limit.
        let data = input.read_up_to(MAX_FILE_SIZE)?;
        input.close();
        if text::looks_garbled(&data) {
            console.warn(input.problem("it is packed as it is, but may not be what was meant").hint(text::GARBLED));
        }
        let packed = match self.format {
            Choice::Packed => packed::encode_on(threads, &data, self.effort.level),
            Choice::Chunk => packed::encode_chunk(&data, self.effort.level),
        };
        Ok(output.write_bytes(&packed.map_err(|error| input.problem(error))?)?)
    }
}
