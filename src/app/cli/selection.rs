//! The arguments that name some games, and choose among their entries.

use std::io::ErrorKind;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::console::{Console, Reported};
use super::games::{self, Goal, Reading};
use super::shells;
use crate::app::extract::{Glob, Matches, has_wildcards, match_globs, match_names};
use crate::app::input::names::is_named_as_input;
use crate::app::input::numbered_parts;
use crate::app::platform;
use crate::error::Problem;
use crate::game::search::{Findings, Options};
use crate::game::{Entry, Game};
use crate::observer::{Note, Observer};

const NO_MATCH_HINT: &str = "`*` stays within a folder and `**` crosses folders; `lrx list` shows the names";

#[derive(clap::Args)]
pub struct InputArgs {
    /// Game folders, archives, disc images, zip or 7z files, or packed files; - is standard input. After the first,
    /// one that is not on disk names the entries to take, as in unzip
    #[arg(required = true, value_name = "PATH")]
    arguments: Vec<PathBuf>,
    /// Take only entries that match; a GLOB without a slash matches file names in any folder
    #[arg(short, long, value_name = "GLOB")]
    include: Vec<Glob>,
    /// Leave out entries that match
    #[arg(short = 'x', long, value_name = "GLOB")]
    exclude: Vec<Glob>,
    #[command(flatten)]
    pub reading: Reading,
}

/// [`InputArgs`], with the arguments sorted into files on disk and names of entries.
pub struct Request<'a> {
    args: &'a InputArgs,
    /// Never empty.
    paths: Vec<PathBuf>,
    names: Vec<String>,
}

/// The entries that the user chose.
pub struct Selection<'g> {
    /// Folded names. `None` takes every entry.
    included: Option<HashSet<&'g str>>,
    excluded: HashSet<&'g str>,
    /// Some argument was neither on disk nor matched an entry.
    pub has_unmatched_name: bool,
}

impl<'g> Selection<'g> {
    pub fn takes(&self, entry: &Entry) -> bool {
        self.included.as_ref().is_none_or(|keys| keys.contains(entry.key())) && !self.excluded.contains(entry.key())
    }

    pub fn entries(&self, game: &'g Game) -> Vec<&'g Entry> {
        game.entries().iter().filter(|entry| self.takes(entry)).collect()
    }
}

/// A path that is merely closed to this user counts as being there.
pub fn is_on_disk(path: &Path) -> bool {
    match path.symlink_metadata() {
        Ok(_) => true,
        Err(error) => error.kind() == ErrorKind::PermissionDenied,
    }
}

impl InputArgs {
    /// As they were typed. Never empty.
    pub fn arguments(&self) -> &[PathBuf] {
        &self.arguments
    }

    pub fn request(&self) -> Request<'_> {
        let mut request = Request { args: self, paths: Vec::new(), names: Vec::new() };
        for argument in platform::expand_wildcards(&self.arguments) {
            if request.paths.is_empty() || argument == Path::new("-") || is_on_disk(&argument) {
                request.paths.push(argument);
            } else {
                request.names.push(argument.to_string_lossy().into_owned());
            }
        }
        request.paths = numbered_parts::without_later_parts(request.paths);
        request
    }
}

