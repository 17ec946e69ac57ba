//! The arguments that say how games are read.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::console::{Console, Reported};
use crate::app::asset::context::PackSettings;
use crate::app::input::names::is_named_as_input;
use crate::app::installation::find_games;
use crate::app::mods::{self, InstalledMods, ModdedGames};
use crate::app::platform;
use crate::app::wording::typed_path;
use crate::error::Problem;
use crate::game::entry::Storage;
use crate::game::search::{Findings, Options};
use crate::game::{Entry, Game};
use crate::media::{Access, Unsupported};
use crate::observer::{Note, Observer};
use crate::support::budget::OutputBudget;
use crate::support::name;

#[derive(clap::Args)]
pub struct Disc {
    /// Where LEMMINGS.BOX is, if a small install left it on the CD: the drive, an image, or the file
    #[arg(long, value_name = "PATH")]
    pub disc: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Reading {
    #[command(flatten)]
    disc: Disc,
    /// Read more carefully, without memory maps. Use it for a scratched CD or an unreliable network
    #[arg(long)]
    no_mmap: bool,
    /// Read the game as it would be with this mod added, and install nothing; may be given more than once
    #[arg(long = "mod", value_name = "MOD")]
    mods: Vec<PathBuf>,
}

impl Reading {
    /// Adds the mods of `--mod`, if there are any, and then gives the games without them.
    pub fn add_mods(
        &self,
        findings: &mut Findings,
        installed: InstalledMods,
        settings: &PackSettings,
        console: &Console,
    ) -> anyhow::Result<Option<ModdedGames>> {
        if self.mods.is_empty() {
            return Ok(None);
        }
        let new = mods::named_mods(platform::expand_wildcards(&self.mods))?;
        let previewed = mods::preview(&mut findings.found, new, installed, settings, console);
        previewed.map(Some).map_err(|stopped| console.stopped(stopped, "--mod", "nothing is shown"))
    }

    /// With the mods of `--mod`.
    pub fn game_of(
        &self,
        mut findings: Findings,
        budget: Arc<OutputBudget>,
        threads: NonZero<usize>,
        console: &Console,
    ) -> anyhow::Result<Game> {
        self.add_mods(&mut findings, InstalledMods::Kept, &PackSettings::for_installing(budget, threads), console)?;
        Ok(Game::of_findings(findings))
    }

    /// Fails if nothing was found.
    pub fn find(&self, paths: &[PathBuf], options: Options, console: &Console) -> anyhow::Result<Findings> {
        // `mod add` takes several mods in a row, so people write `--mod A B` too.
        if let Some(path) =
            paths.iter().find(|path| !self.mods.is_empty() && paths.len() > 1 && mods::is_clearly_a_mod(path))
        {
            let problem = Problem::new(path.display(), "it looks like a mod, and a game is needed here");
            return Err(problem.with_hint("each mod needs a --mod of its own before it").into());
        }
        let access = if self.no_mmap { Access::Handle } else { Access::Map };
        let options = Options { access, disc: self.disc.disc.clone(), ..options };
        let findings = find_games(paths, &options, console);
        if !findings.found.is_empty() {
            return Ok(findings);
        }
        let had_errors = console.errors() > 0;
        let seen = findings.skipped.summary();
        let unsupported = findings.skipped.unsupported;
        for lead in unsupported {
            console.warn(lead);
        }
        // An error in a folder is that of a damaged archive, which says more.
        let mut candidates = paths.iter().filter(|path| !had_errors || path.is_file());
        if let Some(path) = candidates.find(|path| mods::is_clearly_a_mod(path)) {
            return Err(mod_in_place_of_game(path).into());
        }
        if had_errors {
            return Err(Reported.into());
        }
        let paths: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        let problem =
            Problem::new(paths.join(", "), format!("nothing found: no archive, disc image or packed file; {seen}"));
        Err(problem.with_hint("name the folder that holds LEMMINGS.BOX; -v shows what was passed over").into())
    }
}

/// What a run is after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The entries as they are. The tar file of a `.tgz` is one.
    Entries,
    /// Files that are made of the game's data, which a tar file hides.
    Conversion,
}

/// Names each of `entries` that is inflated to a file in which a game may be hidden. Fails if that is a tar file, and a
/// conversion has no game beside it.
pub fn check_inflated_files(entries: &[&Entry], goal: Goal, console: &Console) -> anyhow::Result<()> {
    let inflated: Vec<&Entry> =
        entries.iter().copied().filter(|entry| matches!(entry.storage, Storage::Compressed(_))).collect();
    let has_no_game = inflated.len() == entries.len();
    let mut has_failed = false;
    for entry in inflated {
        let file = &entry.origin.file;
        // Looking into each of many gzip files would slow a plain listing down.
        let may_be_tar = goal == Goal::Conversion || entries.len() == 1 || name::has_suffix(entry.name(), ".tar");
        let tar = if may_be_tar { Unsupported::gzip_tar(file) } else { None };
        match (tar, goal) {
            (Some(tar), Goal::Entries) => {
                let text = format!("it gives only a tar file; to get at the files in that, {}", tar.remedy_for(file));
                console.note(Note::new(&file.label, text));
            }
            (Some(tar), Goal::Conversion) if has_no_game => {
                console.error(tar.problem_of(file));
                has_failed = true;
            }
            (Some(tar), Goal::Conversion) => console.warn(tar.problem_of(file)),
            (None, Goal::Conversion) if is_named_as_input(entry.name()) => {
                let problem = file.problem(format!("it gives {}, and what is in that is not converted", entry.name()));
                console.warn(
                    problem.with_hint("run a plain `lrx extract` on it first, and then name the file that it gives"),
                );
            }
            (None, _) => {}
        }
    }
    if has_failed { Err(Reported.into()) } else { Ok(()) }
}

/// For when a name matches no entry: it may have been meant for a file inside a tar file.
pub fn note_tar_files(game: &Game, console: &Console) -> anyhow::Result<()> {
    let entries: Vec<&Entry> = game.entries().iter().collect();
    check_inflated_files(&entries, Goal::Entries, console)
}

pub fn mod_in_place_of_game(path: &Path) -> Problem {
    let hint = format!(
        "to install it, name the game's folder first: lrx mod add GAME {0}; to look at it, give GAME --mod {0}",
        typed_path(path, "MOD")
    );
    let what = if path.is_dir() { "a mod or some extracted files" } else { "a mod" };
    Problem::new(path.display(), format!("it looks like {what}, and a game is needed here")).with_hint(hint)
}

#[derive(clap::Args)]
pub struct MaxOutput {
    /// The most data that one run may decode or write, such as 500M or 32G
    #[arg(long, value_name = "SIZE", default_value = "16GiB", value_parser = parse_size)]
    max_output: u64,
}

impl MaxOutput {
    pub fn budget(&self) -> Arc<OutputBudget> {
        let mut budget = OutputBudget::new(self.max_output);
        budget.hint = "if that is what you expect, raise the limit with --max-output";
        Arc::new(budget)
    }
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == prefix);
    let size = number.trim().parse::<f64>().ok().filter(|&number| number >= 0.0).zip(power);
    size.map(|(number, power)| (number * 1024f64.powi(power as i32)) as u64)
        .ok_or("expected a size such as 500M or 32GiB")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        assert_eq!(["1000", "1.5k", "2 MB", "16GiB"].map(parse_size), [1000, 1536, 2 << 20, 16 << 30].map(Ok));
        assert!(["", "G", "-1", "1X", "inf"].iter().all(|text| parse_size(text).is_err()));
    }
}
