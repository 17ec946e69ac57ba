//! Mods without a terminal: what a drop on lrx, or a double click, does when lrx lies in a game's folder.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use super::change::{Action, Rebuild};
use super::{GameFolder, names_of};
use crate::app::asset::context::PackSettings;
use crate::app::cli::Console;
use crate::app::cli::games::Disc;
use crate::app::cli::window::{Question, Window};
use crate::app::wording::counted;
use crate::error::Problem;

/// The game whose folder holds lrx.
pub struct OwnGame<'a> {
    game: GameFolder,
    threads: NonZero<usize>,
    console: &'a Console,
}

impl<'a> OwnGame<'a> {
    pub fn new(folder: PathBuf, threads: NonZero<usize>, console: &'a Console) -> Self {
        Self { game: GameFolder { folder, disc: Disc { disc: None } }, threads, console }
    }

    /// Says what the mods would change, asks, and adds them.
    pub fn add_dropped(&self, paths: Vec<PathBuf>, window: Window) -> anyhow::Result<()> {
        self.rebuild(Action::Ask(window))?.add(paths)
    }

    /// Lists the mods, and offers to remove each. First it offers to put back those that an update took out.
    pub fn manage_mods(&self, ask: &mut dyn FnMut(&Question) -> bool) -> anyhow::Result<()> {
        let store = self.game.open()?;
        let mods = store.known_mods();
        if mods.is_empty() {
            self.console.status("This game has no mods.");
            return Ok(());
        }
        let are_displaced = !store.displaced_mods().is_empty();
        let count = counted(mods.len() as u64, "mod");
        let heading =
            if are_displaced { format!("An update has taken out {count}:") } else { format!("This game has {count}:") };
        self.console.status(&heading);
        for one in mods {
            self.console.status(&format!("  {}", one.name));
        }
        let situation = format!("{heading} {}", names_of(mods));
        let mut ask = |text: &str| ask(&Question { situation: situation.clone(), text: text.to_owned() });

        if are_displaced && ask("Put them back?") {
            return self.rebuild(Action::Write)?.add(Vec::new());
        }
        // Someone who only wants to look need not answer for each mod.
        if mods.len() > 1 && !ask("Remove some of them?") {
            return Ok(());
        }
        let mut chosen = Vec::new();
        for one in mods {
            if ask(&format!("Remove {}?", one.name)) {
                chosen.push(one.name.clone());
            }
        }
        // No names would mean all mods.
        if chosen.is_empty() {
            return Ok(());
        }
        self.rebuild(Action::Write)?.remove(&chosen)
    }

    fn rebuild(&self, action: Action) -> Result<Rebuild<'_>, Problem> {
        Rebuild::start(&self.game, action, PackSettings::for_installing(Arc::default(), self.threads), self.console)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::*;
    use crate::app::cli::console::Verbosity;
    use crate::format::archive::{MAIN_NAME, PATCH_NAME};

    const DEMO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/demo");

    /// Gives the questions that were asked, and the mods that the game then has.
    fn double_click(game: &OwnGame<'_>, answers: &[bool]) -> (Vec<String>, String) {
        let mut asked = Vec::new();
        game.manage_mods(&mut |question| {
            asked.push(question.text.clone());
            answers[asked.len() - 1]
        })
        .unwrap();
        (asked, names_of(game.game.open().unwrap().mods()))
    }

    #[test]
    fn a_double_click_removes_the_chosen_mods_and_puts_back_displaced_ones() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path().join("game");
        fs::create_dir(&folder).unwrap();
        let copy = |archive: &str| fs::copy(Path::new(DEMO).join(archive), folder.join(archive)).unwrap();
        copy(MAIN_NAME);
        copy(PATCH_NAME);
        let mods = [("long", "seconds = 600"), ("short", "to_save = 1")].map(|(name, rule)| {
            let path = scratch.path().join(name);
            fs::create_dir(&path).unwrap();
            fs::write(path.join("MOLEHILL.LVL.toml"), rule).unwrap();
            path
        });
        let console = Console::new(Verbosity::Quiet);
        let game = OwnGame::new(folder.clone(), NonZero::<usize>::MIN, &console);
        assert_eq!(double_click(&game, &[]), (vec![], String::new()));

        game.rebuild(Action::Write).unwrap().add(mods.to_vec()).unwrap();
        assert_eq!(double_click(&game, &[false]).1, "long and short");
        assert_eq!(double_click(&game, &[true, false, false]).1, "long and short");

        copy(PATCH_NAME);
        assert_eq!(double_click(&game, &[false, false]).0, ["Put them back?", "Remove some of them?"]);
        assert_eq!(double_click(&game, &[true]).1, "long and short");

        let (asked, left) = double_click(&game, &[true, true, false]);
        assert_eq!(asked, ["Remove some of them?", "Remove long?", "Remove short?"]);
        assert_eq!(left, "short");
        assert_eq!(double_click(&game, &[true]), (vec!["Remove short?".into()], String::new()));
        assert_eq!(fs::read(folder.join(PATCH_NAME)).unwrap(), fs::read(Path::new(DEMO).join(PATCH_NAME)).unwrap());

        game.rebuild(Action::Write).unwrap().add(vec![mods[0].clone()]).unwrap();
        copy(PATCH_NAME);
        assert_eq!(double_click(&game, &[false, true]).0, ["Put them back?", "Remove long?"]);
        assert_eq!(double_click(&game, &[]), (vec![], String::new()));
    }
}
