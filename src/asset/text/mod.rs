//! A text table: `.LTX` in the game, a text file of one string a line on disk.

mod restore;
pub mod table;

use super::code_page::CodePage;
use super::converter::{Converter, Failure, Placed, content_of};
use super::exhibit::{Exhibit, TextCard};
use super::kind::Kind;
use super::originals::Originals;
use super::plan::Plan;
use super::restorer::{Claim, Edit, Restorer, Source};
use crate::name;
use crate::problem::Problem;

const TABLE: &str = ".LTX";
/// Follows [`TABLE`].
const TEXT: &str = ".txt";

pub struct Texts;

impl Kind for Texts {
    fn convert(&self, plan: &mut Plan<'_>) {
        for index in plan.select(|placed| name::has_suffix(&placed.path, TABLE)) {
            if plan.claim(index, &[&plan.peek(index).path, TEXT].concat()) {
                let table = plan.take(index);
                plan.add(vec![table.entry], move |converter| {
                    write_text(&table, converter).or_else(|failure| converter.fall_back(&table, failure))
                });
            }
        }
    }

    fn recognise(&self, path: &str, originals: &Originals<'_>) -> Option<Claim> {
        let table = name::strip_suffix(path, TEXT).unwrap_or(path);
        // The archive may hold such a text of its own.
        let is_an_entry = table != path && originals.at(path).is_some();
        (name::has_suffix(table, TABLE) && !is_an_entry).then(|| Claim::Whole(table.to_owned()))
    }

    fn restore<'g>(&self, source: &Source<'g>, restorer: &Restorer<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        if name::has_suffix(&source.path, TEXT) {
            restore::from_text(source, restorer)
        } else {
            restore::from_table(source, restorer)
        }
    }
}

fn write_text(placed: &Placed<'_>, converter: &mut Converter<'_>) -> Result<(), Failure> {
    let code_page = converter.conversion.code_page.unwrap_or_else(|| CodePage::of(placed.entry.name()));
    let bytes = content_of(&mut converter.reader, placed.entry)?;
    let text = table::to_text(&table::read(&bytes).map_err(Failure::unfit)?, code_page);
    let path = [&placed.path, TEXT].concat();
    converter
        .exhibit(|| Exhibit::Text(TextCard { path: path.clone(), lines: text.lines().map(str::to_owned).collect() }));
    Ok(converter.put(&path, text.as_bytes())?)
}
