//! Downloads: zip and 7z files, whose members are unpacked only when they are asked for.

mod member;
#[cfg(feature = "cli")]
pub mod raw_member;
mod self_extracting;
mod seven_z;
mod zip;

use std::io::{self, Read};

use foldhash::HashMap;

use super::disc::probe;
use super::file::InputFile;
use super::parts;
use super::region::Region;
use super::scratch::{Scratch, ScratchError};
use crate::error::{Problem, ProblemKind};
use crate::observer::Observer;
use crate::support::budget::{LimitExceeded, OutputBudget};
use crate::support::{limits, name};
use member::{Member, Visit};

pub use self_extracting::{format_of as self_extracting_format, is_program};
const PIECE_SIZE: usize = 256 << 10;

/// The two types of container.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ContainerKind {
    Zip,
    SevenZ,
}

impl ContainerKind {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..] => Some(Self::Zip),
            _ if head.starts_with(seven_z::SIGNATURE) => Some(Self::SevenZ),
            _ => None,
        }
    }

    #[cfg(feature = "cli")]
    pub fn of_file(file: &InputFile) -> Option<Self> {
        Self::of(file.region.head(8, &mut Vec::new()).ok()?)
            .or_else(|| self_extracting_format(file))
            .or_else(|| Self::by_name(&file.name))
    }

    /// What its name promises. The last part of a split zip has no signature.
    pub fn by_name(name: &str) -> Option<Self> {
        let name = name::strip_suffix(name, parts::FIRST).unwrap_or(name);
        let formats = [(".zip", Self::Zip), (".7z", Self::SevenZ)];
        formats.into_iter().find(|(suffix, _)| name::has_suffix(name, suffix)).map(|(_, format)| format)
    }
}

/// Whether a compressed member is to be unpacked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    No,
    Yes,
    /// That depends on its first bytes.
    Perhaps,
}

enum MemberReader {
    Zip(zip::ZipReader),
    SevenZ(Box<seven_z::SevenZReader>),
}

/// An open zip or 7z file.
pub struct Container {
    /// Its symbolic links, which are not followed.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a mod tells of its links"))]
    pub links: Vec<InputFile>,
    reader: MemberReader,
    /// A compressed member cannot be read until it is unpacked.
    pub files: Vec<InputFile>,
    /// For each file, its number in the container.
    numbers: Vec<usize>,
    /// By the members' numbers.
    stored_crcs: HashMap<usize, u32>,
    scratch: Option<Scratch>,
}

impl Container {
    pub fn open(file: &InputFile, format: ContainerKind) -> Result<Self, Problem> {
        let (reader, members) = match format {
            ContainerKind::Zip => {
                zip::ZipReader::open(file).map(|(reader, members)| (MemberReader::Zip(reader), members))?
            }
            ContainerKind::SevenZ => seven_z::SevenZReader::open(file)
                .map(|(reader, members)| (MemberReader::SevenZ(reader.into()), members))?,
        };
        let mut files: Vec<(InputFile, usize)> = Vec::new();
        let mut links = Vec::new();
        let mut stored_crcs = HashMap::default();
        for Member { number, name, region, is_link, stored_crc } in members {
            stored_crcs.extend(stored_crc.map(|crc| (number, crc)));
            let name = name::tidy(&name.replace('\\', "/"));
            if name.len() > limits::PATH.max {
                return Err(file
                    .problem(format!("a member's path is past {}", limits::PATH))
                    .with_kind(ProblemKind::TooLarge));
            }
            if is_link {
                links.push(file.inner(name, region));
            } else if !name.is_empty() && !name.split('/').any(|part| part == "__MACOSX" || part.starts_with("._")) {
                files.push((file.inner(name, region), number));
            }
        }
        files.sort_by(|a, b| a.0.name.cmp(&b.0.name));
        let (files, numbers) = files.into_iter().unzip();
        Ok(Self { reader, files, links, numbers, stored_crcs, scratch: None })
    }

    /// Whether it is a zip file of only compressed files, all with the earliest date and with plain Unix rights. Hardly
    /// any tool writes that unless it is told to.
    #[cfg(feature = "cli")]
    pub fn is_undated(&mut self) -> bool {
        match &mut self.reader {
            MemberReader::Zip(reader) => reader.is_undated(),
            MemberReader::SevenZ(_) => false,
        }
    }

    /// Compares each member that is not compressed with its checksum, unless it is larger than `max_size`. Gives those
    /// that fail, by their index in `files`.
    pub fn damaged_stored(&self, max_size: u64) -> Vec<(usize, io::Error)> {
        let mut damaged = Vec::new();
        for (index, (file, number)) in self.files.iter().zip(&self.numbers).enumerate() {
            if file.region.declared_len <= max_size
                && let Some(&expected) = self.stored_crcs.get(number)
                && let Err(error) = check_crc(&file.region, expected)
            {
                damaged.push((index, error));
            }
        }
        damaged
    }

