//! Lists an ISO 9660 volume a sector at a time, so that damage costs only what it touches. It reads
//! the descriptors and the folders' tables, and neither the system area nor the path tables.

use std::io;

use foldhash::HashSet;

use super::probe::{FIRST_DESCRIPTOR, SIGNATURE};
use super::record::{self, Naming, Record, RockRidge};
use crate::media::region::{Region, RegionReader};
use crate::media::sectors::DATA_SIZE;
use crate::support::limits;

const PRIMARY: u8 = 1;
const SUPPLEMENTARY: u8 = 2;
const TERMINATOR: u8 = 255;
const MAX_DESCRIPTORS: u64 = 64;
const VOLUME_SIZE: usize = 80;
const ESCAPES: usize = 88;
const ROOT_RECORD: usize = 156;
/// All the sectors that listing one tree may take. It bounds time and memory whatever the tables say.
const MAX_SECTORS: usize = limits::DISC_TABLES.max / DATA_SIZE;
const MAX_CONTINUATIONS: usize = 4;
/// The sectors of a CD of 100 minutes.
const MAX_SESSION_SEARCH: u64 = 450_000;

type Sector = [u8; DATA_SIZE];

/// Which files some damage may have cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loss {
    /// Only what the path names.
    Named,
    /// Any file of the folder.
    Unknown,
}

/// A part of the disc that cannot be read.
pub struct Damage {
    pub path: String,
    pub cause: String,
    pub loss: Loss,
}

/// The files of a disc, and what is wrong with it.
#[derive(Default)]
pub struct DiscContents {
    pub files: Vec<(String, Region)>,
    pub damage: Vec<Damage>,
    /// Says how much of the disc the image lacks.
    pub shortfall: Option<String>,
    /// Only Rock Ridge tells which those are.
    has_compressed_files: bool,
}

/// A stretch of the disc.
#[derive(Clone, Copy)]
struct Extent {
    sector: u64,
    size: u64,
}

impl Extent {
    fn of(record: Record<'_>) -> Self {
        Self { sector: record.sector(), size: record.size() }
    }
}

/// Rock Ridge or Joliet names are taken where the disc has them.
pub fn list(track: &Region) -> io::Result<DiscContents> {
    let mut volume = Volume { track, reader: track.open()?, first: 0, sectors: 0 };
    let mut trees = volume.read_descriptors()?;
    let root = trees[0].1;
    volume.first = volume.find_first_sector(root);
    let root_table = volume.sector(root.sector).unwrap_or([0; DATA_SIZE]);
    if Record::at(&root_table).is_some_and(|own| own.system_use().starts_with(b"SP")) {
        trees[0].0 = Naming::RockRidge;
    } else {
        trees.reverse();
    }

    let mut contents = Walk::run(&mut volume, trees[0]);
    // The other tree names the same files, and may be whole.
    if let Some(&other) = trees.get(1)
        && !contents.has_compressed_files
        && contents.damage.iter().any(|damaged| damaged.loss == Loss::Unknown)
    {
        let files = Walk::run(&mut volume, other).files;
        if files.len() > contents.files.len() {
            contents.files = files;
        }
    }
    contents.files.sort_by(|a, b| a.0.cmp(&b.0));
    let size = volume.sectors.saturating_sub(volume.first) * DATA_SIZE as u64;
    if track.available_len < size {
        contents.shortfall =
            Some(format!("truncated: the image holds {} of the disc's {size} bytes", track.available_len));
    }
    Ok(contents)
}

struct Volume<'a> {
    track: &'a Region,
    reader: RegionReader,
    /// The disc's number for the track's first sector. It is 0 only in the first session.
    first: u64,
    sectors: u64,
}

