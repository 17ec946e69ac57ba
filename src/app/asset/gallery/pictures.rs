//! The pictures, a section for each folder.

use std::fmt::{self, Write};

use crate::app::asset::context::PictureCard;
use crate::app::output::html::{Text, link};
use crate::format::bitmap::pixels::Size;
use crate::support::name;

/// The browser lays out only the blocks in view, so a huge folder is cut into several.
const BLOCK_SIZE: usize = 240;

pub fn sections(mut cards: Vec<PictureCard>) -> String {
    // Files at the top come after the folders, as in a file manager.
    cards.sort_by_cached_key(|PictureCard { path, .. }| {
        (!path.contains('/'), name::folder(path).to_owned(), path.clone())
    });
    let mut sections = String::new();
    for cards in cards.chunk_by(|a, b| name::folder(&a.path) == name::folder(&b.path)) {
        let _ = section(&mut sections, cards);
    }
    sections
}

fn section(out: &mut String, cards: &[PictureCard]) -> fmt::Result {
    let folder = name::folder(&cards[0].path).strip_suffix('/').unwrap_or("/");
    writeln!(out, "<section><h2><bdi>{}</bdi> <small>{}</small></h2>", Text(folder), cards.len())?;
    for block in cards.chunks(BLOCK_SIZE) {
        writeln!(out, r#"<div class="block" style="--count:{}">"#, block.len())?;
        for PictureCard { path, size: Size { width, height }, depth, source, .. } in block {
            let link = link(path);
            let name = Text(name::file_name(path));
            let source = Text(source);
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
