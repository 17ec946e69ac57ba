//! Takes a whole `.LVL` file. In a mod, one that differs only in its parts becomes edits of just those.

use super::apply::apply;
use super::rules::{Rule, RuleValues};
use super::{baseline, terrain};
use crate::app::asset::base::Base;
use crate::app::asset::context::{
    Baseline, Change, EntryLookup, PackContext, Part, PartValue, Reading, Source, read_small,
};
use crate::app::asset::whole_file::{self, Split};
use crate::error::Problem;
use crate::format::level::{EntityKind, Level};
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
    let cells = terrain::top_row_first(&level.cylinder.cells).zip(base.official.cells());
    shown.set_cells(&Vec::from_iter(cells.map(|(cell, official)| terrain::as_part(official, cell))));
    shown.set(Part::Remainder, PartValue::Digest(baseline::remainder_of(level)?));
    let diff = base.diff(shown);
    let outside_remainder = diff.select(|part| Some(part).filter(|part| !is_in_remainder(part)));
    let has_same_remainder =
        !diff.changed.has(&Part::Remainder) || base.has_remainder_all_the_same(bytes, &outside_remainder);
    // Another program may have put an exit where lrx would not move it.
    let is_complete = has_same_remainder
        && source.target.old_content().is_some_and(|old| apply(&old, &outside_remainder.changed).is_ok());
    let diff = if is_complete { outside_remainder } else { diff };
    let diff = diff.select(|part| Some(part).filter(|part| *part != Part::Remainder));
    Some(Split { change: Change::Parts(apply, diff.into()), is_complete })
}

/// The remainder has all but the cells, the plain fields, and the positions of entrances and exits. A level with any
/// other change is taken whole, and stored mods rely on that.
fn is_in_remainder(part: &Part) -> bool {
    match part {
        Part::Position(key) => !matches!(key.shown.kind(), EntityKind::Entrance | EntityKind::Exit),
        Part::Rule(Some(key), name) => !Rule::named(key.shown, name).is_some_and(Rule::is_field),
        Part::Target(..) => true,
        _ => false,
    }
}