impl Volume<'_> {
    fn in_track(&mut self, index: u64) -> io::Result<Sector> {
        let mut sector = [0; DATA_SIZE];
        if (index + 1) * DATA_SIZE as u64 > self.track.available_len {
            return Err(io::Error::new(
                io::ErrorKind::UnexpectedEof,
                format!("truncated: the image ends before sector {index}"),
            ));
        }
        self.reader.read_exact_at(index * DATA_SIZE as u64, &mut sector)?;
        Ok(sector)
    }

    fn sector(&mut self, number: u64) -> io::Result<Sector> {
        let index = number
            .checked_sub(self.first)
            .ok_or_else(|| io::Error::new(io::ErrorKind::Unsupported, "it lies in an earlier session"))?;
        self.in_track(index)
    }

    /// The primary tree's root, and Joliet's if there is one.
    fn read_descriptors(&mut self) -> io::Result<Vec<(Naming, Extent)>> {
        let mut primary = None;
        let mut joliet = None;
        let mut failure = None;
        for index in FIRST_DESCRIPTOR..FIRST_DESCRIPTOR + MAX_DESCRIPTORS {
            let descriptor = match self.in_track(index) {
                Ok(descriptor) if descriptor[0] == TERMINATOR || !descriptor[1..].starts_with(SIGNATURE) => break,
                Ok(descriptor) => descriptor,
                Err(error) => {
                    failure.get_or_insert(error);
                    continue;
                }
            };
            let root = Record::at(&descriptor[ROOT_RECORD..]).map(Extent::of);
            if descriptor[0] == PRIMARY && primary.is_none() {
                primary = root.map(|root| (Naming::Plain, root));
                self.sectors = u32::from_le_bytes(descriptor[VOLUME_SIZE..].as_chunks().0[0]).into();
            } else if descriptor[0] == SUPPLEMENTARY && descriptor[ESCAPES..].starts_with(b"%/") {
                joliet = root.map(|root| (Naming::Joliet, root));
            }
        }
        let trees: Vec<(Naming, Extent)> = primary.into_iter().chain(joliet).collect();
        if trees.is_empty() {
            return Err(failure.unwrap_or_else(|| {
                io::Error::new(io::ErrorKind::InvalidData, "invalid: the volume's descriptor names no root folder")
            }));
        }
        Ok(trees)
    }

    /// A later session counts sectors from the start of the disc. The root's table gives its own
    /// number, so where it really lies tells the difference.
    fn find_first_sector(&mut self, root: Extent) -> u64 {
        let held = self.track.available_len / DATA_SIZE as u64;
        let mut is_root = |index: u64| {
            let Ok(table) = self.in_track(index) else { return false };
            Record::at(&table).is_some_and(|own| own.identifier() == [0] && own.sector() == root.sector)
        };
        if is_root(root.sector) {
            return 0;
        }
        let found = (FIRST_DESCRIPTOR..root.sector.min(held).min(MAX_SESSION_SEARCH)).find(|&index| is_root(index));
        found.map_or(0, |index| root.sector - index)
    }
}

struct Walk<'a, 'v> {
    volume: &'a mut Volume<'v>,
    naming: Naming,
    contents: DiscContents,
    pending: Vec<(String, Extent)>,
    seen: HashSet<u64>,
    /// The pieces so far of a file that has several, and whether they lie apart.
    unfinished: Option<(Extent, bool)>,
    sectors_read: usize,
    names_size: usize,
}

impl<'a, 'v> Walk<'a, 'v> {
    fn run(volume: &'a mut Volume<'v>, (naming, root): (Naming, Extent)) -> DiscContents {
        let mut walk = Self {
            volume,
            naming,
            contents: DiscContents::default(),
            pending: vec![(String::new(), root)],
            seen: HashSet::from_iter([root.sector]),
            unfinished: None,
            sectors_read: 0,
            names_size: 0,
        };
        while let Some((folder, table)) = walk.pending.pop() {
            walk.folder(&folder, table);
        }
        walk.contents
    }

    fn damaged(&mut self, path: &str, cause: impl Into<String>, loss: Loss) {
        self.contents.damage.push(Damage { path: path.to_owned(), cause: cause.into(), loss });
    }

    fn folder(&mut self, folder: &str, table: Extent) {
        self.unfinished = None;
        let mut first_fault = None;
        for number in table.sector..table.sector + table.size.div_ceil(DATA_SIZE as u64).max(1) {
            self.sectors_read += 1;
            if self.sectors_read > MAX_SECTORS || self.names_size > limits::DISC_PATHS.max {
                self.pending.clear();
                first_fault.get_or_insert(format!(
                    "the disc's folder tables are past {}, or their paths {}",
                    limits::DISC_TABLES,
                    limits::DISC_PATHS
                ));
                break;
            }
            match self.volume.sector(number) {
                Ok(sector) if sector == [0; DATA_SIZE] => {
                    first_fault.get_or_insert(format!("invalid: sector {number} is all zeros"));
                }
                Ok(sector) => self.records(folder, &sector),
                Err(error) => _ = first_fault.get_or_insert(error.to_string()),
            }
        }
        if let Some(damaged) = first_fault {
            self.damaged(folder, format!("{damaged}, so files of this folder may be missing"), Loss::Unknown);
        }
    }

