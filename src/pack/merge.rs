//! Brings together the edits of each entry, from one folder or from several in turn.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::compare::{Changed, Comparison};
use super::sources::Purpose;
use crate::asset::context::{Change, Edit, Finished, Patch, Target};
use crate::asset::{self, KINDS};
use crate::game::{Entry, Storage};
use crate::name;
use crate::problem::{Observer, Problem};

/// An entry that is new or changed.
pub struct Item<'g> {
    pub target: Target<'g>,
    /// Read as it is stored.
    pub data: Entry,
    /// The folders that have a share in it, numbered as they were added.
    pub folders: Vec<usize>,
}

/// Where an edit comes from.
#[derive(Clone)]
struct Author {
    folder: usize,
    file: Entry,
    /// The file is a whole entry that was taken apart, and gives way to the parts beside it.
    is_whole: bool,
}

struct Account<'g> {
    target: Target<'g>,
    whole: Option<(Author, Entry)>,
    patches: Vec<(Author, Patch)>,
}

pub struct EditMerger<'g> {
    purpose: Purpose,
    /// By name, then by their place among entries of that name, which is the order of new entries in the archive.
    accounts: BTreeMap<(Vec<u8>, usize), Account<'g>>,
    /// What messages call each folder.
    folders: Vec<String>,
}

impl<'g> EditMerger<'g> {
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, accounts: BTreeMap::new(), folders: Vec::new() }
    }

    /// Where this folder contends with an earlier one, it wins.
    pub fn add(&mut self, label: &str, changed: Vec<Changed<'_, 'g>>, observer: &dyn Observer) {
        let folder = self.folders.len();
        self.folders.push(label.to_owned());
        let mut files = Vec::new();
        for Changed { source, mut edits } in changed {
            let is_whole = self.purpose == Purpose::Mod && take_apart(&mut edits);
            files.push((Author { folder, file: source.file.clone(), is_whole }, edits));
        }
        files.sort_by_key(|(author, _)| !author.is_whole);
        for (author, edits) in files {
            // A file is named once for each rival, however many entries they both change.
            let mut rivals: BTreeMap<usize, (Author, String)> = BTreeMap::new();
            for edit in edits {
                let name = edit.target.name();
                for rival in self.enter(edit, &author) {
                    rivals.entry(rival.folder).or_insert((rival, name.clone()));
                }
            }
            for (rival, name) in rivals.into_values() {
                if rival.folder == folder && rival.is_whole {
                    continue;
                }
                if rival.folder == folder {
                    let cause = format!("it and {} would both change {name}", rival.file.label());
                    observer.error(author.file.problem(cause).hint("remove one of them"));
                } else {
                    let cause = format!("{} and {label} both change {name}; {label} wins", self.folders[rival.folder]);
                    observer.warn(author.file.problem(cause).hint("of mods that contend, the one named last wins"));
                }
            }
        }
    }

    /// Gives the authors of the edits that this one overrules.
    fn enter(&mut self, Edit { target, change }: Edit<'g>, author: &Author) -> Vec<Author> {
        let key = (target.raw_name.to_vec(), target.duplicate_index);
        let account = self.accounts.entry(key).or_insert(Account { target, whole: None, patches: Vec::new() });
        let mut rivals = Vec::new();
        let is_earlier = |other: &Author| other.folder < author.folder;
        if let Change::Patch(patch) = change {
            let parts: HashSet<&String> = patch.parts.iter().collect();
            for (other, earlier) in &account.patches {
                if earlier.parts.iter().any(|part| parts.contains(part)) {
                    rivals.push(other.clone());
                }
            }
            rivals.extend(account.whole.iter().map(|(other, _)| other.clone()).filter(is_earlier));
            account.patches.push((author.clone(), patch));
            return rivals;
        }
        rivals.extend(account.patches.extract_if(.., |(other, _)| is_earlier(other)).map(|(other, _)| other));
        let overruled = match change {
            Change::Copy(data) => account.whole.replace((author.clone(), data)),
            _ => account.whole.take_if(|(other, _)| is_earlier(other)),
        };
        rivals.extend(overruled.map(|(other, _)| other));
        rivals
    }

    /// Applies the patches, and lets the kinds look over the result.
    pub fn settle(self, comparison: &Comparison<'_, 'g>) -> Vec<Item<'g>> {
        let finished = |name: &str| {
            let account = self.accounts.values().find(|account| account.target.name() == name)?;
            account.patched(&|_| None).ok()
        };
        let mut items = Vec::new();
        for account in self.accounts.values() {
            match account.settle(&finished, comparison) {
                Ok(item) => items.extend(item),
                Err(problem) => comparison.observer.error(problem),
            }
        }
        review(&items, comparison);
        items
    }
}

/// Turns a file that replaces an entry into a patch of just its differences, if a kind can.
fn take_apart(edits: &mut [Edit<'_>]) -> bool {
    let [Edit { target, change }] = edits else { return false };
    let Change::Copy(new) = change else { return false };
    let Some(patch) = asset::differences(target, new) else { return false };
    *change = Change::Patch(patch);
    true
}

impl<'g> Account<'g> {
    /// `None` if the entry comes out as it was.
    fn settle(&self, finished: Finished<'_>, comparison: &Comparison<'_, 'g>) -> Result<Option<Item<'g>>, Problem> {
        let data = if self.patches.is_empty() {
            self.whole.as_ref().map(|(_, data)| data.clone())
        } else {
            let bytes = self.patched(finished)?;
            let is_changed = self.target.old_content().is_none_or(|old| old != bytes);
            if is_changed { Some(comparison.put_aside(&bytes)?) } else { None }
        };
        let mut folders: Vec<usize> = self.whole.iter().map(|(author, _)| author.folder).collect();
        folders.extend(self.patches.iter().map(|(author, _)| author.folder));
        folders.dedup();
        Ok(data.map(|data| Item { target: self.target.clone(), data, folders }))
    }

    fn patched(&self, finished: Finished<'_>) -> Result<Vec<u8>, Problem> {
        let name = self.target.name();
        let start = self.whole.as_ref().map(|(_, data)| data).or(self.target.old);
        let mut bytes = start.ok_or_else(|| Problem::new(&name, "there is no such entry to change"))?.read_stored()?;
        for (author, patch) in &self.patches {
            (patch.apply)(&mut bytes, finished).map_err(|cause| author.file.problem(format!("{name}: {cause}")))?;
        }
        Ok(bytes)
    }
}

fn review(items: &[Item<'_>], comparison: &Comparison<'_, '_>) {
    let changed: Vec<String> = items.iter().map(|item| name::fold(&item.target.name())).collect();
    let by_key: HashMap<&String, &Item<'_>> = changed.iter().zip(items).rev().collect();
    let find = |name: &str| match by_key.get(&name::fold(name)) {
        Some(item) => {
            let mut entry = item.data.clone();
            entry.storage = Storage::in_game(name);
            Some(entry)
        }
        None => comparison.originals.named(name)?.old.cloned(),
    };
    for kind in KINDS {
        kind.review(&changed, &find, comparison.observer);
    }
}
