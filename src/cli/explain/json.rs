//! The trace as JSON.

use std::io::{self, Write};

use super::line::Line;
use crate::cli::streams::json_line;
use crate::codec::trace::{Event, Fact};

#[derive(Default)]
pub struct Json(Line);

impl Json {
    /// Nearly all events are of three kinds, which are spelled here. Serde does the others.
    pub fn event(&mut self, out: &mut dyn Write, event: &Event<'_>) -> io::Result<()> {
        let line = &mut self.0;
        line.0.clear();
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
                for byte in first.bytes().flatten() {
                    line.hex(byte);
                }
                line.text("\"")
            }
            _ => return json_line(out, event),
        };
        line.text(r#","bit":"#).number(event.bit).text(r#","bits":"#).number(event.bits);
        if event.extra_bits > 0 {
            line.text(r#","extra_bits":"#).number(event.extra_bits.into());
        }
        out.write_all(&line.text("}\n").0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::packed::{self, Framing};

    #[test]
    fn it_spells_events_as_serde_does() {
        let (mut json, mut found, mut expected) = (Json::default(), Vec::new(), Vec::new());
        let mut both = |event: &Event<'_>| json.event(&mut found, event).and(json_line(&mut expected, event));
        packed::trace(&include_bytes!("../../../assets/demo/BADGE.BMP")[..], Framing::File, &mut both).unwrap();
        assert!(found == expected && found.len() > 100_000);
    }
}
