//! The gallery: one static page that shows what was converted.

mod guide;
mod html;
mod pictures;

use std::fs;
use std::path::Path;

use crate::asset::context::{GalleryItem, MAX_INPUT_SIZE, Scope};
use crate::game::Content;
use crate::problem::Problem;
use crate::write::{Existing, Outcome, Writer};

pub const FILE_NAME: &str = "index.html";
const TEMPLATE: &str = include_str!("../../assets/gallery.html");
const SLOT: &str = "<!-- pictures -->";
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
    let is_readable = location.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() <= MAX_INPUT_SIZE);
    is_readable && fs::read_to_string(location).is_ok_and(|page| is_untouched(&page))
}

fn page(gallery_items: Vec<GalleryItem>, scope: Scope) -> String {
    let (mut cards, mut others) = (Vec::new(), Vec::new());
    for exhibit in gallery_items {
        match exhibit {
            GalleryItem::Picture(card) => cards.push(card),
            other => others.push(other),
        }
    }
    let template = match scope {
        Scope::Basic => TEMPLATE.to_owned(),
        Scope::All => guide::extend(TEMPLATE, &cards, others),
    };
    // The pictures may be most of the page, so the rest is put around them.
    let (before, after) = template.split_once(SLOT).unwrap_or((&template, ""));
    let mut page = pictures::sections(cards);
    page.insert_str(0, before);
    page.push_str(after);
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
    use crate::asset::context::Card;
    use crate::format::bitmap::pixels::Size;

    #[test]
    fn names_stay_text_and_edits_show() {
        let (path, size) = ("<i>/^a #%\".png".into(), Size { width: 1, height: 1 });
        let card = Card { key: String::new(), path, size, depth: 8, source: "&<u>".into() };
        let page = page(vec![GalleryItem::Picture(card), GalleryItem::Sound("</script><u>".into())], Scope::All);
        assert!(page.contains(r#"href="%3Ci%3E/%5Ea%20%23%25%22.png""#));
        assert!(!page.contains("<i>") && !page.contains("<u>"));
        assert!(is_untouched(&page));
        assert!(!is_untouched(&(page + "mine")));
    }
}
