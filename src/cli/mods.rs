//! `lrx mod`

use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::PathBuf;

use anyhow::ensure;

use super::console::Console;
use super::encode::Effort;
use super::games::{Disc, Limit};
use super::pack::change_line;
use super::printable::printable;
use super::streams::{self, Output};
use crate::asset::context::Purpose;
use crate::codec::packed::Level;
use crate::format::code_page::CodePage;
use crate::mods::record::Mod;
use crate::mods::{self, BuiltMod, Lock, OfficialGame, Removed, Store};
use crate::pack::{NewArchive, Settings};
use crate::platform;
use crate::problem::Problem;
use crate::wording::counted;
use crate::write::{Inputs, Replacing};

/// Install, remove and share mods
#[derive(clap::Subcommand)]
#[command(after_help = "\
Examples:
  lrx mod install GAME work
  lrx mod share GAME work -o my-mod.zip
  lrx mod remove GAME")]
pub enum Verb {
    Install(InstallArgs),
    /// Put the game back as it was
    #[command(after_help = "Example:\n  lrx mod remove GAME")]
    Remove {
        #[command(flatten)]
        game: GameFolder,
    },
    /// Print the installed mods, and the entries that each changes
    #[command(after_help = "Example:\n  lrx mod status GAME")]
    Status {
        #[command(flatten)]
        game: GameFolder,
        /// Print one JSON object for each mod
        #[arg(long)]
        json: bool,
    },
    Share(ShareArgs),
}

#[derive(clap::Args)]
pub struct GameFolder {
    /// The installed game's folder
    #[arg(value_name = "GAME")]
    folder: PathBuf,
    #[command(flatten)]
    disc: Disc,
}

#[derive(clap::Args)]
struct Reading {
    /// The code page of every edited text table, such as 1251 [default: by the table's name]
    #[arg(long, value_name = "PAGE")]
    code_page: Option<CodePage>,
    #[command(flatten)]
    limit: Limit,
}

/// Make the game's patch the official one plus exactly these mods
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx mod install GAME work
  lrx mod install GAME walls.zip german.zip --dry-run")]
pub struct InstallArgs {
    #[command(flatten)]
    game: GameFolder,
    /// Folders, zip files or BOX archives; where they contend, the later wins
    #[arg(required = true, value_name = "MOD")]
    mods: Vec<PathBuf>,
    /// Only list what would change
    #[arg(short = 'n', long)]
    dry_run: bool,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    reading: Reading,
}

/// Write a zip file of only what a mod changes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lrx mod share GAME work -o my-mod.zip")]
pub struct ShareArgs {
    #[command(flatten)]
    game: GameFolder,
    /// A folder, a zip file or a BOX archive
    #[arg(value_name = "MOD")]
    path: PathBuf,
    /// The zip file to write; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace FILE if it exists
    #[arg(long)]
    overwrite: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Verb {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        match self {
            Self::Install(args) => args.run(threads, console),
            Self::Remove { game } => remove(&game, console),
            Self::Status { game, json: true } => {
                let store = game.open()?;
                streams::print(|out| store.mods().iter().try_for_each(|one| streams::json_line(out, one)))
            }
            Self::Status { game, json: false } => status(&game, console),
            Self::Share(args) => args.run(threads, console),
        }
    }
}

impl GameFolder {
    fn open(&self) -> Result<Store, Problem> {
        let store = Store::open(&self.folder)?;
        if store.holds_no_archive()
            && self.disc.disc.is_none()
            && !self.folder.join(crate::own_files::STORE_NAME).exists()
        {
            let problem = Problem::new(self.folder.display(), "holds no LEMMINGS.BOX or PATCH.BOX");
            return Err(
                problem.hint("GAME comes first, and is the installed game's folder; a small install may need --disc")
            );
        }
        Ok(store)
    }

    fn lock(&self, console: &Console) -> Result<Lock, Problem> {
        Store::check_folder(&self.folder)?;
        Lock::take(&self.folder, console)
    }

    fn official(&self, store: &Store, settings: &Settings, console: &Console) -> Result<OfficialGame, Problem> {
        OfficialGame::open(store, self.disc.disc.as_deref(), settings.budget.clone(), console)
    }
}

