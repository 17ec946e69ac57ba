//! Runs the validator on the merged entries, and names the files that cause each finding.

use std::collections::{BTreeMap, BTreeSet};

use super::Input;
use super::import::Importing;
use super::resolve::{Item, lookup};
use crate::app::validate::{Catalogue, Finding, Topic, changes};
use crate::app::wording::listed;
use crate::format::bitmap::BITMAP;
use crate::format::level::FindingKind;
use crate::observer::Note;
use crate::support::name;

/// Of one topic in one entry, this many findings are shown unless the user asks for all.
const MAX_SHOWN: usize = 5;

/// `is_whole_game` says that the originals are a game's, so that a name which they lack is really missing.
pub fn validate(items: &[Item<'_>], inputs: &[Input<'_>], is_whole_game: bool, importing: &Importing<'_, '_>) {
    let Importing { originals, settings, observer, .. } = *importing;
    let by_key: BTreeMap<String, &Item<'_>> =
        items.iter().rev().map(|item| (name::fold(&item.target.name()), item)).collect();
    let changed: BTreeSet<String> = by_key.keys().cloned().collect();
    let old_keys = || originals.by_path.keys().map(String::as_str);
    let find_before = |name: &str| originals.find(name);
    let find_after = lookup(items, originals);
    let before = Catalogue::new(old_keys(), find_before);
    let after = Catalogue::new(old_keys().chain(changed.iter().map(String::as_str)), find_after);

    let mut shown: BTreeMap<(String, Topic), usize> = BTreeMap::new();
    changes::check(&changed, old_keys(), &before, &after, &mut |key, finding| {
        let was_readable = || before.summary(key).is_some_and(|old| old.is_readable);
        // An earlier release may have installed such a level, and that must not block all other mods.
        let is_from_installed_mod =
            || by_key.get(key).and_then(|item| item.replaced_by).is_some_and(|input| inputs[input].is_installed);
        let is_refused = match finding.topic {
            Topic::WrongFormat => settings.purpose.is_mod() && was_readable(),
            Topic::Level(FindingKind::Grid) => settings.purpose.is_mod() && !is_from_installed_mod(),
            _ => false,
        };
        // The importer of bitmaps has warned already.
        let is_known = key.ends_with(BITMAP) && finding.topic.is_error() && !is_refused;
        if is_known || (finding.topic.is_about_missing() && !is_whole_game) {
            return;
        }
        let subject = subject_of(key, &finding, &by_key, inputs);
        let count = shown.entry((subject.clone(), finding.topic)).or_default();
        *count += 1;
        let problem = finding.problem(&subject);
        match *count {
            _ if is_refused => observer.error(problem),
            // Only `pack` leaves a row as it is given.
            ..=MAX_SHOWN if finding.topic == Topic::RowDisagrees => {
                observer.note(Note::new(&problem, "the game plays the level's"))
            }
            ..=MAX_SHOWN => observer.warn(problem),
            _ => observer.detail(&|| Note::new(&problem, "a warning like those above")),
        }
    });
    for ((subject, _), count) in shown.into_iter().filter(|&(_, count)| count > MAX_SHOWN) {
        observer
            .note(Note::new(subject, format_args!("it has {} more such warnings; -v shows them", count - MAX_SHOWN)));
    }
}

/// The files that have a share in the finding, and its entry if their names do not say that.
fn subject_of(key: &str, finding: &Finding, items: &BTreeMap<String, &Item<'_>>, inputs: &[Input<'_>]) -> String {
    let mut files: Vec<String> = Vec::new();
    let involved = [key].into_iter().chain(finding.other.as_deref()).filter_map(|key| items.get(key));
    for origin in involved.flat_map(|item| &item.origins) {
        let label = &inputs[origin.input].label;
        let file = origin.file.subject();
        let file = if file.starts_with(label) { file } else { format!("{file} of {label}") };
        if !files.contains(&file) {
            files.push(file);
        }
    }
    match &files[..] {
        [only] if name::fold(&only.replace('\\', "/")).contains(name::split_extension(key).0) => only.clone(),
        _ => format!("{}: {key}", listed(&files)),
    }
}
