//! Decides which files of a mod belong to the game, and where. The game's own names decide.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::game_names::{GameNames, common_end, suffixes};
use super::mod_files::{MAX_NAMED, ModFile, OpenMod};
use crate::app::asset::context::{GameEntries, Source, Sources};
use crate::app::pack;
use crate::app::pack::unused_files::is_working_file;
use crate::app::wording::{counted, listed};
use crate::error::Problem;
use crate::format::archive::names::{self, NameError};
use crate::observer::{Note, Observer};
use crate::support::name;

/// A file that belongs to the game.
struct Member<'m> {
    file: &'m ModFile,
    /// The folder of the mod in which the game's names start. Two variants of a mod have two.
    root: &'m str,
    /// Its path among the game's names.
    path: String,
    /// The game's path is all there, with no outer folders missing.
    is_complete: bool,
}

/// Why a file is left out.
enum LeftOut {
    Unknown,
    /// With the name that it should have.
    NearMiss(String),
    /// It has the name of this file, but lies apart from the mod's other files.
    Apart(String),
    /// It was extracted from an archive that the game does not load.
    OtherArchive,
}

struct Sorter<'a, 'm> {
    opened: &'m OpenMod,
    names: GameNames<'a>,
    /// The roots of the files whose whole path is the game's.
    roots: BTreeSet<&'m str>,
    /// If the mod is one of the game's folders, that folder's path.
    own_folder: String,
    /// Whether the game has a loose bitmap for a file at this path.
    is_loose: &'a dyn Fn(&str) -> bool,
    observer: &'a dyn Observer,
}

/// A mod in which no file belongs to the game is an error.
pub fn sources<'g>(
    opened: &OpenMod,
    originals: &GameEntries<'g>,
    is_loose: &dyn Fn(&str) -> bool,
    observer: &dyn Observer,
) -> Sources<'g> {
    let errors_before = observer.errors();
    let names = GameNames::new(originals, &opened.files);
    let mut sorter = Sorter { opened, names, roots: BTreeSet::new(), own_folder: String::new(), is_loose, observer };
    let members = sorter.sort();

    let mut by_root: BTreeMap<&str, Vec<(String, Source<'g>, bool)>> = BTreeMap::new();
    for Member { file, root, path, is_complete } in members {
        match pack::source_for(file.entry.clone(), path, originals) {
            Ok((key, mut source)) => {
                let recorded = opened.recorded(&file.path).or_else(|| opened.recorded(&[root, &source.path].concat()));
                source.recorded = recorded.map(|(_, baseline)| baseline.clone().into());
                by_root.entry(root).or_default().push((key, source, is_complete));
            }
            Err(problem) => observer.error(problem),
        }
    }
    let sources = join_roots(by_root, &opened.label, observer);
    if sources.is_empty() && observer.errors() == errors_before {
        let hint = "a mod's files have the names that `lrx extract GAME --convert=all` gives them";
        observer.error(Problem::new(&opened.label, "none of its files belongs to the game").with_hint(hint));
    }
    sources
}

