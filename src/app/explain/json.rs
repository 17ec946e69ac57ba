//! The trace as JSON.

use super::run::Fault;
use serde_json::json;
use std::io::{self, Write};

use super::line_buffer::LineBuffer;
use crate::app::output::printable::json_line;
use crate::codec::trace::{Event, Fact};

/// So much goes past the output's own buffer, which saves copying each line.
const BATCH_SIZE: usize = 64 << 10;

/// Prints events as lines of JSON.
#[derive(Default)]
pub struct JsonTrace(LineBuffer);

impl JsonTrace {
    /// Nearly all events are of three kinds, which are spelled here. Serde does the others.
    pub fn event(&mut self, out: &mut dyn Write, event: &Event<'_>) -> io::Result<()> {
        let line = &mut self.0;
        match event.fact {
            Fact::Literal { byte, out } => {
                line.text(r#"{"kind":"literal","byte":"#).number(byte.into()).text(r#","out":"#).number(out)
            }
            Fact::Length { length } => line.text(r#"{"kind":"length","length":"#).number(length as u64),
            Fact::Copy { length, distance, out, first } if !first.has_unknown() => {
                line.text(r#"{"kind":"copy","length":"#)
                    .number(length as u64)
                    .text(r#","distance":"#)
                    .number(distance as u64);
                line.text(r#","out":"#).number(out).text(r#","first":""#);
                line.hex_bytes(first.padded(), first.len()).text("\"")
            }
            _ => return self.flush(out).and_then(|()| json_line(out, event)),
        };
        line.text(r#","bit":"#).number(event.bit).text(r#","bits":"#).number(event.bits);
        if event.extra_bits > 0 {
            line.text(r#","extra_bits":"#).number(event.extra_bits.into());
        }
        if line.text("}\n").0.len() >= BATCH_SIZE { self.flush(out) } else { Ok(()) }
    }

    pub fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.0.0)?;
        self.0.0.clear();
        Ok(())
    }
}

pub fn fault(out: &mut dyn Write, fault: &Fault) -> io::Result<()> {
    let mut event = json!({ "kind": "fault", "bit": fault.bit, "bits": 0, "message": fault.message });
    if let Some(item) = &fault.item {
        event["item"] = json!({ "bits": item.bits, "value": item.value, "reason": item.reason });
    }
    json_line(out, &event)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::packed::{self, Framing};

    #[test]
    fn it_spells_events_as_serde_does() {
        let mut json = JsonTrace::default();
        let mut found = Vec::new();
        let mut expected = Vec::new();
        let mut both = |event: &Event<'_>| json.event(&mut found, event).and(json_line(&mut expected, event));
        packed::trace(&include_bytes!("../../../assets/demo/BADGE.BMP")[..], Framing::File, &mut both).unwrap();
        json.flush(&mut found).unwrap();
        assert!(found == expected && found.len() > 100_000);
    }
}
