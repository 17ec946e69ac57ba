//! A mod in any of its forms, as a list of files. BOX, zip and 7z files in it are opened too.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::app::asset::baseline_file::{self, Baselines};
use crate::app::asset::context::{Baseline, GameEntries};
use crate::app::installation::ArchiveFile;
use crate::app::own_files::BASELINE_NAME;
use crate::app::wording::listed;
use crate::app::{limits, pack};
use crate::error::Problem;
use crate::format::archive::index;
use crate::game::{Entry, Layer};
use crate::media::container::{self, Container, Want};
use crate::media::{self, Access, InputFile, Medium, Neighbours, Unsupported, parts};
use crate::observer::{Note, Observer};
use crate::support::budget::OutputBudget;
use crate::support::name;

/// How far above a mod's folder its record is looked for. A wall is three folders deep.
const MAX_RECORD_HEIGHT: usize = 3;

/// Where a mod comes from.
pub enum ModSource {
    /// What the user named. It may go on into a zip or 7z file, as in `mod.zip/Easy`.
    Path(PathBuf),
    /// The zip file that the store keeps.
    Kept { name: String, zip: PathBuf },
    /// An installed mod of which the store has no zip file: its entries in the game's patch.
    InPatch { name: String, entries: Vec<Entry> },
}

impl ModSource {
    /// What the store and `mod remove` call it.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => match split_at_container(path) {
                (outer, variant) if variant.is_empty() => media::own_name(outer),
                (outer, variant) => format!("{}/{variant}", media::own_name(outer)),
            },
            Self::Kept { name, .. } | Self::InPatch { name, .. } => name.clone(),
        }
    }
}

/// One file of a mod.
pub struct ModFile {
    /// From the top of the mod. A BOX, zip or 7z file counts as a folder.
    pub path: String,
    pub entry: Entry,
}

/// An `lrx-baseline.json` that describes some files of a mod.
struct Record {
    /// The folder of the mod that it lies in.
    folder: String,
    /// If it lies above the mod, the path from it to the mod.
    path_to_mod: String,
    baselines: Baselines,
}

/// The files of a mod, before it is known which belong to the game.
pub struct OpenMod {
    /// What messages call it.
    pub label: String,
    /// The names of the mod's folder and of those around it, the innermost first.
    pub ancestors: Vec<String>,
    pub files: Vec<ModFile>,
    /// The file on disk that holds it, if one does.
    pub container: Option<PathBuf>,
    records: Vec<Record>,
}

impl OpenMod {
    /// The baseline of the file at `path`, with that file's path from its record.
    pub fn recorded(&self, path: &str) -> Option<(String, &Baseline)> {
        let mut records: Vec<&Record> = self.records.iter().filter(|record| path.starts_with(&record.folder)).collect();
        records.sort_by_key(|record| std::cmp::Reverse(record.folder.len()));
        records.into_iter().find_map(|record| {
            let own_path = [&record.path_to_mod, &path[record.folder.len()..]].concat();
            let baseline = record.baselines.get(&name::fold(&own_path))?;
            Some((own_path, baseline))
        })
    }
}

struct Opener<'a> {
    opened: OpenMod,
    originals: &'a GameEntries<'a>,
    budget: &'a OutputBudget,
    observer: &'a dyn Observer,
    record_bytes: u64,
}

pub fn open(
    source: &ModSource,
    originals: &GameEntries<'_>,
    budget: &OutputBudget,
    observer: &dyn Observer,
) -> Result<OpenMod, Problem> {
    let label = if let ModSource::Path(path) = source { path.display().to_string() } else { source.name() };
    let opened = OpenMod { label, ancestors: Vec::new(), files: Vec::new(), container: None, records: Vec::new() };
    let mut opener = Opener { opened, originals, budget, observer, record_bytes: 0 };
    match source {
        ModSource::Path(path) => opener.path(path)?,
        ModSource::Kept { name, zip } => {
            let hint = format!("lrx kept this mod in {}; add it again, or remove it", zip.display());
            let file = InputFile { label: name.clone(), ..InputFile::on_disk(name.clone(), zip.clone(), 0) }
                .kept_open(Access::Handle);
            file.and_then(|file| opener.container(&file, container::ContainerKind::Zip, "", 0))
                .map_err(|problem| problem.with_hint(hint))?;
        }
        ModSource::InPatch { entries, .. } => opener.entries(entries.clone(), ""),
    }
    Ok(opener.opened)
}

/// Splits `mod.zip/Easy` into the file and the path inside it.
fn split_at_container(path: &Path) -> (&Path, String) {
    let Some(file) = path.ancestors().find(|outer| outer.is_file()) else { return (path, String::new()) };
    let inner: Vec<String> = path.strip_prefix(file).unwrap_or(path).iter().map(media::text_of).collect();
    (file, inner.join("/"))
}

