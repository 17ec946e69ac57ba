//! `lrx mod add`, `lrx mod install` and `lrx mod remove`. Each chooses the mods, and the patch is built afresh of them.

use std::num::NonZero;
use std::path::PathBuf;

use super::{GameFolder, Reading, first_level_text, names_of};
use crate::app::asset::context::{PackSettings, Purpose};
use crate::app::asset::level::first_level::FirstLevel;
use crate::app::cli::encode::Effort;
use crate::app::cli::games::MaxOutput;
use crate::app::cli::pack::change_line;
use crate::app::cli::window::{Question, Window};
use crate::app::cli::{Console, streams};
use crate::app::mods::installed::Mod;
use crate::app::mods::{self, Built, ModSource, Store, named_mods};
use crate::app::output::Lock;
use crate::app::output::printable::printable;
use crate::app::platform;
use crate::app::wording::{counted, listed};
use crate::error::Problem;
use crate::observer::{Note, Observer};
use crate::support::name;

/// Add mods to those that are installed; a mod of the same name is replaced
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx mod add GAME walls.zip
  lrx mod add GAME levels.zip/Easy
  lrx mod add GAME work --first-level MM_W_012
  lrx mod add GAME

With no MOD, it puts back the mods that an official update has taken out.")]
pub struct AddArgs {
    #[command(flatten)]
    game: GameFolder,
    /// Folders, zip files or BOX archives; if two mods change the same thing, the later one wins
    #[arg(value_name = "MOD")]
    mods: Vec<PathBuf>,
    #[command(flatten)]
    building: Building,
}

/// Make the game have exactly these mods, and no others
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx mod install GAME work
  lrx mod install GAME walls.zip german.zip --dry-run")]
pub struct InstallArgs {
    #[command(flatten)]
    game: GameFolder,
    /// Folders, zip files or BOX archives; if two mods change the same thing, the later one wins
    #[arg(required = true, value_name = "MOD")]
    mods: Vec<PathBuf>,
    #[command(flatten)]
    building: Building,
}

/// Take mods out of the game
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx mod remove GAME walls.zip
  lrx mod remove GAME")]
pub struct RemoveArgs {
    #[command(flatten)]
    game: GameFolder,
    /// The mods' names, as `lrx mod status` prints them [default: all mods]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    #[command(flatten)]
    limit: MaxOutput,
}

#[derive(clap::Args)]
struct Building {
    /// Only list what would change
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Swap this level with the game's first, to try it; the next add, install or remove without this undoes it
    #[arg(long, value_name = "ID")]
    first_level: Option<String>,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    reading: Reading,
}

/// What happens once the patch is built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    DryRun,
    /// Says what would change, and asks.
    Ask(Window),
    Write,
}

/// One run that changes which mods a game has.
pub struct Rebuild<'a> {
    game: &'a GameFolder,
    store: Store,
    /// `None` in a dry run.
    lock: Option<Lock>,
    action: Action,
    settings: PackSettings,
    console: &'a Console,
}

impl Building {
    fn start<'a>(
        &self,
        game: &'a GameFolder,
        threads: NonZero<usize>,
        console: &'a Console,
    ) -> Result<Rebuild<'a>, Problem> {
        let action = if self.dry_run { Action::DryRun } else { Action::Write };
        let settings = self.reading.settings(Purpose::Install, self.effort.level, threads);
        Rebuild::start(game, action, PackSettings { first_level: self.first_level.clone(), ..settings }, console)
    }
}

impl AddArgs {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        self.building.start(&self.game, threads, console)?.add(platform::expand_wildcards(&self.mods))
    }
}

impl InstallArgs {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let rebuild = self.building.start(&self.game, threads, console)?;
        let built = rebuild.build(named_mods(platform::expand_wildcards(&self.mods))?)?;
        let is_dropped = |old: &&Mod| !built.mods.iter().any(|new| old.is_called(&new.name));
        let dropped: Vec<String> =
            rebuild.store.known_mods().iter().filter(is_dropped).map(|old| old.name.clone()).collect();
        let what = format!("{} into {}", counted(built.mods.len() as u64, "mod"), rebuild.store.patch_path().display());
        rebuild.finish(built, &format!("Would install {what}"), &format!("Installed {what}"))?;
        for name in dropped {
            let fate = if self.building.dry_run { "would be taken out" } else { "taken out" };
            console.note(Note::new(
                name,
                format_args!("{fate}, since it was not named; `lrx mod add` keeps the installed mods"),
            ));
        }
        Ok(())
    }
}

