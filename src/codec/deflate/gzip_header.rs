//! A gzip member's header (RFC 1952, 2.3), step by step.

use std::time::{Duration, UNIX_EPOCH};

use super::blocks::{invalid, verify};
use super::error::Step;
use super::{DEFLATE_METHOD, GZIP_MAGIC};
use crate::codec::cursor::Cursor;
use crate::codec::trace::Fact;
use crate::codec::trace_names::HeaderField;

/// A name or comment may be endless; the trace shows this much of it.
const SHOWN_TEXT: usize = 1024;

const HAS_HEADER_CRC: u32 = 2;
const HAS_EXTRA: u32 = 4;
const HAS_NAME: u32 = 8;
const HAS_COMMENT: u32 = 16;
const RESERVED_FLAGS: u32 = 0xE0;
/// From the lowest bit up.
const FLAGS: [&str; 5] = ["text", "header CRC", "extra", "name", "comment"];
const SYSTEMS: [&str; 14] = [
    "FAT",
    "Amiga",
    "VMS",
    "Unix",
    "VM/CMS",
    "Atari",
    "HPFS",
    "Macintosh",
    "Z-System",
    "CP/M",
    "TOPS-20",
    "NTFS",
    "QDOS",
    "RISC OS",
];

pub fn read(cursor: &mut Cursor<'_, '_>) -> Step<()> {
    Header { cursor, crc: crc32fast::Hasher::new() }.read()
}

fn flag_names(flags: u32) -> String {
    let set = FLAGS.iter().enumerate().filter(|(bit, _)| flags >> bit & 1 == 1);
    set.map(|(_, &name)| name).collect::<Vec<&str>>().join(", ")
}

fn date(seconds: u32) -> String {
    match seconds {
        0 => "none".into(),
        _ => humantime::format_rfc3339_seconds(UNIX_EPOCH + Duration::from_secs(seconds.into())).to_string(),
    }
}

fn effort(extra_flags: u32) -> String {
    match extra_flags {
        2 => "smallest".into(),
        4 => "fastest".into(),
        _ => String::new(),
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The header may end with a checksum of its own.
struct Header<'c, 'i, 's> {
    cursor: &'c mut Cursor<'i, 's>,
    crc: crc32fast::Hasher,
}

impl Header<'_, '_, '_> {
    fn read(mut self) -> Step<()> {
        let plain = |_| String::new();
        if self.field(HeaderField::Magic, 2, plain)? != u32::from(u16::from_le_bytes(GZIP_MAGIC)) {
            return invalid("not a gzip header");
        }
        if self.field(HeaderField::Other("method"), 1, plain)? as usize != DEFLATE_METHOD {
            return invalid("the method is not 8 (DEFLATE)");
        }
        let flags = self.field(HeaderField::Other("flags"), 1, flag_names)?;
        if flags & RESERVED_FLAGS != 0 {
            return invalid("reserved flags are set");
        }
        self.field(HeaderField::Other("time"), 4, date)?;
        self.field(HeaderField::Other("extra flags"), 1, effort)?;
        self.field(HeaderField::Other("system"), 1, |system| {
            SYSTEMS.get(system as usize).unwrap_or(&"unknown").to_string()
        })?;
        if flags & HAS_EXTRA != 0 {
            let size = self.field(HeaderField::Other("extra size"), 2, plain)?;
            self.extra(size)?;
        }
        for (flag, name) in [(HAS_NAME, "name"), (HAS_COMMENT, "comment")] {
            if flags & flag != 0 {
                self.text(name)?;
            }
        }
        if flags & HAS_HEADER_CRC != 0 {
            let stored = self.cursor.bits(16)?;
            let computed = self.crc.finalize() & 0xFFFF;
            verify(self.cursor, "header CRC", stored, computed, "the checksum does not match the header")?;
        }
        Ok(())
    }

    fn byte(&mut self) -> Step<u8> {
        let byte = self.cursor.byte()?;
        self.crc.update(&[byte]);
        Ok(byte)
    }

    fn field(&mut self, name: HeaderField, size: u32, meaning: fn(u32) -> String) -> Step<u32> {
        let mut value = 0;
        for index in 0..size {
            value |= u32::from(self.byte()?) << (8 * index);
        }
        self.cursor.emit(Fact::Header { name, value: value.into(), meaning: &meaning(value) })?;
        Ok(value)
    }

    /// 2.3.1.1: fields of two letters, a size and data.
    fn extra(&mut self, size: u32) -> Step<()> {
        let bytes: Vec<u8> = (0..size).map(|_| self.byte()).collect::<Step<_>>()?;
        self.cursor.emit(Fact::Text { name: "extra", text: &hex(&bytes) })?;
        let mut rest = &bytes[..];
        while let [first, second, low, high, ref after @ ..] = *rest
            && let Some((data, next)) = after.split_at_checked(u16::from_le_bytes([low, high]).into())
        {
            let name = format!("extra field {}", [first, second].escape_ascii());
            self.cursor.emit(Fact::Text { name: &name, text: &hex(data) })?;
            rest = next;
        }
        Ok(())
    }

    /// The RFC asks for Latin-1; most writers store UTF-8.
    fn text(&mut self, name: &str) -> Step<()> {
        let mut bytes = Vec::new();
        while let byte @ 1.. = self.byte()? {
            if bytes.len() < SHOWN_TEXT {
                bytes.push(byte);
            }
        }
        let text =
            String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect());
        Ok(self.cursor.emit(Fact::Text { name, text: &text })?)
    }
}