    fn records(&mut self, folder: &str, mut rest: &[u8]) {
        while rest.iter().any(|&byte| byte != 0) {
            if let Some(record) = Record::at(rest) {
                self.record(folder, record);
                // A length that is too great must not swallow the next record.
                let next = (record.sound_length()..record.length()).find(|&at| starts_with_record(&rest[at..]));
                rest = &rest[next.unwrap_or(record.length())..];
                continue;
            }
            let next = (1..rest.len()).find(|&at| starts_with_record(&rest[at..]));
            let (corrupt, after) = rest.split_at(next.unwrap_or(rest.len()));
            // A corrupt span over 255 bytes may hide several records, so the loss is unknown.
            let extent =
                corrupt.iter().rposition(|&byte| byte != 0).filter(|_| next.is_none()).unwrap_or(corrupt.len());
            let loss = if extent > u8::MAX.into() { Loss::Unknown } else { Loss::Named };
            let path = [folder, &record::salvage_name(corrupt, self.naming)].concat();
            self.names_size += path.len();
            self.damaged(&path, "invalid: a record of the folder's table cannot be read, and is passed over", loss);
            rest = after;
        }
    }

    fn record(&mut self, folder: &str, record: Record<'_>) {
        if record.is_no_file() {
            return;
        }
        let extras = self.rock_ridge(record);
        let identifier = if extras.name.is_empty() { record.identifier() } else { &extras.name };
        let path = [folder, &record::name_of(identifier, self.naming)].concat();
        self.names_size += path.len();
        if path.len() > limits::PATH.max {
            let loss = if record.is_folder() { Loss::Unknown } else { Loss::Named };
            self.damaged(&path, format!("the path is past {}", limits::PATH), loss);
        } else if extras.is_link {
            self.damaged(&path, "passed over: a link, which lrx does not follow on a disc", Loss::Named);
        } else if extras.is_compressed {
            self.contents.has_compressed_files = true;
            let cause = "it is compressed with zisofs, which lrx does not read; unpack the image first: 7z x FILE";
            self.damaged(&path, cause, Loss::Named);
        } else if !record.is_folder() {
            self.file(path, record);
        } else if record.size() == 0 || record.sector() >= self.volume.first + self.volume.sectors {
            self.damaged(&path, "passed over: a folder that is not on the disc", Loss::Named);
        } else if self.seen.insert(record.sector()) {
            self.pending.push((path + "/", Extent::of(record)));
        } else {
            self.damaged(&path, "invalid: the folder is one that was met before", Loss::Unknown);
        }
    }

    fn file(&mut self, path: String, record: Record<'_>) {
        let piece = Extent::of(record);
        let (extent, is_scattered) = match self.unfinished.take() {
            None => (piece, record.is_interleaved()),
            Some((start, is_scattered)) => {
                let follows = start.sector * DATA_SIZE as u64 + start.size == piece.sector * DATA_SIZE as u64;
                (Extent { size: start.size + piece.size, ..start }, is_scattered || !follows)
            }
        };
        if record.continues() {
            self.unfinished = Some((extent, is_scattered));
        } else if is_scattered {
            self.damaged(&path, "the file lies in scattered pieces, which lrx does not read", Loss::Named);
        } else if extent.sector < self.volume.first && extent.size > 0 {
            self.damaged(&path, "the file lies in an earlier session, which lrx does not read", Loss::Named);
        } else {
            let offset = extent.sector.saturating_sub(self.volume.first) * DATA_SIZE as u64;
            self.contents.files.push((path, self.volume.track.part(offset, extent.size)));
        }
    }

    /// Fields that cannot be read leave the plain name.
    fn rock_ridge(&mut self, record: Record<'_>) -> RockRidge {
        let mut extras = RockRidge::default();
        if self.naming != Naming::RockRidge {
            return extras;
        }
        extras.read_fields(record.system_use());
        for _ in 0..MAX_CONTINUATIONS {
            let Some((number, offset, size)) = extras.continuation.take() else { break };
            let Ok(sector) = self.volume.sector(number) else { break };
            extras.read_fields(sector.get(offset..offset.saturating_add(size)).unwrap_or_default());
        }
        extras
    }
}

fn starts_with_record(bytes: &[u8]) -> bool {
    // Each record has a volume number of 1, in both byte orders.
    Record::at(bytes).is_some_and(Record::is_consistent) && bytes[28..32] == [1, 0, 0, 1]
}
