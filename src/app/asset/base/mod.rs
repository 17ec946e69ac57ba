//! What a file is compared with. Other modules write and load records, but only this one interprets them. So it alone
//! knows what checksums mean, what the first palette was, and what to do without a record.

mod legacy;
pub mod stored;
mod updates;

use super::context::{
    Baseline, Change, Diff, Digest, Edit, EntryLookup, PackContext, Part, PartValue, Parts, Reading, Shape, SharedFile,
    Source,
};
use super::level::apply::apply;
use super::level::palette;
use super::level::rules::RuleValues;
use super::level::stated::StatedRules;
use crate::app::limits;
use crate::error::Problem;
use crate::format::CodePage;
use crate::format::bitmap::pixels::Picture;
use crate::format::level::EntityRef;
use crate::game::Entry;

pub use legacy::{is_older_rules_file, is_older_terrain_picture};

/// What the file itself says, as far as that helps to find its base.
#[derive(Clone, Copy, Default)]
pub struct Clues<'a> {
    pub stated: Option<&'a StatedRules>,
    pub terrain: Option<&'a Picture>,
}

/// Where a base comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BaseFrom {
    Record,
    /// A level that has the checksum which the file gives.
    Checksum,
    /// Nothing says what the file was made of, so the game of today stands in.
    GameNow,
}

/// What the official game had for a file, and what the file showed when lrx wrote it.
pub struct Base<'a, 'g> {
    source: &'a Source<'g>,
    context: &'a PackContext<'a, 'g>,
    from: BaseFrom,
    baseline: Baseline,
    /// Empty for a new entry.
    pub official: Parts,
    /// `None` unless the file came from a modded game.
    written: Option<Parts>,
    /// As the file was written. They tell which entity it means by each index.
    pub rules: RuleValues,
}

/// The one place that chooses what a file is compared with.
pub fn base_of<'a, 'g>(
    source: &'a Source<'g>,
    context: &'a PackContext<'a, 'g>,
    clues: Clues<'_>,
) -> Result<Base<'a, 'g>, Problem> {
    let shape = source.file_type.shape;
    let recorded = source.recorded.as_deref();
    let (from, mut baseline) = match recorded.filter(|recorded| stored::describes(shape, recorded, clues.stated)) {
        Some(recorded) => (BaseFrom::Record, recorded.clone()),
        None => without_record(source, context, clues)?,
    };
    if let Some(recorded) = recorded {
        baseline.code_page.clone_from(&recorded.code_page);
        baseline.edited_code_page.clone_from(&recorded.edited_code_page);
    }
    // A record lacks the rules that are newer than the lrx which wrote it.
    if from == BaseFrom::Record
        && stored::lacks_any(shape, &baseline, clues.stated)
        && let Ok((_, now)) = without_record(source, context, clues)
    {
        stored::fill_in(&mut baseline, now);
    }
    if let Some(StatedRules { title: Some(title), provenance: Some(provenance), .. }) = clues.stated
        && baseline.title.is_none()
        && provenance.has_title(&title.value)
    {
        baseline.title = Some(title.value.clone());
    }

    let parts_in = |baseline: &Baseline| {
        stored::parts_in(shape, baseline, &source.target.name())
            .ok_or_else(|| source.file.problem("its cells in the mod's record are damaged"))
    };
    let mut official = parts_in(&baseline)?;
    let written = baseline.written.as_deref().map(parts_in).transpose()?;
    let written = written.map(|written| stored::unswapped(written, baseline.swapped_row));
    // A mod's level with a grid of another size has no official cells to compare with.
    if let Some(written) = written.as_ref().filter(|written| written.cells().count() != official.cells().count()) {
        official.set_cells(&Vec::from_iter(written.cells().map(Some)));
    }
    let rules = stored::rules_in(baseline.as_written());
    Ok(Base { source, context, from, baseline, official, written, rules })
}

fn without_record(
    source: &Source<'_>,
    context: &PackContext<'_, '_>,
    clues: Clues<'_>,
) -> Result<(BaseFrom, Baseline), Problem> {
    if !matches!(source.file_type.shape, Shape::Rules | Shape::Terrain | Shape::Map) {
        return Ok((BaseFrom::GameNow, game_now(source, context).unwrap_or_default()));
    }
    let (baseline, has_checksum) = legacy::level_baseline(source, context, clues.stated, clues.terrain)?;
    Ok((if has_checksum { BaseFrom::Checksum } else { BaseFrom::GameNow }, baseline))
}

fn game_now(source: &Source<'_>, context: &PackContext<'_, '_>) -> Option<Baseline> {
    (source.file_type.baseline)(source.target.old?, &|name| context.originals.find(name))
}

