//! Takes a whole `.LVL` file. In a mod, one that differs only in its parts becomes edits of just those.

use super::apply::apply;
use super::rules::RuleValues;
use super::{baseline, terrain};
use crate::app::asset::base::Base;
use crate::app::asset::context::{
    Baseline, Change, EntryLookup, PackContext, Part, PartValue, Reading, Source, read_small,
};
use crate::app::asset::whole_file::{self, Split};
use crate::error::Problem;
use crate::format::level::Level;
use crate::game::Entry;

pub fn describe(entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
    let bytes = read_small(entry)?;
    Some(baseline::of_file(&bytes, Level::from_bytes(&bytes).ok()?))
}

pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    whole_file::read(source, context, |bytes, base| split(bytes, base, source))
}

fn split(bytes: &[u8], base: &Base<'_, '_>, source: &Source<'_>) -> Option<Split> {
    let level = Level::from_bytes(bytes).ok()?;
    let mut shown = base.rules.parts_of(&RuleValues::of(&level).values);
    let cells = terrain::top_row_first(&level.cylinder.cells).zip(&base.official.cells);
    shown.cells = cells.map(|(cell, &official)| terrain::as_part(official?, cell)).collect();
    let remainder = baseline::remainder_of(level)?;
    shown.set(Part::Remainder, PartValue::Digest(remainder));
    let diff = base.diff(shown);

    // These two are for a record that is older than remainders.
    let is_like_the_game = || source.target.old.and_then(|old| describe(old, &|_| None)?.remainder) == Some(remainder);
    let is_base_when_reverted = || {
        let reverted = diff.changed.iter().filter_map(|(part, _)| Some((part.clone(), base.official.get(&part)?)));
        apply(bytes, &reverted.collect()).is_ok_and(|reverted| base.is_content(&reverted))
    };
    let is_complete = !diff.changed.has(&Part::Remainder) || is_like_the_game() || is_base_when_reverted();
    let diff = diff.select(|part| Some(part).filter(|part| *part != Part::Remainder));
    Some(Split { change: Change::Parts(apply, diff.into()), is_complete })
}
