//! Finds the entries that globs and names on the command line stand for.

use foldhash::{HashMap, HashSet};

use super::glob::Glob;
use crate::support::name;

/// What some globs or names match.
pub struct Matches<'g> {
    /// The folded names of the entries.
    pub keys: HashSet<&'g str>,
    /// For each glob or name, whether it matches any entry.
    pub has_match: Vec<bool>,
}

impl Matches<'_> {
    fn none(count: usize) -> Self {
        Self { keys: HashSet::default(), has_match: vec![false; count] }
    }
}

pub fn match_globs<'g>(globs: &[Glob], keys: &[&'g str]) -> Matches<'g> {
    let mut matches = Matches::none(globs.len());
    for (index, glob) in globs.iter().enumerate() {
        for &key in keys.iter().filter(|key| glob.matches(key)) {
            matches.keys.insert(key);
            matches.has_match[index] = true;
        }
    }
    matches
}

pub fn has_wildcards(name: &str) -> bool {
    name.contains(['*', '?', '[', '{'])
}

/// For NAME arguments. Each is the plain name of a folder or an entry, and also a glob if it has wildcards.
/// `spellings` gives the names by which the entry with a key can be called.
pub fn match_names<'g>(names: &[String], keys: &[&'g str], spellings: impl Fn(&'g str) -> Vec<&'g str>) -> Matches<'g> {
    let mut matches = Matches::none(names.len());
    if names.is_empty() {
        return matches;
    }
    let mut plain_names = PlainNames::default();
    let mut globs: Vec<(usize, Glob)> = Vec::new();
    for (index, typed) in names.iter().enumerate() {
        plain_names.add(typed, index);
        if has_wildcards(typed)
            && let Ok(glob) = typed.parse()
        {
            globs.push((index, glob));
        }
    }
    for &key in keys {
        for spelling in spellings(key) {
            let by_glob = globs.iter().filter(|(_, glob)| glob.matches(spelling)).map(|&(index, _)| index);
            for index in plain_names.matching(spelling).into_iter().chain(by_glob) {
                matches.keys.insert(key);
                matches.has_match[index] = true;
            }
        }
    }
    matches
}

/// Names that are taken letter by letter. They are looked up, since `xargs` gives thousands at a time.
#[derive(Default)]
struct PlainNames {
    /// Those with a slash count from the top of the game. Each has its places on the command line.
    paths: HashMap<String, Vec<usize>>,
    /// Those without one may be in any folder.
    single_names: HashMap<String, Vec<usize>>,
}

impl PlainNames {
    fn add(&mut self, typed: &str, index: usize) {
        let folded = name::fold(typed).replace('\\', "/");
        if folded.contains('/') {
            let path = folded.strip_prefix("./").unwrap_or(&folded);
            self.paths.entry(path.to_owned()).or_default().push(index);
        } else {
            self.single_names.entry(folded).or_default().push(index);
        }
    }

    /// The places of the names that stand for the entry `key`, or for a folder above it.
    fn matching(&self, key: &str) -> Vec<usize> {
        let mut indices = Vec::new();
        let mut start = 0;
        for part in key.split('/') {
            let end = start + part.len();
            indices.extend(self.single_names.get(part).into_iter().flatten());
            indices.extend(self.paths.get(&key[..end]).into_iter().flatten());
            start = end + 1;
            // A name that ends with a slash is only a folder's.
            if let Some(folder) = key.get(..start) {
                indices.extend(self.paths.get(folder).into_iter().flatten());
            }
        }
        indices
    }
}
