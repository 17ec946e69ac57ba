//! Makes entries of texts and tables.

use super::lines;
use crate::asset::context::{Change, Edit, PackContext, Source};
use crate::codec::text;
use crate::format::code_page::CodePage;
use crate::problem::Problem;

const EMPTY: &str = "the file is empty, so the game would have none of this table's strings";

pub fn from_text<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let file = &source.file;
    let own_page = CodePage::of(&source.target.name());
    let code_page = context.code_page.unwrap_or(own_page);
    let text = source.read_text(code_page.encoding(), context.observer)?;
    let old_table = source.target.old_content();
    let old = old_table.as_deref().and_then(|table| lines::read(table).ok());

    let strings_in = |code_page: CodePage| {
        let mut strings = lines::from_text(&text, code_page)?;
        if let Some(old) = &old {
            drop_blank_end(&mut strings, old.len());
        }
        Ok::<_, lines::Error>(strings)
    };
    // `--code-page` is meant for the tables that were translated, not for those beside them.
    let is_old = |code_page: CodePage| {
        strings_in(code_page).is_ok_and(|strings| old.as_ref().is_some_and(|old| *old == strings))
    };
    if is_old(code_page) || is_old(own_page) {
        return Ok(Vec::new());
    }
    let strings = strings_in(code_page).map_err(|error| match error {
        lines::Error::Unencodable { .. } => file.problem(error).hint(match context.code_page {
            None => "the file's name selects the code page, and --code-page overrides it",
            Some(_) => "--code-page applies to every edited table; pack tables of different code pages in turn",
        }),
        _ => file.problem(error),
    })?;

    if let Some(old) = old.filter(|old| old.len() != strings.len() && !strings.is_empty()) {
        let cause = format!("the number of strings is {}, and was {}", strings.len(), old.len());
        let hint = "the game finds a string by its line; write a line break as ^";
        context.observer.warn(file.problem(cause).hint(hint));
    }
    if strings.is_empty() {
        context.observer.warn(file.problem(EMPTY));
    }
    Ok(vec![source.edit(Change::Bytes(lines::write(&strings)))])
}

/// Editors and people add blank lines at the end, which are no strings.
fn drop_blank_end(strings: &mut Vec<Vec<u8>>, old_count: usize) {
    while strings.len() > old_count && strings.last().is_some_and(|last| last.trim_ascii().is_empty()) {
        strings.pop();
    }
}

/// An `.LTX` file is stored as it is, but must be a table for the game to read it.
pub fn from_table<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let edits = source.as_it_is()?;
    if edits.is_empty() {
        return Ok(edits);
    }
    let Ok(bytes) = source.read() else { return Ok(edits) };
    let is_text =
        text::decode_leniently(&bytes).chars().all(|character| character.is_whitespace() || !character.is_control());
    let problem = match lines::read(&bytes) {
        Ok(_) => return Ok(edits),
        Err(_) if bytes.is_empty() => source.file.problem(EMPTY),
        Err(_) if is_text => {
            let problem = source.file.problem("it is plain text, not a text table, so the game cannot read it");
            problem.hint("add .txt to its name, and lrx makes a table of it")
        }
        Err(error) => source.file.problem(format!("the game cannot read it: {error}")),
    };
    context.observer.warn(problem);
    Ok(edits)
}
