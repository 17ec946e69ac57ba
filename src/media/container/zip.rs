//! Zip files, by the zip crate.

use std::io::{self, BufReader};

use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::member::{CUT_HINT, MAX_MEMBERS, Member, NEEDS_PASSWORD, TOO_MANY, Visit};
use crate::media::file::File;
use crate::media::region::{Region, RegionReader};
use crate::problem::Problem;

const MAX_LISTED: usize = 10;
const FIRST_OF_SPLIT: &[u8] = b"PK\x07\x08";
const END_RECORD: &[u8] = b"PK\x05\x06";
/// The end record, with the longest comment.
const TAIL_SIZE: u64 = 22 + u16::MAX as u64;

pub struct Reader(ZipArchive<BufReader<RegionReader>>);

impl Reader {
    pub fn open(file: &File) -> Result<(Self, Vec<Member>), Problem> {
        check_end(file)?;
        let input = BufReader::new(file.region.open().map_err(|error| file.problem(error))?);
        let damaged =
            |error: ZipError| file.problem(format!("invalid: the zip file cannot be read: {error}")).hint(CUT_HINT);
        let mut archive = ZipArchive::new(input).map_err(damaged)?;
        if archive.len() > MAX_MEMBERS {
            return Err(file.problem(TOO_MANY));
        }
        let mut members = Vec::new();
        for number in 0..archive.len() {
            let name = match archive.name_for_index(number) {
                Some(name) => name.map_err(damaged)?.into_owned(),
                None => continue,
            };
            let member = archive.by_index_raw(number);
            let is_link = member.as_ref().is_ok_and(|member| member.is_symlink());
            let region = match member {
                Ok(member) if member.is_dir() => continue,
                Ok(member) if member.encrypted() => Region::unreadable(NEEDS_PASSWORD.into(), member.size()),
                Ok(member) => match member.data_start() {
                    Some(start) if member.compression() == CompressionMethod::Stored => {
                        file.region.part(start, member.size())
                    }
                    _ => Region::absent(member.size()),
                },
                Err(error) => Region::unreadable(format!("it cannot be unpacked: {error}"), 1),
            };
            members.push(Member { number, name, region, is_link });
        }
        Ok((Self(archive), members))
    }

    pub fn read(&mut self, numbers: &[usize], visit: Visit<'_>) {
        for &number in numbers {
            match self.0.by_index(number) {
                Ok(mut member) => visit(number, Ok(&mut member)),
                Err(error) => {
                    visit(number, Err(io::Error::other(format!("{error}; unpack the zip file with 7-Zip first"))))
                }
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ZipMethod {
    Stored,
    Deflated,
}

/// A member's bytes as they lie in the zip file. Its `name` may be left out if it is the only one.
pub fn raw_member(file: &File, name: Option<&str>) -> Result<(File, ZipMethod), Problem> {
    let (Reader(mut archive), members) = Reader::open(file)?;
    let in_any_case =
        |name: &str| members.iter().find(|member| member.name.eq_ignore_ascii_case(&name.replace('\\', "/")));
    let chosen = match name {
        Some(name) => members.iter().find(|member| member.name == name).or_else(|| in_any_case(name)),
        None => members.first().filter(|_| members.len() == 1),
    };
    let Some(member) = chosen else {
        let names: Vec<&str> = members.iter().take(MAX_LISTED).map(|member| member.name.as_str()).collect();
        let cause = name
            .map_or(format!("the zip file has {} members", members.len()), |name| format!("it has no member {name}"));
        return Err(file
            .problem(cause)
            .hint(format!("give a member's name after the file's, such as: {}", names.join(", "))));
    };
    let fault = |cause: String| Problem::new(file.inner_label(&member.name), cause);
    let raw = archive.by_index_raw(member.number).map_err(|error| fault(error.to_string()))?;
    let storage = match raw.compression() {
        _ if raw.encrypted() => return Err(fault(NEEDS_PASSWORD.into())),
        CompressionMethod::Stored => ZipMethod::Stored,
        CompressionMethod::Deflated => ZipMethod::Deflated,
        method => return Err(fault(format!("its method is {method}, not DEFLATE"))),
    };
    Ok((
        file.inner(member.name.clone(), file.region.part(raw.data_start().unwrap_or(0), raw.compressed_size())),
        storage,
    ))
}

/// The crate has one message for a cut file and for a part of a split one.
fn check_end(file: &File) -> Result<(), Problem> {
    let (end, mut buffer) = (file.region.rest(file.region.held.saturating_sub(TAIL_SIZE)), Vec::new());
    let tail = end.head(TAIL_SIZE as usize, &mut buffer).map_err(|error| file.problem(error))?;
    let record = memchr::memmem::rfind(tail, END_RECORD).and_then(|at| tail.get(at..at + 22));
    let is_split = match record {
        // The number of this part; the greatest stands for one in the zip64 record.
        Some(record) => !matches!(record[4..6], [0, 0] | [0xFF, 0xFF]),
        None if file.region.starts_with(FIRST_OF_SPLIT) => true,
        None => {
            return Err(file
                .problem("truncated: the zip file is cut short, or a part of it is missing")
                .hint(CUT_HINT));
        }
    };
    if is_split {
        let problem = file.problem("it is one part of a split zip file, so the other parts are missing from it");
        return Err(problem.hint("with all parts in one folder, unpack it first: 7z x FILE.zip"));
    }
    Ok(())
}
