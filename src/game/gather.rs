//! Turns the paths that the user gave into entries.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::catalogue::{Game, Options};
use super::download::Download;
use super::entry::{Entry, Layer, Origin, Storage};
use super::overlay::{self, Quota};
use super::pairs::{Pair, sort_out};
use super::sniff::{self, Found, Nature};
use super::subfolders::{Placement, Subfolders};
use crate::archive;
use crate::codec::text;
use crate::media::disc::{self, sheets};
use crate::media::walk::{self, SkippedLinks};
use crate::media::{self, Access, File, Medium, bundle};
use crate::problem::{Observer, Problem, Remark};
use crate::{name, write};

/// Well below the 256 open files that macOS allows.
const MAX_HELD_FILES: usize = 128;

impl Game {
    /// With several paths, each one's entries get a folder of their own.
    pub(crate) fn gather(paths: &[PathBuf], options: &Options, observer: &dyn Observer) -> Self {
        let mut gatherer = Gatherer {
            options,
            observer,
            game: Self::default(),
            subfolders: Subfolders::default(),
            quota: Quota::default(),
            disc: None,
        };
        if let Some(path) = &options.disc
            && let Err(problem) = gatherer.open_disc(path)
        {
            observer.error(problem);
            return gatherer.game;
        }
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

/// What a list of files was found in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    Folder,
    Download,
    Disc,
}

struct Gatherer<'a> {
    options: &'a Options,
    observer: &'a dyn Observer,
    game: Game,
    subfolders: Subfolders,
    quota: Quota,
    /// The last layer of every game.
    disc: Option<File>,
}

