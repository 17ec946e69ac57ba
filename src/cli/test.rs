//! `lrx test`

use std::num::NonZero;

use super::console::Console;
use super::games::{Inputs, Limit};
use super::streams;
use super::wording::{counted, grouped};
use crate::extract::{self, Totals};

/// Decode everything, write nothing, and print the totals
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx test GAME
  lrx test /media/cdrom --no-mmap")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    limit: Limit,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let game = self.inputs.open(None, console)?;
        let Totals { entries, bytes, bitmaps, bitmap_bytes, failed } =
            extract::verify(self.inputs.chosen(&game), &self.limit.allowance(), threads, console)?;
        console.end_progress();
        if console.is_quiet() {
            return console.verdict();
        }
        let verdict = match (failed, console.errors()) {
            (0, 0) => "all sound".into(),
            (0, errors) => counted(errors, "error"),
            _ => format!("{} failed", grouped(failed)),
        };
        let [names, bitmaps] = [counted(entries, "name"), counted(bitmaps, "bitmap")];
        streams::print(|out| {
            writeln!(
                out,
                "{names}, {bitmaps} decoded to {}, {} in total: {verdict}",
                counted(bitmap_bytes, "byte"),
                counted(bytes, "byte")
            )
        })?;
        console.verdict()
    }
}
