//! Finds the stream to trace in what `explain` was given.

use std::io;

use super::{hex_dump, png_streams};
use crate::app::entitlements::certificate::{self, Carrier, Form, Other};
use crate::app::input::detect::{self, StreamFormat, Verdict};
use crate::app::input::{self, FormatChoice, Input};
use crate::app::{limits, text};
use crate::codec::deflate::{self, RawFit, Wrapper};
use crate::codec::packed::{Decoder, MAX_FILE_SIZE};
use crate::codec::pathtree::PathTree;
use crate::error::Problem;
use crate::format::bitmap::pixels::PNG_SIGNATURE;
use crate::media::container::raw_member::{RawMember, ZipMethod, raw_member};
use crate::media::{InputFile, Region, container};

/// What `--format` says.
#[derive(Clone, Copy)]
pub enum Claimed {
    Stream(FormatChoice),
    PathTree,
}

/// A stream is traced as it is read. A payload has already been taken out of its certificate.
pub enum Subject {
    Stream(StreamFormat),
    PathTree(Vec<u8>),
    /// Raw DEFLATE that must give so many bytes, with this checksum.
    ZipMember {
        crc: u32,
        size: u64,
    },
    /// The whole file, for what it has beside its picture's stream.
    Png(Vec<u8>),
}

/// Which reader a subject needs.
#[derive(Clone, Copy)]
pub enum TraceFormat {
    Stream(StreamFormat),
    PathTree,
}

impl Subject {
    pub fn format(&self) -> TraceFormat {
        TraceFormat::Stream(match self {
            Self::PathTree(_) => return TraceFormat::PathTree,
            Self::Stream(format) => *format,
            Self::Png(file) if !png_streams::is_cgbi(file) => StreamFormat::Deflate(Wrapper::Zlib),
            Self::Png(_) | Self::ZipMember { .. } => StreamFormat::Deflate(Wrapper::Raw),
        })
    }
}

/// Leaves `input` at the start of the stream.
pub fn find(claimed: Claimed, input: &mut Input, member: Option<&str>) -> Result<Subject, Problem> {
    take_hex_dump(input)?;
    let head = input.peek(PNG_SIGNATURE.len())?;
    let is_zip = container::ContainerKind::of(&head) == Some(container::ContainerKind::Zip);
    if member.is_some() && !is_zip {
        return Err(input.problem("it is no zip file, so it has no members"));
    }
    let is_open = matches!(claimed, Claimed::Stream(FormatChoice::Auto));
    if is_zip
        && (is_open || member.is_some())
        && let Some(deflated) = enter_zip(input, member)?
    {
        return Ok(deflated);
    }
    match claimed {
        Claimed::Stream(FormatChoice::Auto) => recognise(input),
        Claimed::Stream(choice) => choice.resolve(input).map(Subject::Stream),
        Claimed::PathTree => {
            let file = input.read_whole(limits::CERTIFICATE_FILE)?;
            Ok(Subject::PathTree(payload(&file, input)?.unwrap_or(file)))
        }
    }
}

/// If the input is a hex dump, puts the bytes that it spells in its place.
fn take_hex_dump(input: &mut Input) -> Result<(), Problem> {
    // A stream that is no text is traced as it arrives, so little may be waited for.
    let start = input.peek(PNG_SIGNATURE.len())?;
    let start = text::decode_leniently(&start);
    if !start.chars().all(|character| character.is_ascii_graphic() || character.is_ascii_whitespace()) {
        return Ok(());
    }
    let head = input.peek(limits::HEX_DUMP.max + 1)?;
    let text = text::decode_leniently(&head);
    text::check_no_conflict(&text).map_err(|marker| input.problem(marker))?;
    let parsed = match head.len() > limits::HEX_DUMP.max {
        true if hex_dump::starts_as_dump(&text) => Err(hex_dump::Error::TooLarge),
        true => Err(hex_dump::Error::NotADump),
        false => hex_dump::parse(&text),
    };
    match parsed {
        Ok(bytes) => {
            input.replace(io::Cursor::new(bytes));
            input.label += " (read as a hex dump)";
            Ok(())
        }
        Err(hex_dump::Error::NotADump) => Ok(()),
        Err(error @ hex_dump::Error::TooLarge) => {
            Err(input.problem(error).with_hint("give lrx the file that was dumped"))
        }
        Err(error @ hex_dump::Error::UnknownRepeat) => {
            Err(input.problem(error).with_hint("dump every line: give -v to od or hexdump, and no -a to xxd"))
        }
    }
}

