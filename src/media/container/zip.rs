//! Zip files, by the zip crate.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use zip::read::ZipFile;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::member::{
    CUT_HINT, Member, UNPACK_FIRST, Visit, dictionary_too_large, lacks_method, needs_password, too_many_members,
};
use crate::error::{Problem, ProblemKind};
use crate::media::file::InputFile;
use crate::media::region::{Region, RegionReader};
use crate::support::limits;

const FIRST_OF_SPLIT: &[u8] = b"PK\x07\x08";
const END_RECORD: &[u8] = b"PK\x05\x06";
const END_RECORD_SIZE: usize = 22;
/// The end record, with the longest comment.
const TAIL_SIZE: u64 = END_RECORD_SIZE as u64 + u16::MAX as u64;

const ZIP64_END_RECORD: &[u8] = b"PK\x06\x06";
/// The methods of 7-Zip and WinZip that lrx lacks. Each would add a decoder for files that are rarely met.
const OTHER_METHODS: [(CompressionMethod, &str); 6] = [
    (CompressionMethod::BZIP2, "BZip2"),
    (CompressionMethod::PPMD, "PPMd"),
    (CompressionMethod::XZ, "XZ"),
    (CompressionMethod::ZSTD, "Zstandard"),
    (CompressionMethod::IMPLODE, "Implode"),
    (CompressionMethod::SHRINK, "Shrink"),
];

/// An open zip file.
pub struct ZipReader(pub(super) ZipArchive<LimitedReader>);

/// Gives the crate only so many bytes, since it holds the whole table of members before it can be asked about it.
pub(super) struct LimitedReader {
    input: BufReader<RegionReader>,
    left: Arc<AtomicUsize>,
}

impl Read for LimitedReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let left = self.left.load(Ordering::Relaxed);
        if left == 0 {
            return Err(too_many_members());
        }
        let count = self.input.read(out)?;
        self.left.store(left.saturating_sub(count), Ordering::Relaxed);
        Ok(count)
    }
}

impl Seek for LimitedReader {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.input.seek(target)
    }

    /// The default would seek, and so empty the buffer.
    fn stream_position(&mut self) -> io::Result<u64> {
        self.input.stream_position()
    }
}

pub(super) fn method_name(method: CompressionMethod) -> String {
    OTHER_METHODS.iter().find(|(known, _)| *known == method).map_or(method.to_string(), |(_, name)| (*name).to_owned())
}

/// An LZMA member starts with four bytes of version and size, one of properties, and the size of its dictionary.
fn has_large_dictionary(stream: &Region, size: u64) -> bool {
    let mut buffer = Vec::new();
    let Ok(&[_, _, _, _, _, a, b, c, d]) = stream.head(9, &mut buffer) else { return false };
    limits::DICTIONARY.is_exceeded_by(size.min(u32::from_le_bytes([a, b, c, d]).into()))
}

/// What reading the member would give, with the checksum that is still to be compared with that.
fn content_of(member: &ZipFile<'_, LimitedReader>, whole: &Region) -> (Region, Option<u32>) {
    let size = member.size();
    let stored = whole.part(member.data_start().unwrap_or(whole.available_len), size);
    let refusal = match member.compression() {
        _ if member.encrypted() => needs_password(),
        CompressionMethod::Stored => return (stored, Some(member.crc32())),
        CompressionMethod::Lzma if has_large_dictionary(&stored, size) => dictionary_too_large(),
        CompressionMethod::Deflated | CompressionMethod::Deflate64 | CompressionMethod::Lzma => {
            return (Region::not_unpacked(size), None);
        }
        method => lacks_method(method_name(method)),
    };
    (Region::unreadable(&refusal, size), None)
}