impl Opener<'_> {
    fn path(&mut self, path: &Path) -> Result<(), Problem> {
        let (outer, variant) = split_at_container(path);
        let file = match media::open(outer, &Neighbours::default(), |_| true)? {
            Medium::Folder(_) => {
                self.surroundings(path, 1);
                return self.files(pack::walk_without_clutter(path, self.observer), "", 0);
            }
            Medium::File(file) if parts::is_first_part(&file.name) => parts::join_parts(file),
            Medium::File(file) => file,
        };
        self.opened.container = Some(outer.to_owned());
        let file = file.kept_open(Access::Handle)?;
        if file.region.starts_with(index::MAGIC) {
            self.archive(file, "")?;
        } else if let Some(format) = container::ContainerKind::of_file(&file) {
            self.container(&file, format, "", 0)?;
        } else if let Ok(head) = file.region.head(Unsupported::HEAD_SIZE, &mut Vec::new())
            && let Ok(Some(unsupported)) = Unsupported::of(&file, head)
        {
            return Err(unsupported.problem_of(&file));
        } else {
            self.surroundings(crate::media::os::folder_of(outer), 0);
            self.files(vec![file], "", 0)?;
        }
        if variant.is_empty() { Ok(()) } else { self.choose_variant(outer, &variant) }
    }

    /// For a mod that is a part of a converted folder. `skipped` folders, from `folder` up, are not searched for a record.
    fn surroundings(&mut self, folder: &Path, skipped: usize) {
        self.opened.ancestors = pack::ancestors_of(folder);
        let real = folder.canonicalize().unwrap_or_default();
        for outer in real.ancestors().take(MAX_RECORD_HEIGHT + 1).skip(skipped) {
            if let Ok(Some(baselines)) = baseline_file::read_in(outer) {
                let path_to_mod =
                    real.strip_prefix(outer).unwrap_or(&real).iter().map(|part| media::text_of(part) + "/").collect();
                self.opened.records.push(Record { folder: String::new(), path_to_mod, baselines });
                break;
            }
        }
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

    /// `folder` is where the files are in the mod, and `depth` is how many zip and 7z files they are in.
    fn files(&mut self, files: Vec<InputFile>, folder: &str, depth: usize) -> Result<(), Problem> {
        for file in files {
            let path = [folder, &file.name].concat();
            let is_entry = || self.originals.at(&file.name).is_some();
            if name::file_name(&path).eq_ignore_ascii_case(BASELINE_NAME) {
                self.record(&file, name::folder(&path))?;
            } else if pack::is_no_input(&file) {
                self.observer.detail(&|| Note::new(&file.label, "passed over: not an input"));
            } else if name::has_suffix(&path, ".BOX") && !is_entry() {
                self.archive(file.kept_open(Access::Path)?, &(path + "/"))?;
            } else if let Some(format) = container::ContainerKind::by_name(&path).filter(|_| !is_entry()) {
                self.container(&file, format, &(path + "/"), depth)?;
            } else {
                self.opened.files.push(ModFile { path, entry: Entry::of_file(file) });
            }
            if self.opened.files.len() > limits::MEMBERS.max {
                return Err(Problem::new(&self.opened.label, format!("its files are past {}", limits::MEMBERS)));
            }
        }
        Ok(())
    }

    fn record(&mut self, file: &InputFile, folder: &str) -> Result<(), Problem> {
        self.record_bytes += file.region.declared_len;
        if limits::BASELINE_FILE.is_exceeded_by(self.record_bytes) {
            return Err(file.problem(format!("the mod's records are past {}", limits::BASELINE_FILE)));
        }
        self.opened.records.push(Record {
            folder: folder.to_owned(),
            path_to_mod: String::new(),
            baselines: baseline_file::read(file)?,
        });
        Ok(())
    }

    fn container(
        &mut self,
        file: &InputFile,
        format: container::ContainerKind,
        folder: &str,
        depth: usize,
    ) -> Result<(), Problem> {
        if depth == limits::MOD_NESTING.max {
            return Err(file.problem(format!("zip and 7z files are inside each other past {}", limits::MOD_NESTING)));
        }
        let mut container = Container::open(file, format)?;
        for link in container.links.iter().filter(|link| !pack::is_clutter(&link.name)) {
            let hint = "ask for the mod with a copy of the file in the link's place, or unpack it and name the folder";
            self.observer.warn(link.problem("left out, since it is a link").with_hint(hint));
        }
        let want = |member: &InputFile| if pack::is_clutter(&member.name) { Want::No } else { Want::Yes };
        container.unpack(want, &mut |_| true, self.budget, self.observer)?;
        container.make_damaged_unreadable(u64::MAX);
        self.files(container.files, folder, depth + 1)
    }

    fn archive(&mut self, file: InputFile, folder: &str) -> Result<(), Problem> {
        let archive = ArchiveFile::read(file, Layer::Loose)?;
        // Of entries that share a name, the game loads only the first.
        let mut entries = ArchiveFile::overlay(&[&archive]).entries().to_vec();
        entries.dedup_by(|later, first| later.key() == first.key());
        self.entries(entries, folder);
        Ok(())
    }

    fn entries(&mut self, entries: Vec<Entry>, folder: &str) {
        self.opened
            .files
            .extend(entries.into_iter().map(|entry| ModFile { path: [folder, entry.name()].concat(), entry }));
    }
}
