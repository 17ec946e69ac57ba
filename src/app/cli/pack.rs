//! `lrx pack`

use std::num::NonZero;
use std::path::PathBuf;

use indicatif::DecimalBytes;

use super::console::Console;
use super::encode::Effort;
use super::games::Disc;
use super::streams::Output;
use crate::app::asset::context::{EntryStatus, History, Input, InputState, PackSettings, Purpose};
use crate::app::installation::{ArchiveFile, Installation};
use crate::app::output::{Inputs, Replacing};
use crate::app::pack::{self, Layers, Listing, NewArchive, PatchMode};
use crate::app::wording::{counted, grouped};
use crate::error::{CopyError, Problem};
use crate::format::CodePage;
use crate::game::search::Options;
use crate::media::os::Version;

/// Build a BOX archive from a folder of bitmaps, PNGs, texts and other files
#[derive(clap::Args)]
#[command(mut_arg("disc", |disc| disc.requires("changed_from")), after_help = "\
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
    /// Leave out every file that this game's archives already have
    #[arg(long, value_name = "GAME")]
    changed_from: Option<PathBuf>,
    #[command(flatten)]
    disc: Disc,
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
        let replacing = if self.overwrite { Replacing::Allowed } else { Replacing::Refused };
        let output = Output::for_binary(Some(&self.output))?;
        output.check_free(replacing)?;
        let found = Version::at(&self.output);
        let archive = self.build(&output, threads, console)?;

        let report = self.report(&archive, &output, console);
        output.write(replacing, |out| {
            // Taken by value, so that the base is closed before it is replaced.
            let archive = archive;
            archive.write(out)?;
            if matches!(output, Output::File { .. }) && Version::at(&self.output) != found {
                let problem =
                    Problem::new(output.label(), "not replaced, since something else has written it meanwhile");
                return Err(CopyError::Read(problem.with_hint("run the command again")));
            }
            Ok(())
        })?;
        for line in report {
            console.status(&line);
        }
        Ok(())
    }

    fn build(&self, output: &Output, threads: NonZero<usize>, console: &Console) -> anyhow::Result<NewArchive> {
        let base = self.open_base(console)?;
        let game = self.open_game(console)?;
        console.result()?;
        let (patch, main) = game.as_ref().map_or((None, None), |game| (game.patch.as_ref(), game.main.as_ref()));
        let is_output = |archive: Option<&ArchiveFile>| {
            Inputs::new(archive.and_then(|archive| archive.file.path.clone()).into_iter().collect())
                .contain(&self.output)
        };
        if let Some(game) = &game
            && !is_output(base.as_ref())
            && !is_output(patch)
        {
            output.ensure_not_input(&Inputs::new(game.source_paths.clone()))?;
        }
        let mode = if base.is_some() || is_output(patch) { PatchMode::Replaced } else { PatchMode::Stays };
        let layers = Layers::new(base.as_ref(), patch, main, mode)?;
        let left_out = Inputs::new(self.base.iter().chain([&self.output]).cloned().collect());
        let settings = PackSettings {
            purpose: Purpose::Archive,
            scratch_folder: output.folder(),
            budget: Default::default(),
            compression: self.effort.level,
            code_page: self.code_page,
            threads,
            first_level: None,
        };
        let listing = Listing::of_folder(&self.folder, &left_out, console)?;
        let originals = layers.originals()?;
        let input = Input {
            label: listing.label.clone(),
            sources: pack::identify(listing, &originals, console)?,
            state: InputState::Named,
            container: None,
        };
        if input.sources.is_empty() && base.is_none() {
            return Err(Problem::new(input.label, "there are no files to pack").into());
        }
        let packed = pack::run(&[input], &layers, &originals, &History::default(), &settings, console);
        Ok(packed.map_err(|stopped| console.stopped(stopped, output.label(), "not written"))?.archive)
    }

    fn open_base(&self, console: &Console) -> Result<Option<ArchiveFile>, Problem> {
        let Some(path) = &self.base else { return Ok(None) };
        match ArchiveFile::open(path, console)? {
            None => Err(Problem::new(path.display(), "--base needs a BOX archive")),
            base => Ok(base),
        }
    }

    fn open_game(&self, console: &Console) -> Result<Option<Installation>, Problem> {
        let Some(path) = &self.changed_from else { return Ok(None) };
        let game = Installation::open(path, Options { disc: self.disc.disc.clone(), ..Options::default() }, console);
        game.map(Some).map_err(|problem| problem.with_hint("--changed-from needs one game's folder or disc image"))
    }

    fn report(&self, archive: &NewArchive, output: &Output, console: &Console) -> Vec<String> {
        let is_compared = self.base.is_some() || self.changed_from.is_some();
        let mut lines = Vec::new();
        if is_compared || console.is_verbose() {
            lines.extend(archive.changes.iter().map(|change| change_line(change.status, &change.name)));
        }
        let (entries, size) = (counted(archive.entry_count as u64, "entry"), DecimalBytes(archive.size()));
        let mut last = format!("Packed {entries} ({size}) into {}", output.label());
        if is_compared {
            let added = archive.changes.iter().filter(|change| change.status == EntryStatus::New).count() as u64;
            last += &format!(": {} replaced, {} added", grouped(archive.changes.len() as u64 - added), grouped(added));
        }
        lines.push(last);
        lines
    }
}

pub fn change_line(status: EntryStatus, name: &str) -> String {
    let what = if status == EntryStatus::New { "added" } else { "replaced" };
    format!("{what:>8}  {name}")
}
