//! Checks the entries that a merge has changed, and those that depend on them.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Catalogue, Facts, Finding, Topic};
use crate::format::bitmap::transparency::alpha_name;
use crate::format::bitmap::{ALPHA, BITMAP};
use crate::format::level::EXTENSION as LEVEL;
use crate::format::{Sprite, level_list, sprite};
use crate::wording::counted;

/// The findings that the change has brought about, each with the folded name of its entry. What was wrong before is
/// not repeated. `keys` are the folded names of all entries before the change.
pub fn check<'k>(
    changed: &BTreeSet<String>,
    keys: impl Iterator<Item = &'k str>,
    before: &Catalogue<'_>,
    after: &Catalogue<'_>,
) -> Vec<(String, Finding)> {
    // A new bitmap was checked when it was imported, and a whole game of them is not worth decoding again.
    let is_new_plain_bitmap = |key: &String| key.ends_with(BITMAP) && alpha_name(key).is_none() && !before.has(key);
    let mut to_check: BTreeSet<String> = changed.iter().filter(|key| !is_new_plain_bitmap(key)).cloned().collect();
    let mut results = Vec::new();
    for key in &to_check {
        results.extend(compare(key, before, after).into_iter().map(|finding| (key.clone(), finding)));
    }

    to_check.extend(changed.iter().filter_map(|key| Some([key.strip_suffix(ALPHA)?, BITMAP].concat())));
    to_check.extend(changed.iter().filter(|key| key.ends_with(LEVEL)).map(|key| level_list::beside(key)));
    if results.iter().any(|(_, finding)| finding.topic == Topic::PictureSize) {
        to_check.extend(keys.filter(|key| key.ends_with(sprite::EXTENSION)).map(str::to_owned));
    }
    let is_changed = |key: &str| changed.contains(key);
    for key in to_check {
        let mut findings = after.findings(&key, &is_changed);
        if !findings.is_empty() {
            let known = before.findings(&key, &is_changed);
            let was_unreadable = known.iter().any(|finding| finding.topic.is_error());
            findings.retain(|finding| !(known.contains(finding) || was_unreadable && finding.topic.is_error()));
        }
        results.extend(findings.into_iter().map(|finding| (key.clone(), finding)));
    }
    results
}

/// What the game's code expects of an entry is not written anywhere but in the entry that is replaced.
fn compare(key: &str, before: &Catalogue<'_>, after: &Catalogue<'_>) -> Vec<Finding> {
    if !key.ends_with(BITMAP) && !key.ends_with(sprite::EXTENSION) {
        return Vec::new();
    }
    let Some((old, new)) = before.inspect(key).zip(after.inspect(key)) else { return Vec::new() };
    match (&old.facts, &new.facts) {
        (Facts::Bitmap(old), Facts::Bitmap(new)) if old != new => {
            let finding = Finding::new(Topic::PictureSize, format!("the picture is {new}, and replaces one of {old}"));
            vec![finding.hint("the game may expect the old size; scale the picture back to it")]
        }
        (Facts::Sprite(old), Facts::Sprite(new)) => compare_clips(old, new),
        _ => Vec::new(),
    }
}

fn compare_clips(old: &Sprite, new: &Sprite) -> Vec<Finding> {
    let frames: HashMap<&String, usize> = new.clips.iter().rev().map(|clip| (&clip.name, clip.frames.len())).collect();
    let mut findings = Vec::new();
    for clip in &old.clips {
        let text = match frames.get(&clip.name) {
            None => format!("it has lost the clip {}", clip.name),
            Some(&count) if count != clip.frames.len() => {
                format!("clip {} has {}, and had {}", clip.name, counted(count as u64, "frame"), clip.frames.len())
            }
            Some(_) => continue,
        };
        findings.push(
            Finding::new(Topic::SpriteClips, text)
                .hint("the game asks for clips by name, and has tables of their frames"),
        );
    }
    findings
}
