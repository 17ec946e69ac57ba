//! Checks that entries fit each other.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::references::{self, Reference, Role, SOUND};
use super::{Facts, Finding, Inspection, Topic, inspect};
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::pixels::Size;
use crate::format::bitmap::transparency::{alpha_fault, alpha_name};
use crate::format::{LevelList, Sprite};
use crate::game::{Entry, Reader};
use crate::wording::counted;
use crate::{limits, name};

/// The entries of a game, by their folded names. Each is inspected when it is first needed.
pub struct Catalogue<'a> {
    find: &'a dyn Fn(&str) -> Option<Entry>,
    /// The file names of all sounds. It is not known in which folder the retail game looks for them.
    sounds: HashSet<&'a str>,
    inspected: RefCell<HashMap<String, Option<Rc<Inspection>>>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(keys: impl Iterator<Item = &'a str>, find: &'a dyn Fn(&str) -> Option<Entry>) -> Self {
        let sounds = keys.filter(|key| key.ends_with(SOUND)).map(name::file_name).collect();
        Self { find, sounds, inspected: RefCell::default() }
    }

    /// Takes an inspection that was made elsewhere.
    pub fn add(&mut self, key: &str, inspection: Inspection) {
        self.inspected.get_mut().insert(key.to_owned(), Some(Rc::new(inspection)));
    }

    pub fn has(&self, key: &str) -> bool {
        (self.find)(key).is_some()
    }

    /// `None` if the entry is missing, or its bytes cannot be had.
    pub fn inspect(&self, key: &str) -> Option<Rc<Inspection>> {
        if let Some(known) = self.inspected.borrow().get(key) {
            return known.clone();
        }
        let read = || {
            let entry = (self.find)(key)?;
            let mut reader = Reader::default();
            let content = reader.open(&entry).ok()?.to_bytes(limits::CONVERTED_FILE.most as u64).ok()??;
            Some(Rc::new(inspect(key, &content)))
        };
        self.inspected.borrow_mut().entry(key.to_owned()).or_insert_with(read).clone()
    }

    /// All that is found of the entry, on its own and with others. Of a level list, only the rows are checked whose
    /// level `is_of_interest`, since each takes reading that level.
    pub fn findings(&self, key: &str, is_of_interest: &dyn Fn(&str) -> bool) -> Vec<Finding> {
        let Some(inspection) = self.inspect(key) else { return Vec::new() };
        // The top of the entry's game lies one folder above it.
        let top = name::folder(name::folder(key).trim_end_matches('/'));
        let mut findings = inspection.findings.clone();
        findings.extend(self.check_references(top, &inspection.references));
        match &inspection.facts {
            Facts::Bitmap(size) => findings.extend(self.check_alpha(key, *size)),
            Facts::Sprite(sprite) => findings.extend(self.check_views(top, sprite)),
            Facts::List(list) => findings.extend(self.check_rows(top, list, is_of_interest)),
            Facts::Level { .. } | Facts::Other => {}
        }
        findings
    }

    fn check_references(&self, top: &str, named: &BTreeSet<Reference>) -> Vec<Finding> {
        let has = |key: &str| self.has(&[top, key].concat());
        let high_detail = |key: &str| [name::split_extension(key).0, "HI", BITMAP].concat();
        let mut tiles = named.iter().filter(|reference| reference.role == Role::Tile);
        let has_high_detail = tiles.clone().any(|tile| has(&high_detail(&tile.key)));
        let has_low_detail = !has_high_detail || tiles.any(|tile| has(&tile.key));

        let mut findings = Vec::new();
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
            let missing = needed.into_iter().filter(|key: &String| !has(key));
            findings
                .extend(missing.map(|key| Finding::new(topic, format!("it names the {what} {key}, which is missing"))));
        }
        findings
    }

    fn check_alpha(&self, key: &str, size: Size) -> Option<Finding> {
        let alpha = alpha_name(key)?;
        let fault = alpha_fault(size, (self.find)(&alpha).map(|alpha| alpha.stored_size()))?;
        let finding = Finding::new(Topic::AlphaFile, fault).involving(alpha);
        Some(finding.hint("the game needs one byte of alpha for each pixel; packing a PNG makes the .ALF for you"))
    }

    /// One finding for each clip and sheet.
    fn check_views(&self, top: &str, sprite: &Sprite) -> Vec<Finding> {
        let mut findings = Vec::new();
        for clip in &sprite.clips {
            let mut outside: BTreeMap<String, (Size, u64)> = BTreeMap::new();
            for view in clip.views() {
                let sheet = [top, &Reference::new(Role::Sheet, &view.sheet).key].concat();
                if let Some(Inspection { facts: Facts::Bitmap(size), .. }) = self.inspect(&sheet).as_deref()
                    && (view.right.max(view.left) > size.width || view.bottom.max(view.top) > size.height)
                {
                    outside.entry(sheet).or_insert((*size, 0)).1 += 1;
                }
            }
            for (sheet, (size, count)) in outside {
                let text = format!(
                    "clip {} has {} outside its sheet {sheet}, which is {size}",
                    clip.name,
                    counted(count, "rectangle")
                );
                findings.push(Finding::new(Topic::OutsideSheet, text).involving(sheet));
            }
        }
        findings
    }

    fn check_rows(&self, top: &str, list: &LevelList, is_of_interest: &dyn Fn(&str) -> bool) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (slot, row) in list.rows.iter().enumerate().filter(|(_, row)| !row.is_blank()) {
            let level = [top, &Reference::new(Role::Level, &row.id).key].concat();
            let inspection = Some(&level).filter(|level| is_of_interest(level)).and_then(|level| self.inspect(level));
            let Some(&Inspection { facts: Facts::Level { seconds, to_save, lemmings }, .. }) = inspection.as_deref()
            else {
                continue;
            };
            let columns = [
                ("seconds", row.seconds, seconds),
                ("to_save", row.to_save, to_save),
                ("lemmings", row.lemmings, lemmings),
            ];
            for (column, copy, own) in columns.into_iter().filter(|(_, copy, own)| copy != own) {
                let text = format!("row {slot} has {column} = {copy}, and its level {} has {own}", row.id);
                findings.push(Finding::new(Topic::RowDisagrees, text).involving(level.clone()));
            }
        }
        findings
    }
}
