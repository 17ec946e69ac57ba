//! Turns the paths that the user gave into entries.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::entry::{Entry, Kind, Layer, Origin};
use super::input::{data_track, piped, siblings};
use super::sniff::{self, Content};
use super::walk::{self, File};
use super::{Game, Options, disc, overlay};
use crate::archive::name;
use crate::convert::ALPHA;
use crate::convert::transparency::alpha_name;
use crate::problem::{Observer, Problem};

const CUE: &str = ".cue";

pub fn gather(paths: &[PathBuf], options: &Options, observer: &dyn Observer) -> Game {
    let mut gatherer = Gatherer { options, observer, game: Game::default(), subfolders: HashSet::default() };
    for path in paths {
        if let Err(problem) = gatherer.path(path, paths.len() > 1) {
            observer.error(problem);
        }
    }
    let mut game = gatherer.game;
    for entries in [&mut game.entries, &mut game.companions] {
        if !entries.is_sorted_by(|a, b| a.key <= b.key) {
            entries.sort_by(|a, b| a.key.cmp(&b.key));
        }
    }
    game
}

struct Gatherer<'a> {
    options: &'a Options,
    observer: &'a dyn Observer,
    game: Game,
    /// Folded.
    subfolders: HashSet<String>,
}

impl Gatherer<'_> {
    fn path(&mut self, path: &Path, is_one_of_several: bool) -> Result<(), Problem> {
        let unreadable = |error: io::Error| Problem::new(path.display(), error);
        let own_name = || {
            let named = path.file_name().map(walk::text_of);
            named.or_else(|| path.canonicalize().ok()?.file_name().map(walk::text_of)).unwrap_or_else(|| "root".into())
        };
        let file = if path == Path::new("-") {
            piped("stdin".into(), "standard input".into(), io::stdin().lock())?
        } else {
            match fs::metadata(path).map_err(unreadable)? {
                metadata if metadata.is_dir() => {
                    let prefix = if is_one_of_several { self.subfolder(&own_name()) } else { String::new() };
                    let output = self.options.output.as_ref().and_then(|output| output.canonicalize().ok());
                    self.tree(
                        &prefix,
                        walk::files(path, |found| Some(found) == output.as_deref(), self.observer),
                        true,
                    );
                    return Ok(());
                }
                metadata if metadata.is_file() => File::on_disk(own_name(), path.to_owned(), metadata.len()),
                _ => piped(own_name(), path.display().to_string(), fs::File::open(path).map_err(unreadable)?)?,
            }
        };
        self.named_file(file, is_one_of_several)
    }

    fn named_file(&mut self, mut file: File, is_one_of_several: bool) -> Result<(), Problem> {
        if name::strip_suffix(&file.name, CUE).is_some() {
            file = data_track(&file, &siblings(&file, |_| true))?;
        }
        let content = sniff::sniff(&file, true).map_err(|error| Problem::new(&file.label, error))?;
        if let Some(key) = alpha_name(&file.name).map(|alpha| name::fold(&alpha)) {
            let alpha = siblings(&file, |sibling| name::fold(sibling) == key).into_iter();
            self.game.companions.extend(alpha.map(|file| Entry::loose(file.name.clone(), Kind::Plain, file)));
        }
        match content {
            Content::Misnamed(_) | Content::Other => {
                let cause = "not a BOX archive, a disc image, a bitmap or a gzip or zlib stream";
                Err(Problem::new(file.label, cause).hint("for a bare chunk or raw DEFLATE, try `lrx decode`"))
            }
            content => self.add(file, content, is_one_of_several),
        }
    }

    /// A name for a folder that no other input has, with its slash.
    fn subfolder(&mut self, wish: &str) -> String {
        let mut candidates =
            (1..).map(|number| if number == 1 { format!("{wish}/") } else { format!("{wish}~{number}/") });
        candidates.find(|candidate| self.subfolders.insert(name::fold(candidate))).unwrap_or_default()
    }

    /// The files of a folder or a disc.
    fn tree(&mut self, prefix: &str, mut files: Vec<File>, may_hold_discs: bool) {
        let mut games: BTreeMap<String, [Option<File>; 2]> = BTreeMap::new();
        let mut loose: HashMap<String, Vec<File>> = HashMap::default();
        files.iter_mut().for_each(|file| file.name.insert_str(0, prefix));
        if may_hold_discs {
            self.follow_cue_sheets(&mut files);
        }
        for file in files {
            let role = ["PATCH.BOX", "LEMMINGS.BOX"]
                .iter()
                .position(|known| name::file_name(&file.name).eq_ignore_ascii_case(known));
            match role.map(|role| &mut games.entry(name::folder(&file.name).to_owned()).or_default()[role]) {
                Some(slot @ None) => *slot = Some(file),
                _ => loose.entry(name::fold(&file.name)).or_default().push(file),
            }
        }
        let holds_game = !games.is_empty();
        for (folder, [patch, base]) in games {
            let [patch, base] = [(patch, Layer::Patch), (base, Layer::Base)].map(|(file, layer)| {
                let entries = file.map_or(Ok(Vec::new()), |file| self.archive(file, layer, &folder));
                entries.map_err(|problem| self.observer.error(problem)).unwrap_or_default()
            });
            let mut entries = overlay::merge(patch, base);
            if !self.options.archives_only {
                overlay::lay_over(&mut entries, &mut loose);
            }
            self.extend(entries);
        }
        if self.options.archives_only && holds_game {
            return;
        }
        let mut rest: Vec<File> = loose.into_values().flatten().collect();
        rest.sort_by(|a, b| a.name.cmp(&b.name));
        for file in rest {
            if let Err(problem) = self.met_file(file, may_hold_discs) {
                self.observer.error(problem);
            }
        }
    }

    /// Puts each sheet's data track in place of the sheet and of the track's file.
    fn follow_cue_sheets(&self, files: &mut Vec<File>) {
        let sheets: Vec<File> = files.extract_if(.., |file| name::strip_suffix(&file.name, CUE).is_some()).collect();
        for sheet in sheets {
            match data_track(&sheet, files) {
                Ok(track) => files
                    .iter_mut()
                    .filter(|file| file.path == track.path)
                    .for_each(|file| *file = File { name: file.name.clone(), ..track.clone() }),
                Err(problem) => {
                    self.observer.warn(problem);
                    files.push(sheet);
                }
            }
        }
    }

    fn met_file(&mut self, file: File, may_be_disc: bool) -> Result<(), Problem> {
        let pass_over = |why: &str| Problem::new(&file.label, format!("passed over: {why}"));
        match sniff::sniff(&file, false).map_err(|error| Problem::new(&file.label, error))? {
            Content::Misnamed(_) if file.region.is_cut() => {
                return Entry::loose(file.name.clone(), Kind::Plain, file).check_whole();
            }
            Content::Misnamed(promise) => self.observer.warn(pass_over(&format!("not {promise}"))),
            Content::Disc if !may_be_disc => self.observer.warn(pass_over("a disc image inside a disc image")),
            Content::Other => {
                self.observer.detail(&|| pass_over("no archive names it, and it is not packed"));
                if name::strip_suffix(&file.name, ALPHA).is_some() {
                    self.game.companions.push(Entry::loose(file.name.clone(), Kind::Plain, file));
                }
            }
            content => return self.add(file, content, true),
        }
        Ok(())
    }

    fn add(&mut self, file: File, content: Content, needs_subfolder: bool) -> Result<(), Problem> {
        let mut prefix =
            || if needs_subfolder { self.subfolder(name::split_extension(&file.name).0) } else { String::new() };
        let entries = match content {
            Content::Archive => {
                let prefix = prefix();
                let layer = if needs_subfolder { Layer::Other } else { Layer::Base };
                overlay::merge(Vec::new(), self.archive(file, layer, &prefix)?)
            }
            Content::Disc => {
                let prefix = prefix();
                return self.disc(file, &prefix);
            }
            Content::Compressed(wrapper) => {
                let name = sniff::strip_compressed_suffix(&file.name).map_or(&*file.name, |(stem, _)| stem);
                vec![Entry::loose(name.to_owned(), Kind::Compressed(wrapper), file)]
            }
            _ => vec![Entry::loose(file.name.clone(), Kind::Bitmap, file)],
        };
        self.extend(entries);
        Ok(())
    }

    fn extend(&mut self, entries: Vec<Entry>) {
        if self.game.entries.is_empty() { self.game.entries = entries } else { self.game.entries.extend(entries) }
    }

    /// Maps a file that holds others, and remembers it as one that must not be replaced.
    fn container(&mut self, file: File) -> File {
        self.game.containers.extend(file.path.as_ref().and_then(|path| path.canonicalize().ok()));
        if self.options.map { File { region: file.region.mapped(), ..file } } else { file }
    }

    fn archive(&mut self, file: File, layer: Layer, prefix: &str) -> Result<Vec<Entry>, Problem> {
        let origin = Origin::new(self.container(file), layer, prefix);
        let entries = overlay::entries(&origin)?;
        self.game.archives.push(origin);
        Ok(entries)
    }

    fn disc(&mut self, image: File, prefix: &str) -> Result<(), Problem> {
        let image = self.container(image);
        let label = |path: &str| if path.is_empty() { image.label.clone() } else { format!("{}/{path}", image.label) };
        let listing = disc::volume(&image.region).and_then(|volume| volume.as_ref().map(disc::list).transpose());
        let listing = listing.map_err(|error| Problem::new(&image.label, error))?.unwrap_or_default();
        for (path, fault) in listing.faults {
            self.observer
                .error(Problem::new(label(&path), fault).hint("what the image does hold is read all the same"));
        }
        let files =
            listing.files.into_iter().map(|(name, region)| File { label: label(&name), name, region, path: None });
        self.tree(prefix, files.collect(), false);
        Ok(())
    }
}
