//! Turns the paths that the user gave into entries.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::catalogue::{Game, Options};
use super::entry::{Entry, Layer, Origin, Storage};
use super::overlay::{self, Quota};
use super::sniff::{self, Found, Nature};
use crate::archive::{MAIN_NAME, PATCH_NAME};
use crate::media::walk::{self, SkippedLinks};
use crate::media::{self, Access, File, Medium, disc};
use crate::name;
use crate::problem::{Observer, Problem, Remark};

/// Well below the 256 open files that macOS allows.
const MAX_HELD_FILES: usize = 128;

impl Game {
    /// With several paths, each one's entries get a folder of their own.
    pub(crate) fn gather(paths: &[PathBuf], options: &Options, observer: &dyn Observer) -> Self {
        let mut gatherer = Gatherer {
            options,
            observer,
            game: Self::default(),
            subfolders: HashMap::default(),
            quota: Quota::default(),
        };
        let placement = if paths.len() > 1 { Placement::Subfolder } else { Placement::Top };
        for path in paths {
            if let Err(problem) = gatherer.path(path, placement) {
                observer.error(problem);
            }
        }
        gatherer.game.sort();
        gatherer.game
    }
}

/// Where the entries of a folder, an archive or a disc go.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    Top,
    Subfolder,
}

/// What a list of files was found in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    Folder,
    Disc,
}

/// The two archives of one folder.
#[derive(Default)]
struct Pair {
    patch: Option<File>,
    main: Option<File>,
}

struct Gatherer<'a> {
    options: &'a Options,
    observer: &'a dyn Observer,
    game: Game,
    /// For each folded name that is taken, the next suffix to try.
    subfolders: HashMap<String, usize>,
    quota: Quota,
}

