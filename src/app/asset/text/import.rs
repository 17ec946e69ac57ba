//! Makes edits of texts and of whole tables.

use super::{TABLE, TEXT, lines};
use crate::app::asset::context::{
    Baseline, Change, Claim, Digest, Edit, EntryLookup, GameEntries, Importer, PackContext, Part, PartEdits, PartError,
    PartValue, PartValues, SharedFile, Source, read_small,
};
use crate::app::limits;
use crate::error::Problem;
use crate::format::{CodePage, TextTable};
use crate::game::Entry;
use crate::support::name;

const EMPTY: &str = "the file is empty, so the game would have none of this table's strings";

/// The importer of an `.LTX.txt` file.
pub struct TextFile;

impl Importer for TextFile {
    fn recognise(&self, path: &str, originals: &GameEntries<'_>) -> Option<Claim> {
        let table = name::strip_suffix(path, TEXT).filter(|table| name::has_suffix(table, TABLE))?;
        // The archive may hold such a text of its own.
        originals.at(path).is_none().then(|| Claim::Whole(table.to_owned()))
    }

    fn file_for(&self, entry_path: &str) -> Option<String> {
        name::has_suffix(entry_path, TABLE).then(|| [entry_path, TEXT].concat())
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        from_text(source, context)
    }

    fn baseline(&self, entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
        let bytes = read_small(entry)?;
        Some(baseline_of(&bytes, &TextTable::from_bytes(&bytes).ok()?))
    }

    /// The player gives no `--code-page`, so the baseline carries the author's.
    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        let mut file = source.shared(context);
        if let Some(code_page) = context.code_page {
            file.baseline.get_or_insert_default().edited_code_page = Some(code_page.to_string());
        }
        Ok(vec![file])
    }
}

/// The importer of an `.LTX` file.
pub struct TableFile;

impl Importer for TableFile {
    fn recognise(&self, path: &str, _: &GameEntries<'_>) -> Option<Claim> {
        name::has_suffix(path, TABLE).then(|| Claim::Whole(path.to_owned()))
    }

    fn file_for(&self, _: &str) -> Option<String> {
        None
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let edits = source.as_it_is()?;
        if edits.is_empty() || !context.purpose.is_mod() {
            return Ok(edits);
        }
        match (read_table(source), line_baseline(source, context)) {
            (Some(table), Some(baseline)) if !table.strings.is_empty() => {
                Ok(changed_lines(table.strings, &baseline).into_edits(source.target.clone()))
            }
            _ => Ok(edits),
        }
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        TextFile.baseline(entry, find)
    }

    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        let Some(table) = read_table(source).filter(|_| context.wants_editable_form_of(source)) else {
            return Ok(vec![source.shared(context)]);
        };
        let text = lines::to_text(&table.strings, context.code_page.unwrap_or_else(|| CodePage::of(&source.path)));
        let baseline = Baseline {
            code_page: context.code_page.map(|page| page.to_string()),
            ..context.baseline_of(source).unwrap_or_default()
        };
        Ok(vec![SharedFile::of_bytes([&source.path, TEXT].concat(), text.into_bytes(), Some(baseline))])
    }
}

fn read_table(source: &Source<'_>) -> Option<TextTable> {
    TextTable::from_bytes(&source.read().ok()?).ok()
}

pub fn baseline_of(bytes: &[u8], table: &TextTable) -> Baseline {
    Baseline { parts: table.strings.iter().map(|string| Digest::of(string)).collect(), ..Baseline::of_content(bytes) }
}

/// What the file's lines are compared with. `None` if the game has no readable table to put single lines in.
fn line_baseline(source: &Source<'_>, context: &PackContext<'_, '_>) -> Option<Baseline> {
    let current = context.current_baseline(source)?;
    Some(source.baseline.clone().filter(|recorded| !recorded.parts.is_empty()).unwrap_or(current))
}

fn from_text<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let file = &source.file;
    let recorded = |label: fn(&Baseline) -> &Option<String>| label(source.baseline.as_ref()?).as_ref()?.parse().ok();
    let extracted_page =
        recorded(|baseline| &baseline.code_page).unwrap_or_else(|| CodePage::of(&source.target.name()));
    let code_page = recorded(|baseline| &baseline.edited_code_page).or(context.code_page).unwrap_or(extracted_page);
    let text = source.read_text(limits::TEXT_FILE, code_page.0, context)?;
    let baseline = line_baseline(source, context);
    let old_count = baseline.as_ref().map(|baseline| baseline.parts.len());
    let strings_in = |code_page: CodePage| {
        let mut strings = lines::from_text(&text, code_page)?;
        drop_blank_end(&mut strings, old_count.unwrap_or(usize::MAX));
        Ok::<_, lines::Error>(strings)
    };

    // `--code-page` is meant for the tables that were translated, not for those beside them.
    let is_untouched = |code_page: CodePage| match (strings_in(code_page), &baseline) {
        (Ok(strings), Some(baseline)) => changed_lines(strings, baseline).is_empty(),
        _ => false,
    };
    if is_untouched(code_page) || is_untouched(extracted_page) {
        return Ok(Vec::new());
    }

    let strings = strings_in(code_page).map_err(|error| match error {
        lines::Error::Unencodable { .. } => file.problem(error).with_hint(match context.code_page {
            None => "the file's name selects the code page, and --code-page overrides it",
            Some(_) => "--code-page applies to every edited table; pack tables of different code pages in turn",
        }),
        _ => file.problem(error),
    })?;
    if strings.is_empty() {
        context.refuse_in_mod(file.problem(EMPTY))?;
    } else if let Some(old_count) = old_count.filter(|&count| count != strings.len()) {
        let cause = format!("the number of strings is {}, and was {old_count}", strings.len());
        let hint = "the game finds a string by its line; write a line break as ^";
        context.observer.warn(file.problem(cause).with_hint(hint));
    }
    if let Some(baseline) = baseline.filter(|_| context.purpose.is_mod()) {
        return Ok(changed_lines(strings, &baseline).into_edits(source.target.clone()));
    }
    let table = TextTable::new(strings).to_bytes().map_err(|error| file.problem(error))?;
    Ok(vec![source.edit(Change::Bytes(table))])
}

/// Editors and people add blank lines at the end, which are no strings.
fn drop_blank_end(strings: &mut Vec<Vec<u8>>, old_count: usize) {
    while strings.len() > old_count && strings.last().is_some_and(|last| last.trim_ascii().is_empty()) {
        strings.pop();
    }
}

/// The game finds a string by its position, so lines are compared by position too.
fn changed_lines(strings: Vec<Vec<u8>>, baseline: &Baseline) -> PartEdits {
    let mut edits = PartEdits::new(apply);
    if strings.len() < baseline.parts.len() {
        edits.values.insert(Part::LineCount, PartValue::Number(strings.len() as i64));
    }
    for (index, string) in strings.into_iter().enumerate() {
        if baseline.parts.get(index) != Some(&Digest::of(&string)) {
            edits.values.insert(Part::Line(index), PartValue::Bytes(string));
        }
    }
    edits
}

fn apply(bytes: &[u8], values: &PartValues) -> Result<Vec<u8>, PartError> {
    let mut table = TextTable::from_bytes(bytes)?;
    if let Some(&PartValue::Number(count)) = values.get(&Part::LineCount) {
        table.strings.truncate(count as usize);
    }
    for (part, value) in values {
        if let (&Part::Line(index), PartValue::Bytes(string)) = (part, value) {
            table.strings.resize(table.strings.len().max(index + 1), Vec::new());
            table.strings[index].clone_from(string);
        }
    }
    Ok(table.to_bytes()?)
}
