//! The files of an ISO 9660 image, by hadris-iso.

use std::io::{self, Read, Seek};

use foldhash::HashSet;
use hadris_iso::file::EntryType;
use hadris_iso::read::DirEntry;
use hadris_iso::{ErrorKind, IsoImage, SeekFrom};

use super::file::File;
use super::region::{Region, RegionReader};
use super::sectors::{DATA_SIZE, SYNC};
use crate::problem::{Observer, Problem};

const FIRST_DESCRIPTOR: u64 = 16 * DATA_SIZE as u64;
const SIGNATURE: &[u8] = b"CD001";
const VOLUME_SIZE_FIELD: u64 = FIRST_DESCRIPTOR + 80;
/// All the reads that listing a disc may take. It bounds time and memory whatever the tables say.
const READ_BUDGET: usize = 16 << 20;
const MAX_PATH_SIZE: usize = 1024;

/// The file system in `image`, if it is a disc image of plain or raw sectors.
pub fn volume(image: &Region) -> io::Result<Option<Region>> {
    let is_raw = image.head(SYNC.len(), &mut Vec::new())? == SYNC;
    let volume = if is_raw { image.clone().into_sector_data() } else { image.clone() };
    let is_iso = volume.part(FIRST_DESCRIPTOR + 1, 5).head(5, &mut Vec::new())? == SIGNATURE;
    Ok(is_iso.then_some(volume))
}

/// The files of a disc image. What cannot be listed is reported.
pub fn files(image: &File, observer: &dyn Observer) -> Result<Vec<File>, Problem> {
    let Some(volume) = volume(&image.region).map_err(|error| image.problem(error))? else { return Ok(Vec::new()) };
    let listing = list(&volume).map_err(|error| image.problem(error))?;
    for (path, fault) in listing.faults {
        let problem = Problem::new(image.inner_label(&path), fault);
        observer.error(problem.hint("what the image does hold is read all the same"));
    }
    Ok(listing.files.into_iter().map(|(name, region)| image.inner(name, region)).collect())
}

#[derive(Default)]
pub struct Listing {
    pub files: Vec<(String, Region)>,
    /// Each with the folder or file that it concerns.
    pub faults: Vec<(String, String)>,
}

/// Lists what can be listed. Rock Ridge or Joliet names are taken where the disc has them.
pub fn list(volume: &Region) -> io::Result<Listing> {
    let mut listing = Listing::default();
    let sectors = volume.part(VOLUME_SIZE_FIELD, 4).head(4, &mut Vec::new())?.try_into().map_or(0, u32::from_le_bytes);
    let size = u64::from(sectors) * DATA_SIZE as u64;
    if volume.held < size {
        let fault = format!("truncated: the image holds {} of the disc's {size} bytes", volume.held);
        listing.faults.push((String::new(), fault));
    }
    match IsoImage::open(Metered { reader: volume.open()?, budget: READ_BUDGET }) {
        Ok(image) => listing.walk(&image, volume),
        Err(error) => listing.faults.push((String::new(), describe(&error))),
    }
    listing.files.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(listing)
}

fn describe(error: &hadris_iso::Error) -> String {
    match error.kind() {
        ErrorKind::UnexpectedEof => "truncated: the image ends before this folder's table does".into(),
        ErrorKind::OutOfMemory => "the disc's folder tables are past the limit of 16 MiB".into(),
        _ => format!("invalid: the folder's table cannot be read: {error}"),
    }
}

impl Listing {
    fn walk(&mut self, image: &IsoImage<Metered>, volume: &Region) {
        let root = image.root_dir();
        let is_joliet = matches!(root.entry_type(), EntryType::Joliet { .. });
        let mut pending = vec![(String::new(), root.dir_ref())];
        let mut seen = HashSet::from_iter([root.dir_ref().extent.0]);
        while let Some((folder, table)) = pending.pop() {
            for entry in image.open_dir(table).entries() {
                let entry = match entry {
                    Ok(entry) if entry.is_special() => continue,
                    Ok(entry) => entry,
                    Err(error) => {
                        self.faults.push((folder.clone(), describe(&error)));
                        break;
                    }
                };
                let path = folder.clone() + &name_of(&entry, is_joliet);
                if path.len() > MAX_PATH_SIZE {
                    self.faults.push((path, "the path is past the limit of 1,024 bytes".into()));
                } else if entry.is_file() {
                    self.add_file(path, &entry, volume);
                } else {
                    match entry.as_dir_ref(image) {
                        Ok(table) if seen.insert(table.extent.0) => pending.push((path + "/", table)),
                        Ok(_) => self.faults.push((path, "invalid: the folder is one that was met before".into())),
                        Err(error) => self.faults.push((path, describe(&error))),
                    }
                }
            }
        }
    }

    fn add_file(&mut self, path: String, entry: &DirEntry, volume: &Region) {
        let mut extents =
            entry.extents().map(|extent| (extent.sector.0 as u64 * DATA_SIZE as u64, u64::from(extent.length)));
        let joined = extents.next().and_then(|first| {
            extents
                .try_fold(first, |(start, size), (next, more)| (start + size == next).then_some((start, size + more)))
        });
        match joined {
            Some((start, size)) => self.files.push((path, volume.part(start, size))),
            None => self.faults.push((path, "the file lies in scattered pieces, which lrx does not read".into())),
        }
    }
}

/// Without the version number, and the dot of an empty extension.
fn name_of(entry: &DirEntry, is_joliet: bool) -> String {
    let name = if is_joliet { entry.record.joliet_name() } else { entry.display_name().into_owned() };
    let is_version = |(_, version): &(&str, &str)| version.parse::<u16>().is_ok();
    let name = name.rsplit_once(';').filter(is_version).map_or(&*name, |(name, _)| name.trim_end_matches('.'));
    if name.is_empty() { "_".into() } else { name.replace('/', "%2F") }
}

struct Metered {
    reader: RegionReader,
    budget: usize,
}

impl hadris_iso::Read for Metered {
    type Error = ErrorKind;

    fn read(&mut self, out: &mut [u8]) -> hadris_iso::IoResult<usize> {
        let fail = hadris_iso::Error::from_kind;
        self.budget = self.budget.checked_sub(out.len()).ok_or(fail(ErrorKind::OutOfMemory))?;
        self.reader.read(out).map_err(|_| hadris_iso::Error::other("a sector is damaged or unreadable"))
    }
}

impl hadris_iso::Seek for Metered {
    type Error = ErrorKind;

    fn seek(&mut self, target: SeekFrom) -> hadris_iso::IoResult<u64> {
        let target = match target {
            SeekFrom::Start(position) => io::SeekFrom::Start(position),
            SeekFrom::End(step) => io::SeekFrom::End(step),
            SeekFrom::Current(step) => io::SeekFrom::Current(step),
        };
        self.reader.seek(target).map_err(|_| hadris_iso::Error::other("a place lies before the start"))
    }
}