/// Makes the member the input. `None` if it is stored, so that its content is what there is to trace.
fn enter_zip(input: &mut Input, member: Option<&str>) -> Result<Option<Subject>, Problem> {
    let region = match &input.file {
        Some(file) => file.region.clone(),
        None => Region::memory(input.read_whole(limits::HELD_INPUT)?),
    };
    let RawMember { file: member, method, crc, size } =
        raw_member(&InputFile { name: String::new(), label: input.label.clone(), region, path: None }, member)?;
    input.replace(member.region.open().map_err(|error| member.problem(error))?);
    input.label = member.label;
    Ok((method == ZipMethod::Deflated).then_some(Subject::ZipMember { crc, size }))
}

fn recognise(input: &mut Input) -> Result<Subject, Problem> {
    let head = input.peek(PNG_SIGNATURE.len())?;
    if head == PNG_SIGNATURE {
        let file = input.read_whole(limits::HELD_INPUT)?;
        input.replace(io::Cursor::new(png_streams::picture_stream(&file)));
        input.label += " (its IDAT stream)";
        return Ok(Subject::Png(file));
    }
    // Only gzip is known by so little, and may then be traced as it arrives.
    if Wrapper::of(&head) == Some(Wrapper::Gzip) {
        return FormatChoice::Auto.resolve(input).map(Subject::Stream);
    }
    let head = input.peek(MAX_FILE_SIZE)?;
    if !head.is_empty() && PathTree::decode(&head).is_ok() {
        return Ok(Subject::PathTree(head));
    }
    let verdict = detect::judge(&head);
    let is_proven = match verdict {
        Verdict::Is(StreamFormat::Packed(framing)) => Decoder::new().decode_as(framing, &head).is_ok(),
        Verdict::Is(StreamFormat::Deflate(wrapper)) => !matches!(
            deflate::decode(wrapper, &head[..head.len().min(1 << 16)], io::sink()),
            Err(deflate::Error::Invalid { .. })
        ),
        Verdict::Ambiguous(..) => true,
        Verdict::Unknown(_) => head.is_empty(),
    };
    if !is_proven {
        if let Some(problem) = input.unsupported(&head) {
            return Err(problem);
        }
        let fit = deflate::raw_fit(&head);
        if fit == RawFit::ToItsEnd
            || (fit == RawFit::InPart && head.len() == MAX_FILE_SIZE && detect::other_format(&head).is_none())
        {
            return Ok(Subject::Stream(StreamFormat::Deflate(Wrapper::Raw)));
        }
        if let Some(payload) = payload(&head, input)? {
            return Ok(Subject::PathTree(payload));
        }
    }
    input::accept(verdict, &head, input).map(Subject::Stream)
}

/// `None` if the file is no certificate.
fn payload(file: &[u8], input: &Input) -> Result<Option<Vec<u8>>, Problem> {
    let mut carriers = certificate::read(file);
    if carriers.len() > 1 {
        return Err(input
            .problem(format!("it holds {} certificates", carriers.len()))
            .with_hint("give each a file of its own"));
    }
    match carriers.remove(0) {
        Ok(Carrier { form: Form::BarePayload, .. }) | Err(certificate::Error::Other(Other::Unknown)) => Ok(None),
        Ok(Carrier { form: Form::Version1, .. }) => Err(input
            .problem("it is an entitlement of version 1, which has no path tree")
            .with_hint("`lrx paths list` prints its paths")),
        Ok(carrier) => Ok(Some(carrier.payload)),
        Err(error) => Err(input.problem(error)),
    }
}