/// Makes the game's loose file the base of a file that has no record, and that no archive has. Says whether it did.
pub fn compare_with_loose(source: &mut Source<'_>, find_loose: EntryLookup<'_>) -> bool {
    let baseline = || (source.file_type.baseline)(&find_loose(&source.target.name())?, find_loose);
    let Some(baseline) = source.recorded.is_none().then(baseline).flatten() else { return false };
    source.recorded = Some(baseline.into());
    true
}

/// A quick way to tell an untouched file that is an entry as it stands. It parses and decodes nothing.
pub fn is_copy_of_base(source: &Source<'_>) -> Result<bool, Problem> {
    match source.recorded.as_ref().and_then(|recorded| recorded.content) {
        Some(content) if !limits::CONVERTED_FILE.is_exceeded_by(source.file.stored_size()) => {
            Ok(content == Digest::of(&source.read()?))
        }
        _ => source.is_stored_alike(),
    }
}

impl<'g> Base<'_, 'g> {
    /// The parts of the file as lrx wrote it.
    pub fn written(&self) -> &Parts {
        self.written.as_ref().unwrap_or(&self.official)
    }

    /// Whether a file that shows these values is both official and as lrx wrote it.
    pub fn is_same(&self, shown: &Parts) -> bool {
        shown.differing_from(&self.official).is_empty() && shown.differing_from(self.written()).is_empty()
    }

    /// Whether `bytes` are the whole official entry.
    pub fn is_content(&self, bytes: &[u8]) -> bool {
        self.baseline.content == Some(Digest::of(bytes))
    }

    /// What a file changes that shows these values. It warns if that seems to undo an update, so ask it once.
    pub fn diff(&self, shown: Parts) -> Diff {
        let diff = Diff::of(shown, &self.official, self.written());
        if self.from == BaseFrom::GameNow && !diff.changed.is_empty() {
            updates::warn_if_outdated(self.source, self.context, &diff.changed, &self.official);
        }
        diff
    }

    /// For a level that is `bytes`, and whose remainder is not the recorded one. An older record has none at all.
    pub fn has_remainder_all_the_same(&self, bytes: &[u8], diff: &Diff) -> bool {
        let of_game = game_now(self.source, self.context).and_then(|now| now.remainder);
        let reverted = diff.changed.iter().filter_map(|(part, _)| Some((part.clone(), self.official.get(&part)?)));
        of_game.map(PartValue::Digest) == diff.shown.get(&Part::Remainder)
            || apply(bytes, &reverted.collect()).is_ok_and(|reverted| self.is_content(&reverted.bytes))
    }

    /// The index of the colour in which the terrain picture showed this cell.
    pub fn drawn_kind_of(&self, cell: u32) -> usize {
        if self.baseline.old_colours { legacy::old_kind_of(cell) } else { palette::kind_of(cell) }
    }

    /// The row of a level list that `--first-level` had swapped with the first.
    pub fn swapped_row(&self) -> Option<usize> {
        self.baseline.swapped_row
    }

    /// The x, y, width and height of each object that the map was written with.
    pub fn objects(&self) -> impl Iterator<Item = (EntityRef, [i64; 4])> {
        stored::objects_in(self.baseline.as_written())
    }

    /// The code page in which a text was extracted, and the one in which it is to be stored, where they are known.
    pub fn code_pages(&self) -> [Option<CodePage>; 2] {
        [&self.baseline.code_page, &self.baseline.edited_code_page].map(|label| label.as_ref()?.parse().ok())
    }

    /// A file of this shape for a shared mod, which takes its share of this base along.
    pub fn share(&self, shape: Shape, path: String, data: Entry) -> SharedFile {
        SharedFile { path, data, baseline: stored::cut_to(shape, &self.baseline) }
    }

    /// For a file that makes these edits, and is shared as it is.
    pub fn reading(&self, edits: Vec<Edit<'g>>) -> Reading<'g> {
        let Self { source, context, from, .. } = *self;
        let is_authors = |edit: &Edit<'_>| match &edit.change {
            // Only a record tells an edit that an update has taken in from no edit at all.
            Change::Official { is_edit } => *is_edit && from == BaseFrom::Record,
            change => change.diff().is_none_or(|diff| !diff.is_empty()),
        };
        if !edits.iter().any(is_authors) {
            return Reading {
                edits: edits.into_iter().filter(|edit| edit.change.diff().is_some()).collect(),
                ..Reading::default()
            };
        }
        let is_replaced =
            |edit: &Edit<'_>| edit.change.replacement().is_some() && edit.target.raw_name == source.target.raw_name;
        if from == BaseFrom::Record && self.baseline.content.is_some() && edits.iter().any(is_replaced) {
            updates::warn_if_replaced(source, context, || {
                game_now(source, context).is_some_and(|now| now.content != self.baseline.content)
            });
        }
        Reading {
            edits,
            shared: vec![self.share(source.file_type.shape, source.path.clone(), source.file.clone())],
            paints_wall: false,
        }
    }
}