impl RemoveArgs {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let rebuild = Rebuild::start(
            &self.game,
            Action::Write,
            PackSettings::for_installing(self.limit.budget(), threads),
            console,
        )?;
        rebuild.remove(&self.names)
    }
}

/// The mod that the user means by its name, its path, or its name without the extension.
fn find<'a>(typed: &str, known: &'a [Mod], game: &GameFolder) -> Result<&'a Mod, Problem> {
    let typed_name = name::fold(&typed.trim_end_matches(['/', '\\']).replace('\\', "/"));
    let is_at_path = |one: &&Mod| format!("/{typed_name}").ends_with(&format!("/{}", name::fold(&one.name)));
    let is_short_for = |one: &&Mod| {
        name::fold(&one.name).split('/').any(|part| part == typed_name || name::split_extension(part).0 == typed_name)
    };
    if let Some(one) = known.iter().filter(is_at_path).max_by_key(|one| one.name.len()) {
        return Ok(one);
    }
    if let [one] = known.iter().filter(is_short_for).collect::<Vec<&Mod>>()[..] {
        return Ok(one);
    }
    let hint = if known.is_empty() { "it has no mods".into() } else { format!("its mods are {}", names_of(known)) };
    Err(Problem::new(game.folder.display(), format!("it has no mod called {typed}")).with_hint(hint))
}

/// Of a mod that an earlier lrx installed, only the finished entries are known.
fn warn_of_inseparable(removed: &[&Mod], kept: &[&Mod], console: &Console) {
    for other in kept.iter().filter(|one| one.zip_sha256.is_none()) {
        for gone in removed {
            if let Some(entry) = gone.entries.iter().find(|entry| other.entries.contains(entry)) {
                let cause = format!(
                    "its changes to {entry} stay, since an earlier lrx merged them with those of {}",
                    other.name
                );
                console
                    .warn(Problem::new(&gone.name, cause).with_hint("add the mod that stays again from its own files"));
            }
        }
    }
}

impl<'a> Rebuild<'a> {
    pub fn start(
        game: &'a GameFolder,
        action: Action,
        settings: PackSettings,
        console: &'a Console,
    ) -> Result<Self, Problem> {
        let lock = if action == Action::DryRun { None } else { Some(game.lock(console)?) };
        Ok(Self { game, store: game.open()?, lock, action, settings, console })
    }

    pub fn add(&self, paths: Vec<PathBuf>) -> anyhow::Result<()> {
        let new = named_mods(paths)?;
        let mut sources = self.store.sources_beside(&new, self.console)?;
        let kept_names: Vec<String> = sources.iter().map(ModSource::name).collect();
        let new_names: Vec<String> = new.iter().map(ModSource::name).collect();
        sources.extend(new);
        let has_swap = self.settings.first_level.is_some() || self.store.first_level().is_some();
        if sources.is_empty() && !has_swap {
            return Err(Problem::new(self.game.folder.display(), "there are no mods to put back")
                .with_hint("name a mod after the game")
                .into());
        }

        let game = self.game.folder.display();
        let is_putting_back = self.store.mods().is_empty();
        let others = match (&kept_names[..], is_putting_back) {
            ([], _) => String::new(),
            (names, true) => format!(", and put back {}", listed(names)),
            (names, false) => format!(", beside {}", listed(names)),
        };
        let built = self.build(sources)?;
        if new_names.is_empty() && has_swap && (!is_putting_back || kept_names.is_empty()) {
            return self.finish(built, &format!("Would rebuild {game}"), &format!("Rebuilt {game}"));
        }
        if new_names.is_empty() {
            let what = format!("{} back into {game}", listed(&kept_names));
            return self.finish(built, &format!("Would put {what}"), &format!("Put {what}"));
        }
        let what = format!("{} to {game}{others}", listed(&new_names));
        self.finish(built, &format!("Would add {what}"), &format!("Added {what}"))
    }

