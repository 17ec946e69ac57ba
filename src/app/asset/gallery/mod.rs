//! The gallery: one static page that shows what was converted.

mod guide;
mod pictures;

use std::fs;
use std::path::Path;

use super::context::{GalleryItem, Scope};
use crate::app::limits;
use crate::app::output::{Existing, Outcome, Writer, html};
use crate::error::Problem;
use crate::game::entry::Content;
use guide::Guide;

pub const FILE_NAME: &str = "index.html";
const TEMPLATE: &str = include_str!("../../../../assets/gallery.html");
/// Starts every page. The checksum of the rest follows, and tells an edited page from our own.
pub const MARK: &str = "<!doctype html><!-- lrx gallery ";

/// Gives `path` back if the page is there now. One that nobody has edited is ours to replace.
pub fn write(
    path: String,
    gallery_items: Vec<GalleryItem>,
    scope: Scope,
    writer: &mut Writer<'_>,
) -> Result<Option<String>, Problem> {
    let page = page(gallery_items, scope);
    let page = Content::Bytes(page.as_bytes());
    let outcome = if is_ours(&writer.folder.location(&path)) {
        writer.put_as(&path, &page, Existing::Overwrite)?
    } else {
        writer.put(&path, &page)?
    };
    Ok(if let Outcome::Kept = outcome { None } else { Some(path) })
}

fn is_ours(location: &Path) -> bool {
    let is_readable = location
        .symlink_metadata()
        .is_ok_and(|found| found.is_file() && found.len() <= limits::CONVERTED_FILE.max as u64);
    is_readable && fs::read_to_string(location).is_ok_and(|page| is_untouched(&page))
}

fn page(gallery_items: Vec<GalleryItem>, scope: Scope) -> String {
    let mut cards = Vec::new();
    let mut others = Vec::new();
    for item in gallery_items {
        match item {
            GalleryItem::Picture(card) => cards.push(card),
            GalleryItem::InSection(item) => others.push(item),
        }
    }
    let (title, guide) = match scope {
        Scope::Basic => ("Pictures", Guide::default()),
        _ => ("Game guide", Guide::new(&cards, others)),
    };
    let pictures = pictures::sections(cards);
    let slots = [
        ("title", title),
        ("style", &guide.style),
        ("guide", &guide.markup),
        ("pictures", &pictures),
        ("scripts", &guide.scripts),
    ];
    let mut page = html::fill(TEMPLATE, &slots);
    page.insert_str(0, &(seal_of(&page) + "\n"));
    page
}

fn seal_of(body: &str) -> String {
    format!("{MARK}{:08x} -->", crc32fast::hash(body.as_bytes()))
}

/// Whether `file` is a page exactly as lrx wrote it.
fn is_untouched(file: &str) -> bool {
    file.split_once('\n').is_some_and(|(seal, body)| seal == seal_of(body))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::asset::context::PictureCard;
    use crate::format::bitmap::pixels::Size;

    #[test]
    fn names_stay_text_and_edits_show() {
        let size = Size { width: 1, height: 1 };
        let sound = GalleryItem::in_section("sounds", 0, "", |_| "</script><u>".into());
        let card =
            PictureCard { key: String::new(), path: "<i>/^a #%\".png".into(), size, depth: 8, source: "&<u>".into() };
        let page = page(vec![GalleryItem::Picture(card), sound], Scope::All);
        assert!(page.contains(r#"href="%3Ci%3E/%5Ea%20%23%25%22.png""#));
        assert!(!page.contains("<i>") && !page.contains("<u>"));
        assert!(is_untouched(&page));
        assert!(!is_untouched(&(page + "mine")));
    }
}
