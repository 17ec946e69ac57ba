//! A mod in any of its forms, as a list of files. BOX, zip and 7z files in it are opened too.

use std::collections::BTreeSet;
use std::path::Path;

use super::game_names::GameNames;
use super::mod_files::{ModFile, ModSource, OpenMod, split_at_container};
use crate::app::asset::baseline_file;
use crate::app::asset::context::GameEntries;
use crate::app::installation::ArchiveFile;
use crate::app::limits;
use crate::app::own_files::BASELINE_NAME;
use crate::app::pack::{self, ToolFiles};
use crate::app::wording::listed;
use crate::error::{Problem, ProblemKind};
use crate::format::archive::index;
use crate::game::{Entry, Layer};
use crate::media::container::{Container, ContainerKind, Want};
use crate::media::{self, Access, InputFile, Medium, Neighbours, Unsupported, parts};
use crate::observer::{Note, Observer};
use crate::support::budget::OutputBudget;
use crate::support::name;

/// How far above a mod's folder its record is looked for. A wall is three folders deep.
const MAX_RECORD_HEIGHT: usize = 3;

struct Opener<'a> {
    opened: OpenMod,
    names: GameNames<'a>,
    budget: &'a OutputBudget,
    observer: &'a dyn Observer,
    tool_files: ToolFiles,
    /// These count for the whole mod.
    file_count: usize,
    baseline_count: usize,
    record_bytes: u64,
}

pub fn open(
    source: &ModSource,
    originals: &GameEntries<'_>,
    budget: &OutputBudget,
    observer: &dyn Observer,
) -> Result<OpenMod, Problem> {
    let label = if let ModSource::Path(path) = source { path.display().to_string() } else { source.name() };
    let opened = OpenMod { label, ..OpenMod::default() };
    let names = GameNames::new(originals, &[]);
    let mut opener = Opener {
        opened,
        names,
        budget,
        observer,
        tool_files: ToolFiles::default(),
        file_count: 0,
        baseline_count: 0,
        record_bytes: 0,
    };
    match source {
        ModSource::Path(path) => opener.path(path)?,
        ModSource::Kept { name, zip, .. } => {
            let hint = format!("lrx kept this mod in {}; add it again, or remove it", zip.display());
            let file = InputFile { label: name.clone(), ..InputFile::on_disk(name.clone(), zip.clone(), 0) }
                .kept_open(Access::Handle);
            file.and_then(|file| opener.container(Container::open(&file, ContainerKind::Zip)?, "", 0))
                .map_err(|problem| problem.with_hint(hint))?;
        }
        ModSource::InPatch { entries, .. } => opener.entries(entries.clone(), ""),
    }
    opener.tool_files.report(&opener.opened.label, observer);
    Ok(opener.opened)
}

fn is_record(path: &str) -> bool {
    name::file_name(path).eq_ignore_ascii_case(BASELINE_NAME)
}

