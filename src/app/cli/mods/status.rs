//! `lrx mod status`

use serde::Serialize;

use super::{GameFolder, first_level_text, names_of};
use crate::app::cli::{Console, streams};
use crate::app::mods::installed::Mod;
use crate::app::output::printable::{json_line, printable};
use crate::app::wording::counted;
use crate::observer::{Note, Observer};

/// Print the installed mods, and the entries that each changes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lrx mod status GAME")]
pub struct Args {
    #[command(flatten)]
    game: GameFolder,
    /// Print one JSON object for each mod
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    entries: &'a [String],
    /// It is the game's, and the same in every row.
    #[serde(skip_serializing_if = "Option::is_none")]
    first_level: Option<&'a str>,
}

impl Args {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        let store = self.game.open()?;
        let game = self.game.folder.display();
        if store.mods().is_empty() && store.first_level().is_none() && !self.json {
            console.status(&format!("{game} has no mods"));
        }
        // JSON has no row to show it in.
        if let Some(first) = store.first_level().filter(|_| self.json && store.mods().is_empty()) {
            console.note(Note::new(&game, first_level_text(first)));
        }
        if !store.displaced_mods().is_empty() {
            let text = format!(
                "an official update or another tool has replaced lrx's patch, so these mods are out: {}",
                names_of(store.displaced_mods())
            );
            console.note(Note::new(&game, text));
            let lost: Vec<&Mod> = store.displaced_mods().iter().filter(|one| store.source_of(one).is_err()).collect();
            console.status(&match lost[..] {
                [] => format!("To put them back, run: {}", self.game.add_command()),
                _ => format!(
                    "To put them back, run `{}` with the files of {} after it",
                    self.game.add_command(),
                    names_of(lost)
                ),
            });
        }
        streams::print(|out| {
            for Mod { name, entries, .. } in store.mods() {
                if self.json {
                    json_line(
                        out,
                        &Row { name, entries, first_level: store.first_level().map(|first| first.id.as_str()) },
                    )?;
                    continue;
                }
                writeln!(out, "{}: {}", printable(name), counted(entries.len() as u64, "entry"))?;
                for entry in entries {
                    writeln!(out, "  {}", printable(entry))?;
                }
            }
            match store.first_level().filter(|_| !self.json) {
                Some(first) => writeln!(out, "{}", printable(&first_level_text(first))),
                None => Ok(()),
            }
        })
    }
}