impl Reading {
    fn settings(&self, purpose: Purpose, compression: Level, threads: NonZero<usize>) -> Settings {
        Settings {
            purpose,
            scratch_folder: std::env::temp_dir(),
            budget: self.limit.budget(),
            compression,
            code_page: self.code_page,
            threads,
        }
    }
}

impl InstallArgs {
    fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let lock = if self.dry_run { None } else { Some(self.game.lock(console)?) };
        let store = self.game.open()?;
        let settings = self.reading.settings(Purpose::Install, self.effort.level, threads);
        let paths = platform::expand_wildcards(&self.mods);
        let built = mods::build(&self.game.official(&store, &settings, console)?, &paths, &settings, console);
        let built = built.map_err(|stopped| console.stopped(stopped, self.game.folder.display(), "left as it was"))?;

        let lines = change_lines(&built.archive, store.mods());
        let (count, changed) = (counted(built.mods.len() as u64, "mod"), built.archive.changes.len() as u64);
        let outcome = format!("{count} into {}: {} changed", store.patch_path().display(), counted(changed, "entry"));
        let summary = match &lock {
            None => format!("Would install {outcome}"),
            Some(lock) if changed == 0 => {
                drop(built);
                store.remove(lock, console)?;
                format!("Nothing differs from the original, so {} has no mods", self.game.folder.display())
            }
            Some(lock) => {
                let mods = built.mods.into_iter().map(|one| Mod { name: one.name, entries: one.entries }).collect();
                store.install(lock, built.archive, mods, console)?;
                format!("Installed {outcome}")
            }
        };
        drop(lock);
        if self.dry_run || !console.is_quiet() {
            streams::print(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line))))?;
        }
        console.status(&summary);
        Ok(())
    }
}

/// What differs from the original game, and then what no longer does.
fn change_lines(archive: &NewArchive, before: &[Mod]) -> Vec<String> {
    let mut restored: BTreeSet<&String> = before.iter().flat_map(|one| &one.entries).collect();
    let mut lines = Vec::new();
    for change in &archive.changes {
        restored.remove(&change.name);
        lines.push(change_line(change.status, &change.name));
    }
    lines.extend(restored.into_iter().map(|name| format!("  undone  {name}")));
    lines
}

fn remove(game: &GameFolder, console: &Console) -> anyhow::Result<()> {
    let lock = game.lock(console)?;
    console.status(&match game.open()?.remove(&lock, console)? {
        Removed::Nothing => format!("{} has no mods", game.folder.display()),
        Removed::Mods(count) => format!("Removed {} from {}", counted(count as u64, "mod"), game.folder.display()),
    });
    Ok(())
}

fn status(game: &GameFolder, console: &Console) -> anyhow::Result<()> {
    let store = game.open()?;
    if store.mods().is_empty() {
        console.status(&format!("{} has no mods", game.folder.display()));
    }
    streams::print(|out| {
        for Mod { name, entries } in store.mods() {
            writeln!(out, "{}: {}", printable(name), counted(entries.len() as u64, "entry"))?;
            for entry in entries {
                writeln!(out, "  {}", printable(entry))?;
            }
        }
        Ok(())
    })
}

impl ShareArgs {
    fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let replacing = if self.overwrite { Replacing::Allowed } else { Replacing::Refused };
        let output = Output::for_binary(Some(&self.output))?;
        output.check_free(replacing)?;
        let store = self.game.open()?;
        // Only whether a bitmap changed matters here, not how small it packs.
        let settings = self.reading.settings(Purpose::Share, Level::new(1).unwrap_or_default(), threads);
        let game = self.game.official(&store, &settings, console)?;
        output.ensure_not_input(&Inputs::new([store.files(), game.containers.clone()].concat()))?;
        let built = mods::build(&game, std::slice::from_ref(&self.path), &settings, console);
        let BuiltMod { zip, paths, .. } =
            built.map_err(|stopped| console.stopped(stopped, self.output.display(), "not written"))?.mods.remove(0);
        ensure!(
            !zip.files.is_empty(),
            "{}: it changes nothing in the game, so there is nothing to share",
            self.path.display()
        );
        output.ensure_not_input(&Inputs::new(paths))?;
        output.write(replacing, |out| zip.write(out))?;
        for path in zip.files.keys() {
            console.status(&format!("  shared  {path}"));
        }
        console.status(&format!("Wrote {} into {}", counted(zip.files.len() as u64, "file"), output.label()));
        Ok(())
    }
}