impl Opener<'_> {
    fn path(&mut self, path: &Path) -> Result<(), Problem> {
        let (outer, variant) = split_at_container(path);
        let file = match media::open(outer, &Neighbours::default(), |_| true)? {
            Medium::Folder(_) => {
                self.surroundings(path, 1)?;
                let files = pack::walk_without_clutter(path, self.observer);
                self.count_files(files.len())?;
                return self.files(files, "", 0, false);
            }
            Medium::File(file) if parts::is_first_part(&file.name) => parts::join_parts(file),
            Medium::File(file) => file,
        };
        self.opened.container = Some(outer.to_owned());
        let file = file.kept_open(Access::Handle)?;
        if file.region.starts_with(index::MAGIC) {
            self.archive(file, "")?;
        } else if let Some(format) = ContainerKind::of_file(&file) {
            self.container(Container::open(&file, format)?, "", 0)?;
        } else if let Ok(head) = file.region.head(Unsupported::HEAD_SIZE, &mut Vec::new())
            && let Ok(Some(unsupported)) = Unsupported::of(&file, head)
        {
            return Err(unsupported.problem_of(&file));
        } else {
            self.surroundings(crate::media::os::folder_of(outer), 0)?;
            self.files(vec![file], "", 0, false)?;
        }
        if variant.is_empty() { Ok(()) } else { self.choose_variant(outer, &variant) }
    }

    /// For a mod that is a part of a converted folder. `skipped` folders, from `folder` up, are not searched for a record.
    fn surroundings(&mut self, folder: &Path, skipped: usize) -> Result<(), Problem> {
        self.opened.ancestors = pack::ancestors_of(folder);
        let real = folder.canonicalize().unwrap_or_default();
        for outer in real.ancestors().take(MAX_RECORD_HEIGHT + 1).skip(skipped) {
            if let Some(baselines) = baseline_file::read_in(outer)? {
                let path_to_mod =
                    real.strip_prefix(outer).unwrap_or(&real).iter().map(|part| media::text_of(part) + "/").collect();
                self.opened.record_above = Some((path_to_mod, baselines));
                break;
            }
        }
        Ok(())
    }

    /// Keeps the files below the folder `variant`, which may itself lie in wrapper folders.
    fn choose_variant(&mut self, outer: &Path, variant: &str) -> Result<(), Problem> {
        let wanted = name::fold(&format!("/{variant}/"));
        let depth_of = |file: &ModFile| name::fold(&format!("/{}", file.path)).find(&wanted);
        let Some(least) = self.opened.files.iter().filter_map(depth_of).min() else {
            let tops: BTreeSet<&str> =
                self.opened.files.iter().filter_map(|file| Some(file.path.split_once('/')?.0)).collect();
            let hint = if tops.is_empty() {
                "it has no folders".into()
            } else {
                format!("it has {}", listed(&Vec::from_iter(tops)))
            };
            return Err(Problem::new(outer.display(), format!("it has no folder {variant}")).with_hint(hint));
        };
        self.opened.files.retain(|file| depth_of(file) == Some(least));
        Ok(())
    }

    fn count_files(&mut self, more: usize) -> Result<(), Problem> {
        self.file_count += more;
        if self.file_count > limits::MEMBERS.max {
            return Err(Problem::new(&self.opened.label, format!("its files are past {}", limits::MEMBERS)));
        }
        Ok(())
    }

    /// `folder` is where the files are in the mod, and `depth` is how many zip and 7z files they are in.
    fn files(
        &mut self,
        mut files: Vec<InputFile>,
        folder: &str,
        depth: usize,
        seems_shared: bool,
    ) -> Result<(), Problem> {
        let start = self.opened.files.len();
        let mut containers = Vec::new();
        for file in files.extract_if(.., |file| is_record(&file.name)) {
            self.record(&file, [folder, name::folder(&file.name)].concat())?;
        }
        for file in files {
            let path = [folder, &file.name].concat();
            let entry = Entry::of_file(file.clone());
            // The game, or a record, may have an entry of any name.
            let is_entry = self.opened.recorded(&path).is_some() || self.names.has(&file.name);
            if pack::is_no_input(&file) || (!is_entry && pack::is_used_by_maps(&entry)) {
                self.observer.detail(&|| Note::new(&file.label, "passed over: not an input"));
            } else if !is_entry
                && (self.tool_files.take(&entry, self.observer)
                    || pack::warn_of_other_map_format(&entry, "left out", self.observer))
            {
                continue;
            } else if !is_entry && name::has_suffix(&path, ".BOX") {
                self.archive(file.kept_open(Access::Path)?, &(path + "/"))?;
            } else if let Some(kind) = ContainerKind::by_name(&path).filter(|_| !is_entry) {
                containers.push((file, kind, path));
            } else {
                self.opened.files.push(ModFile { path, entry, seems_shared });
            }
        }
        let is_of_game = |file: &ModFile| self.names.is_in_a_folder(&file.path) || self.is_related(&file.path);
        let has_own_files = !containers.is_empty() && self.opened.files[start..].iter().any(is_of_game);
        for (file, kind, path) in containers {
            let count = self.opened.files.len();
            let Err(problem) = self.inner_container(&file, kind, &path, depth, has_own_files) else { continue };
            if self.file_count > limits::MEMBERS.max || matches!(problem.kind(), ProblemKind::Io(_)) {
                return Err(problem);
            }
            self.opened.files.truncate(count);
            let problem = file.problem(format!("left out, since it cannot be opened: {}", problem.cause()));
            self.observer.warn(problem.with_hint("if it is a part of the mod, download it again"));
        }
        Ok(())
    }

    fn record(&mut self, file: &InputFile, folder: String) -> Result<(), Problem> {
        self.record_bytes += file.region.declared_len;
        if limits::BASELINE_FILE.is_exceeded_by(self.record_bytes) || self.baseline_count > limits::BASELINES.max {
            return Err(file.problem(format!("with the mod's other records {}", baseline_file::Error::TooLarge)));
        }
        let baselines = baseline_file::read(file)?;
        self.baseline_count += baselines.len();
        self.opened.records.insert(folder, baselines);
        Ok(())
    }

    /// Whether a file at `path` is named like one of the game's, or may hold such files.
    fn is_related(&self, path: &str) -> bool {
        is_record(path)
            || name::has_suffix(path, ".BOX")
            || ContainerKind::by_name(path).is_some()
            || !self.names.ending_like(path).is_empty()
    }

    /// Beside other files of the game, a zip or 7z file must show that it is a part of the mod. In an extracted folder
    /// it never is, since authors keep backups and downloads there.
    fn inner_container(
        &mut self,
        file: &InputFile,
        kind: ContainerKind,
        path: &str,
        depth: usize,
        has_own_files: bool,
    ) -> Result<(), Problem> {
        if depth == limits::MOD_NESTING.max {
            return Err(file.problem(format!("zip and 7z files are inside each other past {}", limits::MOD_NESTING)));
        }
        let container = Container::open(file, kind)?;
        if has_own_files {
            if self.opened.is_beside_record(path) || !container.files.iter().any(|member| self.is_related(&member.name))
            {
                self.opened.unopened.push(Entry::of_file(file.clone()));
                return self.count_files(container.files.len());
            }
            self.observer.note(Note::new(&file.label, "its files count as files of the mod"));
        }
        self.container(container, &[path, "/"].concat(), depth)
    }

    fn container(&mut self, mut container: Container, folder: &str, depth: usize) -> Result<(), Problem> {
        self.count_files(container.files.len())?;
        for link in container.links.iter().filter(|link| !pack::is_clutter(&link.name)) {
            let hint = "ask for the mod with a copy of the file in the link's place, or unpack it and name the folder";
            self.observer.warn(link.problem("left out, since it is a link").with_hint(hint));
        }
        let want = |member: &InputFile| if pack::is_clutter(&member.name) { Want::No } else { Want::Yes };
        container.unpack(want, &mut |_| true, self.budget, self.observer)?;
        container.make_damaged_unreadable(u64::MAX);
        let seems_shared = container.is_undated();
        self.files(container.files, folder, depth + 1, seems_shared)
    }

    fn archive(&mut self, file: InputFile, folder: &str) -> Result<(), Problem> {
        let archive = ArchiveFile::read(file, Layer::Loose)?;
        self.count_files(archive.entries.len())?;
        // Of entries that share a name, the game loads only the first.
        let mut entries = ArchiveFile::overlay(&[&archive]).entries().to_vec();
        entries.dedup_by(|later, first| later.key() == first.key());
        self.entries(entries, folder);
        Ok(())
    }

    fn entries(&mut self, entries: Vec<Entry>, folder: &str) {
        let file = |entry: Entry| ModFile { path: [folder, entry.name()].concat(), entry, seems_shared: false };
        self.opened.files.extend(entries.into_iter().map(file));
    }
}
