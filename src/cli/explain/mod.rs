//! `lrx explain`

mod code;
mod json;
mod line;
mod lines;
mod subject;
mod summary;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::console::Console;
use super::decode::Choice;
use super::streams::{self, Input};
use crate::codec::deflate::{self, Mode};
use crate::codec::detect::Format;
use crate::codec::trace::{Event, Halt, Sink};
use crate::codec::{packed, pathtree};
use crate::problem::Observer;
use crate::wording::counted;
use json::Json;
use lines::Lines;
use subject::{Claimed, Subject};
use summary::Summary;

const PATH_TREE: &str = "pathtree";

/// Show a stream bit by bit: why it decodes as it does, or where it breaks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx explain data.gz
  lrx explain book.zip chapter1.txt
  lrx explain title.packed --summary")]
pub struct Args {
    /// The input [default: standard input]
    file: Option<PathBuf>,
    /// The member to trace, if the input is a zip file
    member: Option<String>,
    /// What the input is; auto also knows PNGs, certificates and zip files
    #[arg(short, long, default_value = "auto", value_parser = subject_parser())]
    format: Claimed,
    /// Show only the chunks or blocks, and where the bits went
    #[arg(long)]
    summary: bool,
    /// Print one JSON event a line
    #[arg(long)]
    json: bool,
}

/// The formats of `decode`, and one more.
fn subject_parser() -> impl TypedValueParser<Value = Claimed> {
    let names = Choice::value_variants().iter().filter_map(Choice::to_possible_value).chain([PATH_TREE.into()]);
    PossibleValuesParser::new(names)
        .map(|name| Choice::from_str(&name, false).map_or(Claimed::PathTree, Claimed::Stream))
}

/// How a trace ended: with the number of bytes that are unknown, or with a fault.
type Ending = Result<u64, String>;

impl Args {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        let mut input = Input::open(self.file.as_deref())?;
        let subject = subject::find(self.format, &mut input, self.file.as_deref(), self.member.as_deref())?;
        let ending = streams::print(|out| self.explain(&subject, &mut input, out))?;
        let unknown = ending.map_err(|fault| input.problem(fault))?;
        if unknown > 0 {
            let cause = format!("unknown: {} of its output, copied from before its start", counted(unknown, "byte"));
            console
                .warn(input.problem(cause).hint("it needs a preset dictionary, starts in mid-stream, or is damaged"));
        }
        Ok(())
    }

    /// An error is one of writing.
    fn explain(&self, subject: &Subject, input: &mut Input, out: &mut dyn Write) -> io::Result<Ending> {
        let format = if let Subject::Stream(format) = *subject { Some(format) } else { None };
        let mut lines = Lines::new(format, streams::stdout_wants_colour());
        let (end, ending) = if self.summary {
            let mut summary = Summary::new(self.json);
            let traced = follow(subject, input, Mode::Skimming, |event| summary.add(out, event))?;
            summary.finish(out)?;
            traced
        } else if self.json {
            let mut json = Json::default();
            let traced = follow(subject, input, Mode::Lenient, |event| json.event(out, event))?;
            json.flush(out)?;
            traced
        } else {
            follow(subject, input, Mode::Lenient, |event| lines.event(out, event))?
        };
        match &ending {
            Err(fault) if self.json => {
                streams::json_line(out, &json!({ "kind": "fault", "bit": end, "bits": 0, "message": fault }))?
            }
            Err(fault) => lines.fault(out, end, fault)?,
            Ok(_) => {}
        }
        Ok(ending)
    }
}

/// Gives the bit at which the last event ended, too. An error is one of `write`.
fn follow(
    subject: &Subject,
    input: &mut Input,
    mode: Mode,
    mut write: impl FnMut(&Event<'_>) -> io::Result<()>,
) -> io::Result<(u64, Ending)> {
    let (mut end, mut has_write_failed) = (0, false);
    let result = trace(subject, input, mode, &mut |event: &Event<'_>| {
        end = event.bit + event.bits;
        write(event).inspect_err(|_| has_write_failed = true)
    });
    let ending = match result {
        Ok(unknown) => Ok(unknown),
        Err(Halt::Io(error)) if has_write_failed => return Err(error),
        Err(Halt::Io(error)) => Err(error.to_string()),
        Err(Halt::Fault(fault)) => Err(fault),
    };
    Ok((end, ending))
}

fn trace(subject: &Subject, input: &mut Input, mode: Mode, sink: Sink<'_>) -> Result<u64, Halt<String>> {
    fn worded<F: ToString>(halt: Halt<F>) -> Halt<String> {
        halt.map(|fault| fault.to_string())
    }
    match *subject {
        Subject::Stream(Format::Packed(framing)) => {
            packed::trace(&mut input.reader, framing, sink).map(|_| 0).map_err(worded)
        }
        Subject::Stream(Format::Deflate(wrapper)) => {
            let traced = deflate::trace(wrapper, mode, &mut input.reader, &mut io::sink(), sink);
            traced.map(|traced| traced.unknown).map_err(worded)
        }
        Subject::PathTree(ref payload) => pathtree::trace(payload, sink).map(|_| 0).map_err(worded),
    }
}