impl Gatherer<'_> {
    fn path(&mut self, path: &Path, placement: Placement) -> Result<(), Problem> {
        match media::open(path, &self.game.neighbours, sniff::may_be_of_use)? {
            Medium::Folder(name) => {
                let prefix = self.prefix(&name, placement);
                let output = self.options.output.as_ref().and_then(|output| output.canonicalize().ok());
                let is_output = |found: &Path| Some(found) == output.as_deref();
                self.tree(&prefix, walk::files(path, is_output, SkippedLinks::Harmless, self.observer), Holder::Folder);
                Ok(())
            }
            Medium::File(file) => {
                self.game.containers.push(path.to_owned());
                self.named_file(file, placement)
            }
        }
    }

    fn named_file(&mut self, file: File, placement: Placement) -> Result<(), Problem> {
        match sniff::sniff(&file, Found::Named).map_err(|error| file.problem(error))? {
            Nature::Misnamed(_) | Nature::Other => {
                let cause = "not a BOX archive, a disc image, a bitmap or a gzip or zlib stream";
                Err(file.problem(cause).hint("for a bare chunk or raw DEFLATE, try `lrx decode`"))
            }
            nature => self.add(file, nature, placement),
        }
    }

    /// Nothing, or the name of a folder that no other input has, with its slash.
    fn prefix(&mut self, wish: &str, placement: Placement) -> String {
        if placement == Placement::Top {
            return String::new();
        }
        let mut candidate = wish.to_owned();
        while self.subfolders.contains_key(&name::fold(&candidate)) {
            let suffix = self.subfolders.entry(name::fold(wish)).or_default();
            candidate = format!("{wish}~{suffix}");
            *suffix += 1;
        }
        self.subfolders.insert(name::fold(&candidate), 2);
        candidate + "/"
    }

    fn tree(&mut self, prefix: &str, mut files: Vec<File>, holder: Holder) {
        for file in &mut files {
            file.name.insert_str(0, prefix);
        }
        if holder != Holder::Disc {
            media::follow_sheets(&mut files, self.observer);
        }
        let (games, mut loose) = sort_out(files);
        let holds_game = !games.is_empty();
        for (folder, pair) in games {
            self.game_in(&folder, pair, &mut loose);
        }
        if self.options.archives_only && holds_game {
            return;
        }
        let mut rest: Vec<File> = loose.into_values().flatten().collect();
        rest.sort_by(|a, b| a.name.cmp(&b.name));
        for file in rest {
            if let Err(problem) = self.met_file(file, holder) {
                self.observer.error(problem);
            }
        }
    }

    fn game_in(&mut self, folder: &str, pair: Pair, loose: &mut HashMap<String, Vec<File>>) {
        let mut archives = Vec::new();
        for (file, layer) in [(pair.patch, Layer::Patch), (pair.main, Layer::Base)] {
            let Some(file) = file else { continue };
            match self.archive(file, layer, folder) {
                Ok(entries) => archives.push(entries),
                Err(problem) => self.observer.error(problem),
            }
        }
        let mut entries = overlay::merge(archives);
        if !self.options.archives_only {
            overlay::lay_over(&mut entries, loose);
        }
        self.game.extend(entries);
    }

    fn met_file(&mut self, file: File, holder: Holder) -> Result<(), Problem> {
        let pass_over = |why: &str| file.problem(format!("passed over: {why}"));
        match sniff::sniff(&file, Found::Met).map_err(|error| file.problem(error))? {
            Nature::Misnamed(_) if file.region.is_cut() => return Entry::of_file(file).check_whole(),
            Nature::Misnamed(promise) => self.observer.warn(pass_over(&format!("not {promise}"))),
            Nature::Disc if holder == Holder::Disc => self.observer.warn(pass_over("a disc image inside a disc image")),
            Nature::Other => {
                let why = "passed over: no archive names it, and it is not packed";
                self.observer.detail(&|| Remark::new(&file.label, why));
                self.game.bystanders.push(Entry::of_file(file));
            }
            nature => return self.add(file, nature, Placement::Subfolder),
        }
        Ok(())
    }

    fn add(&mut self, file: File, nature: Nature, placement: Placement) -> Result<(), Problem> {
        let stem = name::split_extension(&file.name).0;
        let entries = match nature {
            Nature::Archive => {
                let prefix = self.prefix(stem, placement);
                let layer = if placement == Placement::Top { Layer::Base } else { Layer::Other };
                overlay::merge(vec![self.archive(file, layer, &prefix)?])
            }
            Nature::Disc => {
                let prefix = self.prefix(stem, placement);
                let files = disc::files(&self.container(file)?, self.observer)?;
                self.tree(&prefix, files, Holder::Disc);
                return Ok(());
            }
            Nature::Compressed(wrapper) => {
                vec![Entry::loose(sniff::inflated_name(&file.name), Storage::Compressed(wrapper), file)]
            }
            _ => vec![Entry::loose(file.name.clone(), Storage::Packed, file)],
        };
        self.game.extend(entries);
        Ok(())
    }

    /// Holds on to a file that holds others, and remembers it as one that must not be replaced.
    fn container(&mut self, file: File) -> Result<File, Problem> {
        let access = if self.game.containers.len() < MAX_HELD_FILES { self.options.access } else { Access::Path };
        self.game.containers.extend(file.path.clone());
        let region = file.region.clone().pinned(access).map_err(|error| file.problem(error))?;
        Ok(File { region, ..file })
    }

    fn archive(&mut self, file: File, layer: Layer, prefix: &str) -> Result<Vec<Entry>, Problem> {
        let origin = Origin::new(self.container(file)?, layer, prefix);
        let entries = overlay::entries(&origin, &mut self.quota)?;
        self.game.archives.push(origin);
        Ok(entries)
    }
}

/// The games by their folders, and all other files by their folded names.
fn sort_out(files: Vec<File>) -> (BTreeMap<String, Pair>, HashMap<String, Vec<File>>) {
    let mut games: BTreeMap<String, Pair> = BTreeMap::new();
    let mut loose: HashMap<String, Vec<File>> = HashMap::default();
    for file in files {
        let is_called = |known: &str| name::file_name(&file.name).eq_ignore_ascii_case(known);
        if is_called(PATCH_NAME) || is_called(MAIN_NAME) {
            let pair = games.entry(name::folder(&file.name).to_owned()).or_default();
            let slot = if is_called(PATCH_NAME) { &mut pair.patch } else { &mut pair.main };
            if slot.is_none() {
                *slot = Some(file);
                continue;
            }
        }
        loose.entry(name::fold(&file.name)).or_default().push(file);
    }
    (games, loose)
}