impl Gatherer<'_> {
    fn open_disc(&mut self, path: &Path) -> Result<(), Problem> {
        let options = Options { disc: None, archives_only: true, ..self.options.clone() };
        let Game { archives, containers, .. } = Game::gather(&[path.to_owned()], &options, self.observer);
        let mains = archives.iter().filter(|archive| archive.layer == Layer::Base);
        let outermost = mains.min_by_key(|archive| archive.prefix.matches('/').count()).ok_or_else(|| {
            Problem::new(path.display(), "holds no LEMMINGS.BOX")
                .hint("--disc needs the CD, an image of it, or that file")
        })?;
        self.disc = Some(outermost.file.clone());
        self.game.containers.extend(containers);
        Ok(())
    }

    fn path(&mut self, path: &Path, placement: Placement) -> Result<(), Problem> {
        match media::open(path, &self.game.neighbours, sniff::may_be_of_use)? {
            Medium::Folder(name) => {
                let prefix = self.subfolders.prefix(&name, placement);
                let output = self.options.output.as_ref().and_then(|output| output.canonicalize().ok());
                let is_output = |found: &Path| Some(found) == output.as_deref();
                self.tree(&prefix, walk::files(path, is_output, SkippedLinks::Harmless, self.observer), Holder::Folder);
                Ok(())
            }
            Medium::File(file) => {
                self.game.containers.push(path.to_owned());
                let (is_piped, sample) = (file.path.is_none(), file.clone());
                match self.named_file(file, placement) {
                    Err(problem) if is_garbled(&sample.region) => return Err(problem.hint(text::GARBLED)),
                    Err(problem) => return Err(problem),
                    Ok(()) if is_piped && is_garbled(&sample.region) => {
                        self.observer.warn(sample.problem("it has no byte above 127").hint(text::GARBLED));
                    }
                    Ok(()) => {}
                }
                Ok(())
            }
        }
    }

    fn named_file(&mut self, file: File, placement: Placement) -> Result<(), Problem> {
        match sniff::sniff(&file, Found::Named).map_err(|error| file.problem(error))? {
            Nature::Misnamed(_) | Nature::Other => {
                let cause = "not a BOX archive, a disc image, a bitmap, or a file or stream that is compressed";
                Err(file.problem(cause).hint("for a bare chunk or raw DEFLATE, try `lrx decode`"))
            }
            Nature::Foreign(foreign) => Err(foreign.refusal_of(&file)),
            Nature::Bundle(format) => self.download(file, format, Found::Named, placement),
            Nature::Archive if self.disc.is_some() => {
                let prefix = self.subfolders.prefix(name::split_extension(&file.name).0, placement);
                self.game_in(&prefix, Pair { patch: Some(file), main: None }, &mut HashMap::default());
                Ok(())
            }
            nature => self.add(file, nature, placement),
        }
    }

    fn download(
        &mut self,
        file: File,
        format: bundle::Format,
        found: Found,
        placement: Placement,
    ) -> Result<(), Problem> {
        let file = self.container(if bundle::is_first_part(&file.name) { bundle::join_parts(file) } else { file })?;
        let mut download = match Download::open(&file, format, &self.options.allowance, self.observer) {
            Err(problem) if found == Found::Met => {
                // Nobody can tell whether it held game data.
                if bundle::Format::by_name(&file.name).is_some() {
                    self.observer.warn(problem);
                }
                self.game.sightings.add(&file);
                return Ok(());
            }
            download => download?,
        };
        let files = download.files(found, &mut self.game.sightings)?;
        if files.is_empty() {
            self.pass_over(file, "it holds no game data");
            return Ok(());
        }
        self.quota.spend_on_files(&files).map_err(|cause| file.problem(cause))?;
        let prefix = self.subfolders.prefix(name::split_extension(&file.name).0, placement);
        let (entries, bystanders) = (self.game.entries.len(), self.game.bystanders.len());
        self.tree(&prefix, files, Holder::Download);
        download.complete(&mut self.game.entries[entries..], &mut self.game.bystanders[bystanders..])
    }

    fn tree(&mut self, prefix: &str, mut files: Vec<File>, holder: Holder) {
        files.retain(|file| !archive::is_kept_by_lrx(&file.name) && !write::is_draft(name::file_name(&file.name)));
        for file in &mut files {
            file.name.insert_str(0, prefix);
        }
        if holder != Holder::Disc {
            sheets::follow(&mut files, self.observer);
        }
        let (mut games, mut loose) = sort_out(files);
        if games.is_empty() && self.disc.is_some() && holder == Holder::Folder {
            games.insert(prefix.to_owned(), Pair::default());
        }
        let holds_game = !games.is_empty();
        for (folder, pair) in games {
            self.game_in(&folder, pair, &mut loose);
        }
        if self.options.archives_only && holds_game {
            return;
        }
        let mut rest: Vec<File> = loose.into_values().flatten().collect();
        rest.sort_by(|a, b| a.name.cmp(&b.name));
        // A download that holds one rip stands for that rip.
        let is_rip =
            |file: &&File| holder == Holder::Download && matches!(sniff::sniff(file, Found::Met), Ok(Nature::Disc));
        let is_one_rip = !holds_game && rest.iter().filter(is_rip).count() == 1;
        for file in rest {
            if let Err(problem) = self.met_file(file, holder, is_one_rip.then_some(prefix)) {
                self.observer.error(problem);
            }
        }
    }

    fn game_in(&mut self, folder: &str, pair: Pair, loose: &mut HashMap<String, Vec<File>>) {
        if let (Some(patch), None, None) = (&pair.patch, &pair.main, &self.disc) {
            let text = "there is no LEMMINGS.BOX beside it; if the install left that on the CD, add --disc with the CD or its image";
            self.observer.note(Remark::new(&patch.label, text));
        }
        let mut archives = Vec::new();
        for (file, layer) in [(pair.patch, Layer::Patch), (pair.main, Layer::Base), (self.disc.clone(), Layer::Disc)] {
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

    /// A disc image gets a subfolder, unless `rip_prefix` says where it goes.
    fn met_file(&mut self, file: File, holder: Holder, rip_prefix: Option<&str>) -> Result<(), Problem> {
        let passed_over = |why: &str| file.problem(format!("passed over: {why}"));
        let may_matter = match holder {
            Holder::Folder => true,
            Holder::Download => sniff::is_named_as_data_or_rip(&file.name),
            Holder::Disc => sniff::is_named_as_data(&file.name),
        };
        let nature = match sniff::sniff(&file, Found::Met) {
            Ok(nature) => nature,
            Err(_) if file.region.is_absent() => Nature::Other,
            Err(error) if may_matter => return Err(file.problem(error)),
            // Copy protection makes such files.
            Err(error) => {
                self.observer.warn(passed_over(&format!("it is no game data, and cannot be read: {error}")));
                return Ok(());
            }
        };
        match (nature, rip_prefix) {
            (Nature::Misnamed(_), _) if file.region.is_cut() => return Entry::of_file(file).check_whole(),
            (Nature::Misnamed(promise), _) => {
                self.game.sightings.add(&file);
                self.observer.warn(passed_over(&format!("not {promise}")));
            }
            (Nature::Disc, _) if holder == Holder::Disc => {
                self.observer.warn(passed_over("a disc image inside a disc image"))
            }
            (Nature::Disc, Some(prefix)) => return self.disc_image(file, prefix),
            (Nature::Bundle(format), _) if holder == Holder::Folder => {
                return self.download(file, format, Found::Met, Placement::Subfolder);
            }
            (Nature::Bundle(_), _) => self.pass_over(file, "a zip or 7z file inside another file"),
            (Nature::Foreign(foreign), _) => {
                self.game.sightings.add_lead(foreign.refusal_of(&file));
                self.pass_over(file, foreign.what);
            }
            (Nature::Other, _) => self.pass_over(file, "no archive names it, and it is not packed"),
            (nature, _) => return self.add(file, nature, Placement::Subfolder),
        }
        Ok(())
    }

    fn pass_over(&mut self, file: File, why: &str) {
        self.observer.detail(&|| Remark::new(&file.label, format_args!("passed over: {why}")));
        self.game.sightings.add(&file);
        self.game.bystanders.push(Entry::of_file(file));
    }

    fn add(&mut self, file: File, nature: Nature, placement: Placement) -> Result<(), Problem> {
        let stem = name::split_extension(&file.name).0;
        let entries = match nature {
            Nature::Archive => {
                let prefix = self.subfolders.prefix(stem, placement);
                let layer = if placement == Placement::Top { Layer::Base } else { Layer::Other };
                overlay::merge(vec![self.archive(file, layer, &prefix)?])
            }
            Nature::Disc => {
                let prefix = self.subfolders.prefix(stem, placement);
                return self.disc_image(file, &prefix);
            }
            Nature::Compressed(wrapper) => {
                vec![Entry::loose(sniff::inflated_name(&file.name), Storage::Compressed(wrapper), file)]
            }
            _ => vec![Entry::loose(file.name.clone(), Storage::Packed, file)],
        };
        self.game.extend(entries);
        Ok(())
    }

    fn disc_image(&mut self, image: File, prefix: &str) -> Result<(), Problem> {
        let image = self.container(image)?;
        let files = disc::files(&image, sniff::is_named_as_data, self.observer)?;
        self.quota.spend_on_files(&files).map_err(|cause| image.problem(cause))?;
        self.tree(prefix, files, Holder::Disc);
        Ok(())
    }

    /// Holds on to a file that holds others, and remembers it as one that must not be replaced.
    fn container(&mut self, file: File) -> Result<File, Problem> {
        let access = if self.game.containers.len() < MAX_HELD_FILES { self.options.access } else { Access::Path };
        self.game.containers.extend(file.path.clone());
        file.pinned(access)
    }

    fn archive(&mut self, file: File, layer: Layer, prefix: &str) -> Result<Vec<Entry>, Problem> {
        let origin = Origin::new(self.container(file)?, layer, prefix);
        let entries = overlay::entries(&origin, &mut self.quota)?;
        self.game.archives.push(origin);
        Ok(entries)
    }
}

fn is_garbled(region: &media::Region) -> bool {
    region.head(text::GARBLE_SAMPLE_SIZE, &mut Vec::new()).is_ok_and(text::looks_garbled)
}
