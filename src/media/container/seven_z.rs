//! 7z files, by the sevenz-rust2 crate.

use std::io::{self, BufReader, Read};

use sevenz_rust2::{Archive, ArchiveEntry, BlockDecoder, EncoderMethod, Error, Password};

use super::member::{CUT_HINT, Member, Visit, dictionary_too_large, lacks_method, needs_password, too_many_members};
use crate::error::{Problem, ProblemKind};
use crate::media::file::InputFile;
use crate::media::region::{Region, RegionReader};
use crate::support::budget::OutputBudget;
use crate::support::limits;

const HEADER_SIZE: usize = 32;
pub const SIGNATURE: &[u8] = b"7z\xBC\xAF\x27\x1C";
const DICTIONARY_LIMIT_KIB: usize = limits::DICTIONARY.max >> 10;
const TABLE_LIMIT_KIB: usize = limits::MEMBER_TABLE.max >> 10;
/// How far into a self-extracting file the header is looked for. The programs of 7-Zip have under half of it.
const MAX_PROGRAM_SIZE: usize = 2 << 20;
/// Unix keeps a file's mode in the high half of its attributes.
const FILE_TYPE: u32 = 0xF000_0000;
const SYMBOLIC_LINK: u32 = 0xA000_0000;

/// An open 7z file.
pub struct SevenZReader {
    archive: Archive,
    input: BufReader<RegionReader>,
}

fn describe(error: &Error) -> io::Error {
    match error {
        Error::PasswordRequired | Error::MaybeBadPassword(_) => needs_password(),
        Error::UnsupportedCompressionMethod(method) if method.contains("AES") => needs_password(),
        Error::UnsupportedCompressionMethod(method) => lacks_method(method),
        Error::MaxMemLimited { .. } => dictionary_too_large(),
        Error::Io(error, _) => {
            io::Error::new(io::ErrorKind::InvalidData, format!("invalid: the 7z file is damaged: {error}"))
        }
        error => io::Error::new(io::ErrorKind::InvalidData, format!("invalid: the 7z file is damaged: {error}")),
    }
}

/// The header's last 20 bytes have their CRC-32 before them.
fn is_valid_header(bytes: &[u8]) -> bool {
    bytes.get(..HEADER_SIZE).is_some_and(|header| header[8..12] == crc32fast::hash(&header[12..]).to_le_bytes())
}

/// A file without members has no table of them either.
fn is_empty(region: &Region) -> bool {
    region.head(HEADER_SIZE, &mut Vec::new()).is_ok_and(|header| is_valid_header(header) && header[12..28] == [0; 16])
}

/// Within the limit on its size, the table can still claim millions of members. The crate asks for their memory in a way
/// that can fail, so that is an error and no abort.
fn read_table(input: &mut BufReader<RegionReader>) -> io::Result<Archive> {
    let is_within_limits = |archive: &Archive| archive.files.len().max(archive.blocks.len()) <= limits::MEMBERS.max;
    match Archive::read_with_memory_limit(input, &Password::empty(), TABLE_LIMIT_KIB) {
        Ok(archive) if is_within_limits(&archive) => return Ok(archive),
        Ok(_) | Err(Error::MaxMemLimited { .. }) => {}
        Err(Error::Other(cause)) if cause.starts_with("cannot allocate") => {}
        Err(error) => return Err(describe(&error)),
    }
    Err(too_many_members())
}