    /// Makes each [damaged](Self::damaged_stored) member unreadable, so that it says why when it is read.
    #[cfg(feature = "cli")]
    pub fn make_damaged_unreadable(&mut self, max_size: u64) {
        for (index, error) in self.damaged_stored(max_size) {
            let member = &mut self.files[index];
            member.region = Region::unreadable(&error, member.region.declared_len);
        }
    }

    /// Unpacks the compressed members that are wanted, to a temporary file. `is_needed` is shown the
    /// head of each that is wanted perhaps. A member that fails says why when it is read.
    pub fn unpack(
        &mut self,
        want: impl Fn(&InputFile) -> Want,
        is_needed: &mut dyn FnMut(&InputFile) -> bool,
        budget: &OutputBudget,
        observer: &dyn Observer,
    ) -> Result<(), Problem> {
        let Self { reader, files, numbers, scratch, .. } = self;
        let mut wanted: HashMap<usize, (usize, Want)> = HashMap::default();
        for (index, file) in files.iter().enumerate() {
            if file.region.is_not_unpacked() && want(file) != Want::No {
                wanted.insert(numbers[index], (index, want(file)));
            }
        }
        if wanted.is_empty() {
            return Ok(());
        }
        let scratch = match scratch {
            Some(scratch) => scratch,
            None => scratch.insert(Scratch::new_in(&std::env::temp_dir())?),
        };
        observer
            .begin(wanted.values().map(|&(index, _)| files[index].region.declared_len).fold(0, u64::saturating_add));
        let mut fatal = None;
        let mut visit = |number: usize, content: io::Result<&mut dyn Read>| {
            let (index, want) = wanted[&number];
            let file = &mut files[index];
            let unpacked = match &fatal {
                Some(_) => return,
                None => content.and_then(|content| spill(file, want, content, is_needed, scratch, budget, observer)),
            };
            file.region = unpacked.unwrap_or_else(|error| {
                let region = Region::unreadable(&error, file.region.declared_len);
                if LimitExceeded::is_cause_of(&error) {
                    fatal = Some(file.problem(error).with_hint(budget.hint));
                } else if ScratchError::is_cause_of(&error) {
                    fatal = Some(scratch.problem(error));
                }
                region
            });
        };
        let mut numbers: Vec<usize> = wanted.keys().copied().collect();
        numbers.sort_unstable();
        let visit: Visit<'_> = &mut visit;
        match reader {
            MemberReader::Zip(reader) => reader.read(&numbers, visit),
            MemberReader::SevenZ(reader) => reader.read(&numbers, budget, visit),
        }
        observer.end();
        fatal.map_or(Ok(()), Err)
    }
}

fn check_crc(region: &Region, expected: u32) -> io::Result<()> {
    let mut input = region.open()?;
    let mut hasher = crc32fast::Hasher::new();
    let mut piece = vec![0; region.available_len.min(PIECE_SIZE as u64) as usize];
    while let count @ 1.. = input.read(&mut piece)? {
        hasher.update(&piece[..count]);
    }
    if hasher.finalize() != expected {
        return Err(io::Error::new(
            io::ErrorKind::InvalidData,
            "invalid: it fails its CRC check, so it is damaged; download it again",
        ));
    }
    Ok(())
}

fn spill(
    file: &InputFile,
    want: Want,
    content: &mut dyn Read,
    is_needed: &mut dyn FnMut(&InputFile) -> bool,
    scratch: &Scratch,
    budget: &OutputBudget,
    observer: &dyn Observer,
) -> io::Result<Region> {
    let mut head = Vec::new();
    if want == Want::Perhaps {
        content.take(probe::HEAD_SIZE).read_to_end(&mut head)?;
        if !is_needed(&InputFile { region: Region::memory(head.clone()), ..file.clone() }) {
            observer.advance(file.region.declared_len);
            return Ok(file.region.clone());
        }
    }
    budget.spend(file.region.declared_len)?;
    // One byte more shows a member that is longer than it claims, and takes a valid one to its checksum.
    let mut content = head.as_slice().chain(content).take(file.region.declared_len.saturating_add(1));
    let mut piece = vec![0; PIECE_SIZE.min(file.region.declared_len as usize) + 1];
    let region = scratch.put(|out| {
        while let count @ 1.. = content.read(&mut piece)? {
            out.write_all(&piece[..count])?;
            observer.advance(count as u64);
        }
        Ok(())
    });
    match region {
        Ok(region) if region.declared_len == file.region.declared_len => Ok(region),
        Ok(_) => Err(io::Error::new(
            io::ErrorKind::InvalidData,
            "invalid: it does not unpack to the size that is listed for it",
        )),
        Err(error) if ScratchError::is_cause_of(&error) => Err(error),
        Err(error) => Err(io::Error::new(io::ErrorKind::InvalidData, format!("it cannot be unpacked: {error}"))),
    }
}
