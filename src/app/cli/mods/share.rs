//! `lrx mod share`

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::ensure;

use super::{GameFolder, Reading};
use crate::app::asset::context::Purpose;
use crate::app::cli::Console;
use crate::app::cli::streams::Output;
use crate::app::mods::{self, ModSource};
use crate::app::output::{Inputs, Replacing};
use crate::app::wording::counted;
use crate::codec::packed::Compression;

/// Write a zip file of only what a mod changes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lrx mod share GAME work -o my-mod.zip")]
pub struct Args {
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

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let replacing = if self.overwrite { Replacing::Allowed } else { Replacing::Refused };
        let output = Output::for_binary(Some(&self.output))?;
        output.check_free(replacing)?;
        let store = self.game.open()?;
        // Only whether a bitmap changed matters here, not how small it packs.
        let settings = self.reading.settings(Purpose::Share, Compression::new(1).unwrap_or_default(), threads);
        let game = self.game.official(&store, &settings, console)?;
        output.ensure_not_input(&Inputs::new([store.files(), game.source_paths.clone()].concat()))?;
        let built = mods::build(&game, &[ModSource::Path(self.path.clone())], &settings, console);
        let one =
            built.map_err(|stopped| console.stopped(stopped, self.output.display(), "not written"))?.mods.remove(0);
        ensure!(
            !one.report.entries.is_empty(),
            "{}: it changes nothing in the game, so there is nothing to share",
            self.path.display()
        );
        mods::warn_of_carried_mods(&one, &store, &game, &settings, console);

        output.ensure_not_input(&Inputs::new(one.paths))?;
        output.write(replacing, |out| mods::write_zip(&one.report.shared, out))?;
        for path in one.report.shared.keys() {
            console.status(&format!("  shared  {path}"));
        }
        console.status(&format!("Wrote {} into {}", counted(one.report.shared.len() as u64, "file"), output.label()));
        Ok(())
    }
}