impl SevenZReader {
    pub fn open(file: &InputFile) -> Result<(Self, Vec<Member>), Problem> {
        let region = find_in(&file.region).unwrap_or_else(|| file.region.clone());
        let file = &InputFile { region, ..file.clone() };
        check_end(file)?;
        let mut input = BufReader::new(file.region.open().map_err(|error| file.problem(error))?);
        if is_empty(&file.region) {
            return Ok((Self { archive: Archive::default(), input }, Vec::new()));
        }
        let archive = read_table(&mut input).map_err(|error| file.problem(error))?;
        let mut members = Vec::new();
        // For each block, how much of it the members so far take.
        let mut filled = vec![0u64; archive.blocks.len()];
        for (number, entry) in archive.files.iter().enumerate() {
            let mut stored_crc = None;
            let region = match archive.stream_map.file_block_index[number] {
                Some(_) if entry.has_stream && archive.is_file_encrypted(number) => {
                    Region::unreadable(&needs_password(), entry.size)
                }
                Some(block) if entry.has_stream => {
                    let offset = filled[block];
                    filled[block] = offset.saturating_add(entry.size);
                    match stored_at(&archive, block) {
                        Some(start) => {
                            stored_crc = entry.has_crc.then_some(entry.crc as u32);
                            file.region.part(start.saturating_add(offset), entry.size)
                        }
                        None => Region::not_unpacked(entry.size),
                    }
                }
                _ => Region::memory(Vec::new()),
            };
            if !entry.is_directory && !entry.is_anti_item {
                let is_link = entry.windows_attributes & FILE_TYPE == SYMBOLIC_LINK;
                members.push(Member { is_link, number, name: entry.name.clone(), region, stored_crc });
            }
        }
        Ok((Self { archive, input }, members))
    }

    /// `numbers` are sorted. Members of one block can only be decoded in turn, so those that are
    /// passed over on the way count against the budget too.
    pub fn read(&mut self, numbers: &[usize], budget: &OutputBudget, visit: Visit<'_>) {
        let blocks = &self.archive.stream_map.file_block_index;
        for mut wanted in numbers.chunk_by(|&a, &b| blocks[a] == blocks[b]) {
            let Some(block) = blocks[wanted[0]] else { continue };
            let mut number = self.archive.stream_map.block_first_file_index[block];
            let mut each = |_: &ArchiveEntry, content: &mut dyn Read| {
                if let [next, rest @ ..] = wanted
                    && *next == number
                {
                    visit(number, Ok(content));
                    wanted = rest;
                }
                number += 1;
                if !wanted.is_empty() {
                    io::copy(content, &mut budget.limited(&mut io::sink()))?;
                }
                Ok(!wanted.is_empty())
            };
            let password = Password::empty();
            let decoder = BlockDecoder::new_with_memory_limit(
                1,
                DICTIONARY_LIMIT_KIB,
                block,
                &self.archive,
                &password,
                &mut self.input,
            );
            if let Err(error) = decoder.for_each_entries(&mut each) {
                for &number in wanted {
                    visit(number, Err(describe(&error)));
                }
            }
        }
    }
}

/// Where a block starts in the file, if it is not compressed.
fn stored_at(archive: &Archive, block: usize) -> Option<u64> {
    let [coder] = &archive.blocks[block].coders[..] else { return None };
    let stream = *archive.stream_map.block_first_pack_stream_index().get(block)?;
    let start = archive.pack_pos().checked_add(*archive.stream_map.pack_stream_offsets().get(stream)?)?;
    start.checked_add(HEADER_SIZE as u64).filter(|_| coder.encoder_method_id() == EncoderMethod::ID_COPY)
}

/// The header says where the table of members ends, which is the file's end.
pub fn declared_size(region: &Region) -> io::Result<u64> {
    let mut buffer = Vec::new();
    let header = region.head(HEADER_SIZE, &mut buffer)?;
    let after_header = match header.get(12..28).map(|fields| fields.as_chunks().0) {
        Some(&[offset, size]) => u64::from_le_bytes(offset).saturating_add(u64::from_le_bytes(size)),
        _ => 0,
    };
    Ok(after_header.saturating_add(HEADER_SIZE as u64))
}

fn check_end(file: &InputFile) -> Result<(), Problem> {
    if file.region.available_len < declared_size(&file.region).map_err(|error| file.problem(error))? {
        return Err(file
            .problem("truncated: the 7z file is cut short, or a part of it is missing")
            .with_kind(ProblemKind::Truncated)
            .with_hint(CUT_HINT));
    }
    Ok(())
}

/// The part of `region` from the 7z file's header on.
pub fn find_in(region: &Region) -> Option<Region> {
    if region.starts_with(SIGNATURE) {
        return Some(region.clone());
    }
    let mut buffer = Vec::new();
    let head = region.head(MAX_PROGRAM_SIZE, &mut buffer).ok()?;
    // The program has the signature among its own data too.
    let start = memchr::memmem::find_iter(head, SIGNATURE).find(|&at| is_valid_header(&head[at..]))?;
    Some(region.rest(start as u64))
}
