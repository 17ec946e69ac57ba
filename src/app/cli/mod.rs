//! The command line: the only place that prints.

mod cat;
mod console;
mod decode;
mod dropped;
mod encode;
mod explain;
mod export;
mod extract;
mod games;
mod list;
mod manual;
mod mods;
mod output_dir;
mod pack;
mod paths;
mod selection;
mod shells;
mod streams;
mod test;
mod window;

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::app::input::TerminalInput;
use crate::error::Problem;
use crate::observer::Observer;
use console::{Console, Reported, Verbosity};
use dropped::OutputFolder;
use mods::OwnGame;
use streams::UsageError;
use window::Window;

const FAILED: u8 = 1;
const WRONG_USAGE: u8 = 2;
const MAX_THREADS: usize = 256;
/// Earlier releases took these as paths. One that stands alone and is on disk still is a path.
const SHORT_VERBS: [&str; 4] = ["x", "l", "ls", "t"];

/// Extract, convert and repack the data of Lemmings Revolution
#[derive(Parser)]
#[command(
    name = "lrx",
    bin_name = "lrx",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  lrx extract GAME -o files
  lrx extract GAME --gallery -o work
  lrx mod add GAME work
  lrx GAME

With a PATH and no command, lrx converts that game into a new folder beside it, or into -o DIR.

Exit status: 0 if all was done; 1 if anything failed or nothing was found; 2 for wrong usage."
)]
struct Cli {
    #[command(subcommand)]
    verb: Verb,
    /// Threads to work with [default: one for each core]
    #[arg(short, long, global = true, value_name = "N", help_heading = "General")]
    jobs: Option<usize>,
    /// Print only data, warnings and errors
    #[arg(short, long, global = true, overrides_with = "verbose", help_heading = "General")]
    quiet: bool,
    /// Say what becomes of each file
    #[arg(short, long, global = true, help_heading = "General")]
    verbose: bool,
}

#[derive(Subcommand)]
enum Verb {
    #[command(aliases = ["unpack", "x"])]
    Extract(extract::Args),
    #[command(subcommand)]
    Mod(mods::Verb),
    Export(export::Args),
    #[command(aliases = ["l", "ls"])]
    List(list::Args),
    Cat(cat::Args),
    #[command(alias = "t")]
    Test(test::Args),
    Decode(decode::Args),
    Encode(encode::Args),
    Pack(pack::Args),
    Explain(explain::Args),
    #[command(subcommand)]
    Paths(paths::Verb),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

impl Cli {
    fn verbosity(&self) -> Verbosity {
        if self.quiet {
            Verbosity::Quiet
        } else if self.verbose {
            Verbosity::Verbose
        } else {
            Verbosity::Normal
        }
    }
}

/// Runs the command that the process was given.
pub fn run() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let console = Console::new(Verbosity::Normal);
    let code = match parse(&arguments) {
        Err(error) if error.use_stderr() => {
            run_without_verb(&arguments, error.kind(), &console).unwrap_or_else(|| run_parsed(Err(error)))
        }
        parsed => run_parsed(parsed),
    };
    if code != ExitCode::SUCCESS
        && let Some(hint) = shells::hint(&arguments)
    {
        console.hint(hint);
    }
    code
}

/// `arguments` lack the program's name.
fn parse(arguments: &[OsString]) -> Result<Cli, clap::Error> {
    let parse_exactly = |arguments: &[OsString]| {
        let command = shells::with_native_paths(Cli::command()).no_binary_name(true);
        Cli::from_arg_matches(&command.try_get_matches_from(arguments)?)
    };
    let cli = parse_exactly(arguments)?;
    match (&cli.verb, extract::join_convert_value(arguments)) {
        (Verb::Extract(_), Some(joined)) => parse_exactly(&joined),
        _ => Ok(cli),
    }
}

/// For a command line that was refused with `refusal`. `None` if it is neither a drop nor a double click.
fn run_without_verb(arguments: &[OsString], refusal: ErrorKind, console: &Console) -> Option<ExitCode> {
    let window = Window::current();
    let code = if arguments.is_empty() && window == Window::Own {
        run_double_clicked(console)
    } else {
        match parse_without_verb(arguments, refusal)? {
            Ok(cli) => run_dropped(cli, arguments, window, console),
            Err(error) => run_parsed(Err(error)),
        }
    };
    window.hold(console);
    Some(code)
}

/// Says how to use lrx. In a game's folder, it also shows the mods and offers to remove them.
fn run_double_clicked(console: &Console) -> ExitCode {
    Window::welcome(console);
    let Some(folder) = dropped::own_game() else { return WRONG_USAGE.into() };
    console.status("");
    let game = OwnGame::new(folder, threads(None), console);
    conclude(game.manage_mods(&mut |question| Window::Own.ask(question, console)), console)
}

