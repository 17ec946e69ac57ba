//! `lrx decode`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::selection::is_on_disk;
use super::streams::{Output, OutputArgs};
use crate::app::input::detect::StreamFormat;
use crate::app::input::series::{self, Followers, SeriesError};
use crate::app::input::{FormatChoice, Input, numbered_parts};
use crate::app::output::{Inputs, Replacing};
use crate::app::wording::{counted, trailing_warning};
use crate::app::{platform, text};
use crate::codec::deflate::{self, Decoded, Wrapper};
use crate::codec::packed::Framing;
use crate::error::{CopyError, Problem, Situation};
use crate::observer::{Note, Observer};

/// Decode packed files, bare chunks, or zlib, gzip or DEFLATE streams
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx decode PACKED.BMP -o plain.bmp
  lrx decode chunk.bin --format chunk -o plain.bin
  lrx decode first.chunk second.chunk -o both.bin")]
pub struct Args {
    /// The inputs; their results follow each other in the output [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    destination: OutputArgs,
    /// What the input is; auto recognises all of them except deflate
    #[arg(short, long, default_value = "auto")]
    format: FormatChoice,
}

impl Args {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        let files = numbered_parts::without_later_parts(platform::expand_wildcards(&self.files));
        let output = Output::new(self.destination.output.as_deref())?;
        if files.len() > 1 {
            return self.decode_several(&files, &output, console);
        }
        let (input, format) = self.open(files.first().map(PathBuf::as_path))?;
        Ok(output.write(Replacing::Allowed, |out| self.decode(input, format, out, console))?)
    }

    fn open(&self, path: Option<&Path>) -> Result<(Input, StreamFormat), Problem> {
        let mut input = Input::open_joined(path)?;
        let format = self.format.resolve(&mut input)?;
        Ok((input, format))
    }

    /// A bad input does not stop the others. But an output file would lack it, and so is not written.
    fn decode_several(&self, files: &[PathBuf], output: &Output, console: &Console) -> anyhow::Result<()> {
        output.ensure_not_input(&Inputs::new(files.to_vec()))?;
        output.write(Replacing::Allowed, |out| {
            for path in files {
                let result = match self.open(Some(path)) {
                    Ok((input, format)) => self.decode(input, format, out, console),
                    Err(problem) => Err(CopyError::Read(problem)),
                };
                match result {
                    Ok(()) => {}
                    Err(CopyError::Read(problem)) => console.error(problem),
                    Err(error) => return Err(error),
                }
            }
            if console.errors() > 0 && matches!(output, Output::File { .. }) {
                let cause = format!("not written, because of the {} above", counted(console.errors(), "error"));
                return Err(CopyError::Read(Problem::new(output.label(), cause)));
            }
            Ok(())
        })?;
        // Many tools take the destination as their last argument.
        if let ([_, last], None) = (files, &self.destination.output)
            && last != Path::new("-")
            && !is_on_disk(last)
        {
            console.hint(&format!("every FILE is an input; to write to this one, give -o {}", last.display()));
        }
        console.result()
    }

    /// Takes `input` and so closes it, which Windows asks for before a file is replaced.
    fn decode(
        &self,
        mut input: Input,
        format: StreamFormat,
        out: &mut dyn Write,
        console: &Console,
    ) -> Result<(), CopyError> {
        console.detail(&|| Note::new(&input.label, format_args!("read as {format}")));
        let followers = if self.format == FormatChoice::Auto { Followers::AnyFraming } else { Followers::SameFraming };
        let trailing = match format {
            StreamFormat::Packed(framing) => unpack(framing, followers, &mut input, out)?,
            StreamFormat::Deflate(wrapper) => inflate(wrapper, &mut input, out)?.trailing,
        };
        if let Some(offset) = trailing {
            console.warn(input.problem(trailing_warning(offset)));
        }
        Ok(())
    }
}

fn hint(format: StreamFormat) -> String {
    format!("it was read as {format}; --format chooses otherwise, and `lrx explain` shows it up to the fault")
}

fn inflate(wrapper: Wrapper, input: &mut Input, out: &mut dyn Write) -> Result<Decoded, CopyError> {
    deflate::decode(wrapper, &mut input.reader, out).map_err(|error| match error {
        deflate::Error::Write(error) => CopyError::Write(error),
        deflate::Error::Read(error) => CopyError::Read(input.problem(error)),
        error => CopyError::Read(input.problem(error).with_hint(hint(StreamFormat::Deflate(wrapper)))),
    })
}

/// Gives the offset of any trailing bytes.
fn unpack(
    framing: Framing,
    followers: Followers,
    input: &mut Input,
    out: &mut dyn Write,
) -> Result<Option<u64>, CopyError> {
    let is_garbled = text::looks_garbled(&input.peek(text::GARBLE_SAMPLE_SIZE).map_err(CopyError::Read)?);
    series::decode_series(framing, followers, &mut input.reader, out).map_err(|error| match error {
        SeriesError::Write(error) => CopyError::Write(error),
        SeriesError::Read(error) => CopyError::Read(input.problem(error)),
        SeriesError::Damaged { error, .. } if is_garbled => {
            CopyError::Read(input.problem(error).with_hint_for(Situation::Garbled))
        }
        SeriesError::Damaged { start: 0, error, .. } => {
            CopyError::Read(input.problem(error).with_hint(hint(StreamFormat::Packed(framing))))
        }
        SeriesError::Damaged { start, framing, error } => {
            let hint = format!(
                "the data before offset {start} is whole; what starts there was read as {}",
                StreamFormat::Packed(framing)
            );
            CopyError::Read(input.problem(error).with_hint(hint))
        }
    })
}
