//! Makes edits of texts and of whole tables.

use super::{TEXT, checks, lines};
use crate::app::asset::base::{Base, Clues, base_of};
use crate::app::asset::context::{
    Applied, Baseline, Change, Digest, EntryLookup, PackContext, Part, PartError, PartValue, Parts, Reading, Source,
    read_small,
};
use crate::app::asset::whole_file::{self, Split};
use crate::app::{characters, limits, text};
use crate::error::Problem;
use crate::format::{CodePage, TextTable};
use crate::game::Entry;

const EMPTY: &str = "the file is empty, so the game would have none of this table's strings";

pub fn describe(entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
    let bytes = read_small(entry)?;
    Some(baseline_of(&bytes, &TextTable::from_bytes(&bytes).ok()?))
}

pub fn baseline_of(bytes: &[u8], table: &TextTable) -> Baseline {
    Baseline { digests: table.strings.iter().map(|string| Digest::of(string)).collect(), ..Baseline::of_content(bytes) }
}

/// The game finds a string by its position, so lines are compared by position too.
fn parts_of(strings: &[Vec<u8>], base: &Base<'_, '_>) -> Parts {
    let mut parts = Parts::of_lines(strings.iter().map(|string| PartValue::Bytes(string[..].into())));
    // Adding lines removes none that another mod adds.
    parts.line_count.take_if(|count| base.official.line_count.is_some_and(|old| *count > old));
    parts
}

fn official_strings(source: &Source<'_>) -> Option<Vec<Vec<u8>>> {
    Some(TextTable::from_bytes(&source.target.old_content()?).ok()?.strings)
}

fn split(strings: &[Vec<u8>], base: &Base<'_, '_>, source: &Source<'_>, context: &PackContext<'_, '_>) -> Split {
    let diff = base.diff(parts_of(strings, base));
    if let (Some(then), Some(now)) = (base.official.line_count, official_strings(source).map(|official| official.len()))
        && then != now
        && diff.changed.iter().any(|(part, _)| !matches!(part, Part::Line(index) if index < then.min(now)))
    {
        let cause = format!(
            "an official update has changed the number of strings from {then} to {now}, and this file changes the end of the table too"
        );
        context.warn(source.file.problem(cause).with_hint("extract the game again, and repeat your edits there"));
    }
    Split { change: Change::Parts(apply, diff.into()), is_complete: true }
}

/// Reads an `.LTX` file.
pub fn read_table<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let mut strings = Vec::new();
    let mut reading = whole_file::read(source, context, |bytes, base| {
        strings = TextTable::from_bytes(bytes).ok()?.strings;
        (!strings.is_empty()).then(|| split(&strings, base, source, context))
    })?;
    if let [shared] = &mut reading.shared[..]
        && context.wants_editable_form_of(source)
        && !strings.is_empty()
    {
        let text = lines::to_text(&strings, context.code_page().unwrap_or_else(|| CodePage::of(&source.path)));
        shared.path += TEXT;
        shared.data = Entry::in_memory(&shared.path, text.into_bytes());
        shared.baseline.code_page = context.code_page().map(|page| page.to_string());
    }
    Ok(reading)
}

/// Reads an `.LTX.txt` file.
pub fn read_text<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let base = base_of(source, context, Clues::default())?;
    let Some(strings) = edited_strings(source, &base, context)? else { return Ok(Reading::default()) };
    if strings.is_empty() {
        context.refuse_in_mod(source.file.problem(EMPTY))?;
    } else if let Some(old_count) = base.official.line_count.filter(|&count| count != strings.len()) {
        let cause = format!("the number of strings is {}, and was {old_count}", strings.len());
        context
            .warn(source.file.problem(cause).with_hint("the game finds a string by its line; write a line break as ^"));
    }
    checks::warn_of_odd_lines(&strings, &official_strings(source).unwrap_or_default(), source, context);

    let edits = whole_file::edits(source, context, Some(split(&strings, &base, source, context)), || {
        let table = TextTable::new(strings).to_bytes().map_err(|error| source.file.problem(error))?;
        context.put_aside(&table).map(Change::Copy)
    })?;
    let mut reading = base.reading(edits);
    // The player gives no `--code-page`, so the shared file carries the author's.
    if let (Some(code_page), [shared]) = (context.code_page(), &mut reading.shared[..]) {
        shared.baseline.edited_code_page = Some(code_page.to_string());
    }
    Ok(reading)
}

/// `None` if the text is untouched.
fn edited_strings(
    source: &Source<'_>,
    base: &Base<'_, '_>,
    context: &PackContext<'_, '_>,
) -> Result<Option<Vec<Vec<u8>>>, Problem> {
    let [extracted_page, edited_page] = base.code_pages();
    let extracted_page = extracted_page.unwrap_or_else(|| CodePage::of(&source.target.name()));
    let code_page = edited_page.or(context.code_page()).unwrap_or(extracted_page);
    let text = source.read_text(limits::TEXT_FILE, code_page.0, context)?;
    let strings_in = |code_page: CodePage| {
        let mut strings = lines::from_text(&text, code_page)?;
        drop_blank_end(&mut strings, base.official.line_count.unwrap_or(usize::MAX));
        Ok(strings)
    };
    let is_untouched = |strings: &Result<Vec<Vec<u8>>, lines::Error>| {
        strings.as_ref().is_ok_and(|strings| base.is_same(&parts_of(strings, base)))
    };
    let strings = strings_in(code_page);
    // `--code-page` is meant for the tables that were translated, not for those beside them.
    if is_untouched(&strings) || (code_page != extracted_page && is_untouched(&strings_in(extracted_page))) {
        return Ok(None);
    }

    let strings = strings.map_err(|error| match (&error, characters::code_page_for(&text)) {
        (lines::Error::Unencodable(_), Some(page)) => source.file.problem(error).with_hint(format!(
            "replace them, or use --code-page {page}; that applies to every edited table, so this one may need a mod of its own"
        )),
        (lines::Error::Unencodable(_), None) => {
            source.file.problem(error).with_hint("replace them; no code page has all the characters of this text")
        }
        _ => source.file.problem(error),
    })?;
    // A string of the game itself may look like a marker.
    let is_official =
        |index: usize| base.official.has_value(&Part::Line(index), &PartValue::Bytes(strings[index][..].into()));
    if let Some(marker) = text::conflict_markers(&text).find(|marker| !is_official(marker.line - 1)) {
        context.refuse(source.file.problem(marker))?;
    }
    Ok(Some(strings))
}

/// Editors and people add blank lines at the end, which are no strings.
fn drop_blank_end(strings: &mut Vec<Vec<u8>>, old_count: usize) {
    while strings.len() > old_count && strings.last().is_some_and(|last| last.trim_ascii().is_empty()) {
        strings.pop();
    }
}

fn apply(bytes: &[u8], parts: &Parts) -> Result<Applied, PartError> {
    let mut table = TextTable::from_bytes(bytes)?;
    for (part, value) in parts.iter() {
        match (part, value) {
            (Part::Line(index), PartValue::Bytes(string)) => {
                table.strings.resize(table.strings.len().max(index + 1), Vec::new());
                table.strings[index] = string.to_vec();
            }
            (Part::LineCount, PartValue::Number(count)) => table.strings.truncate(count as usize),
            _ => {}
        }
    }
    Ok(table.to_bytes()?.into())
}
