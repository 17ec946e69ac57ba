//! Decides which members of a zip or 7z file are needed, and unpacks those.

use foldhash::{HashMap, HashSet};

use super::entry::Entry;
use super::sightings::Sightings;
use super::sniff::{self, Found, Nature};
use crate::allowance::Allowance;
use crate::media::bundle::{Bundle, Format, Want};
use crate::media::disc::sheets;
use crate::media::{File, Region};
use crate::name;
use crate::problem::{Observer, Problem};

/// Not even the heads of these are unpacked.
const NEVER_GAME_DATA: [&str; 16] = [
    ".PNG", ".JPG", ".GIF", ".AVI", ".MP4", ".MP3", ".WAV", ".OGG", ".FLAC", ".TXT", ".TOML", ".XML", ".HTML", ".PDF",
    ".DLL", ".SUB",
];

pub struct Download<'a> {
    bundle: Bundle,
    allowance: &'a Allowance,
    observer: &'a dyn Observer,
}

impl<'a> Download<'a> {
    pub fn open(
        file: &File,
        format: Format,
        allowance: &'a Allowance,
        observer: &'a dyn Observer,
    ) -> Result<Self, Problem> {
        Ok(Self { bundle: Bundle::open(file, format)?, allowance, observer })
    }

    /// Its files, with all game data unpacked. None, if a walk met it and it holds no such data.
    pub fn files(&mut self, found: Found, sightings: &mut Sightings) -> Result<Vec<File>, Problem> {
        let has_sheet = self.bundle.files.iter().any(|file| sheets::is_sheet(&file.name));
        let is_promising = |file: &File| sniff::is_named_as_data_or_rip(&file.name);
        if found == Found::Met && !self.bundle.files.iter().any(is_promising) {
            return Ok(Vec::new());
        }
        let want = |file: &File| match name::fold(name::split_extension(&file.name).1) {
            _ if sheets::is_sheet(&file.name) => Want::Yes,
            extension if NEVER_GAME_DATA.contains(&extension.as_str()) => Want::No,
            _ => Want::Perhaps,
        };
        let mut is_needed = |head: &File| match sniff::sniff(head, Found::Met) {
            Ok(Nature::Foreign(foreign)) => {
                sightings.add_lead(foreign.refusal_of(head));
                false
            }
            Ok(Nature::Other | Nature::Bundle(_)) => false,
            Ok(Nature::Compressed(_) | Nature::Misnamed(_)) => found == Found::Named,
            _ => true,
        };
        self.bundle.unpack(want, &mut is_needed, self.allowance, self.observer)?;
        if !self.holds_data() && (found == Found::Named || has_sheet) {
            // A data track behind others does not show in an image's head.
            self.unpack(|file| sniff::is_named_as_rip(&file.name))?;
        }
        if found == Found::Met && !self.holds_data() {
            return Ok(Vec::new());
        }
        Ok(without_common_folder(self.bundle.files.clone()))
    }

    fn holds_data(&self) -> bool {
        self.bundle.files.iter().filter(|file| !file.region.is_absent()).any(|file| {
            match sniff::sniff(file, Found::Met) {
                Ok(nature) => matches!(nature, Nature::Archive | Nature::Disc | Nature::Bitmap),
                Err(_) => sniff::is_named_as_data_or_rip(&file.name),
            }
        })
    }

    fn unpack(&mut self, is_wanted: impl Fn(&File) -> bool) -> Result<(), Problem> {
        let want = |file: &File| if is_wanted(file) { Want::Yes } else { Want::No };
        self.bundle.unpack(want, &mut |_| true, self.allowance, self.observer)
    }

    /// Unpacks what only the archives' indexes showed to be needed: loose files that lie over an
    /// entry, and those that go with a loose entry.
    pub fn complete(&mut self, entries: &mut [Entry], bystanders: &mut [Entry]) -> Result<(), Problem> {
        let stem = |entry: &Entry| name::split_extension(entry.key()).0.to_owned();
        let stems: HashSet<String> = entries.iter().filter(|entry| entry.slot.is_none()).map(stem).collect();
        let companions = bystanders.iter_mut().filter(|bystander| stems.contains(&stem(bystander)));
        let absent: Vec<&mut Entry> =
            entries.iter_mut().chain(companions).filter(|entry| entry.region.is_absent()).collect();
        let labels: HashSet<&str> = absent.iter().map(|entry| entry.label()).collect();
        self.unpack(|file| labels.contains(file.label.as_str()))?;
        let regions: HashMap<&str, &Region> =
            self.bundle.files.iter().map(|file| (file.label.as_str(), &file.region)).collect();
        for entry in absent {
            entry.region = regions[entry.label()].clone();
        }
        Ok(())
    }
}

/// A download that holds one folder stands for that folder.
fn without_common_folder(mut files: Vec<File>) -> Vec<File> {
    let is_data = |file: &&File| sniff::is_named_as_container(&file.name);
    let Some(first) = files.iter().find(is_data) else { return files };
    let mut common = name::folder(&first.name).to_owned();
    for file in files.iter().filter(is_data) {
        while !file.name.starts_with(&common) {
            common.truncate(name::folder(common.trim_end_matches('/')).len());
        }
    }
    for file in files.iter_mut().filter(|file| file.name.starts_with(&common)) {
        file.name.drain(..common.len());
    }
    files
}
