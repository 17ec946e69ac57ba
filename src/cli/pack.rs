//! `lrx pack`

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::ensure;
use indicatif::DecimalBytes;

use super::console::Console;
use super::encode::Effort;
use super::streams::Output;
use super::wording::{counted, grouped};
use crate::convert::table::CodePage;
use crate::game::CopyError;
use crate::pack::{self, Archive, Reference, Settings};
use crate::problem::Problem;

/// Build a BOX archive from a folder of bitmaps, PNGs, texts and other files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx pack work --base GAME/PATCH.BOX --changed-from GAME -o PATCH.BOX
  lrx pack work --level 9 -o LEMMINGS.BOX")]
pub struct Args {
    /// The folder to pack
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The archive to write; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Start from this archive: its order, its names and its unchanged entries are kept
    #[arg(long, value_name = "BOX")]
    base: Option<PathBuf>,
    /// Leave out every file that equals what this game's archives give
    #[arg(long, value_name = "GAME")]
    changed_from: Option<PathBuf>,
    #[command(flatten)]
    effort: Effort,
    /// The code page of every text table, such as 1251 [default: by the table's name]
    #[arg(long, value_name = "PAGE")]
    code_page: Option<CodePage>,
    /// Replace FILE if it exists
    #[arg(long)]
    overwrite: bool,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let output = Output::for_binary(Some(&self.output))?;
        self.check_free(&output)?;
        let reference = Reference::open(self.base.as_deref(), self.changed_from.as_deref(), console);
        let Some(reference) = reference.filter(|_| console.errors() == 0) else { return Ok(()) };
        let settings = Settings {
            folder: self.folder.clone(),
            left_out: self.base.iter().chain([&self.output]).filter_map(|path| path.canonicalize().ok()).collect(),
            scratch_folder: output.folder(),
            level: self.effort.level,
            code_page: self.code_page,
            threads,
        };
        let archive = pack::prepare(&settings, &reference, console)?;
        console.end_progress();
        ensure!(
            console.errors() == 0,
            "{}: not written, because of the {} above",
            output.label(),
            counted(console.errors(), "error")
        );
        output.write(|out| {
            archive.write(out)?;
            // Packing takes a while, and a file may have appeared meanwhile.
            self.check_free(&output).map_err(CopyError::Read)
        })?;
        self.report(&archive, &output, console);
        Ok(())
    }

    fn check_free(&self, output: &Output) -> Result<(), Problem> {
        match output {
            Output::File { real, .. } if real.exists() && !self.overwrite => {
                Err(Problem::new(output.label(), "the file exists").hint("--overwrite replaces it"))
            }
            _ => Ok(()),
        }
    }

    fn report(&self, archive: &Archive, output: &Output, console: &Console) {
        let is_compared = self.base.is_some() || self.changed_from.is_some();
        for change in archive.changes.iter().filter(|_| is_compared || console.is_verbose) {
            console.status(&format!("{:>8}  {}", if change.replaces { "replaced" } else { "added" }, change.name));
        }
        let replaced = archive.changes.iter().filter(|change| change.replaces).count() as u64;
        let changes =
            format!(": {} replaced, {} added", grouped(replaced), grouped(archive.changes.len() as u64 - replaced));
        let (entries, size) = (counted(archive.entry_count as u64, "entry"), DecimalBytes(archive.size()));
        console.status(&format!(
            "Packed {entries} ({size}) into {}{}",
            output.label(),
            if is_compared { &changes } else { "" }
        ));
    }
}
