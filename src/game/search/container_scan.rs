//! Decides which members of a zip or 7z file are needed, and unpacks those.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::skipped::SkippedFiles;
use super::sniff::{self, FileType};
use super::{Extent, Found, Options};
use crate::error::{Problem, ProblemKind};
use crate::media::container::{Container, ContainerKind, Want};
use crate::media::disc::toc;
use crate::media::{InputFile, Reached, Region};
use crate::observer::Observer;
use crate::support::name;

/// Not even the heads of these are unpacked.
const NEVER_GAME_DATA: [&str; 16] = [
    ".PNG", ".JPG", ".GIF", ".AVI", ".MP4", ".MP3", ".WAV", ".OGG", ".FLAC", ".TXT", ".TOML", ".XML", ".HTML", ".PDF",
    ".DLL", ".SUB",
];

/// With [`Options::reads_little`], stored members are checked up to this size.
const SMALL_MEMBER: u64 = 1 << 20;

/// A zip or 7z file that is being searched for game data.
pub struct ContainerScan<'a> {
    container: Container,
    options: &'a Options,
    observer: &'a dyn Observer,
}

impl<'a> ContainerScan<'a> {
    pub fn open(
        file: &InputFile,
        format: ContainerKind,
        options: &'a Options,
        observer: &'a dyn Observer,
    ) -> Result<Self, Problem> {
        Ok(Self { container: Container::open(file, format)?, options, observer })
    }

    /// Its files, with all game data unpacked. The list is empty if a walk met it and it holds no such data.
    pub fn files(&mut self, reached: Reached, skipped: &mut SkippedFiles) -> Result<Vec<InputFile>, Problem> {
        let has_toc = self.container.files.iter().any(|file| toc::is_toc(&file.name));
        let is_promising = |file: &InputFile| sniff::is_named_as_data_or_rip(&file.name);
        if reached == Reached::ByWalk && !self.container.files.iter().any(is_promising) {
            return Ok(Vec::new());
        }
        let want = |file: &InputFile| match name::fold(name::split_extension(&file.name).1) {
            _ if toc::is_toc(&file.name) => Want::Yes,
            extension if NEVER_GAME_DATA.contains(&extension.as_str()) => Want::No,
            _ => Want::Perhaps,
        };
        let mut is_needed = |head: &InputFile| match sniff::sniff(head, Reached::ByWalk) {
            Ok(FileType::Unsupported(unsupported)) => {
                skipped.add_unsupported(unsupported.problem_of(head));
                false
            }
            Ok(FileType::Other | FileType::Container(_)) => false,
            Ok(FileType::Compressed(_) | FileType::Misnamed(_)) => reached == Reached::ByName,
            _ => true,
        };
        self.container.unpack(want, &mut is_needed, &self.options.budget, self.observer)?;
        if !self.holds_data() && (reached == Reached::ByName || has_toc) {
            // A data track behind others does not show in an image's head.
            self.unpack(|file| sniff::is_named_as_rip(&file.name))?;
        }
        if reached == Reached::ByWalk && !self.holds_data() {
            return Ok(Vec::new());
        }
        // Nobody asked for a file that a walk met, so one that is closed to lrx fails nothing.
        let mut promising = self.container.files.iter().filter(|file| reached == Reached::ByWalk && is_promising(file));
        if let Some(closed) =
            promising.find_map(|file| Some(file.problem(format!("passed over: {}", file.region.unsupported()?))))
        {
            self.observer.warn(closed.with_kind(ProblemKind::Unsupported));
            return Ok(Vec::new());
        }
        let mut files = self.container.files.clone();
        let common = common_folder(&files);
        if self.options.extent == Extent::OutermostGames {
            // Once names are counted from that folder, a file outside it could pass for one of the game's loose files.
            files.retain(|file| file.name.starts_with(&common));
        }
        for file in files.iter_mut().filter(|file| file.name.starts_with(&common)) {
            file.name.drain(..common.len());
        }
        Ok(files)
    }

    fn holds_data(&self) -> bool {
        self.container.files.iter().filter(|file| !file.region.is_not_unpacked()).any(|file| {
            match sniff::sniff(file, Reached::ByWalk) {
                Ok(file_type) => matches!(file_type, FileType::Archive | FileType::Disc | FileType::Bitmap),
                Err(_) => sniff::is_named_as_data_or_rip(&file.name),
            }
        })
    }

