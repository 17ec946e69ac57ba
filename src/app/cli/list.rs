//! `lrx list`

use std::io::{self, IsTerminal, Write};
use std::num::NonZero;

use serde::Serialize;

use super::console::Console;
use super::games::Goal;
use super::selection::InputArgs;
use super::streams;
use crate::app::output::printable::{json_line, printable};
use crate::game::Entry;
use crate::game::entry::{EntryReader, Storage};
use crate::game::search::Options;
use crate::observer::Observer;

/// Print the names of a game's files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx list GAME LANGUAGE -l
  lrx list disc.iso --json")]
pub struct Args {
    /// Also print the decoded size, the stored size and the archive
    #[arg(short, long, group = "style")]
    long: bool,
    /// Print one JSON object a line
    #[arg(long, group = "style")]
    json: bool,
    /// End each exact name with a NUL, for xargs -0
    #[arg(short = '0', long, group = "style")]
    null: bool,
    #[command(flatten)]
    inputs: InputArgs,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    archive: Option<&'a str>,
    offset: u32,
    size: u64,
    unpacked_size: Option<u64>,
    packed: bool,
}

impl<'a> Row<'a> {
    fn new(entry: &'a Entry, reader: &mut EntryReader, console: &Console) -> Self {
        let measure = reader.measure(entry).map_err(|problem| console.error(problem)).ok();
        Self {
            name: entry.name(),
            archive: entry.slot.as_ref().map(|_| entry.label()),
            offset: entry.slot.as_ref().map_or(0, |slot| slot.offset),
            size: entry.stored_size(),
            unpacked_size: measure.and_then(|measure| measure.unpacked_size),
            packed: measure.map_or(entry.storage != Storage::Plain, |measure| measure.is_packed),
        }
    }
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let request = self.inputs.request();
        let game = request.open(Options { reads_little: true, ..Options::default() }, threads, console)?;
        let entries = request.select(&game, Goal::Entries, console)?.entries(&game);
        if self.long || self.json {
            let mut reader = EntryReader::default();
            let rows: Vec<Row<'_>> = entries.iter().map(|entry| Row::new(entry, &mut reader, console)).collect();
            streams::print(|out| if self.json { json_lines(out, &rows) } else { table(out, &rows) })?;
        } else {
            for problem in entries.iter().filter_map(|entry| entry.check_whole().err()) {
                console.error(problem);
            }
            streams::print(|out| self.names(out, &entries))?;
        }
        console.result()
    }

    fn names(&self, out: &mut dyn Write, entries: &[&Entry]) -> io::Result<()> {
        for entry in entries {
            if self.null {
                write!(out, "{}\0", entry.name())?;
            } else {
                writeln!(out, "{}", printable(entry.name()))?;
            }
        }
        Ok(())
    }
}

fn json_lines(out: &mut dyn Write, rows: &[Row<'_>]) -> io::Result<()> {
    rows.iter().try_for_each(|row| json_line(out, row))
}

fn table(out: &mut dyn Write, rows: &[Row<'_>]) -> io::Result<()> {
    let width = rows
        .iter()
        .filter_map(|row| row.archive)
        .map(|archive| archive.chars().count())
        .fold("archive".len(), usize::max);
    if io::stdout().is_terminal() {
        writeln!(out, "{:>10} {:>10}  {:width$}  name", "decoded", "stored", "archive")?;
    }
    rows.iter().try_for_each(|row| {
        let unpacked = row.unpacked_size.map_or("?".into(), |size| size.to_string());
        let (archive, name) = (printable(row.archive.unwrap_or("-")), printable(row.name));
        writeln!(out, "{unpacked:>10} {:>10}  {archive:width$}  {name}", row.size)
    })
}
