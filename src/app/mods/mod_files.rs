//! Where a mod comes from, and its files with their records.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use crate::app::asset::baseline_file::Baselines;
use crate::app::asset::context::Baseline;
use crate::error::Problem;
use crate::game::Entry;
use crate::media;
use crate::support::name;

/// Where a mod comes from.
pub enum ModSource {
    /// What the user named. It may go on into a zip or 7z file, as in `mod.zip/Easy`.
    Path(PathBuf),
    /// The zip file that the store keeps.
    Kept { name: String, zip: PathBuf, sha256: String },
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

/// Splits `mod.zip/Easy` into the file and the path inside it.
pub fn split_at_container(path: &Path) -> (&Path, String) {
    let Some(file) = path.ancestors().find(|outer| outer.is_file()) else { return (path, String::new()) };
    let inner: Vec<String> = path.strip_prefix(file).unwrap_or(path).iter().map(media::text_of).collect();
    (file, inner.join("/"))
}

/// One file of a mod.
pub struct ModFile {
    /// From the top of the mod. A BOX, zip or 7z file counts as a folder.
    pub path: String,
    /// Its name is its path in the innermost of those.
    pub entry: Entry,
    /// That zip file looks like one from the first `mod share`, which wrote no record.
    pub seems_shared: bool,
}

/// The files of a mod, before it is known which belong to the game.
#[derive(Default)]
pub struct OpenMod {
    /// What messages call it.
    pub label: String,
    /// The names of the mod's folder and of those around it, the innermost first.
    pub ancestors: Vec<String>,
    pub files: Vec<ModFile>,
    /// The zip and 7z files in it that are no part of it.
    pub unopened: Vec<Entry>,
    /// The file on disk that holds it, if one does.
    pub container: Option<PathBuf>,
    /// Each `lrx-baseline.json`, by the folder of the mod that it lies in.
    pub records: HashMap<String, Baselines>,
    /// One that lies above the mod, with the path from it to the mod.
    pub record_above: Option<(String, Baselines)>,
}

/// The folders that `path` is in, the innermost first.
fn folders_of(path: &str) -> impl Iterator<Item = &str> {
    path.rmatch_indices('/').map(|(slash, _)| &path[..=slash]).chain([""])
}

impl OpenMod {
    /// Whether the file at `path` lies in a folder that `extract` has made.
    pub fn is_beside_record(&self, path: &str) -> bool {
        self.record_above.is_some() || folders_of(path).any(|folder| self.records.contains_key(folder))
    }

    /// The baseline of the file at `path`, with that file's path from its record. The nearest record counts.
    pub fn recorded(&self, path: &str) -> Option<(String, &Baseline)> {
        let within =
            folders_of(path).filter_map(|folder| Some((self.records.get(folder)?, path[folder.len()..].to_owned())));
        let above = self.record_above.iter().map(|(to_mod, baselines)| (baselines, [to_mod, path].concat()));
        within.chain(above).find_map(|(baselines, own_path)| {
            baselines.get(&name::fold(&own_path)).map(|baseline| (own_path, baseline))
        })
    }
}

/// A mod is removed and replaced by its name, so two cannot share one.
pub fn named_mods(paths: Vec<PathBuf>) -> Result<Vec<ModSource>, Problem> {
    let mut sources = Vec::new();
    let mut by_name: BTreeMap<String, &PathBuf> = BTreeMap::new();
    // A mod that is named twice takes its later place.
    for path in paths.iter().rev() {
        let source = ModSource::Path(path.clone());
        match by_name.insert(name::fold(&source.name()), path) {
            None => sources.insert(0, source),
            Some(other) if other == path => {}
            Some(other) => {
                let cause = format!("it and {} would both be called {}", other.display(), source.name());
                return Err(Problem::new(path.display(), cause).with_hint("rename one of them"));
            }
        }
    }
    Ok(sources)
}
