//! What `--convert` makes of one entry.

use std::error::Error;
use std::path::Path;

use super::Form;
use crate::convert::gallery::Card;
use crate::convert::picture::Size;
use crate::convert::table::{self, CodePage};
use crate::convert::transparency::{Transparency, alpha_fault};
use crate::convert::{bitmap, png};
use crate::game::{Entry, Game};
use crate::problem::Observer;

pub struct Converted {
    pub bytes: Vec<u8>,
    pub card: Option<Card>,
    /// Whether the picture's `.ALF` is now part of it.
    pub took_alpha: bool,
}

pub fn text(entry: &Entry, bytes: &[u8], form: Form) -> Result<Converted, Box<dyn Error>> {
    let code_page = match form {
        Form::Converted { code_page: Some(chosen), .. } => chosen,
        _ => CodePage::of(entry.name()),
    };
    Ok(Converted { bytes: table::to_text(&table::read(bytes)?, code_page).into(), card: None, took_alpha: false })
}

pub fn picture(
    entry: &Entry,
    bytes: &[u8],
    path: &str,
    game: &Game,
    observer: &dyn Observer,
) -> Result<Converted, Box<dyn Error>> {
    let mut picture = bitmap::read(bytes)?;
    let mut took_alpha = false;
    match Transparency::of(entry.name()) {
        Transparency::Opaque => {}
        Transparency::Key(key) => picture.apply_key(key),
        Transparency::Alpha => match alpha(game.alpha_for(entry.name()), picture.size) {
            Ok(alpha) => {
                picture.apply_alpha(&alpha);
                took_alpha = true;
            }
            Err(fault) => observer.warn(entry.problem(format!("the picture is opaque, since {fault}"))),
        },
    }
    let archive = Path::new(&entry.origin.label).file_name().filter(|_| entry.record.is_some());
    let source = archive.map_or("loose file".into(), |archive| archive.to_string_lossy().into_owned());
    let card = Card { path: path.to_owned(), size: picture.size, depth: bitmap::Header::read(bytes)?.depth, source };
    Ok(Converted { bytes: png::write(&picture)?, card: Some(card), took_alpha })
}

fn alpha(entry: Option<&Entry>, size: Size) -> Result<Vec<u8>, String> {
    match (alpha_fault(size, entry.map(Entry::stored_size)), entry) {
        (None, Some(entry)) => entry.read_stored().map_err(|problem| format!("its .ALF cannot be read: {problem}")),
        (fault, _) => Err(fault.unwrap_or_default()),
    }
}
