//! The page that shows what each byte of the output cost.

use serde::Serialize;
use serde_json::json;

use super::line_buffer::LineBuffer;
use super::run::Ending;
use super::sections::{Section, Sections};
use crate::app::input::detect::StreamFormat;
use crate::app::limits::{PAGE_BYTES, PAGE_SECTIONS};
use crate::app::output::html::{Text, fill, script_safe};
use crate::codec::trace::{Event, Fact};

const TEMPLATE: &str = include_str!("../../../assets/explain/page.html");
const STYLE: &str = include_str!("../../../assets/explain/page.css");
const SCRIPT: &str = include_str!("../../../assets/explain/page.js");
/// Stored bytes are in no event, so they are taken from the input. This holds all that the page has room for.
pub const INPUT_HEAD_SIZE: usize = 16 * PAGE_BYTES.max;

/// A literal, a copy or a stretch of stored bytes.
#[derive(Default, Serialize)]
struct Token {
    size: usize,
    /// Only of a copy.
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<usize>,
    bit: u64,
    /// With those of the length before a copy, or of the count before a run.
    bits: u64,
    /// The bits of each of its events. Stored bytes have none.
    codes: Vec<String>,
}

/// Gathers the start of a trace.
#[derive(Default)]
pub struct Page {
    input_head: Vec<u8>,
    /// `None` for a byte that was copied from before the stream's start.
    bytes: Vec<Option<u8>>,
    /// Where the member starts that is being read. No copy reaches into an earlier one.
    member_start: usize,
    tokens: Vec<Token>,
    /// Gathers bits until an event gives bytes.
    next_token: Token,
    is_full: bool,
    sections: Sections,
    listed: Vec<Section>,
    section_count: u64,
    total_size: u64,
    total_bits: u64,
}

impl Page {
    pub fn new(input_head: Vec<u8>) -> Self {
        Self { input_head, ..Self::default() }
    }

    pub fn add(&mut self, event: &Event<'_>) {
        self.total_bits += event.bits;
        self.total_size += match event.fact {
            Fact::Literal { .. } => 1,
            Fact::Stored { count, .. } => count,
            Fact::Copy { length, .. } => length as u64,
            _ => 0,
        };
        if let Some(section) = self.sections.add(event) {
            self.list(section);
        }
        if !self.is_full {
            self.show(event);
        }
    }

    fn list(&mut self, section: Section) {
        self.section_count += 1;
        if self.listed.len() < PAGE_SECTIONS.max {
            self.listed.push(section);
        }
    }

    fn show(&mut self, event: &Event<'_>) {
        let start = self.bytes.len();
        match event.fact {
            Fact::Member { .. } => return self.member_start = start,
            Fact::Length { .. } | Fact::Run { .. } => return self.take_bits(event),
            Fact::Literal { byte, .. } => self.bytes.push(Some(byte)),
            Fact::Copy { length, distance, .. } => {
                self.next_token.distance = Some(distance);
                for to in start..start + length {
                    let from = to.checked_sub(distance).filter(|&from| from >= self.member_start);
                    self.bytes.push(from.and_then(|from| self.bytes[from]));
                }
            }
            Fact::Stored { count: count @ 1.., .. } => {
                let stored = self.input_head.get((event.bit / 8) as usize..).unwrap_or_default();
                self.bytes.extend(stored.iter().take(count as usize).copied().map(Some));
                self.is_full = stored.len() < count as usize;
            }
            _ => return,
        }
        self.take_bits(event);
        let size = if let Fact::Stored { count, .. } = event.fact { count as usize } else { self.bytes.len() - start };
        self.tokens.push(Token { size, ..std::mem::take(&mut self.next_token) });
        self.is_full |= self.bytes.len() >= PAGE_BYTES.max;
    }

    fn take_bits(&mut self, event: &Event<'_>) {
        let token = &mut self.next_token;
        if token.bits == 0 {
            token.bit = event.bit;
        }
        token.bits += event.bits;
        if matches!(event.fact, Fact::Stored { .. }) {
            return;
        }
        let mut line = LineBuffer::default();
        line.code_and_extra(event.first_bits, event.bits as u32, event.extra_bits);
        token.codes.push(String::from_utf8_lossy(&line.0).into_owned());
    }

    pub fn finish(mut self, label: &str, format: StreamFormat, ending: &Ending) -> String {
        if let Some(section) = self.sections.finish() {
            self.list(section);
        }
        self.bytes.truncate(PAGE_BYTES.max);
        let fault = ending.fault.iter().map(|fault| format!("Fault: {}", fault.in_full()));
        let warnings = ending.warnings.iter().map(|warning| format!("Warning: {}", warning.cause()));
        let data = json!({
            "format": if matches!(format, StreamFormat::Packed(_)) { "packed" } else { "DEFLATE" },
            "bytes": self.bytes,
            "tokens": self.tokens,
            "sections": self.listed,
            "section_count": self.section_count,
            "size": self.total_size,
            "bits": self.total_bits,
            "problems": fault.chain(warnings).collect::<Vec<String>>(),
        });
        let name = Text(label).to_string();
        fill(
            TEMPLATE,
            &[("name", &name), ("style", STYLE), ("name", &name), ("data", &script_safe(&data)), ("script", SCRIPT)],
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::packed::{self, Compression, Framing};

    #[test]
    fn stored_bytes_count_once_in_a_chunk_or_in_none() {
        let bitmap = b"BM and more";
        for file in [bitmap.to_vec(), packed::encode(bitmap, Compression::new(0).unwrap()).unwrap()] {
            let mut page = Page::new(file.clone());
            let mut add = |event: &Event<'_>| {
                page.add(event);
                Ok(())
            };
            packed::trace(&file[..], Framing::File, &mut add).unwrap();
            let html = page.finish("a", StreamFormat::Packed(Framing::File), &Ending::default());
            // Once for the whole and once for the token, and again if there is a chunk.
            assert_eq!(html.matches(r#""size":11"#).count(), if file == bitmap { 2 } else { 3 });
        }
    }
}
