//! Runs the validator on the merged entries, and names the files that cause each finding.

use std::collections::{BTreeMap, BTreeSet};

use super::resolve::{Item, lookup};
use crate::app::asset::context::{InputState, PackContext, subject_of};
use crate::app::validate::{Catalogue, Topic, changes};
use crate::format::bitmap::BITMAP;
use crate::format::level::FindingKind;
use crate::observer::Note;
use crate::support::name;

/// Of one topic in one entry, this many findings are shown unless the user asks for all.
const MAX_SHOWN: usize = 5;

/// `is_whole_game` says that the originals are a game's, so that a name which they lack is really missing.
/// `is_of_this_run` says whether this run has a share in an item.
pub fn validate(
    items: &[Item<'_>],
    is_of_this_run: impl Fn(&Item<'_>) -> bool,
    is_whole_game: bool,
    context: &PackContext<'_, '_>,
) {
    let PackContext { originals, observer, .. } = *context;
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
        let is_fatal = match finding.topic {
            Topic::WrongFormat => context.is_mod() && was_readable(),
            Topic::Level(FindingKind::Grid) => context.is_mod(),
            _ => false,
        };
        let involved = || [key].into_iter().chain(finding.other.as_deref()).filter_map(|key| by_key.get(key));
        // The reader of bitmaps has warned already, and so has the run that added an installed mod.
        let is_known =
            (key.ends_with(BITMAP) && finding.topic.is_error()) || !involved().any(|item| is_of_this_run(item));
        if (is_known && !is_fatal) || (finding.topic.is_about_missing() && !is_whole_game) {
            return;
        }
        // See `PackContext::refuse`. A change of the whole entry comes first.
        let first_origin = by_key.get(key).and_then(|item| item.origins.first());
        let is_refused = is_fatal && first_origin.is_none_or(|origin| origin.input.state == InputState::Named);
        let subject = subject_of(involved().flat_map(|item| &item.origins).copied(), key);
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
