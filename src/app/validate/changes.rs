//! Checks the entries that a merge has changed, and those that depend on them.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::{Catalogue, Facts, Finding, Records, Topic};
use crate::app::level_names;
use crate::app::wording::{counted, shortened};
use crate::format::bitmap::transparency::alpha_name;
use crate::format::bitmap::{ALPHA, BITMAP};
use crate::format::level::EXTENSION as LEVEL;
use crate::format::{Sprite, sprite};

/// Gives `sink` the findings that the change has brought about, each with the folded name of its entry. What was wrong
/// before is not repeated. `keys` are the folded names of all entries before the change.
pub fn check<'k>(
    changed: &BTreeSet<String>,
    keys: impl Iterator<Item = &'k str>,
    before: &Catalogue<'_>,
    after: &Catalogue<'_>,
    sink: &mut dyn FnMut(&str, Finding),
) {
    // A new bitmap was checked when it was imported, and a whole game of them is not worth decoding again.
    let is_new_plain_bitmap = |key: &String| key.ends_with(BITMAP) && alpha_name(key).is_none() && !before.has(key);
    let mut to_check: BTreeSet<String> = changed.iter().filter(|key| !is_new_plain_bitmap(key)).cloned().collect();
    let mut has_resized_picture = false;
    for key in &to_check {
        for finding in compare(key, before, after) {
            has_resized_picture |= finding.topic == Topic::PictureSize;
            sink(key, finding);
        }
    }

    to_check.extend(changed.iter().filter_map(|key| Some([key.strip_suffix(ALPHA)?, BITMAP].concat())));
    to_check.extend(changed.iter().filter(|key| key.ends_with(LEVEL)).map(|key| level_names::list_beside(key)));
    if has_resized_picture {
        to_check.extend(keys.filter(|key| key.ends_with(sprite::EXTENSION)).map(str::to_owned));
    }
    let is_changed = |key: &str| changed.contains(key);
    for key in to_check {
        let Some(inspection) = after.inspect(&key) else { continue };
        // Most entries have no finding, and then the old one need not be read.
        let known = LazyCell::new(|| {
            let mut known: HashSet<Finding> = HashSet::default();
            if let Some(old) = before.inspect(&key) {
                before.check(&key, old, &is_changed, &mut |finding| _ = known.insert(finding));
            }
            known
        });
        let was_unreadable = || before.summary(&key).is_some_and(|old| !old.is_readable);
        after.check(&key, inspection, &is_changed, &mut |finding| {
            if !(known.contains(&finding) || (finding.topic.is_error() && was_unreadable())) {
                sink(&key, finding);
            }
        });
    }
}

/// What the game's code expects of an entry is not written anywhere but in the entry that is replaced.
fn compare(key: &str, before: &Catalogue<'_>, after: &Catalogue<'_>) -> Vec<Finding> {
    if !key.ends_with(BITMAP) && !key.ends_with(sprite::EXTENSION) {
        return Vec::new();
    }
    let Some((old, new)) = before.inspect(key).zip(after.inspect(key)) else { return Vec::new() };
    if let (Facts::Bitmap(old), Facts::Bitmap(new)) = (old.facts, new.facts)
        && old != new
    {
        let finding = Finding::new(Topic::PictureSize, format!("the picture is {new}, and replaces one of {old}"));
        return vec![finding.with_hint("the game may expect the old size; scale the picture back to it")];
    }
    match (&old.records, &new.records) {
        (Some(Records::Sprite(old)), Some(Records::Sprite(new))) => compare_clips(old, new),
        _ => Vec::new(),
    }
}

fn compare_clips(old: &Sprite, new: &Sprite) -> Vec<Finding> {
    let frames: HashMap<&String, usize> = new.clips.iter().rev().map(|clip| (&clip.name, clip.frames.len())).collect();
    let mut findings = Vec::new();
    for clip in &old.clips {
        let text = match frames.get(&clip.name) {
            None => format!("it has lost the clip {}", shortened(&clip.name)),
            Some(&count) if count != clip.frames.len() => {
                format!(
                    "clip {} has {}, and had {}",
                    shortened(&clip.name),
                    counted(count as u64, "frame"),
                    clip.frames.len()
                )
            }
            Some(_) => continue,
        };
        findings.push(
            Finding::new(Topic::SpriteClips, text)
                .with_hint("the game asks for clips by name, and has tables of their frames"),
        );
    }
    findings
}