/// Reads `lrx PATH ...` as `lrx extract --gallery PATH ...`. `None` unless PATH is on disk, and is no verb.
fn parse_without_verb(arguments: &[OsString], refusal: ErrorKind) -> Option<Result<Cli, clap::Error>> {
    let mut start: Vec<OsString> = vec!["extract".into()];
    if !arguments.iter().any(|argument| argument == "--raw") {
        start.push("--gallery".into());
    }
    let parsed = parse(&[&start, arguments].concat());
    let is_path = match &parsed {
        Ok(Cli { verb: Verb::Extract(args), .. }) => {
            let paths = args.arguments();
            let is_verb = Cli::command().find_subcommand(&paths[0]).is_some();
            let is_lone_short_verb = paths.len() == 1 && SHORT_VERBS.iter().any(|verb| paths[0] == Path::new(verb));
            paths[0].exists() && (!is_verb || is_lone_short_verb)
        }
        _ => {
            let first_word = arguments.iter().find(|argument| !argument.as_encoded_bytes().starts_with(b"-"));
            refusal == ErrorKind::InvalidSubcommand && first_word.is_some_and(|word| Path::new(word).exists())
        }
    };
    is_path.then_some(parsed)
}

/// Adds mods to the game that lrx lies in, or else converts the paths.
fn run_dropped(mut cli: Cli, arguments: &[OsString], window: Window, console: &Console) -> ExitCode {
    let dropped_mods = dropped::mods_among(arguments);
    if let Some((folder, paths)) = dropped::own_game().zip(dropped_mods.clone()) {
        let game = OwnGame::new(folder, threads(None), console);
        return conclude(game.add_dropped(paths, window), console);
    }
    let Verb::Extract(args) = &mut cli.verb else { unreachable!("a command line without a verb is read as extract") };
    let folder = match OutputFolder::choose(args.output.as_deref(), &args.arguments()[0]) {
        Ok(folder) => folder,
        Err(problem) => return conclude(Err(problem.into()), console),
    };
    args.output = Some(folder.path.clone());
    let code = run_parsed(Ok(cli));
    folder.finish(window);
    if dropped_mods.is_some() {
        console.hint(dropped::MOD_HINT);
    }
    code
}

fn run_parsed(parsed: Result<Cli, clap::Error>) -> ExitCode {
    match parsed {
        Ok(cli) => {
            let console = Console::new(cli.verbosity());
            conclude(dispatch(cli.verb, cli.jobs, &console), &console)
        }
        Err(error) if error.use_stderr() => {
            let _ = error.print();
            WRONG_USAGE.into()
        }
        Err(help) => {
            let printed = help.print().and_then(|()| io::stdout().flush());
            conclude(printed.map_err(streams::stdout_error), &Console::new(Verbosity::Quiet))
        }
    }
}

/// Reports what ended a verb, and gives the exit code.
fn conclude(result: anyhow::Result<()>, console: &Console) -> ExitCode {
    console.end();
    match result.map_err(anyhow::Error::downcast::<Problem>) {
        Ok(()) => {}
        Err(Ok(problem)) if problem.cause().is::<streams::BrokenPipe>() => {}
        Err(Ok(problem)) if problem.cause().is::<UsageError>() || problem.cause().is::<TerminalInput>() => {
            console.error(problem);
            return WRONG_USAGE.into();
        }
        Err(Ok(problem)) => console.error(problem),
        Err(Err(error)) if error.is::<Reported>() => {}
        Err(Err(error)) => console.fail(&format!("{error:#}")),
    }
    if console.errors() == 0 { ExitCode::SUCCESS } else { FAILED.into() }
}

fn dispatch(verb: Verb, jobs: Option<usize>, console: &Console) -> anyhow::Result<()> {
    match verb {
        Verb::Extract(args) => args.run(threads(jobs), console),
        Verb::Mod(verb) => verb.run(threads(jobs), console),
        Verb::Export(args) => args.run(threads(jobs), console),
        Verb::List(args) => args.run(threads(jobs), console),
        Verb::Cat(args) => args.run(threads(jobs), console),
        Verb::Test(args) => args.run(threads(jobs), console),
        Verb::Decode(args) => args.run(console),
        Verb::Encode(args) => args.run(threads(jobs), console),
        Verb::Pack(args) => args.run(threads(jobs), console),
        Verb::Explain(args) => args.run(console),
        Verb::Paths(verb) => verb.run(console),
        Verb::Completions(args) => args.run(),
        Verb::Man(args) => args.run(),
    }
}

fn threads(jobs: Option<usize>) -> NonZero<usize> {
    let chosen = jobs.and_then(|jobs| NonZero::new(jobs.min(MAX_THREADS)));
    chosen.or_else(|| std::thread::available_parallelism().ok()).unwrap_or(NonZero::<usize>::MIN)
}

#[cfg(test)]
mod tests {
    use clap::{Command, CommandFactory};

    use super::*;

    fn check_examples(command: &Command) {
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        assert!(help.starts_with("Example") && help.contains("lrx "), "{} has no example", command.get_name());
        // These mean different things to sh, cmd and PowerShell.
        let mut examples = help.lines().filter(|line| line.starts_with("  lrx "));
        assert!(examples.all(|line| !line.contains(['\'', '|', '>', '$', '^'])), "{help}");
        command.get_subcommands().for_each(check_examples);
    }

    #[test]
    fn every_verb_ends_its_help_with_an_example() {
        Cli::command().debug_assert();
        check_examples(&Cli::command());
    }
}
