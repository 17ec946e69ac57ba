//! `lrx decode`

use std::io;
use std::path::PathBuf;

use super::console::Console;
use super::streams::{Input, Output, OutputArgs};
use crate::codec::deflate::{self, Decoded, RawFit, Wrapper};
use crate::codec::detect::{self, Format, Verdict};
use crate::codec::packed::{self, Decoder, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::codec::text;
use crate::problem::{CopyError, Note, Observer, Problem};
use crate::write::Replacing;

/// Decode one packed file, bare chunk, or zlib, gzip or DEFLATE stream
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx decode PACKED.BMP -o plain.bmp
  lrx decode chunk.bin --format chunk -o plain.bin")]
pub struct Args {
    /// The input [default: standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    destination: OutputArgs,
    /// What the input is; auto recognises all of them except deflate
    #[arg(short, long, default_value = "auto")]
    format: Choice,
}

#[derive(Clone, Copy, clap::ValueEnum)]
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
        let mut input = Input::open(self.file.as_deref())?;
        let format = self.format.resolve(&mut input)?;
        console.detail(&|| Note::new(&input.label, format_args!("read as {format}")));
        let decoded = Output::new(self.destination.output.as_deref())?.write(Replacing::Allowed, |out| {
            let decoded = match format {
                Format::Packed(framing) => unpack(framing, &mut input, out),
                Format::Deflate(wrapper) => inflate(wrapper, &mut input, out),
            };
            input.close();
            decoded
        })?;
        if let Some(warning) = decoded.warning() {
            console.warn(input.problem(warning));
        }
        Ok(())
    }
}

fn hint(format: Format) -> String {
    format!("it was read as {format}; --format chooses otherwise, and `lrx explain` shows it up to the fault")
}

fn inflate(wrapper: Wrapper, input: &mut Input, out: &mut dyn io::Write) -> Result<Decoded, CopyError> {
    deflate::decode(wrapper, &mut input.reader, out).map_err(|error| match error {
        deflate::Error::Write(error) => CopyError::Write(error),
        deflate::Error::Read(error) => CopyError::Read(input.problem(error)),
        error => CopyError::Read(input.problem(error).hint(hint(Format::Deflate(wrapper)))),
    })
}

fn unpack(framing: Framing, input: &mut Input, out: &mut dyn io::Write) -> Result<Decoded, CopyError> {
    let mut read_on = || input.read_up_to(MAX_FILE_SIZE + 1).map_err(CopyError::Read);
    let mut data = read_on()?;
    if framing == Framing::File && is_plain_bitmap(&data) {
        while !data.is_empty() {
            out.write_all(&data).map_err(CopyError::Write)?;
            data = read_on()?;
        }
        return Ok(Decoded::default());
    }
    let damaged = |error: packed::Error| {
        let hint = if text::looks_garbled(&data) { text::GARBLED.into() } else { hint(Format::Packed(framing)) };
        CopyError::Read(input.problem(error).hint(hint))
    };
    let sizes = framing.measure(&data).map_err(damaged)?;
    out.write_all(Decoder::new().decode_as(framing, &data).map_err(damaged)?).map_err(CopyError::Write)?;
    Ok(Decoded { size: sizes.unpacked as u64, trailing: (sizes.packed < data.len()).then_some(sizes.packed as u64) })
}
