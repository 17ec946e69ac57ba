//! Finds the files of the folder, and the entry that each stands for.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;
use std::io::{self, Read};
use std::path::Path;

use foldhash::HashMap;

use super::Settings;
use super::reference::{Known, Reference};
use crate::archive::layout::is_temporary;
use crate::archive::name;
use crate::convert::transparency::alpha_name;
use crate::convert::{BITMAP, PNG, TABLE, TEXT, gallery};
use crate::game::walk::{self, File};
use crate::game::{Entry, Kind};
use crate::problem::{Observer, Problem};

const CLUTTER: [&str; 4] = [".git", "Thumbs.db", "desktop.ini", ".DS_Store"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    AsIs,
    Png,
    Text,
}

/// An entry of the archive to be.
#[derive(Clone)]
pub struct Target {
    pub raw_name: Vec<u8>,
    pub known: Option<Known>,
}

impl Target {
    pub fn known(known: Known) -> Self {
        Self { raw_name: known.entry.raw_name().to_vec(), known: Some(known) }
    }

    /// Whether it is a twin with a suffix, which the game never loads.
    pub fn is_displaced(&self) -> bool {
        self.known.as_ref().is_some_and(|known| known.is_displaced)
    }

    pub fn name(&self) -> String {
        name::decode(&self.raw_name).0
    }
}

pub struct Source {
    /// Read as it is.
    pub file: Entry,
    pub form: Form,
    pub target: Target,
    /// The `.ALF` file beside a PNG. The PNG's job decides between the two.
    pub alpha: Option<Box<Source>>,
}

pub fn find(settings: &Settings, reference: &Reference, observer: &dyn Observer) -> Result<Vec<Source>, Problem> {
    let folder = &settings.folder;
    if !folder.metadata().map_err(|error| Problem::new(folder.display(), error))?.is_dir() {
        return Err(Problem::new(folder.display(), io::Error::from(io::ErrorKind::NotADirectory)));
    }
    let known = reference.by_path()?;
    // By the folded path that `extract` would give the entry.
    let mut sources: BTreeMap<String, Source> = BTreeMap::new();
    for file in walk::files(folder, is_clutter, observer) {
        if is_gallery(&file) || is_left_out(&file, settings) {
            observer.detail(&|| Problem::new(&file.label, "passed over: not an input"));
            continue;
        }
        match source(file, &known).map(|(key, source)| (sources.entry(key), source)) {
            Ok((Slot::Vacant(slot), source)) => _ = slot.insert(source),
            Ok((Slot::Occupied(slot), source)) => {
                let cause =
                    format!("it and {} would both become {}", slot.get().file.origin.label, source.target.name());
                observer.error(source.file.problem(cause).hint("remove or rename one of them"));
            }
            Err(problem) => observer.error(problem),
        }
    }
    if sources.is_empty() && reference.base.is_none() {
        return Err(Problem::new(folder.display(), "there are no files to pack"));
    }
    let pictures: Vec<String> =
        sources.iter().filter(|(_, source)| source.form == Form::Png).map(|(key, _)| key.clone()).collect();
    for key in pictures {
        let alpha =
            alpha_name(&key).filter(|_| !sources[&key].target.is_displaced()).and_then(|alpha| sources.remove(&alpha));
        sources.entry(key).and_modify(|picture| picture.alpha = alpha.map(Box::new));
    }
    Ok(sources.into_values().collect())
}

fn is_clutter(path: &Path) -> bool {
    let file_name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    is_temporary(file_name) || CLUTTER.iter().any(|clutter| file_name.eq_ignore_ascii_case(clutter))
}

fn is_left_out(file: &File, settings: &Settings) -> bool {
    let real = || file.path.as_ref()?.canonicalize().ok();
    !settings.left_out.is_empty() && real().is_some_and(|real| settings.left_out.contains(&real))
}

fn is_named_in_unicode(file: &File) -> bool {
    file.path
        .iter()
        .flat_map(|path| path.iter().rev().take(file.name.split('/').count()))
        .all(|part| part.to_str().is_some())
}

fn is_gallery(file: &File) -> bool {
    let mut head = [0; gallery::MARK.len()];
    name::strip_suffix(&file.name, ".html").is_some()
        && file.region.open().and_then(|mut reader| reader.read_exact(&mut head)).is_ok()
        && head == gallery::MARK.as_bytes()
}

fn source(file: File, known: &HashMap<String, Known>) -> Result<(String, Source), Problem> {
    let as_table = name::strip_suffix(&file.name, TEXT).filter(|table| name::strip_suffix(table, TABLE).is_some());
    let (path, form) = match (name::strip_suffix(&file.name, PNG), as_table) {
        // The archive may hold a PNG of its own.
        _ if known.contains_key(&name::fold(&file.name)) => (file.name.clone(), Form::AsIs),
        (Some(stem), _) => ([stem, BITMAP].concat(), Form::Png),
        (_, Some(table)) => (table.to_owned(), Form::Text),
        _ => (file.name.clone(), Form::AsIs),
    };
    let key = name::fold(&path);
    let target = match known.get(&key) {
        Some(known) => Target::known(known.clone()),
        None if !is_named_in_unicode(&file) => return Err(Problem::new(&file.label, "the name is not valid Unicode")),
        None => Target {
            raw_name: name::encode(&path)
                .map_err(|refusal| Problem::new(&file.label, refusal).hint("rename the file"))?,
            known: None,
        },
    };
    Ok((key, Source { file: Entry::loose(file.name.clone(), Kind::Plain, file), form, target, alpha: None }))
}