impl<'m> Sorter<'_, 'm> {
    fn sort(&mut self) -> Vec<Member<'m>> {
        let mut members = Vec::new();
        let mut left_out: Vec<(&ModFile, LeftOut)> = Vec::new();
        let mut others = Vec::new();
        for file in &self.opened.files {
            if !file.entry.is_in_archive() && file.path.split('/').any(|part| part == "..") {
                self.observer.error(file.entry.problem(NameError::Parent));
            } else if self.opened.recorded(&file.path).is_some_and(|(_, baseline)| baseline.not_of_the_game) {
                left_out.push((file, LeftOut::OtherArchive));
            } else if let Some(member) = self.by_whole_path(file) {
                members.push(member);
            } else {
                others.push(file);
            }
        }
        if members.is_empty() {
            let paths = others.iter().map(|file| file.path.as_str());
            self.own_folder =
                pack::folder_in_game(paths, &self.opened.ancestors, self.names.originals).unwrap_or_default();
        }
        for member in &members {
            self.roots.insert(member.root);
            // Files beside a BOX archive are as much at the top as its entries are.
            if member.file.entry.is_in_archive() {
                self.roots.insert(name::folder(member.root.trim_end_matches('/')));
            }
        }
        for file in others {
            match self.by_other_signs(file) {
                Ok(member) => members.extend(member),
                Err(reason) => left_out.push((file, reason)),
            }
        }
        self.report(left_out);
        members
    }

    fn member(file: &'m ModFile, path: &str) -> Member<'m> {
        let root = file.path.strip_suffix(path).unwrap_or_default();
        Member { file, root, path: path.to_owned(), is_complete: true }
    }

    /// An entry of a BOX archive, or a file whose path ends with a whole path of the game.
    fn by_whole_path(&self, file: &'m ModFile) -> Option<Member<'m>> {
        if file.entry.is_in_archive() {
            return Some(Self::member(file, file.entry.name()));
        }
        // A bare name in some folder says little, even if the game has it at its top.
        let mut paths = suffixes(&file.path).filter(|path| path.contains('/') || *path == file.path);
        paths.find(|path| self.names.has(path)).map(|path| Self::member(file, path))
    }

    /// `None` after an error.
    fn by_other_signs(&self, file: &'m ModFile) -> Result<Option<Member<'m>>, LeftOut> {
        // The folder in which a zip file lies says nothing of the files in it.
        let is_in_zip = file.entry.name() != file.path;
        let full_path = if is_in_zip { file.entry.name().to_owned() } else { [&self.own_folder, &*file.path].concat() };
        let in_root = |path: &str| {
            self.roots.is_empty() || file.path.strip_suffix(path).is_some_and(|root| self.roots.contains(root))
        };
        // A shared mod's record lists all its files, so its new names need no other sign.
        if let Some((path, _)) = self.opened.recorded(&file.path) {
            return Ok(Some(Self::member(file, &path)));
        }
        let is_wanted = |path: &&str| {
            (path.contains('/') && self.names.has(path))
                || self.names.is_asked_for(path)
                || (in_root(path) && (self.is_loose)(path))
        };
        if let Some(path) = suffixes(&full_path).find(is_wanted) {
            return Ok(Some(Self::member(file, path)));
        }

        let in_game_folder = suffixes(&full_path).find(|path| self.names.is_in_a_folder(path));
        let mut candidates = self.names.ending_like(&full_path);
        let elsewhere = candidates.first().cloned();
        if let Some(path) = in_game_folder {
            // Folders may be missing from its path, but it is not moved out of the one that it is in.
            candidates.retain(|candidate| candidate.starts_with(&name::fold(name::folder(path))));
        }
        if let Some(first) = candidates.first() {
            let matched = suffixes(&file.path).find(|path| path.matches('/').count() < common_end(&file.path, first));
            let own_path = in_game_folder.or(matched).unwrap_or_default();
            if !in_root(own_path) {
                return Err(LeftOut::Apart(first.clone()));
            }
            if candidates.len() > 1 {
                let problem =
                    file.entry.problem(format!("it could be {}", listed(&candidates).replace(" and ", " or ")));
                self.observer.error(problem.with_hint("put it into the folders of the one that you mean"));
                return Ok(None);
            }
            self.observer.detail(&|| file.entry.note(format_args!("taken as {first}")));
            return Ok(Some(Member { path: first.clone(), is_complete: false, ..Self::member(file, own_path) }));
        }

        if let Some(real) = self.names.near_miss(&full_path, in_game_folder.map(name::folder)) {
            return Err(if is_working_file(&name::fold(&file.path)) {
                LeftOut::Unknown
            } else {
                LeftOut::NearMiss(real.to_owned())
            });
        }
        let path = in_game_folder
            .filter(|path| names::encode(path).is_ok() && (!is_in_zip || in_root(path)))
            .ok_or(LeftOut::Unknown)?;
        let other = elsewhere.map_or(String::new(), |other| format!("; the game has {other}"));
        self.observer
            .note(file.entry.note(format_args!("added under a new name, although nothing known asks for it{other}")));
        Ok(Some(Self::member(file, path)))
    }

    fn report(&self, left_out: Vec<(&ModFile, LeftOut)>) {
        let mut unknown = 0;
        let mut of_other_archives = Vec::new();
        for (ModFile { entry, path }, reason) in left_out {
            match reason {
                LeftOut::NearMiss(real) => {
                    let problem = entry.problem(format!("left out, since the game has no such file; it has {real}"));
                    self.observer.warn(
                        problem
                            .with_hint("if the file is meant to replace that one, give it that name and that format"),
                    );
                }
                LeftOut::Apart(real) => {
                    let problem = entry.problem(format!(
                        "left out, since it lies apart from the mod's other files; it is named like {real}"
                    ));
                    self.observer
                        .warn(problem.with_hint("if the file is meant to replace that one, move it to that path"));
                }
                LeftOut::OtherArchive => of_other_archives.push(path),
                LeftOut::Unknown => {
                    unknown += 1;
                    let note = || entry.note("left out, since the game has no such file");
                    if unknown <= MAX_NAMED { self.observer.note(note()) } else { self.observer.detail(&note) }
                }
            }
        }
        let label = &self.opened.label;
        if unknown > MAX_NAMED {
            self.observer
                .note(Note::new(label, format_args!("{} more files are left out; -v names them", unknown - MAX_NAMED)));
        }
        if let Some(first) = of_other_archives.first() {
            let files = counted(of_other_archives.len() as u64, "file");
            self.observer.note(Note::new(
                label,
                format_args!("left out: {files} from an archive that the game does not load, such as {first}"),
            ));
        }
    }
}

/// Roots that have different files make one mod together. If two have the same file, the outer one counts, and the
/// inner one is a copy or an alternative. If neither is inside the other, they are variants and the user must choose.
fn join_roots<'g>(
    by_root: BTreeMap<&str, Vec<(String, Source<'g>, bool)>>,
    label: &str,
    observer: &dyn Observer,
) -> Sources<'g> {
    let complete: HashSet<String> =
        by_root.values().flatten().filter(|(.., is_complete)| *is_complete).map(|(key, ..)| key.clone()).collect();
    let mut sources = Sources::new();
    let mut owners: HashMap<String, &str> = HashMap::default();
    let mut variants: BTreeSet<&str> = BTreeSet::new();
    for (root, mut files) in by_root {
        for (_, source, _) in files.extract_if(.., |(key, _, is_complete)| !*is_complete && complete.contains(key)) {
            observer.note(
                source.file.note(format_args!("left out, since the mod also has {} at its whole path", source.path)),
            );
        }
        match files.iter().find_map(|(key, source, _)| Some((*owners.get(key)?, source))) {
            Some((outer, source)) if root.starts_with(outer) => {
                let folder = format!("{label}/{}", root.trim_end_matches('/'));
                let cause = format!("left out, since it is a second copy of files such as {}", source.path);
                observer.warn(
                    Problem::new(&folder, cause).with_hint(format!("to use it in their place, name it: \"{folder}\"")),
                );
            }
            Some((other, _)) => variants.extend([other, root]),
            None => {
                for (key, source, _) in files {
                    owners.insert(key.clone(), root);
                    if let Err(problem) = pack::add_source(&mut sources, key, source) {
                        observer.error(problem);
                    }
                }
            }
        }
    }
    let variants: Vec<&str> = variants.into_iter().map(|root| root.trim_end_matches('/')).collect();
    if let Some(first) = variants.first() {
        let problem = Problem::new(
            label,
            format!("it has {} variants that change the same files: {}", variants.len(), listed(&variants)),
        );
        observer.error(problem.with_hint(format!("name the one that you want, such as \"{label}/{first}\"")));
    }
    sources
}
