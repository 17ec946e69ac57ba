//! The format of an input, as the user names it or as its bytes show it.

use super::detect::{self, StreamFormat, Verdict};
use super::stream::Input;
use crate::app::text;
use crate::codec::deflate::{self, RawFit, Wrapper};
use crate::codec::packed::{self, Framing, is_plain_bitmap};
use crate::error::{Problem, Situation};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum FormatChoice {
    Auto,
    Packed,
    Chunk,
    Zlib,
    Gzip,
    Deflate,
}

impl FormatChoice {
    /// Leaves `input` at its start.
    pub fn resolve(self, input: &mut Input) -> Result<StreamFormat, Problem> {
        Ok(match self {
            Self::Auto => return recognise(input),
            Self::Packed => StreamFormat::Packed(Framing::File),
            Self::Chunk => StreamFormat::Packed(Framing::Chunk),
            Self::Zlib => StreamFormat::Deflate(Wrapper::Zlib),
            Self::Gzip => StreamFormat::Deflate(Wrapper::Gzip),
            Self::Deflate => StreamFormat::Deflate(Wrapper::Raw),
        })
    }
}

fn recognise(input: &mut Input) -> Result<StreamFormat, Problem> {
    let (verdict, head) = detect::detect(&mut input.reader).map_err(|error| input.problem(error))?;
    let format = accept(verdict, &head, input)?;
    input.put_back(head);
    Ok(format)
}

/// The verdict's format, or else the best that can be said of input that starts with `head`.
pub fn accept(verdict: Verdict, head: &[u8], input: &Input) -> Result<StreamFormat, Problem> {
    // A signature says more than a header of packed data that nothing else bears out.
    let is_packed = match verdict {
        Verdict::Is(StreamFormat::Packed(framing)) => !is_plain_bitmap(head) && packed::is_series(framing, head),
        _ => false,
    };
    if !is_packed && let Some(problem) = input.unsupported(head) {
        return Err(problem);
    }
    let as_packed = match verdict {
        Verdict::Is(format) => return Ok(format),
        Verdict::Ambiguous(one, other) => {
            let problem = input.problem(format!("ambiguous: it is valid as {one} and as {other}, and the two differ"));
            return Err(problem.with_hint("choose with --format"));
        }
        Verdict::Unknown(_) if head.is_empty() => return Err(input.problem("truncated: the input is empty")),
        Verdict::Unknown(as_packed) => as_packed,
    };
    if text::looks_garbled(head) {
        return Err(input.problem("not a known format").with_hint_for(Situation::Garbled));
    }
    if let Some((what, hint)) = detect::other_format(head) {
        return Err(input.problem(format!("this is {what}, not one compressed stream")).with_hint(hint));
    }
    let hint = match deflate::raw_fit(head) {
        RawFit::No => "if you know what it should be, --format reads it as that up to the fault",
        _ => "it starts like raw DEFLATE, which has no signature and needs --format deflate",
    };
    Err(input.problem(format!("not a known format; as a packed file: {as_packed}")).with_hint(hint))
}
