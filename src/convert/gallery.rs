//! The gallery: one static page that shows the converted pictures.

use std::fmt::{self, Display, Write};

use super::picture::Size;
use crate::archive::name;

pub const FILE_NAME: &str = "index.html";
const TEMPLATE: &str = include_str!("../../assets/gallery.html");
const SLOT: &str = "<!-- pictures -->";
/// Starts every page. The checksum of the rest follows, and tells an edited page from our own.
pub const MARK: &str = "<!doctype html><!-- lrx gallery ";
/// The browser lays out only the blocks in view, so a huge folder is cut into several.
const BLOCK_SIZE: usize = 240;

pub struct Card {
    /// From the page's folder.
    pub path: String,
    pub size: Size,
    pub depth: u32,
    pub source: String,
}

pub fn page(mut cards: Vec<Card>) -> String {
    // Files at the top come after the folders, as in a file manager.
    cards.sort_by_cached_key(|Card { path, .. }| (!path.contains('/'), name::folder(path).to_owned(), path.clone()));
    let mut sections = String::new();
    for cards in cards.chunk_by(|a, b| name::folder(&a.path) == name::folder(&b.path)) {
        let _ = section(&mut sections, cards);
    }
    sealed(&TEMPLATE.replacen(SLOT, &sections, 1))
}

fn sealed(body: &str) -> String {
    format!("{MARK}{:08x} -->\n{body}", crc32fast::hash(body.as_bytes()))
}

/// Whether `file` is a page exactly as lrx wrote it.
pub fn is_untouched(file: &str) -> bool {
    file.split_once('\n').is_some_and(|(_, body)| sealed(body) == file)
}

fn section(out: &mut String, cards: &[Card]) -> fmt::Result {
    let folder = name::folder(&cards[0].path).strip_suffix('/').unwrap_or("/");
    writeln!(out, "<section><h2><bdi>{}</bdi> <small>{}</small></h2>", Text(folder), cards.len())?;
    for block in cards.chunks(BLOCK_SIZE) {
        writeln!(out, r#"<div class="block" style="--count:{}">"#, block.len())?;
        for Card { path, size: Size { width, height }, depth, source } in block {
            let (link, name, source) = (Link(path), Text(name::file_name(path)), Text(source));
            write!(
                out,
                r#"<a href="{link}"><img src="{link}" width="{width}" height="{height}" loading="lazy" alt="">"#
            )?;
            writeln!(out, "<b>{name}</b><span>{width}×{height} · {depth}-bit</span><span>{source}</span></a>")?;
        }
        out.push_str("</div>\n");
    }
    writeln!(out, "</section>")
}

/// Text that stays text in HTML.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' | '>' | '&' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ => f.write_char(character),
        })
    }
}

/// A relative path as a URL, with nothing left that a URL or an attribute gives a meaning.
struct Link<'a>(&'a str);

impl Display for Link<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.bytes().try_for_each(|byte| match byte {
            b'/' | b'.' | b'_' | b'-' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => f.write_char(byte.into()),
            _ => write!(f, "%{byte:02X}"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_edits_show() {
        let size = Size { width: 1, height: 1 };
        let page = page(vec![Card { path: "<i>/^a #%\".png".into(), size, depth: 8, source: "&<u>".into() }]);
        assert!(page.contains(r#"href="%3Ci%3E/%5Ea%20%23%25%22.png""#));
        assert!(!page.contains("<i>") && !page.contains("<u>"));
        assert!(is_untouched(&page));
        assert!(!is_untouched(&(page + "mine")));
    }
}
