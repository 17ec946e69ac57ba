//! Decides which files of a mod belong to the game, and where. The game's own names decide.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::game_names::{GameNames, common_end, suffixes};
use super::mod_files::{ModFile, OpenMod};
use crate::app::asset::context::{GameEntries, Source, Sources};
use crate::app::pack;
use crate::app::pack::unused_files::{is_no_entry, is_working_file};
use crate::app::wording::{counted, listed};
use crate::error::Problem;
use crate::format::archive::names::{self, NameError};
use crate::game::Entry;
use crate::observer::{Note, Observer};
use crate::support::name;

/// Of the files that are left out, this many are named unless the user asks for all.
const MAX_NAMED: usize = 20;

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

/// What becomes of a file.
enum Placement<'m> {
    Placed(Member<'m>),
    Unknown,
    /// It was probably meant for the game, so this is a warning.
    LeftOut(Problem),
    Ambiguous(Problem),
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
        let mut of_other_archives = Vec::new();
        let mut others = Vec::new();
        for file in &self.opened.files {
            if !file.entry.is_in_archive() && file.path.split('/').any(|part| part == "..") {
                self.observer.error(file.entry.problem(NameError::Parent));
            } else if self.opened.recorded(&file.path).is_some_and(|(_, baseline)| baseline.not_of_the_game) {
                of_other_archives.push(&file.path);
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
        let unopened = "left out, since it is no part of the mod; to add it too, name it as a mod of its own";
        let mut unknown: Vec<(&Entry, &str)> = self.opened.unopened.iter().map(|file| (file, unopened)).collect();
        for file in others {
            match self.by_other_signs(file) {
                Placement::Placed(member) => members.push(member),
                Placement::Unknown => unknown.push((&file.entry, "left out, since the game has no such file")),
                Placement::LeftOut(problem) => self.observer.warn(problem),
                Placement::Ambiguous(problem) => self.observer.error(problem),
            }
        }
        self.report(&unknown, &of_other_archives);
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

    /// Whether the file's path is one of the roots and then `path`.
    fn is_in_root(&self, file: &ModFile, path: &str) -> bool {
        self.roots.is_empty() || file.path.strip_suffix(path).is_some_and(|root| self.roots.contains(root))
    }

    fn by_other_signs(&self, file: &'m ModFile) -> Placement<'m> {
        // A shared mod's record lists all its files, so its new names need no other sign.
        if let Some((path, _)) = self.opened.recorded(&file.path) {
            return Placement::Placed(Self::member(file, &path));
        }
        // The folder in which a zip file lies says nothing of the files in it.
        let is_in_zip = file.entry.name() != file.path;
        let full_path = [if is_in_zip { "" } else { &self.own_folder }, file.entry.name()].concat();
        let is_wanted = |path: &&str| {
            (path.contains('/') && self.names.has(path))
                || self.names.is_asked_for(path)
                || (self.is_in_root(file, path) && (self.is_loose)(path))
        };
        if let Some(path) = suffixes(&full_path).find(is_wanted) {
            return Placement::Placed(Self::member(file, path));
        }

        let in_game_folder = suffixes(&full_path).find(|path| self.names.is_in_a_folder(path));
        let mut candidates = self.names.ending_like(&full_path);
        let folded = name::fold(&full_path);
        // Other programs write such zip files too, so only a plain case counts.
        let is_shared = file.seems_shared
            && !is_no_entry(&folded)
            && !candidates.iter().any(|real| name::fold(real).ends_with(&folded));
        let other = candidates.first().map_or(String::new(), |other| format!("; the game has {other}"));
        let new_path = if is_shared && self.is_in_root(file, &full_path) {
            Some(&*full_path)
        } else {
            // Folders may be missing from its path, but it is not moved out of the one that it is in.
            candidates.retain(|candidate| {
                candidate.starts_with(&name::fold(name::folder(in_game_folder.unwrap_or_default())))
            });
            if let Some(placement) = self
                .by_file_name(file, &candidates, in_game_folder)
                .or_else(|| self.as_near_miss(file, &full_path, in_game_folder))
            {
                return placement;
            }
            in_game_folder.filter(|path| !is_in_zip || self.is_in_root(file, path))
        };
        let Some(path) = new_path.filter(|path| names::encode(path).is_ok()) else { return Placement::Unknown };
        self.observer
            .note(file.entry.note(format_args!("added under a new name, although nothing known asks for it{other}")));
        Placement::Placed(Self::member(file, path))
    }

    /// `candidates` are the game's files of that name.
    fn by_file_name(
        &self,
        file: &'m ModFile,
        candidates: &[String],
        in_game_folder: Option<&str>,
    ) -> Option<Placement<'m>> {
        let first = candidates.first()?;
        let matched = suffixes(&file.path).find(|path| path.matches('/').count() < common_end(&file.path, first));
        let own_path = in_game_folder.or(matched).unwrap_or_default();
        if !self.is_in_root(file, own_path) {
            let cause = format!("left out, since it lies apart from the mod's other files; it is named like {first}");
            let hint = "if the file is meant to replace that one, move it to that path";
            return Some(Placement::LeftOut(file.entry.problem(cause).with_hint(hint)));
        }
        if candidates.len() > 1 {
            let problem = file.entry.problem(format!("it could be {}", listed(candidates).replace(" and ", " or ")));
            return Some(Placement::Ambiguous(problem.with_hint("put it into the folders of the one that you mean")));
        }
        self.observer.detail(&|| file.entry.note(format_args!("taken as {first}")));
        Some(Placement::Placed(Member { path: first.clone(), is_complete: false, ..Self::member(file, own_path) }))
    }

    fn as_near_miss(&self, file: &ModFile, path: &str, in_game_folder: Option<&str>) -> Option<Placement<'m>> {
        let real = self.names.near_miss(path, in_game_folder.map(name::folder))?;
        let problem = file.entry.problem(format!("left out, since the game has no such file; it has {real}"));
        let hint = "if the file is meant to replace that one, give it that name and that format";
        Some(if is_working_file(&name::fold(path)) {
            Placement::Unknown
        } else {
            Placement::LeftOut(problem.with_hint(hint))
        })
    }

    fn report(&self, unknown: &[(&Entry, &str)], of_other_archives: &[&String]) {
        for (index, (file, text)) in unknown.iter().enumerate() {
            if index < MAX_NAMED {
                self.observer.note(file.note(text))
            } else {
                self.observer.detail(&|| file.note(text))
            }
        }
        let note = |text: String| self.observer.note(Note::new(&self.opened.label, text));
        if unknown.len() > MAX_NAMED {
            note(format!("{} more files are left out; -v names them", unknown.len() - MAX_NAMED));
        }
        if let Some(first) = of_other_archives.first() {
            let files = counted(of_other_archives.len() as u64, "file");
            note(format!("left out: {files} from an archive that the game does not load, such as {first}"));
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
