//! Makes edits of a level's rules.

use encoding_rs::WINDOWS_1252;
use unicode_normalization::UnicodeNormalization;

use super::apply::apply;
use super::rules::{Allowed, Rule};
use super::stated::{Located, StatedRules};
use super::{RULES, baseline, claim_side_file, part_path, rows, rules_toml};
use crate::app::asset::context::{
    Baseline, Claim, Edit, EntryLookup, GameEntries, Importer, PackContext, PartEdits, PartValue, SharedFile, Source,
};
use crate::app::{level_names, limits};
use crate::error::Problem;
use crate::format::level_list::{self, MAX_TITLE_SIZE};
use crate::game::Entry;
use crate::observer::Collector;

/// The importer of an `.LVL.toml` file.
pub struct RulesToml;

impl Importer for RulesToml {
    fn recognise(&self, path: &str, originals: &GameEntries<'_>) -> Option<Claim> {
        claim_side_file(path, RULES, originals)
    }

    fn file_for(&self, entry_path: &str) -> Option<String> {
        part_path(entry_path, RULES)
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        read(source, context)?.into_edits(source, context)
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        baseline::of_entry(entry, find, baseline::of_rules)
    }

    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        let quiet = PackContext { observer: &Collector::default(), ..*context };
        Ok(vec![read(source, &quiet)?.shared(source.path.clone())])
    }
}

/// Why a value cannot go into the level.
#[derive(Debug, thiserror::Error)]
enum ValueError {
    #[error("the level has {count} of [[{kind}s]], and none can be added")]
    NoSuchItem { kind: &'static str, count: usize },
    #[error("{key} is {value}, and must be {allowed}")]
    OutOfRange { key: &'static str, value: i64, allowed: Allowed },
    #[error("a title is in Windows-1252, which cannot hold {0:?}")]
    TitleCharacter(char),
    #[error("the title has {0} characters, and may have {MAX_TITLE_SIZE}")]
    TitleTooLong(usize),
    #[error("a title is kept in {}, which lacks this level", level_list::FILE_NAME)]
    NoRow,
}

/// The stated values that are not the same in the official game and in the file as it was written.
pub struct RuleChanges {
    pub stated: Vec<(Rule, i64)>,
    title: Option<String>,
    values: Vec<(Rule, i64)>,
    baseline: Baseline,
}

pub fn read(source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<RuleChanges, Problem> {
    let text = source.read_text(limits::RULES_FILE, WINDOWS_1252, context)?;
    let stated = rules_toml::read(&text).map_err(|error| source.file.problem(error))?;
    let baseline = match source.baseline.clone().filter(|recorded| !recorded.rules.is_empty()) {
        Some(recorded) => recorded,
        None => Baseline { cells: None, ..baseline::unrecorded_values(source, stated.provenance, context)? },
    };
    RuleChanges::new(stated, baseline, source, context)
}

impl RuleChanges {
    /// A baseline without a title gets the one of the level list.
    pub fn new(
        stated: StatedRules,
        mut baseline: Baseline,
        source: &Source<'_>,
        context: &PackContext<'_, '_>,
    ) -> Result<Self, Problem> {
        let problem = |place: &str, error: ValueError| source.file.problem(format!("{place}: {error}"));
        let mut values = Vec::new();
        for Located { value: (rule, value), place } in &stated.values {
            if is_changed(*rule, *value, &baseline).map_err(|error| problem(place, error))? {
                values.push((*rule, *value));
            }
        }

        let mut title = None;
        if let Some(Located { value, place }) = stated.title {
            if baseline.title.is_none() {
                baseline.title = baseline::unrecorded_title(source, stated.provenance, context)?;
            }
            let written = baseline.as_written().title.as_ref();
            match &baseline.title {
                Some(official) if *official == value && written.is_none_or(|written| *written == value) => {}
                Some(_) => title = Some(checked_title(&value).map_err(|error| problem(&place, error))?),
                None if stated.provenance.is_some_and(|sums| sums.has_title(&value)) => {}
                None => return Err(problem(&place, ValueError::NoRow)),
            }
        }
        Ok(Self { stated: stated.values.into_iter().map(|stated| stated.value).collect(), title, values, baseline })
    }

    pub fn is_empty(&self) -> bool {
        self.title.is_none() && self.values.is_empty()
    }

    pub fn level_edits(&self) -> PartEdits {
        let mut edits = PartEdits::new(apply);
        for &(rule, value) in &self.values {
            let is_official = self.baseline.rules.get(&rule.baseline_key()) == Some(&value);
            let list = if is_official { &mut edits.undone } else { &mut edits.values };
            list.insert(rule.part(), PartValue::Number(value));
        }
        edits
    }

    /// The edits of the level, and of its title in the level list.
    pub fn into_edits<'g>(self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let mut edits = self.level_edits().into_edits(source.target.clone());
        if let Some(title) = self.title {
            let list = context
                .originals
                .target(&level_names::list_beside(&source.path))
                .map_err(|error| source.file.problem(error))?;
            let is_official = self.baseline.title.as_ref() == Some(&title);
            edits.extend(rows::title_edit(&source.target.name(), title, is_official).into_edits(list));
        }
        Ok(edits)
    }

    /// A rules file of only the changed keys.
    pub fn shared(self, path: String) -> SharedFile {
        let text = rules_toml::write(self.title.as_deref(), &self.values, None);
        let only_rules = |baseline: &Baseline| Baseline {
            rules: baseline.rules.clone(),
            title: baseline.title.clone(),
            ..Baseline::default()
        };
        let written = self.baseline.written.as_deref().map(|written| only_rules(written).into());
        SharedFile::of_bytes(path, text.into_bytes(), Some(Baseline { written, ..only_rules(&self.baseline) }))
    }
}

fn is_changed(rule: Rule, value: i64, baseline: &Baseline) -> Result<bool, ValueError> {
    let key = rule.baseline_key();
    let official = baseline.rules.get(&key).copied();
    match baseline.as_written().rules.get(&key).copied() {
        // An entity that only a mod has is changed through that mod's whole level.
        Some(written) if written == value => Ok(official.is_some_and(|official| official != value)),
        Some(_) => {
            rule.check(value).map_err(|allowed| ValueError::OutOfRange { key: rule.key(), value, allowed })?;
            Ok(true)
        }
        None => {
            let (kind, _) = rule.item().unwrap_or_default();
            let is_same_setting =
                |other: &&String| other.starts_with(kind) && other.ends_with(&format!(".{}", rule.key()));
            Err(ValueError::NoSuchItem {
                kind,
                count: baseline.as_written().rules.keys().filter(is_same_setting).count(),
            })
        }
    }
}

fn checked_title(title: &str) -> Result<String, ValueError> {
    let title: String = title.nfc().collect();
    let is_lacking = |character: &char| *character == '\0' || WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).2;
    if let Some(character) = title.chars().find(is_lacking) {
        return Err(ValueError::TitleCharacter(character));
    }
    match title.chars().count() {
        size if size > MAX_TITLE_SIZE => Err(ValueError::TitleTooLong(size)),
        _ => Ok(title),
    }
}
