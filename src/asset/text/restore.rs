//! Makes entries of texts and tables.

use super::table;
use crate::asset::code_page::CodePage;
use crate::asset::restorer::{Change, Edit, Restorer, Source};
use crate::problem::Problem;

pub fn from_text<'g>(source: &Source<'g>, restorer: &Restorer<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let Source { file, target, .. } = source;
    let code_page = restorer.code_page.unwrap_or_else(|| CodePage::of(&target.name()));
    let strings = table::from_text(&source.read()?, code_page).map_err(|error| match error {
        table::Error::Unencodable { .. } => {
            file.problem(error).hint("the file's name selects the code page, and --code-page overrides it")
        }
        _ => file.problem(error),
    })?;
    match target.old_content().as_deref().map(table::read) {
        Some(Ok(old)) if old == strings => return Ok(Vec::new()),
        Some(Ok(old)) if old.len() != strings.len() => {
            let cause = format!("the number of strings is {}, and was {}", strings.len(), old.len());
            let hint = "the game finds a string by its line; write a line break as ^";
            restorer.observer.warn(file.problem(cause).hint(hint));
        }
        _ => {}
    }
    Ok(vec![source.edit(Change::Bytes(table::write(&strings)))])
}

pub fn from_table<'g>(source: &Source<'g>, _: &Restorer<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    source.as_it_is()
}
