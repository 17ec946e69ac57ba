//! Walks the paths that the user gave, and the discs, zip and 7z files in them.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::container_scan::ContainerScan;
use super::index::Quota;
use super::pairs::{Pair, sort_out};
use super::sniff::{self, FileType};
use super::subfolders::{Placement, Subfolders};
use super::{Extent, Findings, Found, FoundArchive, FoundGame, Options, depth, split_files};
use crate::error::{Problem, ProblemKind, Situation};
use crate::game::layer::Layer;
use crate::media::disc::{self, toc};
use crate::media::walk::{self, SkippedLinks};
use crate::media::{self, Access, InputFile, Medium, Reached, container, parts};
use crate::observer::{Note, Observer};
use crate::support::{name, own_files, text};

/// Well below the 256 open files that macOS allows.
const MAX_HELD_FILES: usize = 128;

/// With several paths, each one's entries get a folder of their own.
pub fn find_games(paths: &[PathBuf], options: &Options, observer: &dyn Observer) -> Findings {
    let mut gatherer = Gatherer {
        options,
        observer,
        findings: Findings::default(),
        subfolders: Subfolders::default(),
        quota: Quota::default(),
        disc: None,
    };
    if let Some(path) = &options.disc
        && let Err(problem) = gatherer.open_disc(path)
    {
        observer.error(problem);
        return gatherer.findings;
    }
    let placement = if paths.len() > 1 { Placement::Subfolder } else { Placement::Top };
    for path in paths {
        if let Err(problem) = gatherer.add_path(path, placement) {
            observer.error(problem);
        }
    }
    gatherer.findings
}

/// What a list of files was found in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    Folder,
    ZipOr7z,
    Disc,
}

struct Gatherer<'a> {
    options: &'a Options,
    observer: &'a dyn Observer,
    findings: Findings,
    subfolders: Subfolders,
    quota: Quota,
    /// The last layer of every game.
    disc: Option<InputFile>,
}

