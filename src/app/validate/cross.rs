//! Checks that entries fit each other.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};

use super::references::{self, Reference, Role, SOUND};
use super::{Facts, Finding, Inspection, Records, Summary, Topic, inspect};
use crate::app::limits;
use crate::app::wording::{counted, shortened};
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::pixels::Size;
use crate::format::bitmap::transparency::{alpha_fault, alpha_name};
use crate::format::mosaic::HIGH_DETAIL;
use crate::format::{LevelList, Sprite};
use crate::game::Entry;
use crate::game::entry::EntryReader;
use crate::support::name;

/// Is given each finding as it is made, since one entry can have millions.
pub type Sink<'a> = &'a mut dyn FnMut(Finding);

type FindEntry<'a> = Box<dyn Fn(&str) -> Option<Entry> + Sync + 'a>;

/// The entries of a game, by their folded names. Of each that has been inspected it keeps only the summary.
pub struct Catalogue<'a> {
    find: FindEntry<'a>,
    /// The file names of all sounds. It is not known in which folder the retail game looks for them.
    sounds: HashSet<&'a str>,
    /// `None` for an entry whose bytes cannot be had.
    summaries: Mutex<HashMap<String, Option<Summary>>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(keys: impl Iterator<Item = &'a str>, find: impl Fn(&str) -> Option<Entry> + Sync + 'a) -> Self {
        let sounds = keys.filter(|key| key.ends_with(SOUND)).map(name::file_name).collect();
        Self { find: Box::new(find), sounds, summaries: Mutex::default() }
    }

    fn summaries(&self) -> MutexGuard<'_, HashMap<String, Option<Summary>>> {
        self.summaries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn has(&self, key: &str) -> bool {
        (self.find)(key).is_some()
    }

    /// `None` if the entry is missing, or its bytes cannot be had.
    pub fn summary(&self, key: &str) -> Option<Summary> {
        let known = self.summaries().get(key).cloned();
        known.unwrap_or_else(|| Some(self.inspect(key)?.summary()))
    }

    /// `None` if the entry is missing, or its bytes cannot be had. It is read again, unless its summary says all.
    pub fn inspect(&self, key: &str) -> Option<Inspection> {
        if let Some(known) = self.summaries().get(key) {
            let Summary { facts, counts, has_details, .. } = known.clone()?;
            if !has_details {
                return Some(Inspection::without_details(facts, counts));
            }
        }
        let entry = (self.find)(key)?;
        let mut reader = EntryReader::default();
        match reader.open(&entry).and_then(|content| content.to_bytes(limits::CONVERTED_FILE.max as u64)) {
            Ok(Some(content)) => Some(self.inspect_content(key, &content)),
            _ => {
                self.summaries().insert(key.to_owned(), None);
                None
            }
        }
    }

    /// For an entry that the caller has decoded already.
    pub fn inspect_content(&self, key: &str, content: &[u8]) -> Inspection {
        let inspection = inspect(key, content);
        self.summaries().insert(key.to_owned(), Some(inspection.summary()));
        inspection
    }

    /// Gives `sink` all that is found of the entry, on its own and with others. Of a level list, only the rows are
    /// checked whose level `is_of_interest`, since each takes reading that level.
    pub fn check(&self, key: &str, inspection: Inspection, is_of_interest: &dyn Fn(&str) -> bool, sink: Sink<'_>) {
        // The top of the entry's game lies one folder above it.
        let top = name::parent_folder(key);
        inspection.findings.into_iter().for_each(&mut *sink);
        self.check_references(top, &inspection.references, sink);
        if let Facts::Bitmap(size) = inspection.facts
            && let Some(finding) = self.check_alpha(key, size)
        {
            sink(finding);
        }
        match &inspection.records {
            Some(Records::Sprite(sprite)) => self.check_views(top, sprite, sink),
            Some(Records::List(list)) => self.check_rows(top, list, is_of_interest, sink),
            None => {}
        }
    }

    fn facts(&self, key: &str) -> Facts {
        self.summary(key).map_or(Facts::Other, |summary| summary.facts)
    }

    fn check_references(&self, top: &str, named: &BTreeSet<Reference>, sink: Sink<'_>) {
        let has = |key: &str| self.has(&[top, key].concat());
        let high_detail = |key: &str| [name::split_extension(key).0, HIGH_DETAIL, BITMAP].concat();
        let mut tiles = named.iter().filter(|reference| reference.role == Role::Tile);
        let has_high_detail = tiles.clone().any(|tile| has(&high_detail(&tile.key)));
        let has_low_detail = !has_high_detail || tiles.any(|tile| has(&tile.key));

        for Reference { role, key } in named {
            let (topic, what, needed) = match role {
                Role::Tile => {
                    let forms = [has_low_detail.then(|| key.clone()), has_high_detail.then(|| high_detail(key))];
                    (Topic::MissingTile, "tile", forms.into_iter().flatten().collect())
                }
                Role::Sound if self.sounds.contains(name::file_name(key)) => continue,
                Role::Sprite if references::other_forms(key).iter().any(|form| has(form)) => continue,
                Role::Texture if has(&high_detail(key)) => continue,
                Role::Texture => (Topic::MissingTexture, "texture", vec![key.clone()]),
                Role::Sheet => (Topic::MissingSheet, "sheet", vec![key.clone()]),
                Role::Sprite => (Topic::MissingSprite, "sprite file", vec![key.clone()]),
                Role::Sound => (Topic::MissingSound, "sound", vec![key.clone()]),
                Role::Level => (Topic::MissingLevel, "level", vec![key.clone()]),
            };
            for missing in needed.into_iter().filter(|key: &String| !has(key)) {
                sink(Finding::new(topic, format!("it names the {what} {}, which is missing", shortened(&missing))));
            }
        }
    }

    fn check_alpha(&self, key: &str, size: Size) -> Option<Finding> {
        let alpha = alpha_name(key)?;
        let fault = alpha_fault(size, (self.find)(&alpha).map(|alpha| alpha.stored_size()))?;
        let finding = Finding::new(Topic::AlphaFile, fault).involving(alpha);
        Some(finding.with_hint("the game needs one byte of alpha for each pixel; packing a PNG makes the .ALF for you"))
    }

    /// One finding for each clip and sheet.
    fn check_views(&self, top: &str, sprite: &Sprite, sink: Sink<'_>) {
        for clip in &sprite.clips {
            let mut outside: BTreeMap<String, (Size, u64)> = BTreeMap::new();
            for view in clip.views() {
                let sheet = [top, &Reference::new(Role::Sheet, &view.sheet).key].concat();
                if let Facts::Bitmap(size) = self.facts(&sheet)
                    && (view.right.max(view.left) > size.width || view.bottom.max(view.top) > size.height)
                {
                    outside.entry(sheet).or_insert((size, 0)).1 += 1;
                }
            }
            for (sheet, (size, count)) in outside {
                let text = format!(
                    "clip {} has {} outside its sheet {sheet}, which is {size}",
                    shortened(&clip.name),
                    counted(count, "rectangle")
                );
                sink(Finding::new(Topic::OutsideSheet, text).involving(sheet));
            }
        }
    }

    fn check_rows(&self, top: &str, list: &LevelList, is_of_interest: &dyn Fn(&str) -> bool, sink: Sink<'_>) {
        for (slot, row) in list.rows.iter().enumerate().filter(|(_, row)| !row.is_blank()) {
            let level = [top, &Reference::new(Role::Level, &row.id).key].concat();
            if !is_of_interest(&level) {
                continue;
            }
            let Facts::Level { seconds, to_save, lemmings } = self.facts(&level) else { continue };
            let columns = [
                ("seconds", row.seconds, seconds),
                ("to_save", row.to_save, to_save),
                ("lemmings", row.lemmings, lemmings),
            ];
            for (column, copy, own) in columns.into_iter().filter(|(_, copy, own)| copy != own) {
                let text = format!("row {slot} has {column} = {copy}, and its level {} has {own}", row.id);
                sink(Finding::new(Topic::RowDisagrees, text).involving(level.clone()));
            }
        }
    }
}