    /// With no names, it removes all mods.
    pub fn remove(&self, typed_names: &[String]) -> anyhow::Result<()> {
        let Self { store, lock: Some(lock), console, .. } = self else { unreachable!("only a dry run has no lock") };
        let known = store.known_mods();
        let mut names = Vec::new();
        for typed in typed_names {
            names.push(&find(typed, known, self.game)?.name);
        }
        let (removed, kept): (Vec<&Mod>, Vec<&Mod>) =
            known.iter().partition(|one| names.is_empty() || names.contains(&&one.name));
        let game = self.game.folder.display();
        let summary = format!("Removed {} from {game}", counted(removed.len() as u64, "mod"));
        if kept.is_empty() {
            store.remove_all(lock, *console)?;
            self.note_first_level(None);
            console.status(&if known.is_empty() { format!("{game} has no mods") } else { summary });
            return Ok(());
        }
        if store.mods().is_empty() {
            store.keep_displaced(lock, kept.into_iter().cloned().collect())?;
            console.status(&summary);
            return Ok(());
        }
        warn_of_inseparable(&removed, &kept, console);
        let sources = kept.iter().map(|one| store.source_of(one)).collect::<Result<_, _>>()?;
        let summary = format!("{summary}, and kept {}", names_of(kept));
        self.finish(self.build(sources)?, &summary, &summary)
    }

    fn build(&self, sources: Vec<ModSource>) -> anyhow::Result<Built> {
        let official = self.game.official(&self.store, &self.settings, self.console)?;
        let built = mods::build(&official, &sources, &self.settings, self.console);
        built.map_err(|stopped| self.console.stopped(stopped, self.game.folder.display(), "left as it was"))
    }

    fn note_first_level(&self, new: Option<&FirstLevel>) {
        let text = match (new, self.store.first_level()) {
            (Some(new), _) => first_level_text(new),
            (None, Some(old)) => format!("{} is back in its own place, since --first-level was not given", old.id),
            (None, None) => return,
        };
        self.console.note(Note::new(self.game.folder.display(), text));
    }

    /// `planned` and `done` start the summary before and after the game is changed.
    fn finish(&self, built: Built, planned: &str, done: &str) -> anyhow::Result<()> {
        let lines = change_lines(&built);
        let print_lines =
            || streams::print(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line))));
        let changed = counted(lines.len() as u64, "entry");
        let first = built.first_level.as_ref().map(|first| format!(", with {} as the first level", first.id));
        let plan = format!("{planned}: {changed} changed{}", first.unwrap_or_default());
        if self.action != Action::Write {
            built.read_all()?;
            print_lines()?;
            self.console.status(&plan);
        }
        let Some(lock) = &self.lock else { return Ok(mods::check_writable(&self.game.folder)?) };
        if let Action::Ask(window) = self.action
            && !window.ask(&Question { situation: plan, text: "Change the game?".into() }, self.console)
        {
            self.console.status("The game is as it was.");
            return Ok(());
        }

        self.note_first_level(built.first_level.as_ref());
        let summary = if built.first_level.is_none() && built.mods.iter().all(|one| one.report.entries.is_empty()) {
            drop(built);
            self.store.remove_all(lock, self.console)?;
            format!("Nothing differs from the original, so {} has no mods", self.game.folder.display())
        } else {
            self.store.install(lock, built, self.console)?;
            format!("{done}: {changed} changed")
        };
        if self.action == Action::Write && !self.console.is_quiet() {
            print_lines()?;
        }
        self.console.status(&summary);
        Ok(())
    }
}

/// What this run changes in the game, and then what it sets back to the original.
fn change_lines(built: &Built) -> Vec<String> {
    let changes = built.archive.changes.iter().filter(|change| change.is_of_this_run);
    let lines = changes.map(|change| change_line(change.status, &change.name));
    lines.chain(built.undone.iter().map(|name| format!("  undone  {name}"))).collect()
}
