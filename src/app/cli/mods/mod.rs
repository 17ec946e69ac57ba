//! `lrx mod`

mod change;
mod mouse;
mod share;
mod status;

use std::num::NonZero;
use std::path::PathBuf;

use super::Console;
use super::games::{self, Disc, MaxOutput};
use crate::app::asset::context::{PackSettings, Purpose};
use crate::app::asset::level::first_level::FirstLevel;
use crate::app::mods::installed::Mod;
use crate::app::mods::{self, OfficialGame, Store};
use crate::app::output::Lock;
use crate::app::own_files::STORE_NAME;
use crate::app::wording::{listed, typed_path};
use crate::codec::packed::Compression;
use crate::error::Problem;
use crate::format::CodePage;
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::media::{self, Neighbours, parts};

pub use mouse::OwnGame;

/// Add, remove and share mods
#[derive(clap::Subcommand)]
#[command(after_help = "\
Examples:
  lrx mod add GAME their-mod.zip
  lrx mod status GAME
  lrx mod share GAME work -o my-mod.zip
  lrx mod remove GAME their-mod.zip")]
pub enum Verb {
    Add(change::AddArgs),
    Install(change::InstallArgs),
    #[command(alias = "uninstall")]
    Remove(change::RemoveArgs),
    #[command(aliases = ["list", "ls"])]
    Status(status::Args),
    Share(share::Args),
}

impl Verb {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        match self {
            Self::Add(args) => args.run(threads, console),
            Self::Install(args) => args.run(threads, console),
            Self::Remove(args) => args.run(threads, console),
            Self::Status(args) => args.run(console),
            Self::Share(args) => args.run(threads, console),
        }
    }
}

#[derive(clap::Args)]
struct GameFolder {
    /// The installed game's folder
    #[arg(value_name = "GAME")]
    folder: PathBuf,
    #[command(flatten)]
    disc: Disc,
}

impl GameFolder {
    fn open(&self) -> Result<Store, Problem> {
        self.check_is_folder()?;
        self.check_archives_are_whole()?;
        let store = Store::open(&self.folder)?;
        if store.holds_no_archive() && self.disc.disc.is_none() && !self.folder.join(STORE_NAME).exists() {
            if mods::is_clearly_a_mod(&self.folder) {
                return Err(games::mod_in_place_of_game(&self.folder));
            }
            let problem = Problem::new(self.folder.display(), "holds no LEMMINGS.BOX or PATCH.BOX");
            return Err(problem
                .with_hint("GAME comes first, and is the installed game's folder; a small install may need --disc"));
        }
        Ok(store)
    }

    fn lock(&self, console: &Console) -> Result<Lock, Problem> {
        // A wrong path must get no lock file.
        self.check_is_folder()?;
        mods::lock(&self.folder, console)
    }

    /// Other verbs join numbered parts, but the game does not. A new patch would lack what the split one holds.
    fn check_archives_are_whole(&self) -> Result<(), Problem> {
        let files = Neighbours::default();
        let find = |name: &str| files.find(&self.folder.join(name), name);
        for archive in [MAIN_NAME, PATCH_NAME] {
            if let (None, Some(first)) = (find(archive), find(&[archive, parts::FIRST].concat())) {
                let hint = format!("join them first, in the game's folder: 7z x -tsplit {}", first.name);
                return Err(first.problem("the archive is in parts, which the game cannot read").with_hint(hint));
            }
        }
        Ok(())
    }

    /// Of a file in the game's place, says what it seems to be.
    fn check_is_folder(&self) -> Result<(), Problem> {
        let path = &self.folder;
        let metadata = path.metadata().map_err(|error| Problem::new(path.display(), error))?;
        if metadata.is_dir() {
            return Ok(());
        }
        let file_name = media::own_name(path);
        let is_game_archive = [MAIN_NAME, PATCH_NAME].iter().any(|archive| file_name.eq_ignore_ascii_case(archive));
        let hint = if is_game_archive {
            "name the folder that holds the game's archives"
        } else if metadata.is_file() && mods::is_probably_a_mod(path) {
            return Err(games::mod_in_place_of_game(path));
        } else {
            "install or unpack the game first; if the install left LEMMINGS.BOX on the CD, name that with --disc"
        };
        Err(Problem::new(path.display(), "GAME must be the installed game's folder").with_hint(hint))
    }

    fn official(&self, store: &Store, settings: &PackSettings, console: &Console) -> Result<OfficialGame, Problem> {
        OfficialGame::open(store, self.disc.disc.as_deref(), settings.budget.clone(), console)
    }

    /// The command that puts displaced mods back, as the user can type it.
    fn add_command(&self) -> String {
        let disc =
            self.disc.disc.as_deref().map_or(String::new(), |disc| format!(" --disc {}", typed_path(disc, "CD")));
        format!("lrx mod add {}{disc}", typed_path(&self.folder, "GAME"))
    }
}

#[derive(clap::Args)]
struct Reading {
    /// The code page of every edited text table, such as 1251 [default: by the table's name]
    #[arg(long, value_name = "PAGE")]
    code_page: Option<CodePage>,
    #[command(flatten)]
    limit: MaxOutput,
}

impl Reading {
    fn settings(&self, purpose: Purpose, compression: Compression, threads: NonZero<usize>) -> PackSettings {
        let usual = PackSettings::for_installing(self.limit.budget(), threads);
        PackSettings { purpose, compression, code_page: self.code_page, ..usual }
    }
}

fn names_of<'a>(mods: impl IntoIterator<Item = &'a Mod>) -> String {
    listed(&mods.into_iter().map(|one| &one.name).collect::<Vec<&String>>())
}

fn first_level_text(first: &FirstLevel) -> String {
    format!("{} is the first level, until the next add, install or remove without --first-level", first.id)
}
