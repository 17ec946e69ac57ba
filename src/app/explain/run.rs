//! Runs the reader that a subject needs, and checks what stands around its stream.

use std::io::{self, Write};

use super::subject::{Subject, TraceFormat};
use super::{png_order, png_streams};
use crate::app::input::Input;
use crate::app::input::detect::StreamFormat;
use crate::app::wording::counted;
use crate::codec::deflate::{self, TraceMode, Traced, Wrapper};
use crate::codec::trace::{Event, Fact, Halt, Sink};
use crate::codec::{packed, pathtree};
use crate::error::Problem;

const MAX_WARNINGS: usize = 20;

/// Whether every literal and copy is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tokens {
    Each,
    Tallied,
}

/// Why and where a trace stopped.
pub struct Fault {
    pub message: String,
    pub bit: u64,
    pub item: Option<FaultyItem>,
}

/// What [`Fact::Rejected`] said, with its bits.
pub struct FaultyItem {
    pub reason: String,
    pub value: Option<u64>,
    pub bits: u64,
    pub extra_bits: u32,
    pub first_bits: u64,
}

impl Fault {
    pub fn in_full(&self) -> String {
        self.item.as_ref().map_or(self.message.clone(), |item| format!("{} ({})", self.message, item.reason))
    }
}

/// How a trace ended.
#[derive(Default)]
pub struct Ending {
    pub fault: Option<Fault>,
    pub warnings: Vec<Problem>,
}

/// Traces the subject, and gives each event to `write`. It fails only if `write` does: a fault in the input is in the
/// [`Ending`].
pub fn trace(
    subject: &Subject,
    input: &mut Input,
    tokens: Tokens,
    mut write: impl FnMut(&Event<'_>) -> io::Result<()>,
) -> io::Result<Ending> {
    let mut end = 0;
    let mut item = None;
    let mut size = None;
    let mut has_write_failed = false;
    let mut content = flate2::CrcWriter::new(io::sink());
    let result = read_stream(subject, input, tokens, &mut content, &mut |event: &Event<'_>| {
        match event.fact {
            Fact::Rejected { value, reason } => {
                let &Event { bits, extra_bits, first_bits, .. } = event;
                item = Some(FaultyItem { reason: reason.to_owned(), value, bits, extra_bits, first_bits });
            }
            // It says that all is well, so it waits for the checks.
            Fact::End { out } => size = Some(out),
            _ => {
                end = event.bit + event.bits;
                return write(event).inspect_err(|_| has_write_failed = true);
            }
        }
        Ok(())
    });

    let mut checks = Checks { input, bit: end, sink: &mut write, ending: Ending::default() };
    match result {
        Ok(traced) => checks.warn_about(traced, ""),
        Err(Halt::Io(error)) if has_write_failed => return Err(error),
        Err(Halt::Io(error)) => checks.fail(error.to_string()),
        Err(Halt::Fault(message)) => checks.ending.fault = Some(Fault { message, bit: end, item }),
    }
    match (subject, size) {
        (Subject::ZipMember { crc, size: listed }, Some(size)) => {
            checks.compare("size in the zip file", &listed.to_string(), &size.to_string())?;
            checks.compare_crcs("CRC-32 in the zip file", *crc, content.crc().sum())?;
        }
        (Subject::Png(file), _) => checks.png(file)?,
        _ => {}
    }
    if let (Some(out), None) = (size, &checks.ending.fault) {
        checks.report(Fact::End { out })?;
    }
    Ok(checks.ending)
}

fn worded<F: ToString>(halt: Halt<F>) -> Halt<String> {
    halt.map(|fault| fault.to_string())
}

fn read_stream(
    subject: &Subject,
    input: &mut Input,
    tokens: Tokens,
    content: &mut dyn Write,
    sink: Sink<'_>,
) -> Result<Option<Traced>, Halt<String>> {
    match (subject, subject.format()) {
        (Subject::PathTree(payload), _) => pathtree::trace(payload, sink).map(|_| None).map_err(worded),
        (_, TraceFormat::Stream(StreamFormat::Packed(framing))) => {
            packed::trace(&mut input.reader, framing, sink).map(|_| None).map_err(worded)
        }
        (_, TraceFormat::Stream(StreamFormat::Deflate(wrapper))) => {
            // A raw stream that a file holds is whole, so a copy from before its start is a fault.
            let is_lenient = wrapper != Wrapper::Raw || matches!(subject, Subject::Stream(_));
            let mode = TraceMode { is_lenient, skims: tokens == Tokens::Tallied };
            let out: &mut dyn Write =
                if matches!(subject, Subject::ZipMember { .. }) { content } else { &mut io::sink() };
            deflate::trace(wrapper, mode, &mut input.reader, out, sink).map(Some).map_err(worded)
        }
        (_, TraceFormat::PathTree) => unreachable!("only a path tree has that format"),
    }
}

