//! A text table: `.LTX` in the game, a text file of one string a line on disk.

mod checks;
mod import;
pub mod lines;

use serde_json::json;

use super::context::{
    Baseline, ConvertError, ConvertOneContext, ExtractContext, FileType, GalleryItem, GallerySection, Kind, Naming,
    PlacedEntry, Plan, Shape, content_of,
};
use crate::format::text_table::EXTENSION as TABLE;
use crate::format::{CodePage, TextTable};
use crate::game::Entry;
use crate::game::entry::{Content, EntryReader};
use crate::support::name;

/// Follows `.LTX`.
const TEXT: &str = ".txt";
const SECTION: &str = "texts";

pub const KIND: Kind = Kind {
    convert,
    convert_one,
    file_types: &[
        FileType {
            naming: Naming::Converted(TABLE, ".LTX.txt"),
            shape: Shape::Lines,
            baseline: import::describe,
            read: import::read_text,
        },
        FileType {
            naming: Naming::Same(TABLE),
            shape: Shape::Lines,
            baseline: import::describe,
            read: import::read_table,
        },
    ],
    gallery_section: Some(gallery_section),
    ..Kind::EMPTY
};

fn convert(plan: &mut Plan<'_>) {
    for index in plan.select(|placed| name::has_suffix(&placed.path, TABLE)) {
        if plan.reserve(index, &[&plan.peek(index).path, TEXT].concat()) {
            let table = plan.take(index);
            plan.add(vec![table.entry], move |context| {
                write_text(&table, context).or_else(|error| context.fall_back(&table, error))
            });
        }
    }
}

fn convert_one(entry: &Entry, context: &ConvertOneContext<'_>) -> Option<Result<Vec<u8>, ConvertError>> {
    name::has_suffix(entry.name(), TABLE).then(|| {
        let mut reader = EntryReader::default();
        let table = TextTable::from_bytes(&content_of(&mut reader, entry)?).map_err(ConvertError::malformed)?;
        Ok(text_of(&table, entry, context.code_page).into_bytes())
    })
}

fn gallery_section() -> GallerySection {
    GallerySection {
        id: SECTION,
        markup: concat!(
            r#"<section id="texts"><h2>Texts <small></small></h2>"#,
            r#"<div class="items" tabindex="0" role="region" aria-label="Texts"></div></section>"#
        ),
        style: include_str!("../../../../assets/guide/texts.css"),
        script: include_str!("../../../../assets/guide/texts.js"),
        data: Vec::new(),
    }
}

fn text_of(table: &TextTable, entry: &Entry, chosen_page: Option<CodePage>) -> String {
    lines::to_text(&table.strings, chosen_page.unwrap_or_else(|| CodePage::of(entry.name())))
}

fn write_text(placed: &PlacedEntry<'_>, context: &mut ExtractContext<'_>) -> Result<(), ConvertError> {
    let chosen_page = context.conversion.code_page;
    let bytes = content_of(&mut context.reader, placed.entry)?;
    let table = TextTable::from_bytes(&bytes).map_err(ConvertError::malformed)?;
    let baseline =
        Baseline { code_page: chosen_page.map(|page| page.to_string()), ..import::baseline_of(&bytes, &table) };
    let text = text_of(&table, placed.entry, chosen_page);
    let path = [&placed.path, TEXT].concat();
    // A long string counts as several.
    let parts = || table.strings.len() + text.len() / 256;
    context.add_large_to_gallery(placed.entry, parts, || {
        let data = json!({ "path": path, "lines": text.lines().collect::<Vec<&str>>() });
        GalleryItem::in_section(SECTION, 0, &path, |_| data)
    });
    Ok(context.emit(&path, &Content::Bytes(text.as_bytes()), import::describe, &[placed.entry], || Some(baseline))?)
}
