//! The arguments and the summary of the verbs that fill a folder.

use std::num::NonZero;
use std::path::Path;
use std::time::Instant;

use indicatif::DecimalBytes;

use super::console::Console;
use super::games::{InputArgs, Limit};
use super::printable::printable;
use super::streams;
use crate::discover::Options;
use crate::extract::{self, Form, Settings, Summary};
use crate::problem::{Observer, Problem};
use crate::wording::{counted, grouped};
use crate::write::{Existing, Mode, location_in};

#[derive(clap::Args)]
pub struct OutputDirArgs {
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
    inputs: InputArgs,
    #[command(flatten)]
    limit: Limit,
}

impl OutputDirArgs {
    pub fn run(&self, root: &Path, form: Form, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let start = Instant::now();
        let settings = Settings {
            root: root.to_owned(),
            form,
            existing: self.existing(),
            mode: if self.dry_run { Mode::DryRun } else { Mode::Write },
            budget: self.limit.budget(),
            threads,
        };
        let options = Options { output: Some(root.to_owned()), budget: settings.budget.clone(), ..Options::default() };
        let game = self.inputs.open(options, console);
        self.check_last_path(console);
        let game = game?;
        let filter = self.inputs.filter();
        let summary = extract::extract(&game, &|entry| filter.takes(entry), &settings, console)?;
        console.end();
        streams::print(|out| {
            for path in &summary.tally.planned {
                writeln!(out, "{}", printable(&location_in(root, path).to_string_lossy()))?;
            }
            Ok(())
        })?;
        console.status(&summary_line(&summary, &settings, start, console.errors()));
        console.result()
    }

    /// Many tools take the destination as their last argument.
    fn check_last_path(&self, console: &Console) {
        let [_, .., last] = &self.inputs.paths[..] else { return };
        let hint = format!("every PATH is an input; to write to this one, give -o {}", last.display());
        if last == Path::new("all") && !last.exists() {
            console.hint("to convert all, write --convert=all, with no space");
        } else if last.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
            console.warn(Problem::new(last.display(), "the folder is empty").hint(hint));
        } else if !last.exists() && last.extension().is_none() && last != Path::new("-") {
            console.hint(&hint);
        }
    }

    fn existing(&self) -> Existing {
        if self.overwrite {
            Existing::Overwrite
        } else if self.skip_existing {
            Existing::Skip
        } else {
            Existing::Report
        }
    }
}

fn summary_line(Summary { tally, gallery }: &Summary, settings: &Settings, start: Instant, errors: u64) -> String {
    let what =
        format!("{} ({}) to {}", counted(tally.written, "file"), DecimalBytes(tally.bytes), settings.root.display());
    let (would, did) =
        if let Form::Exported(_) = settings.form { ("export", "Exported") } else { ("extract", "Extracted") };
    let mut line = match settings.mode {
        Mode::DryRun => format!("Would {would} {what}"),
        Mode::Write => format!("{did} {what} in {:.2} s", start.elapsed().as_secs_f64()),
    };
    for (count, state) in [(tally.identical, "already there"), (tally.kept, "kept")] {
        if count > 0 {
            line += &format!(", {} {state}", grouped(count));
        }
    }
    if errors > 0 {
        line += &format!(", {}", counted(errors, "error"));
    }
    if let Some(page) = gallery
        && settings.mode == Mode::Write
    {
        line += &format!("; open {}", location_in(&settings.root, page).display());
    }
    line
}