impl ZipReader {
    pub fn open(file: &InputFile) -> Result<(Self, Vec<Member>), Problem> {
        check_end(file)?;
        let input = BufReader::new(file.region.open().map_err(|error| file.problem(error))?);
        let damaged = |error: ZipError| {
            file.problem(format!("invalid: the zip file cannot be read: {error}"))
                .with_kind(ProblemKind::Invalid)
                .with_hint(CUT_HINT)
        };
        let left = Arc::new(AtomicUsize::new(limits::MEMBER_TABLE.max));
        let archive = ZipArchive::new(LimitedReader { input, left: left.clone() });
        let is_used_up = left.swap(usize::MAX, Ordering::Relaxed) == 0;
        if is_used_up || archive.as_ref().is_ok_and(|archive| archive.len() > limits::MEMBERS.max) {
            return Err(file.problem(too_many_members()));
        }
        let mut archive = archive.map_err(damaged)?;
        let mut members = Vec::new();
        for number in 0..archive.len() {
            let name = match archive.name_for_index(number) {
                Some(name) => name.map_err(damaged)?.into_owned(),
                None => continue,
            };
            let member = archive.by_index_raw(number);
            let is_link = member.as_ref().is_ok_and(|member| member.is_symlink());
            let (region, stored_crc) = match member {
                Ok(member) if member.is_dir() => continue,
                Ok(member) => content_of(&member, &file.region),
                Err(error) => (
                    Region::unreadable(
                        &io::Error::new(io::ErrorKind::InvalidData, format!("it cannot be unpacked: {error}")),
                        1,
                    ),
                    None,
                ),
            };
            members.push(Member { number, name, region, is_link, stored_crc });
        }
        Ok((Self(archive), members))
    }

    #[cfg(feature = "cli")]
    pub fn is_undated(&mut self) -> bool {
        const PLAIN_FILE: u32 = 0o100_644;
        (0..self.0.len()).all(|number| {
            self.0.by_index_raw(number).is_ok_and(|member| {
                member.last_modified() == Some(zip::DateTime::DEFAULT)
                    && member.unix_mode() == Some(PLAIN_FILE)
                    && member.compression() == CompressionMethod::Deflated
            })
        })
    }

    pub fn read(&mut self, numbers: &[usize], visit: Visit<'_>) {
        for &number in numbers {
            match self.0.by_index(number) {
                Ok(mut member) => visit(number, Ok(&mut member)),
                Err(error) => {
                    visit(number, Err(io::Error::new(io::ErrorKind::InvalidData, format!("{error}; {UNPACK_FIRST}"))))
                }
            }
        }
    }
}

fn tail_of(region: &Region) -> io::Result<Vec<u8>> {
    let end = region.rest(region.available_len.saturating_sub(TAIL_SIZE));
    Ok(end.head(TAIL_SIZE as usize, &mut Vec::new())?.to_vec())
}

/// The last record with this signature, cut to `size`.
fn last_record<'a>(tail: &'a [u8], signature: &[u8], size: usize) -> Option<&'a [u8]> {
    memchr::memmem::rfind(tail, signature).and_then(|at| tail.get(at..at + size))
}

/// Where the record that ends a zip file lies in `region`, with its comment.
pub fn end_record(region: &Region) -> Option<Range<u64>> {
    let tail = tail_of(region).ok()?;
    let at = memchr::memmem::rfind(&tail, END_RECORD)?;
    let record = tail.get(at..at + END_RECORD_SIZE)?;
    // A program may have the signature among its own data. A real record starts with two part numbers, both 0.
    if record[4..8] != [0; 4] {
        return None;
    }
    let start = region.available_len - (tail.len() - at) as u64;
    let comment_size = u16::from_le_bytes([record[20], record[21]]);
    Some(start..start + END_RECORD_SIZE as u64 + u64::from(comment_size))
}

/// The crate has one message for a cut file and for a part of a split one, and takes memory for as many members
/// as the file claims.
fn check_end(file: &InputFile) -> Result<(), Problem> {
    let tail = tail_of(&file.region).map_err(|error| file.problem(error))?;
    let claimed = last_record(&tail, ZIP64_END_RECORD, 40).map(|record| u64::from_le_bytes(record.as_chunks().0[4]));
    let has_locator = last_record(&tail, b"PK\x06\x07", 24).is_some_and(|locator| locator.ends_with(END_RECORD));
    if has_locator && claimed.is_some_and(|count| limits::MEMBERS.is_exceeded_by(count)) {
        return Err(file.problem(too_many_members()));
    }
    let is_split = match last_record(&tail, END_RECORD, END_RECORD_SIZE) {
        // The number of this part; the greatest stands for one in the zip64 record.
        Some(record) => !matches!(record[4..6], [0, 0] | [0xFF, 0xFF]),
        None if file.region.starts_with(FIRST_OF_SPLIT) => true,
        None => {
            return Err(file
                .problem("truncated: the zip file is cut short, or a part of it is missing")
                .with_kind(ProblemKind::Truncated)
                .with_hint(CUT_HINT));
        }
    };
    if is_split {
        let problem = file
            .problem("it is one part of a split zip file, so the other parts are missing from it")
            .with_kind(ProblemKind::Unsupported);
        return Err(problem.with_hint("with all parts in one folder, unpack it first: 7z x FILE.zip"));
    }
    Ok(())
}
