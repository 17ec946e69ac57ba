//! Checks the entries that a merge has changed, and those that depend on them.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashMap;

use super::{Catalogue, Finding, Inspection, cross_check, inspect};
use crate::format::bitmap::transparency::alpha_name;
use crate::format::bitmap::{ALPHA, BITMAP};
use crate::game::{Entry, Reader};
use crate::limits;

/// The game before or after a change. Entries are inspected when they are first needed.
pub struct Version<'a> {
    find: &'a dyn Fn(&str) -> Option<Entry>,
    inspected: RefCell<HashMap<String, Option<Rc<Inspection>>>>,
}

impl<'a> Version<'a> {
    pub fn new(find: &'a dyn Fn(&str) -> Option<Entry>) -> Self {
        Self { find, inspected: RefCell::default() }
    }

    fn inspect(&self, key: &str) -> Option<Rc<Inspection>> {
        let read = || {
            let entry = (self.find)(key)?;
            let mut reader = Reader::default();
            let content = reader.open(&entry).ok()?.to_bytes(limits::CONVERTED_FILE.most as u64).ok()??;
            Some(Rc::new(inspect(key, &content)))
        };
        self.inspected.borrow_mut().entry(key.to_owned()).or_insert_with(read).clone()
    }

    fn findings(&self, key: &str) -> Vec<Finding> {
        let Some(inspection) = self.inspect(key) else { return Vec::new() };
        let mut findings = inspection.findings.clone();
        findings.extend(cross_check(key, &inspection.facts, &Catalogue { inspect: &|other| self.inspect(other) }));
        findings
    }
}

/// The findings that the change has brought about, each with the folded name of its entry.
pub fn check(changed: &BTreeSet<String>, before: &Version<'_>, after: &Version<'_>) -> Vec<(String, Finding)> {
    let mut keys: BTreeSet<String> =
        changed.iter().filter(|key| !key.ends_with(BITMAP) || alpha_name(key).is_some()).cloned().collect();
    keys.extend(changed.iter().filter_map(|key| Some([key.strip_suffix(ALPHA)?, BITMAP].concat())));
    let mut results = Vec::new();
    for key in keys {
        let mut findings = after.findings(&key);
        if !findings.is_empty() {
            let known = before.findings(&key);
            findings.retain(|finding| !known.contains(finding));
        }
        results.extend(findings.into_iter().map(|finding| (key.clone(), finding)));
    }
    results
}
