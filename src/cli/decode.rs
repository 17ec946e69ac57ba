//! `lrx decode`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::selection::is_on_disk;
use super::streams::{Input, Output, OutputArgs};
use crate::codec::deflate::{self, Decoded, RawFit, Wrapper};
use crate::codec::detect::{self, Format, Verdict};
use crate::codec::packed::{self, Followers, Framing, SeriesError, is_plain_bitmap};
use crate::codec::text;
use crate::problem::{CopyError, Note, Observer, Problem};
use crate::wording::counted;
use crate::write::{Inputs, Replacing};
use crate::{discover, platform};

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
    format: Choice,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Choice {
    Auto,
    Packed,
    Chunk,
    Zlib,
    Gzip,
    Deflate,
}

impl Choice {
    /// Leaves `input` at its start.
    pub fn resolve(self, input: &mut Input) -> Result<Format, Problem> {
        Ok(match self {
            Self::Auto => return recognise(input),
            Self::Packed => Format::Packed(Framing::File),
            Self::Chunk => Format::Packed(Framing::Chunk),
            Self::Zlib => Format::Deflate(Wrapper::Zlib),
            Self::Gzip => Format::Deflate(Wrapper::Gzip),
            Self::Deflate => Format::Deflate(Wrapper::Raw),
        })
    }
}

fn recognise(input: &mut Input) -> Result<Format, Problem> {
    let (verdict, head) = detect::detect(&mut input.reader).map_err(|error| input.problem(error))?;
    let format = accept(verdict, &head, input)?;
    input.put_back(head);
    Ok(format)
}

/// The verdict's format, or else the best that can be said of input that starts with `head`.
pub fn accept(verdict: Verdict, head: &[u8], input: &Input) -> Result<Format, Problem> {
    // A signature says more than a header of packed data that nothing else bears out.
    let is_packed = match verdict {
        Verdict::Is(Format::Packed(framing)) => !is_plain_bitmap(head) && packed::is_series(framing, head),
        _ => false,
    };
    if !is_packed && let Some(problem) = input.unsupported(head) {
        return Err(problem);
    }
    let as_packed = match verdict {
        Verdict::Is(format) => return Ok(format),
        Verdict::Ambiguous(one, other) => {
            let problem = input.problem(format!("ambiguous: it is valid as {one} and as {other}, and the two differ"));
            return Err(problem.hint("choose with --format"));
        }
        Verdict::Unknown(_) if head.is_empty() => return Err(input.problem("truncated: the input is empty")),
        Verdict::Unknown(as_packed) => as_packed,
    };
    if text::looks_garbled(head) {
        return Err(input.problem("not a known format").hint(text::GARBLED));
    }
    if let Some((what, hint)) = detect::other_format(head) {
        return Err(input.problem(format!("this is {what}, not one compressed stream")).hint(hint));
    }
    let hint = match deflate::raw_fit(head) {
        RawFit::No => "if you know what it should be, --format reads it as that up to the fault",
        _ => "it starts like raw DEFLATE, which has no signature and needs --format deflate",
    };
    Err(input.problem(format!("not a known format; as a packed file: {as_packed}")).hint(hint))
}

impl Args {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        let files = discover::without_later_parts(platform::expand_wildcards(&self.files));
        let output = Output::new(self.destination.output.as_deref())?;
        if files.len() > 1 {
            return self.decode_several(&files, &output, console);
        }
        let (input, format) = self.open(files.first().map(PathBuf::as_path))?;
        Ok(output.write(Replacing::Allowed, |out| self.decode(input, format, out, console))?)
    }

    fn open(&self, path: Option<&Path>) -> Result<(Input, Format), Problem> {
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
        format: Format,
        out: &mut dyn Write,
        console: &Console,
    ) -> Result<(), CopyError> {
        console.detail(&|| Note::new(&input.label, format_args!("read as {format}")));
        let followers = if self.format == Choice::Auto { Followers::AnyFraming } else { Followers::SameFraming };
        let trailing = match format {
            Format::Packed(framing) => unpack(framing, followers, &mut input, out)?,
            Format::Deflate(wrapper) => inflate(wrapper, &mut input, out)?.trailing,
        };
        if let Some(offset) = trailing {
            console.warn(input.problem(deflate::trailing_warning(offset)));
        }
        Ok(())
    }
}

fn hint(format: Format) -> String {
    format!("it was read as {format}; --format chooses otherwise, and `lrx explain` shows it up to the fault")
}

fn inflate(wrapper: Wrapper, input: &mut Input, out: &mut dyn Write) -> Result<Decoded, CopyError> {
    deflate::decode(wrapper, &mut input.reader, out).map_err(|error| match error {
        deflate::Error::Write(error) => CopyError::Write(error),
        deflate::Error::Read(error) => CopyError::Read(input.problem(error)),
        error => CopyError::Read(input.problem(error).hint(hint(Format::Deflate(wrapper)))),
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
    packed::decode_series(framing, followers, &mut input.reader, out).map_err(|error| match error {
        SeriesError::Write(error) => CopyError::Write(error),
        SeriesError::Read(error) => CopyError::Read(input.problem(error)),
        SeriesError::Damaged { error, .. } if is_garbled => CopyError::Read(input.problem(error).hint(text::GARBLED)),
        SeriesError::Damaged { start: 0, error, .. } => {
            CopyError::Read(input.problem(error).hint(hint(Format::Packed(framing))))
        }
        SeriesError::Damaged { start, framing, error } => {
            let hint = format!(
                "the data before offset {start} is whole; what starts there was read as {}",
                Format::Packed(framing)
            );
            CopyError::Read(input.problem(error).hint(hint))
        }
    })
}
