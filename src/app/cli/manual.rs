//! `lrx completions` and `lrx man`

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::{Cli, streams};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx completions bash
  lrx completions powershell

To have them in every new shell, add one line to its profile:
  bash:        source <(lrx completions bash)
  PowerShell:  lrx completions powershell | Out-String | Invoke-Expression")]
pub struct CompletionsArgs {
    /// The shell
    shell: Shell,
}

impl CompletionsArgs {
    pub fn run(self) -> anyhow::Result<()> {
        // The generator panics if it cannot write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "lrx", &mut script);
        streams::print(|out| out.write_all(&script))
    }
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  lrx man

To read it where there is man, pipe it to: man -l -")]
pub struct ManArgs {}

impl ManArgs {
    pub fn run(self) -> anyhow::Result<()> {
        let mut command = Cli::command().disable_help_subcommand(true);
        command.build();
        let page = Man::new(command.clone());
        streams::print(|out| {
            page.render_title(out)?;
            page.render_name_section(out)?;
            page.render_synopsis_section(out)?;
            page.render_options_section(out)?;
            verbatim(out, "SH", "USE", &command.get_after_help().map(ToString::to_string).unwrap_or_default())?;
            Roff::new().control("SH", ["COMMANDS"]).to_writer(out)?;
            command.get_subcommands().try_for_each(|verb| verb_section(out, verb))
        })
    }
}

/// One page holds every verb, since a pipe cannot carry several.
fn verb_section(out: &mut dyn Write, verb: &Command) -> io::Result<()> {
    if verb.has_subcommands() {
        return verb.get_subcommands().try_for_each(|verb| verb_section(out, verb));
    }
    let help = verb.clone().term_width(72).render_help().to_string();
    verbatim(out, "SS", verb.get_bin_name().unwrap_or_default(), &help)
}

fn verbatim(out: &mut dyn Write, level: &str, title: &str, text: &str) -> io::Result<()> {
    let mut roff = Roff::new();
    roff.control(level, [title]).control("nf", []);
    text.lines().for_each(|line| _ = roff.text([roman(line)]));
    roff.control("fi", []).to_writer(out)
}
