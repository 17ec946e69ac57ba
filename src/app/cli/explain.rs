//! `lrx explain`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::streams::{self, Output};
use crate::app::explain::html::{self, Page};
use crate::app::explain::json::{self, JsonTrace};
use crate::app::explain::run::{self, Ending, Tokens};
use crate::app::explain::subject::{self, Claimed, Subject, TraceFormat};
use crate::app::explain::summary::Summary;
use crate::app::explain::text::{Tables, TextTrace};
use crate::app::input::{FormatChoice, Input};
use crate::app::output::Inputs;
use crate::error::Problem;
use crate::observer::Observer;

const PATH_TREE: &str = "pathtree";

/// Show a stream bit by bit: why it decodes as it does, or where it breaks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx explain data.gz
  lrx explain book.zip chapter1.txt
  lrx explain title.packed --summary
  lrx explain picture.png --html -o cost.html")]
pub struct Args {
    /// The input [default: standard input]
    file: Option<PathBuf>,
    /// The member to trace, if the input is a zip file
    member: Option<String>,
    /// What the input is; auto also knows PNGs, certificates, zip files and hex dumps
    #[arg(short, long, default_value = "auto", value_parser = subject_parser())]
    format: Claimed,
    /// Show only the chunks or blocks, and where the bits went
    #[arg(long)]
    summary: bool,
    /// Print one JSON event a line
    #[arg(long)]
    json: bool,
    /// Write a web page that shows how many bits each byte cost
    #[arg(long, conflicts_with_all = ["summary", "json"])]
    html: bool,
    /// The page to write [default: standard output]
    #[arg(short, long, value_name = "FILE", requires = "html")]
    output: Option<PathBuf>,
}

/// The formats of `decode`, and one more.
fn subject_parser() -> impl TypedValueParser<Value = Claimed> {
    let names =
        FormatChoice::value_variants().iter().filter_map(FormatChoice::to_possible_value).chain([PATH_TREE.into()]);
    PossibleValuesParser::new(names)
        .map(|name| FormatChoice::from_str(&name, false).map_or(Claimed::PathTree, Claimed::Stream))
}

impl Args {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        let mut input = Input::open_joined(self.file.as_deref())?;
        let subject = subject::find(self.format, &mut input, self.member.as_deref())?;
        let ending = if self.html {
            self.write_page(&subject, &mut input)?
        } else {
            streams::print(|out| self.print(&subject, &mut input, console, out))?
        };
        for warning in ending.warnings {
            console.warn(warning);
        }
        ending.fault.map_or(Ok(()), |fault| Err(input.problem(fault.in_full()).into()))
    }

    fn write_page(&self, subject: &Subject, input: &mut Input) -> Result<Ending, Problem> {
        let TraceFormat::Stream(format) = subject.format() else {
            return Err(input
                .problem("it is a path tree, and --html shows only DEFLATE and packed data")
                .with_hint("leave out --html"));
        };
        let output = Output::new(self.output.as_deref())?;
        output.ensure_not_input(&Inputs::new(self.file.iter().cloned().collect()))?;
        let mut page = Page::new(input.peek(html::INPUT_HEAD_SIZE)?);
        let ending = run::trace(subject, input, Tokens::Each, |event| {
            page.add(event);
            Ok(())
        })
        .map_err(|error| input.problem(error))?;
        output.write_bytes(page.finish(&input.label, format, &ending).as_bytes())?;
        Ok(ending)
    }

    /// Prints the trace as text or JSON. It fails only if `out` does.
    fn print(
        &self,
        subject: &Subject,
        input: &mut Input,
        console: &Console,
        out: &mut dyn Write,
    ) -> io::Result<Ending> {
        let tables = if console.is_verbose() { Tables::Whole } else { Tables::Used };
        let mut lines = TextTrace::new(tables, streams::stdout_wants_colour());
        let ending;
        if self.summary {
            let mut summary = Summary::new(self.json);
            ending = run::trace(subject, input, Tokens::Tallied, |event| summary.add(out, event))?;
            summary.finish(out)?;
        } else if self.json {
            let mut json = JsonTrace::default();
            ending = run::trace(subject, input, Tokens::Each, |event| json.event(out, event))?;
            json.flush(out)?;
        } else {
            lines.legend(out, subject.format())?;
            ending = run::trace(subject, input, Tokens::Each, |event| lines.event(out, event))?;
        }
        match &ending.fault {
            Some(fault) if self.json => json::fault(out, fault)?,
            Some(fault) => lines.fault(out, fault)?,
            None => {}
        }
        Ok(ending)
    }
}