/// What follows the stream in the trace. None of it takes bits.
struct Checks<'a> {
    input: &'a Input,
    bit: u64,
    sink: Sink<'a>,
    ending: Ending,
}

impl Checks<'_> {
    fn report(&mut self, fact: Fact<'_>) -> io::Result<()> {
        (self.sink)(&Event { fact, bit: self.bit, bits: 0, extra_bits: 0, first_bits: 0, symbol: None, extra: 0 })
    }

    /// The first fault is the one that counts.
    fn fail(&mut self, message: String) {
        self.ending.fault.get_or_insert(Fault { message, bit: self.bit, item: None });
    }

    fn part(&mut self, name: &str, is_valid: bool, state: &str) -> io::Result<()> {
        if !is_valid {
            self.fail(format!("{name}: {state}"));
        }
        self.report(Fact::Part { name, state, is_valid })
    }

    /// `stored` is what the file says, and `found` what the data gives.
    fn compare(&mut self, name: &str, stored: &str, found: &str) -> io::Result<()> {
        if stored == found {
            self.part(name, true, &format!("{stored}, correct"))
        } else {
            self.part(name, false, &format!("invalid: {stored}, but the data gives {found}"))
        }
    }

    /// `place` is empty, or names another stream than the one that is traced.
    fn warn_about(&mut self, traced: Option<Traced>, place: &str) {
        let Some(traced) = traced.filter(|_| self.ending.warnings.len() < MAX_WARNINGS) else { return };
        if traced.unknown > 0 {
            let cause =
                format!("unknown: {} of its output, copied from before its start", counted(traced.unknown, "byte"));
            let hint = "it needs a preset dictionary, starts in mid-stream, or is damaged";
            self.ending.warnings.push(self.input.problem(cause).with_hint(hint));
        }
        if let Some(beyond) = traced.beyond_window {
            let cause = format!(
                "{place}distance {} is beyond the window of {} bytes that the zlib header declares",
                beyond.distance, beyond.window
            );
            self.ending
                .warnings
                .push(self.input.problem(cause).with_hint("libpng refuses such a stream; most other readers take it"));
        }
    }

    fn compare_crcs(&mut self, name: &str, stored: u32, found: u32) -> io::Result<()> {
        self.compare(name, &format!("{stored:#x}"), &format!("{found:#x}"))
    }

    fn png(&mut self, file: &[u8]) -> io::Result<()> {
        let mut has_end = false;
        for chunk in png_streams::chunks(file) {
            let Some(stored) = chunk.stored_crc else { break };
            has_end = chunk.kind == *b"IEND";
            if has_end && chunk.end() < file.len() {
                let cause = format!("offset {}: IEND must be the last chunk, but more bytes follow", chunk.end());
                self.ending.warnings.push(self.input.problem(cause));
            }
            let computed = chunk.computed_crc();
            if stored != computed {
                self.compare_crcs(&format!("CRC-32 of {}", chunk.name()), stored, computed)?;
            }
        }
        if !has_end {
            self.part("PNG file", false, "truncated: it ends before its IEND chunk")?;
        }
        for misplaced in png_order::misplaced(file) {
            let (name, cause) = (misplaced.chunk.name(), misplaced.cause);
            if misplaced.is_critical() {
                self.part(&name, false, &format!("invalid: {cause}"))?;
            } else if self.ending.warnings.len() < MAX_WARNINGS {
                let problem = self.input.problem(format!("{name}: {cause}"));
                self.ending.warnings.push(problem.with_hint("readers may ignore such a chunk, or refuse the file"));
            }
        }

        let is_cgbi = png_streams::is_cgbi(file);
        for (chunk, stream) in png_streams::other_streams(file) {
            let wrapper = if is_cgbi && Wrapper::of(&stream).is_none() { Wrapper::Raw } else { Wrapper::Zlib };
            let name = format!("stream in {}", chunk.name());
            let mode = TraceMode { skims: true, ..TraceMode::STRICT };
            match deflate::trace(wrapper, mode, &stream[..], &mut io::sink(), &mut |_| Ok(())) {
                Ok(traced) => {
                    let state = format!("sound, {} give {}", counted(stream.len() as u64, "byte"), traced.decoded.size);
                    self.warn_about(Some(traced), &format!("{name}: "));
                    self.part(&name, true, &state)?;
                }
                Err(halt) => self.part(&name, false, &halt.into_fault().to_string())?,
            }
        }
        Ok(())
    }
}
