//! `lrx test`

use std::num::NonZero;

use super::console::Console;
use super::games::{InputArgs, Limit};
use super::streams;
use crate::discover::Options;
use crate::extract::{self, Totals};
use crate::game::edition;
use crate::problem::Observer;
use crate::wording::{counted, grouped};

/// Decode everything, write nothing, and print the totals
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx test GAME
  lrx test GAME --disc D: --no-mmap")]
pub struct Args {
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    limit: Limit,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let budget = self.limit.budget();
        let game = self.inputs.open(Options { budget: budget.clone(), ..Options::default() }, console)?;
        let Totals { entries, bytes, bitmaps, bitmap_bytes, failed } =
            extract::verify(self.inputs.chosen(&game), &budget, threads, console)?;
        console.end();
        if edition::identify(&game, console) && entries == game.entries().len() as u64 {
            let retail = edition::RETAIL_COUNTS;
            let are =
                if (edition::Counts { names: entries, bitmaps, bitmap_bytes }) == retail { "are" } else { "are not" };
            let [names, bitmaps, bytes] = [retail.names, retail.bitmaps, retail.bitmap_bytes].map(grouped);
            let known = format!("{names} names, and {bitmaps} bitmaps decoded to {bytes} bytes");
            console.status(&format!("note: the totals {are} those of the retail game with its 1.1 patch: {known}"));
        }
        if console.is_quiet() {
            return console.result();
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
        console.result()
    }
}
