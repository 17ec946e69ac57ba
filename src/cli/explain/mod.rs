//! `lrx explain`

mod code;
mod lines;
mod summary;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::decode::Choice;
use super::paths::read_carrier;
use super::streams::{self, Input};
use crate::codec::detect::Format;
use crate::codec::trace::{Event, Halt, Sink};
use crate::codec::{deflate, packed, pathtree};
use lines::Lines;
use summary::Summary;

const PATH_TREE: &str = "pathtree";

/// Show a stream bit by bit: why it decodes as it does, or where it breaks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx explain data.gz
  lrx explain title.packed --summary")]
pub struct Args {
    /// The input [default: standard input]
    file: Option<PathBuf>,
    /// What the input is; auto tells all but deflate and pathtree apart by their structure
    #[arg(short, long, default_value = "auto", value_parser = subject_parser())]
    format: Subject,
    /// Show only the chunks or blocks, and where the bits went
    #[arg(long)]
    summary: bool,
    /// Print one JSON event a line
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy)]
enum Subject {
    Stream(Choice),
    PathTree,
}

/// A stream is traced as it is read. A payload has already been taken out of its certificate.
enum Traced {
    Stream(Format),
    PathTree(Vec<u8>),
}

/// The formats of `decode`, and one more.
fn subject_parser() -> impl TypedValueParser<Value = Subject> {
    let names = Choice::value_variants().iter().filter_map(Choice::to_possible_value).chain([PATH_TREE.into()]);
    PossibleValuesParser::new(names)
        .map(|name| Choice::from_str(&name, false).map_or(Subject::PathTree, Subject::Stream))
}

impl Args {
    pub fn run(self) -> anyhow::Result<()> {
        let mut input = Input::open(self.file.as_deref())?;
        let traced = match self.format {
            Subject::Stream(choice) => Traced::Stream(choice.resolve(&mut input)?),
            Subject::PathTree => Traced::PathTree(read_carrier(&mut input)?.payload),
        };
        let fault = streams::print(|out| self.explain(&traced, &mut input, out))?;
        fault.map_or(Ok(()), |fault| Err(input.problem(fault).into()))
    }

    /// Gives the fault that ended the trace, if one did. An error is one of writing.
    fn explain(&self, traced: &Traced, input: &mut Input, out: &mut dyn Write) -> io::Result<Option<String>> {
        let lines = Lines::new(matches!(traced, Traced::Stream(Format::Packed(_))), streams::stdout_wants_colour());
        let mut summary = Summary::new(self.json);
        let (mut end, mut has_write_failed) = (0, false);
        let result = trace(traced, input, &mut |event: &Event<'_>| {
            end = event.bit + event.bits;
            let written = match (self.summary, self.json) {
                (true, _) => summary.add(out, event),
                (_, true) => streams::json_line(out, event),
                _ => lines.event(out, event),
            };
            written.inspect_err(|_| has_write_failed = true)
        });
        let fault = match result {
            Ok(()) => None,
            Err(Halt::Io(error)) if has_write_failed => return Err(error),
            Err(Halt::Io(error)) => Some(error.to_string()),
            Err(Halt::Fault(fault)) => Some(fault),
        };
        if self.summary {
            summary.finish(out)?;
        }
        match &fault {
            Some(fault) if self.json => {
                streams::json_line(out, &json!({ "kind": "fault", "bit": end, "bits": 0, "message": fault }))?
            }
            Some(fault) => lines.fault(out, end, fault)?,
            None => {}
        }
        Ok(fault)
    }
}

fn trace(traced: &Traced, input: &mut Input, sink: Sink<'_>) -> Result<(), Halt<String>> {
    fn worded<T, F: ToString>(result: Result<T, Halt<F>>) -> Result<(), Halt<String>> {
        result.map(drop).map_err(|halt| halt.map(|fault| fault.to_string()))
    }
    match *traced {
        Traced::Stream(Format::Packed(framing)) => worded(packed::trace(&mut input.reader, framing, sink)),
        Traced::Stream(Format::Deflate(wrapper)) => {
            worded(deflate::trace(wrapper, &mut input.reader, &mut io::sink(), sink))
        }
        Traced::PathTree(ref payload) => worded(pathtree::trace(payload, sink)),
    }
}
