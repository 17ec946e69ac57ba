//! The arguments and the summary of the verbs that fill a folder.

use std::num::NonZero;
use std::path::Path;
use std::time::Instant;

use indicatif::DecimalBytes;

use super::console::Console;
use super::games::{Goal, MaxOutput, Reading};
use super::selection::{InputArgs, Selection, is_on_disk};
use super::streams;
use crate::app::asset::context::{PackSettings, Unmodded};
use crate::app::extract::{self, Form, Settings, Summary};
use crate::app::mods::{self, InstalledMods, ModdedGames};
use crate::app::output::printable::printable;
use crate::app::output::{Existing, WriteMode, location_in};
use crate::app::wording::{counted, grouped, listed};
use crate::error::Problem;
use crate::game::Game;
use crate::game::search::{Findings, Options};
use crate::observer::{Note, Observer};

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
    pub inputs: InputArgs,
    #[command(flatten)]
    limit: MaxOutput,
}

/// What becomes of the mods that are installed in a game.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mods {
    /// They are a part of the game like any other.
    Ignored,
    /// As above, and a note names them.
    Named,
    LeftOut,
}

/// Gives the games without their mods, unless `findings` are now that themselves.
fn apply(
    choice: Mods,
    reading: &Reading,
    findings: &mut Findings,
    settings: &Settings,
    console: &Console,
) -> anyhow::Result<Option<Unmodded>> {
    let installed = if choice == Mods::LeftOut { InstalledMods::LeftOut } else { InstalledMods::Kept };
    let packing = PackSettings::for_installing(settings.budget.clone(), settings.threads);
    let modded = match (reading.add_mods(findings, installed, &packing, console)?, choice) {
        (_, Mods::Ignored) => None,
        (Some(previewed), _) => Some(previewed),
        (None, Mods::Named) => {
            mods::modded_games(&findings.found).map_err(|problem| console.warn(problem)).unwrap_or_default()
        }
        (None, Mods::LeftOut) => {
            if let Some(modded) = mods::modded_games(&findings.found)? {
                findings.found = modded.official;
            }
            None
        }
    };
    let Some(ModdedGames { games, changes, official }) = modded else { return Ok(None) };
    for (folder, names) in games {
        let text =
            format!("the files include its installed mods: {}; --no-mods gives the game without them", listed(&names));
        console.note(Note::new(folder.display(), text));
    }
    Ok(Some(Unmodded { game: Game::of_findings(Findings { found: official, ..Findings::default() }), changes }))
}

impl OutputDirArgs {
    pub fn run(
        &self,
        named_root: Option<&Path>,
        form: Form,
        mods: Mods,
        threads: NonZero<usize>,
        console: &Console,
    ) -> anyhow::Result<()> {
        let default_root = if let Form::Exported(_) = form { "exported" } else { "extracted" };
        let root = named_root.unwrap_or(Path::new(default_root));
        if root.as_os_str() == "-" {
            let hint = "`lrx cat GAME NAME` writes one entry there; for a folder called -, give -o ./-";
            return Err(Problem::new("-o -", streams::UsageError::FolderToStdout).with_hint(hint).into());
        }
        let start = Instant::now();
        let mut settings = Settings {
            unmodded: None,
            root: root.to_owned(),
            form,
            existing: self.existing(),
            mode: if self.dry_run { WriteMode::DryRun } else { WriteMode::Write },
            budget: self.limit.budget(),
            threads,
        };
        let options = Options { output: Some(root.to_owned()), budget: settings.budget.clone(), ..Options::default() };
        let request = self.inputs.request();
        let mut findings = request.find(options, console)?;
        settings.unmodded = apply(mods, &self.inputs.reading, &mut findings, &settings, console)?;
        let game = Game::of_findings(findings);
        let goal = match form {
            Form::Decoded | Form::Raw => Goal::Entries,
            Form::Converted(_) | Form::Exported(_) => Goal::Conversion,
        };
        let selection = request.select(&game, goal, console);
        if named_root.is_none() {
            self.check_last_argument(selection.as_ref().ok(), console);
        }
        let selection = selection?;
        let summary = extract::extract(&game, &|entry| selection.takes(entry), &settings, console)?;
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
    fn check_last_argument(&self, selection: Option<&Selection<'_>>, console: &Console) {
        let [_, .., last] = self.inputs.arguments() else { return };
        let hint = format!("to write to this folder, give -o {}", last.display());
        let is_unmatched = selection.is_none_or(|selection| selection.has_unmatched_name);
        if last.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
            console.warn(Problem::new(last.display(), "the folder is empty, and was read as an input").with_hint(hint));
        } else if is_unmatched && !is_on_disk(last) && last.extension().is_none() && last != Path::new("-") {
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
        WriteMode::DryRun => format!("Would {would} {what}"),
        WriteMode::Write => format!("{did} {what} in {:.2} s", start.elapsed().as_secs_f64()),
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
        && settings.mode == WriteMode::Write
    {
        line += &format!("; open {}", location_in(&settings.root, page).display());
    }
    line
}
