//! The findings of a whole game, within a limit on their sum.

use std::collections::BTreeMap;

use super::{Finding, Topic};
use crate::app::limits;

/// What a finding takes in memory beside its texts.
const OVERHEAD: usize = 128;

/// A finding's place in the report: its topic, its entry's folded name, and its number within that entry.
type Place = (Topic, String, usize);

/// Keeps as many findings from the start of the report as fit the limit, so errors come first. Which ones those are
/// does not depend on the order in which threads add them.
#[derive(Default)]
pub struct KeptFindings {
    kept: BTreeMap<Place, Finding>,
    size: usize,
    /// The first place that did not fit.
    end: Option<Place>,
    omitted: BTreeMap<Topic, u64>,
}

fn memory_of((_, key, _): &Place, finding: &Finding) -> usize {
    OVERHEAD + key.len() + finding.text.len() + finding.other.as_ref().map_or(0, String::len)
}

impl KeptFindings {
    pub fn add(&mut self, key: &str, number: usize, finding: Finding) {
        let place = (finding.topic, key.to_owned(), number);
        if self.end.as_ref().is_some_and(|end| place > *end) {
            *self.omitted.entry(finding.topic).or_default() += 1;
            return;
        }
        self.size += memory_of(&place, &finding);
        self.kept.insert(place, finding);
        while self.size > limits::FINDINGS.max
            && let Some((place, finding)) = self.kept.pop_last()
        {
            self.size -= memory_of(&place, &finding);
            *self.omitted.entry(finding.topic).or_default() += 1;
            self.end = Some(place);
        }
    }

    /// The kept ones in order, each with its entry's folded name, and how many of each topic were left out.
    pub fn into_parts(self) -> (Vec<(String, Finding)>, BTreeMap<Topic, u64>) {
        let kept = self.kept.into_iter().map(|((_, key, _), finding)| (key, finding)).collect();
        (kept, self.omitted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_findings_are_kept_in_any_order() {
        let large = || Finding::new(Topic::MissingSound, "x".repeat(limits::FINDINGS.max * 2 / 5));
        let small = |topic| Finding::new(topic, "x");
        let all = [
            ("A", large()),
            ("B", large()),
            ("C", large()),
            ("D", small(Topic::MissingSound)),
            ("E", small(Topic::Unreadable)),
        ];
        for order in [[0, 1, 2, 3, 4], [4, 3, 2, 1, 0], [3, 0, 2, 4, 1]] {
            let mut findings = KeptFindings::default();
            order.into_iter().for_each(|index| findings.add(all[index].0, 0, all[index].1.clone()));
            let (kept, omitted) = findings.into_parts();
            assert_eq!(kept.iter().map(|(key, _)| key).collect::<Vec<_>>(), ["E", "A", "B"]);
            assert_eq!(omitted, [(Topic::MissingSound, 2)].into());
        }
    }
}