impl Request<'_> {
    /// Fails if nothing was found.
    pub fn find(&self, options: Options, console: &Console) -> anyhow::Result<Findings> {
        let findings = self.args.reading.find(&self.paths, options, console);
        if findings.is_err() {
            for name in &self.names {
                console.error(Problem::new(name, "there is no such file or folder"));
            }
        }
        findings
    }

    /// Fails if nothing was found.
    pub fn open(&self, options: Options, threads: NonZero<usize>, console: &Console) -> anyhow::Result<Game> {
        let budget = options.budget.clone();
        self.args.reading.game_of(self.find(options, console)?, budget, threads, console)
    }

    /// Reports each glob and name that matches nothing. Fails if no entry is left.
    pub fn select<'g>(&self, game: &'g Game, goal: Goal, console: &Console) -> anyhow::Result<Selection<'g>> {
        let InputArgs { include, exclude, .. } = self.args;
        let keys: Vec<&str> = game.entries().iter().map(Entry::key).collect();
        self.check_paths_that_name_entries(game, console)?;
        let included = self.match_includes(&keys);
        let excluded = match_globs(exclude, &keys);
        let named = match_names(&self.names, &keys, |key| self.spellings(key));
        check_globs(include, &included, console);
        check_globs(exclude, &excluded, console);
        note_excluded_folders(&unmatched(exclude, &excluded), &keys, console);

        let errors_before = console.errors();
        for typed in unmatched(include, &included) {
            let problem = Problem::new(format_args!("--include {typed}"), "no entry matches");
            console.error(problem.with_hint(NO_MATCH_HINT));
        }
        let mut takes_all = include.is_empty();
        for (name, &has_match) in self.names.iter().zip(&named.has_match) {
            if !has_match {
                console.error(self.not_found(name));
            }
            // One missing input must not stop the others. But a mistyped NAME must not take the whole game.
            takes_all &= !has_match && self.is_meant_as_path(name);
        }

        let included = (!takes_all).then(|| included.keys.into_iter().chain(named.keys).collect());
        let has_unmatched_name = named.has_match.contains(&false);
        let selection = Selection { included, excluded: excluded.keys, has_unmatched_name };
        let chosen = selection.entries(game);
        if !chosen.is_empty() {
            games::check_inflated_files(&chosen, goal, console)?;
            return Ok(selection);
        }
        games::note_tar_files(game, console)?;
        if game.entries().is_empty() {
            console.error(Problem::new("nothing found", "there are no entries"));
        } else if console.errors() == errors_before {
            console.error(Problem::new("--exclude", "no entry is left"));
        }
        Err(Reported.into())
    }

    /// An `-i` that matches nothing as a glob is read as a NAME, which may be a folder.
    fn match_includes<'g>(&self, keys: &[&'g str]) -> Matches<'g> {
        let mut matches = match_globs(&self.args.include, keys);
        let as_names = match_names(&unmatched(&self.args.include, &matches), keys, |key| self.spellings(key));
        matches.keys.extend(as_names.keys);
        let retried = matches.has_match.iter_mut().filter(|has_match| !**has_match);
        for (has_match, as_name) in retried.zip(as_names.has_match) {
            *has_match = as_name;
        }
        matches
    }

    /// Each of several inputs has a folder of its own, which a NAME may leave out.
    fn spellings<'g>(&self, key: &'g str) -> Vec<&'g str> {
        match key.split_once('/') {
            Some((_, within_input)) if self.paths.len() > 1 => vec![key, within_input],
            _ => vec![key],
        }
    }

    /// For an argument that is neither on disk nor matches an entry.
    fn is_meant_as_path(&self, argument: &str) -> bool {
        let path = Path::new(argument);
        let is_batch = self.paths.len() > 1;
        if has_wildcards(argument) {
            // A shell leaves `*.iso` as it is if there is no such file.
            return is_batch && is_named_as_input(argument);
        }
        let is_in_real_folder = crate::media::os::folder_of(Path::new(&argument.replace('\\', "/"))).is_dir();
        let is_like_first = path.extension().is_some() && path.extension() == self.paths[0].extension();
        is_named_as_input(argument) || is_like_first || (is_batch && is_in_real_folder)
    }

    fn not_found(&self, name: &str) -> Problem {
        let problem = Problem::new(name, "there is no such file or folder, and no entry matches");
        match name.parse::<Glob>() {
            _ if has_quotes(name) => problem.with_hint(shells::SINGLE_QUOTES),
            Err(error) => problem.with_hint(format!("it is no valid glob: {error}")),
            Ok(_) if self.is_meant_as_path(name) => {
                problem.with_hint("it counts as a missing input, and the others are still read")
            }
            Ok(_) if name.contains('*') => problem.with_hint(NO_MATCH_HINT),
            Ok(_) => problem.with_hint("`lrx list` shows the names"),
        }
    }

    /// After extracting into the current folder, the name of an entry is on disk too, and so counts as an input. If it
    /// gives nothing as that, the user did not want the whole game.
    fn check_paths_that_name_entries(&self, game: &Game, console: &Console) -> anyhow::Result<()> {
        let later: Vec<String> = self.paths[1..].iter().map(|path| path.to_string_lossy().into_owned()).collect();
        if later.is_empty() {
            return Ok(());
        }
        let in_archives = game.entries().iter().filter(|entry| entry.is_in_archive());
        let keys: Vec<&str> = in_archives.filter_map(|entry| entry.key().get(entry.origin.prefix.len()..)).collect();
        let matches = match_names(&later, &keys, |key| vec![key]);
        let Some((path, _)) = later.iter().zip(matches.has_match).find(|&(_, has_match)| has_match) else {
            return Ok(());
        };
        let hint = "to take the entries of this name, put -i before it";
        if game.entries().iter().any(|entry| Path::new(entry.label()).starts_with(path)) {
            console.note(Note::new(path, format_args!("it is on disk, so it is read as another input; {hint}")));
            return Ok(());
        }
        Err(Problem::new(path, "it is on disk, so it counts as an input, but it holds no game data")
            .with_hint(hint)
            .into())
    }
}

/// As they were typed.
fn unmatched(globs: &[Glob], matches: &Matches<'_>) -> Vec<String> {
    let without_match = globs.iter().zip(&matches.has_match).filter(|&(_, has_match)| !has_match);
    without_match.map(|(glob, _)| glob.typed.clone()).collect()
}

/// `-x` has never taken a folder's bare name, and scripts may rely on what they get.
fn note_excluded_folders(unmatched: &[String], keys: &[&str], console: &Console) {
    let as_names = match_names(unmatched, keys, |key| vec![key]);
    for (typed, _) in
        unmatched.iter().zip(as_names.has_match).filter(|&(typed, is_folder)| is_folder && !has_wildcards(typed))
    {
        let depth = if typed.contains(['/', '\\']) { "" } else { "**/" };
        let text = format!("it leaves nothing out; for the folder of this name, give -x \"{depth}{typed}/\"");
        console.note(Note::new(format_args!("--exclude {typed}"), text));
    }
}

fn has_quotes(typed: &str) -> bool {
    typed.starts_with('\'') || typed.ends_with('\'')
}

/// Points out globs that probably do not mean what the user thinks.
fn check_globs(globs: &[Glob], matches: &Matches<'_>, console: &Console) {
    for (glob, &has_match) in globs.iter().zip(&matches.has_match) {
        if has_quotes(&glob.typed) && !has_match {
            let problem = Problem::new(&glob.typed, "the glob has its quotes in it, and matches nothing");
            console.warn(problem.with_hint(shells::SINGLE_QUOTES));
        }
        if glob.has_empty_choice {
            console.note(Note::new(&glob.typed, "an empty choice in braces is left out"));
        }
    }
}