impl Gatherer<'_> {
    fn open_disc(&mut self, path: &Path) -> Result<(), Problem> {
        let options = Options { disc: None, extent: Extent::Archives, ..self.options.clone() };
        let mut findings = find_games(&[path.to_owned()], &options, self.observer);
        let source_paths = std::mem::take(&mut findings.source_paths);
        let archives = findings.into_archives();
        let mains = archives.iter().filter(|archive| archive.layer == Layer::Main);
        let outermost = mains.min_by_key(|archive| depth(&archive.prefix)).ok_or_else(|| {
            Problem::new(path.display(), "holds no LEMMINGS.BOX")
                .with_kind(ProblemKind::NotFound)
                .with_hint_for(Situation::DiscWithoutMain)
        })?;
        self.disc = Some(outermost.file.clone());
        self.findings.source_paths.extend(source_paths);
        Ok(())
    }

    fn add_path(&mut self, path: &Path, placement: Placement) -> Result<(), Problem> {
        match media::open(path, &self.findings.neighbours, sniff::may_be_of_use)? {
            Medium::Folder(name) => {
                let prefix = self.subfolders.prefix(&name, placement);
                let output = self.options.output.as_ref().and_then(|output| output.canonicalize().ok());
                let is_output = |folder: &Path| Some(folder) == output.as_deref();
                self.add_files(
                    &prefix,
                    walk::files(path, is_output, SkippedLinks::Harmless, self.observer),
                    Holder::Folder,
                );
                Ok(())
            }
            Medium::File(file) => {
                if parts::is_first_part(&file.name) {
                    split_files::warn_of_gap(&file, self.observer);
                }
                let file = split_files::whole_of(&file, Reached::ByName).unwrap_or(file);
                self.findings.source_paths.push(path.to_owned());
                let is_piped = file.path.is_none();
                let sample = file.clone();
                match self.add_named_file(file, placement) {
                    Err(problem) if is_garbled(&sample.region) => return Err(problem.with_hint_for(Situation::Garbled)),
                    Err(problem) => return Err(problem),
                    Ok(()) if is_piped && is_garbled(&sample.region) => {
                        self.observer
                            .warn(sample.problem("it has no byte above 127").with_hint_for(Situation::Garbled));
                    }
                    Ok(()) => {}
                }
                Ok(())
            }
        }
    }

    fn add_named_file(&mut self, file: InputFile, placement: Placement) -> Result<(), Problem> {
        match sniff::sniff(&file, Reached::ByName).map_err(|error| file.problem(error))? {
            FileType::Misnamed(_) | FileType::Other => {
                let cause = "not a BOX archive, a disc image, a bitmap, one chunk, or a compressed file";
                Err(file.problem(cause).with_kind(ProblemKind::Unsupported).with_hint_for(Situation::UnknownFile))
            }
            FileType::Unsupported(unsupported) => Err(unsupported.problem_of(&file)),
            FileType::Container(format) => self.add_container(file, format, Reached::ByName, placement),
            FileType::Archive if self.disc.is_some() => {
                let prefix = self.subfolders.prefix(name::split_extension(&file.name).0, placement);
                self.add_game(&prefix, Pair { patch: Some(file), main: None }, &mut HashMap::default());
                Ok(())
            }
            file_type => self.add_known_file(file, file_type, placement),
        }
    }

    /// Looks into a zip or 7z file.
    fn add_container(
        &mut self,
        file: InputFile,
        format: container::ContainerKind,
        reached: Reached,
        placement: Placement,
    ) -> Result<(), Problem> {
        let file = self.keep_open(file)?;
        let mut scan = match ContainerScan::open(&file, format, self.options, self.observer) {
            Err(problem) if reached == Reached::ByWalk => {
                // Nobody can tell whether it held game data.
                if container::ContainerKind::by_name(&file.name).is_some() {
                    self.observer.warn(problem);
                }
                self.findings.skipped.add(&file);
                return Ok(());
            }
            scan => scan?,
        };
        let files = scan.files(reached, &mut self.findings.skipped)?;
        if files.is_empty() {
            self.pass_over(file, "it holds no game data that can be read");
            return Ok(());
        }
        self.quota.spend_on_files(&file, &files)?;
        let prefix = self.subfolders.prefix(name::split_extension(&file.name).0, placement);
        let earlier_found = self.findings.found.len();
        let earlier_sidecars = self.findings.sidecars.len();
        self.add_files(&prefix, files, Holder::ZipOr7z);
        scan.report_damage(&self.findings.found[earlier_found..]);
        scan.complete(&mut self.findings.found[earlier_found..], &mut self.findings.sidecars[earlier_sidecars..])
    }

    fn add_files(&mut self, prefix: &str, mut files: Vec<InputFile>, holder: Holder) {
        files.retain(|file| {
            !own_files::is_in_store(&file.name) && !own_files::is_temporary(name::file_name(&file.name))
        });
        for file in &mut files {
            file.name.insert_str(0, prefix);
        }
        if holder == Holder::Folder {
            split_files::join_all(&mut files, self.observer);
        }
        if holder != Holder::Disc {
            toc::follow(&mut files, self.observer);
        }
        let (mut games, mut loose) = sort_out(files);
        if games.is_empty() && self.disc.is_some() && holder == Holder::Folder {
            games.insert(prefix.to_owned(), Pair::default());
        }
        let mut game_folders: Vec<String> = Vec::new();
        if self.options.extent == Extent::OutermostGames {
            // A folder is sorted before those in it.
            games.retain(|folder, pair| {
                let is_outermost = !is_in_any(folder, &game_folders);
                if is_outermost && (pair.main.is_some() || self.disc.is_some()) {
                    game_folders.push(name::fold(folder));
                }
                is_outermost
            });
        }
        let holds_game = !games.is_empty();
        for (folder, pair) in games {
            self.add_game(&folder, pair, &mut loose);
        }
        if holds_game && self.options.extent == Extent::Archives {
            return;
        }
        let mut rest: Vec<InputFile> = loose.into_values().flatten().collect();
        if !game_folders.is_empty() {
            self.findings.sidecars.extend(rest.extract_if(.., |file| is_in_any(&file.name, &game_folders)));
        }
        rest.sort_by(|a, b| a.name.cmp(&b.name));
        // A zip or 7z file that holds one rip stands for that rip.
        let is_rip = |file: &&InputFile| {
            holder == Holder::ZipOr7z && matches!(sniff::sniff(file, Reached::ByWalk), Ok(FileType::Disc))
        };
        let is_one_rip = !holds_game && rest.iter().filter(is_rip).count() == 1;
        for file in rest {
            if let Err(problem) = self.add_walked_file(file, holder, is_one_rip.then_some(prefix)) {
                self.observer.error(problem);
            }
        }
    }

    fn add_game(&mut self, folder: &str, pair: Pair, loose: &mut HashMap<String, Vec<InputFile>>) {
        if let (Some(patch), None, None) = (&pair.patch, &pair.main, &self.disc) {
            self.findings.lone_patches.push(patch.label.clone());
        }
        let mut archives = Vec::new();
        for (file, layer) in [(pair.patch, Layer::Patch), (pair.main, Layer::Main), (self.disc.clone(), Layer::Disc)] {
            let Some(file) = file else { continue };
            match self.read_archive(file, layer, folder) {
                Ok(archive) => archives.push(archive),
                Err(problem) if self.options.extent == Extent::OutermostGames => {
                    self.findings.unreadable_archives.push(problem)
                }
                Err(problem) => self.observer.error(problem),
            }
        }
        let mut taken = HashMap::default();
        for archive in archives.iter().filter(|_| self.options.extent != Extent::Archives) {
            archive.take_loose(loose, &mut taken);
        }
        if !archives.is_empty() {
            self.findings.found.push(Found::Game(FoundGame { archives, loose: taken }));
        }
    }

    /// A disc image gets a subfolder, unless `rip_prefix` says where it goes.
    fn add_walked_file(&mut self, file: InputFile, holder: Holder, rip_prefix: Option<&str>) -> Result<(), Problem> {
        let passed_over = |why: &str| file.problem(format!("passed over: {why}"));
        let may_matter = match holder {
            Holder::Folder => true,
            Holder::ZipOr7z => sniff::is_named_as_data_or_rip(&file.name),
            Holder::Disc => sniff::is_named_as_data(&file.name),
        };
        let file_type = match sniff::sniff(&file, Reached::ByWalk) {
            Ok(file_type) => file_type,
            Err(_) if file.region.is_not_unpacked() => FileType::Other,
            Err(error) if may_matter => return Err(file.problem(error)),
            // Copy protection makes such files.
            Err(error) => {
                self.observer.warn(passed_over(&format!("it is no game data, and cannot be read: {error}")));
                return Ok(());
            }
        };
        match (file_type, rip_prefix) {
            (FileType::Misnamed(_), _) if file.region.is_truncated() => {
                return Err(file.region.truncation_problem(&file.label, 0));
            }
            (FileType::Misnamed(promise), _) => {
                self.findings.skipped.add(&file);
                self.observer.warn(passed_over(&format!("not {promise}")));
            }
            (FileType::Disc, _) if holder == Holder::Disc => {
                self.observer.warn(passed_over("a disc image inside a disc image"))
            }
            (FileType::Disc, Some(prefix)) => return self.add_disc_image(file, prefix),
            (FileType::Container(format), _) if holder == Holder::Folder => {
                return self.add_container(file, format, Reached::ByWalk, Placement::Subfolder);
            }
            (FileType::Container(_), _) => self.pass_over(file, "a zip or 7z file inside another file"),
            (FileType::Unsupported(unsupported), _) => {
                self.findings.skipped.add_unsupported(unsupported.problem_of(&file));
                self.pass_over(file, unsupported.what);
            }
            (FileType::Other, _) => self.pass_over(file, "no archive names it, and it is not packed"),
            (file_type, _) => return self.add_known_file(file, file_type, Placement::Subfolder),
        }
        Ok(())
    }

    fn pass_over(&mut self, file: InputFile, why: &str) {
        self.observer.detail(&|| Note::new(&file.label, format_args!("passed over: {why}")));
        self.findings.skipped.add(&file);
        // Otherwise a file outside the game could pass for one of its loose files.
        if self.options.extent != Extent::OutermostGames {
            self.findings.sidecars.push(file);
        }
    }

    fn add_known_file(&mut self, file: InputFile, file_type: FileType, placement: Placement) -> Result<(), Problem> {
        if !matches!(file_type, FileType::Archive | FileType::Disc) {
            self.findings.source_paths.extend(file.region.part_paths());
        }
        let stem = name::split_extension(&file.name).0;
        let found = match file_type {
            FileType::Archive => {
                let prefix = self.subfolders.prefix(stem, placement);
                let layer = if placement == Placement::Top { Layer::Main } else { Layer::Other };
                Found::Game(FoundGame {
                    archives: vec![self.read_archive(file, layer, &prefix)?],
                    loose: HashMap::default(),
                })
            }
            FileType::Disc => {
                let prefix = self.subfolders.prefix(stem, placement);
                return self.add_disc_image(file, &prefix);
            }
            FileType::Compressed(wrapper) => {
                Found::Compressed(InputFile { name: sniff::inflated_name(&file.name), ..file }, wrapper)
            }
            FileType::Chunk => Found::Chunk(file),
            _ => Found::Bitmap(file),
        };
        self.findings.found.push(found);
        Ok(())
    }

    fn add_disc_image(&mut self, image: InputFile, prefix: &str) -> Result<(), Problem> {
        let image = self.keep_open(image)?;
        let files = disc::files(&image, sniff::is_named_as_data, self.observer)?;
        self.quota.spend_on_files(&image, &files)?;
        self.add_files(prefix, files, Holder::Disc);
        Ok(())
    }

    /// Holds on to a file that holds others, and remembers it as one that must not be replaced.
    fn keep_open(&mut self, file: InputFile) -> Result<InputFile, Problem> {
        let access = if self.findings.source_paths.len() < MAX_HELD_FILES { self.options.access } else { Access::Path };
        self.findings.source_paths.extend(file.path.clone());
        self.findings.source_paths.extend(file.region.part_paths());
        file.kept_open(access)
    }

    fn read_archive(&mut self, file: InputFile, layer: Layer, prefix: &str) -> Result<FoundArchive, Problem> {
        FoundArchive::read_within(self.keep_open(file)?, layer, prefix, &mut self.quota)
    }
}

/// `folders` are folded, and each ends with its slash.
fn is_in_any(path: &str, folders: &[String]) -> bool {
    let key = name::fold(path);
    folders.iter().any(|folder| key.starts_with(folder))
}

fn is_garbled(region: &media::Region) -> bool {
    region.head(text::GARBLE_SAMPLE_SIZE, &mut Vec::new()).is_ok_and(text::looks_garbled)
}
