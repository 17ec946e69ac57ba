//! `lrx encode`

use std::num::NonZero;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};

use super::console::Console;
use super::streams::{Output, OutputArgs};
use crate::app::input::Input;
use crate::app::text;
use crate::codec::packed::{self, Compression, MAX_FILE_SIZE};
use crate::error::Situation;
use crate::observer::Observer;

/// Pack one file the way the game's bitmaps are packed
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx encode plain.bmp -o PACKED.BMP --level 9
  lrx encode small.bin --format chunk -o chunk.bin")]
pub struct Args {
    /// The input [default: standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    destination: OutputArgs,
    /// A whole packed file, or one bare chunk of up to 65,535 bytes
    #[arg(short, long, default_value = "packed")]
    format: Choice,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    digit: DigitLevel,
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
    pub level: Compression,
}

/// `-0` to `-9`, as in gzip. The last of them and `--level` counts.
struct DigitLevel(Option<Compression>);

const DIGITS: [&str; 10] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];

impl clap::Args for DigitLevel {
    fn augment_args(mut command: Command) -> Command {
        for (id, digit) in DIGITS.into_iter().zip('0'..='9') {
            let flag = Arg::new(id).short(digit).action(ArgAction::SetTrue).hide(true);
            command = command.arg(flag.overrides_with_all(DIGITS).overrides_with("level"));
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for DigitLevel {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = DIGITS.into_iter().find(|digit| matches.get_flag(digit));
        Ok(Self(given.and_then(|digit| parse_level(digit).ok())))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn parse_level(text: &str) -> Result<Compression, &'static str> {
    text.parse().ok().and_then(Compression::new).ok_or("expected 0 to 9")
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let mut input = Input::open(self.file.as_deref())?;
        let output = Output::for_binary(self.destination.output.as_deref())?;
        // That is already more than fits, so the encoder names the limit.
        let data = input.read_up_to(MAX_FILE_SIZE)?;
        input.close();
        if text::looks_garbled(&data) {
            console.warn(
                input.problem("it is packed as it is, but may not be what was meant").with_hint_for(Situation::Garbled),
            );
        }
        let level = self.digit.0.unwrap_or(self.effort.level);
        let packed = match self.format {
            Choice::Packed => packed::encode_on(threads, &data, level),
            Choice::Chunk => packed::encode_chunk(&data, level),
        };
        Ok(output.write_bytes(&packed.map_err(|error| input.problem(error))?)?)
    }
}
