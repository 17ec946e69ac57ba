//! Runs the validator on the merged entries, and names the files that cause each finding.

use std::collections::{BTreeMap, BTreeSet};

use super::Input;
use super::import::Importing;
use super::resolve::{Item, lookup};
use crate::name;
use crate::problem::Problem;
use crate::validate::changes::{self, Version};
use crate::wording::listed;

pub fn validate(items: &[Item<'_>], inputs: &[Input<'_>], importing: &Importing<'_, '_>) {
    let by_key: BTreeMap<String, &Item<'_>> =
        items.iter().rev().map(|item| (name::fold(&item.target.name()), item)).collect();
    let find_before = |name: &str| importing.originals.find(name);
    let find_after = lookup(items, importing.originals);
    let changed: BTreeSet<String> = by_key.keys().cloned().collect();
    for (key, finding) in changes::check(&changed, &Version::new(&find_before), &Version::new(&find_after)) {
        let mut files: Vec<String> = Vec::new();
        for origin in
            [&key].into_iter().chain(&finding.other).filter_map(|key| by_key.get(key)).flat_map(|item| &item.origins)
        {
            // A file's label starts with its mod's, unless the mod is a part of another file.
            let label = &inputs[origin.input].label;
            let file = origin.file.subject();
            let file = if file.starts_with(label) { file } else { format!("{file} of {label}") };
            if !files.contains(&file) {
                files.push(file);
            }
        }
        let is_named = files.len() == 1 && name::fold(&files[0].replace('\\', "/")).ends_with(&key);
        let subject = if is_named { files.concat() } else { format!("{}: {key}", listed(&files)) };
        let mut problem = Problem::new(subject, finding.text);
        problem.hint = finding.hint.map(Into::into);
        importing.observer.warn(problem);
    }
}
