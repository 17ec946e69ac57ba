//! One record of a folder's table (ECMA-119, 9.1), with its Rock Ridge fields (SUSP, RRIP).

use encoding_rs::UTF_16BE;

const NAME_START: usize = 33;
const XA_SIZE: usize = 14;
const FOLDER: u8 = 0x02;
const ASSOCIATED: u8 = 0x04;
const CONTINUES: u8 = 0x80;

/// Where a tree keeps its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    Plain,
    Joliet,
    RockRidge,
}

/// The bytes of one directory record.
#[derive(Clone, Copy)]
pub struct Record<'a>(&'a [u8]);

fn word(bytes: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(bytes[offset..].as_chunks().0[0])
}

impl<'a> Record<'a> {
    /// The record at the start of `bytes`, if its lengths fit each other.
    pub fn at(bytes: &'a [u8]) -> Option<Self> {
        let record = bytes.get(..usize::from(*bytes.first()?))?;
        let name_size = usize::from(*record.get(NAME_START - 1)?);
        (name_size > 0 && NAME_START + name_size <= record.len()).then_some(Self(record))
    }

    /// Its numbers are stored in both byte orders, which tells a record from what lies around it.
    pub fn is_consistent(self) -> bool {
        [2, 10].iter().all(|&offset| word(self.0, offset) == word(self.0, offset + 4).swap_bytes()) && self.sector() > 0
    }

    pub fn length(self) -> usize {
        self.0.len()
    }

    /// After any extended attributes.
    pub fn sector(self) -> u64 {
        u64::from(word(self.0, 2)) + u64::from(self.0[1])
    }

    pub fn size(self) -> u64 {
        word(self.0, 10).into()
    }

    pub fn is_folder(self) -> bool {
        self.0[25] & FOLDER != 0
    }

    /// The next record holds more of the same file.
    pub fn continues(self) -> bool {
        self.0[25] & CONTINUES != 0
    }

    pub fn is_interleaved(self) -> bool {
        self.0[26] != 0 && self.0[27] != 0
    }

    pub fn identifier(self) -> &'a [u8] {
        &self.0[NAME_START..][..self.0[NAME_START - 1].into()]
    }

    /// `.`, `..`, and a Macintosh's resource fork.
    pub fn is_no_file(self) -> bool {
        matches!(self.identifier(), [0 | 1]) || self.0[25] & ASSOCIATED != 0
    }

    /// The bytes after the name, and after the 14 that a CD-ROM XA disc has there.
    pub fn system_use(self) -> &'a [u8] {
        let area = self.0.get((NAME_START + self.identifier().len()).next_multiple_of(2)..).unwrap_or_default();
        match area.split_at_checked(XA_SIZE) {
            Some((xa, rest)) if xa[6..8] == *b"XA" && xa[9..] == [0; 5] => rest,
            _ => area,
        }
    }

    /// Where the well-formed part of the record ends. Only what follows can be another record that this one swallowed.
    pub fn sound_length(self) -> usize {
        let mut rest = self.system_use();
        while let Some((_, after)) = split_field(rest) {
            rest = after;
        }
        self.length() - rest.len()
    }
}

/// The first SUSP field and what follows it. A field starts with two letters and its length.
fn split_field(fields: &[u8]) -> Option<(&[u8], &[u8])> {
    let [first, second, length @ 4..=255, ..] = *fields else { return None };
    (first.is_ascii_alphabetic() && second.is_ascii_alphanumeric()).then(|| fields.split_at_checked(length.into()))?
}

/// What is left of the name in a record whose lengths cannot be trusted.
pub fn salvage_name(bytes: &[u8], naming: Naming) -> String {
    let text = decode(bytes.get(NAME_START..).unwrap_or_default(), naming);
    text.chars().take_while(|&character| character != ';' && !character.is_control()).take(64).collect()
}

fn decode(identifier: &[u8], naming: Naming) -> String {
    match (naming, str::from_utf8(identifier)) {
        (Naming::Joliet, _) => UTF_16BE.decode_without_bom_handling(identifier).0.into_owned(),
        (_, Ok(text)) => text.to_owned(),
        _ => encoding_rs::WINDOWS_1252.decode_without_bom_handling(identifier).0.into_owned(),
    }
}

/// Without the version number, and the dot of an empty extension.
pub fn name_of(identifier: &[u8], naming: Naming) -> String {
    let text = decode(identifier, naming);
    let name = match text.rsplit_once(';') {
        Some((name, version)) if version.parse::<u16>().is_ok() => name.trim_end_matches('.'),
        _ => &text,
    };
    if name.is_empty() { "_".into() } else { name.replace('/', "%2F") }
}

/// What a record's Rock Ridge fields say.
#[derive(Default)]
pub struct RockRidge {
    pub name: Vec<u8>,
    /// A symbolic link, or a stand-in for a folder that was moved.
    pub is_link: bool,
    /// With zisofs.
    pub is_compressed: bool,
    /// The sector, offset and size of more fields.
    pub continuation: Option<(u64, usize, usize)>,
}

impl RockRidge {
    pub fn read_fields(&mut self, mut fields: &[u8]) {
        while let Some((field, rest)) = split_field(fields) {
            match &field[..2] {
                b"ZF" | b"Z2" => self.is_compressed = true,
                b"NM" => self.name.extend(field.iter().skip(5)),
                b"SL" | b"CL" => self.is_link = true,
                b"CE" if field.len() >= 28 => {
                    self.continuation =
                        Some((word(field, 4).into(), word(field, 12) as usize, word(field, 20) as usize));
                }
                _ => {}
            }
            fields = rest;
        }
    }
}
