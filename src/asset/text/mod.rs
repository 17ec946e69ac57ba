//! A text table: `.LTX` in the game, a text file of one string a line on disk.

mod import;
pub mod lines;

use super::context::{
    Claim, ConvertError, Edit, ExtractContext, GalleryItem, PackContext, PlacedEntry, Plan, Source, TextCard,
    content_of,
};
use super::{Kind, Originals};
use crate::format::code_page::CodePage;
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
                plan.add(vec![table.entry], move |context| {
                    write_text(&table, context).or_else(|failure| context.fall_back(&table, failure))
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

    fn restore<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        if name::has_suffix(&source.path, TEXT) {
            import::from_text(source, context)
        } else {
            import::from_table(source, context)
        }
    }
}

fn write_text(placed: &PlacedEntry<'_>, context: &mut ExtractContext<'_>) -> Result<(), ConvertError> {
    let code_page = context.conversion.code_page.unwrap_or_else(|| CodePage::of(placed.entry.name()));
    let bytes = content_of(&mut context.reader, placed.entry)?;
    let text = lines::to_text(&lines::read(&bytes).map_err(ConvertError::malformed)?, code_page);
    let path = [&placed.path, TEXT].concat();
    context.exhibit(|| {
        GalleryItem::Text(TextCard { path: path.clone(), lines: text.lines().map(str::to_owned).collect() })
    });
    Ok(context.put(&path, text.as_bytes())?)
}
