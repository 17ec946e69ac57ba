//! `lrx extract`

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Instant;

use indicatif::DecimalBytes;

use super::console::Console;
use super::games::{Inputs, Limit};
use super::streams;
use super::wording::{counted, grouped, printable};
use crate::convert::table::CodePage;
use crate::extract::{self, Existing, Form, Settings, Summary};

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
    /// Replace existing files that differ
    #[arg(long, conflicts_with = "skip_existing")]
    overwrite: bool,
    /// Keep existing files that differ, without an error
    #[arg(long)]
    skip_existing: bool,
    /// Print the files that would be written, and write none
    #[arg(short = 'n', long)]
    dry_run: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    limit: Limit,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let start = Instant::now();
        let settings = self.settings(threads);
        let Some(game) = self.inputs.open(Some(&settings.root), console) else { return Ok(()) };
        let summary = extract::extract(&game, &self.inputs.filter(), &settings, console)?;
        console.end_progress();
        let location = |path: &String| settings.root.join(path).display().to_string();
        streams::print(|out| {
            summary.planned.iter().try_for_each(|path| writeln!(out, "{}", printable(&location(path))))
        })?;
        let mut line = self.headline(&summary, start);
        let others = [(summary.identical, "already there"), (summary.kept, "kept")];
        line.extend(
            others.iter().filter(|(count, _)| *count > 0).map(|&(count, what)| format!(", {} {what}", grouped(count))),
        );
        line.extend((console.errors() > 0).then(|| format!(", {}", counted(console.errors(), "error"))));
        line.extend(summary.gallery.iter().filter(|_| !self.dry_run).map(|page| format!("; open {}", location(page))));
        console.status(&line);
        Ok(())
    }

    fn settings(&self, threads: NonZero<usize>) -> Settings {
        let form = match (self.raw, self.convert) {
            (true, _) => Form::Raw,
            (_, true) => Form::Converted { gallery: self.gallery, code_page: self.code_page },
            _ => Form::Decoded,
        };
        let existing = match (self.overwrite, self.skip_existing) {
            (true, _) => Existing::Overwrite,
            (_, true) => Existing::Skip,
            _ => Existing::Report,
        };
        Settings {
            root: self.output.clone(),
            form,
            existing,
            dry_run: self.dry_run,
            max_output: self.limit.max_output,
            threads,
        }
    }

    fn headline(&self, summary: &Summary, start: Instant) -> String {
        let what = format!(
            "{} ({}) to {}",
            counted(summary.written, "file"),
            DecimalBytes(summary.bytes),
            self.output.display()
        );
        if self.dry_run {
            format!("Would extract {what}")
        } else {
            format!("Extracted {what} in {:.2} s", start.elapsed().as_secs_f64())
        }
    }
}
