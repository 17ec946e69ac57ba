//! Reads the files that are entries as they stand.

use super::base::{self, Base, Clues, base_of};
use super::context::{
    Change, Edit, FileType, InputState, Naming, PackContext, Parts, Reading, Shape, Source, content_baseline,
};
use crate::app::{limits, text};
use crate::error::Problem;

/// The type of a file of which lrx knows no parts.
pub const RAW: FileType =
    FileType { naming: Naming::Same(""), shape: Shape::Bytes, baseline: content_baseline, read: read_raw };

/// What a file that can be parsed changes in its entry.
pub struct Split {
    pub change: Change,
    /// The file differs from its base in nothing but these parts.
    pub is_complete: bool,
}

/// `split` is given the file's bytes, and finds the parts that they change. It gives `None` if they cannot be parsed.
pub fn read<'g>(
    source: &Source<'g>,
    context: &PackContext<'_, 'g>,
    split: impl FnOnce(&[u8], &Base<'_, 'g>) -> Option<Split>,
) -> Result<Reading<'g>, Problem> {
    if base::is_copy_of_base(source)? {
        return Ok(Reading::default());
    }
    let base = base_of(source, context, Clues::default())?;
    let split = source.read_within(limits::RECORD_FILE).ok().and_then(|bytes| split(&bytes, &base));
    Ok(base.reading(edits(source, context, split, || copy_of(source))?))
}

/// A mod changes only the parts, where it can. `pack`, and any other mod, gets the `whole` entry.
pub fn edits<'g>(
    source: &Source<'g>,
    context: &PackContext<'_, 'g>,
    split: Option<Split>,
    whole: impl FnOnce() -> Result<Change, Problem>,
) -> Result<Vec<Edit<'g>>, Problem> {
    let is_game_readable =
        || source.target.old.is_some_and(|old| (source.file_type.baseline)(old, &|_| None).is_some());
    Ok(match split.filter(|_| context.is_mod() && is_game_readable()) {
        Some(Split { change, is_complete: true }) => vec![source.edit(change)],
        // The parts still show where the file disagrees with its side files.
        Some(Split { change, .. }) => vec![source.edit(whole()?), source.edit(change)],
        None => vec![source.edit(whole()?)],
    })
}

fn copy_of(source: &Source<'_>) -> Result<Change, Problem> {
    Ok(if source.is_stored_alike()? { Change::Official { is_edit: true } } else { Change::Copy(source.file.clone()) })
}

pub fn read_raw<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    if base::is_copy_of_base(source)? {
        return Ok(Reading::default());
    }
    let base = base_of(source, context, Clues::default())?;
    if let Ok(bytes) = source.read_within(limits::RECORD_FILE) {
        // An installed mod may have come in with nothing but other line endings, and must stay as it is.
        if context.input.state == InputState::Named
            && text::is_plain(&bytes)
            && has_only_other_line_ends(&bytes, &base, source)
        {
            context
                .note(source.file.note("it differs only in its line endings, as git makes them, so it is no change"));
            return Ok(Reading::default());
        }
        let is_new = |_: &_| source.target.old_content().is_none_or(|old| text::conflict_in_file(&old).is_none());
        if let Some(marker) = text::conflict_in_file(&bytes).filter(is_new) {
            context.refuse(source.file.problem(marker))?;
        }
        if base.diff(Parts::of_content(&bytes)).changed.is_empty() {
            return Ok(Reading::default());
        }
    }
    Ok(base.reading(vec![source.edit(copy_of(source)?)]))
}

/// The base is only a digest, so each way of ending the lines is tried. Mixed endings show in the game's own entry.
fn has_only_other_line_ends(bytes: &[u8], base: &Base<'_, '_>, source: &Source<'_>) -> bool {
    let lines = text::byte_lines(bytes);
    let is_game_alike =
        || source.target.old_content().is_some_and(|old| base.is_content(&old) && text::byte_lines(&old) == lines);
    base.is_content(&lines.join(&b"\r\n"[..])) || base.is_content(&lines.join(&b'\n')) || is_game_alike()
}
