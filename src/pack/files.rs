//! Finds the files that are to be packed.

use std::io::{self, Read};
use std::path::Path;

use crate::gallery;
use crate::game::Entry;
use crate::media::File;
use crate::media::walk::{self, SkippedLinks};
use crate::name;
use crate::problem::{Observer, Problem, Remark};
use crate::write::{self, Inputs};

const CLUTTER: [&str; 4] = [".git", "Thumbs.db", "desktop.ini", ".DS_Store"];

pub fn in_folder(folder: &Path, left_out: &Inputs, observer: &dyn Observer) -> Result<Vec<Entry>, Problem> {
    if !folder.metadata().map_err(|error| Problem::new(folder.display(), error))?.is_dir() {
        return Err(Problem::new(folder.display(), io::Error::from(io::ErrorKind::NotADirectory)));
    }
    let skip = |path: &Path| path.file_name().and_then(|name| name.to_str()).is_some_and(is_clutter);
    let mut files = Vec::new();
    for file in walk::files(folder, skip, SkippedLinks::Missed, observer) {
        if is_gallery(&file) || file.path.as_deref().is_some_and(|path| left_out.contain(path)) {
            observer.detail(&|| Remark::new(&file.label, "passed over: not an input"));
        } else {
            files.push(Entry::of_file(file));
        }
    }
    Ok(files)
}

fn is_clutter(file_name: &str) -> bool {
    write::is_draft(file_name) || CLUTTER.iter().any(|clutter| file_name.eq_ignore_ascii_case(clutter))
}

fn is_gallery(file: &File) -> bool {
    let mut head = [0; gallery::MARK.len()];
    name::has_suffix(&file.name, ".html")
        && file.region.open().and_then(|mut reader| reader.read_exact(&mut head)).is_ok()
        && head == gallery::MARK.as_bytes()
}