    fn unpack(&mut self, is_wanted: impl Fn(&InputFile) -> bool) -> Result<(), Problem> {
        let want = |file: &InputFile| if is_wanted(file) { Want::Yes } else { Want::No };
        self.container.unpack(want, &mut |_| true, &self.options.budget, self.observer)
    }

    /// Reports each stored member with a wrong checksum: as an error if entries of `found` come from it. Those are
    /// still given, since the damage may be in only one of them.
    pub fn report_damage(&self, found: &[Found]) {
        let damaged = self.container.damaged_stored(if self.options.reads_little { SMALL_MEMBER } else { u64::MAX });
        if damaged.is_empty() {
            return;
        }
        // The label of a file on a disc starts with that of the disc's image.
        let mut used: HashSet<&Path> = HashSet::default();
        for file in found.iter().flat_map(Found::files) {
            used.extend(Path::new(&file.label).ancestors());
        }
        for (index, error) in damaged {
            let member = &self.container.files[index];
            if used.contains(Path::new(&member.label)) {
                let hint = "what can still be read of it is given, but some of that is wrong";
                self.observer.error(member.problem(error).with_hint(hint));
            } else if sniff::is_named_as_data_or_rip(&member.name) {
                self.observer.error(member.problem(error));
            } else {
                self.observer.warn(member.problem(error));
            }
        }
    }

    /// Unpacks what only the archives' indexes showed to be needed: loose files that lie over an entry, those that go
    /// with a loose entry, and those of [`Options::unpacks_loose_files`].
    pub fn complete(&mut self, found: &mut [Found], sidecars: &mut [InputFile]) -> Result<(), Problem> {
        let needs_places = self.options.unpacks_loose_files && !sidecars.is_empty();
        let places = if needs_places { places_of_entries(found) } else { HashSet::default() };
        let mut needed: Vec<&mut InputFile> = Vec::new();
        for found in found {
            match found {
                Found::Game(game) => needed.extend(game.loose.values_mut().flatten()),
                Found::Bitmap(file) | Found::Chunk(file) | Found::Compressed(file, _) => needed.push(file),
            }
        }
        let stem = |file: &InputFile| name::fold(name::split_extension(&file.name).0);
        let stems: HashSet<String> = needed.iter().map(|file| stem(file)).collect();
        let is_needed = |sidecar: &&mut InputFile| {
            let key = name::fold(&sidecar.name);
            let extension = name::split_extension(&key).1;
            let mut folders = key.match_indices('/').map(|(slash, _)| &key[..slash]);
            stems.contains(&stem(sidecar)) || folders.any(|folder| places.contains(&(folder.into(), extension.into())))
        };
        needed.extend(sidecars.iter_mut().filter(is_needed));
        needed.retain(|file| file.region.is_not_unpacked());
        let labels: HashSet<&str> = needed.iter().map(|file| file.label.as_str()).collect();
        self.unpack(|file| labels.contains(file.label.as_str()))?;
        let regions: HashMap<&str, &Region> =
            self.container.files.iter().map(|file| (file.label.as_str(), &file.region)).collect();
        for file in needed {
            file.region = regions[file.label.as_str()].clone();
        }
        Ok(())
    }
}

/// The folded top folder and extension of the games' entries, such as `COMPILED` and `.LVL`.
fn places_of_entries(found: &[Found]) -> HashSet<(String, String)> {
    let mut places = HashSet::default();
    for found in found {
        let Found::Game(game) = found else { continue };
        for entry in game.archives.iter().flat_map(|archive| &archive.index) {
            let Some((top, _)) = entry.name.split_once('/') else { continue };
            let extension = name::split_extension(&entry.name).1;
            places.insert((name::fold(&[game.prefix(), top].concat()), name::fold(extension)));
        }
    }
    places
}

/// The deepest folder that holds all the game data of a zip or 7z file. Names are counted from there.
fn common_folder(files: &[InputFile]) -> String {
    let is_data = |file: &&InputFile| sniff::is_named_as_archive_or_disc(&file.name);
    let Some(first) = files.iter().find(is_data) else { return String::new() };
    let mut common = name::folder(&first.name).to_owned();
    for file in files.iter().filter(is_data) {
        while !file.name.starts_with(&common) {
            common.truncate(name::parent_folder(&common).len());
        }
    }
    common
}
