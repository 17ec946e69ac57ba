//! Finds the files that are to be packed.

use std::io::{self};
use std::path::Path;

use crate::archive::index;
use crate::gallery;
use crate::game::Entry;
use crate::media::walk::{self, SkippedLinks};
use crate::media::{self, File};
use crate::name;
use crate::problem::{Observer, Problem, Remark};
use crate::write::{self, Inputs};

const CLUTTER: [&str; 5] = [".git", "__MACOSX", "Thumbs.db", "desktop.ini", ".DS_Store"];

pub fn in_folder(folder: &Path, left_out: &Inputs, observer: &dyn Observer) -> Result<Vec<Entry>, Problem> {
    if !folder.metadata().map_err(|error| Problem::new(folder.display(), error))?.is_dir() {
        return Err(Problem::new(folder.display(), io::Error::from(io::ErrorKind::NotADirectory)));
    }
    let skip = |path: &Path| path.file_name().and_then(|name| name.to_str()).is_some_and(is_clutter);
    let mut files = Vec::new();
    for file in walk::files(folder, skip, SkippedLinks::Missed, observer) {
        let is_left_out = file.path.as_deref().is_some_and(|path| left_out.contain(path));
        // An earlier result may lie in the folder. Anything else at the output's path is the user's work.
        if is_left_out && file.region.size > 0 && !file.region.starts_with(index::MAGIC) {
            return Err(file.problem(Inputs::REFUSAL));
        }
        if is_left_out || is_gallery(&file) {
            observer.detail(&|| Remark::new(&file.label, "passed over: not an input"));
        } else {
            files.push(Entry::of_file(file));
        }
    }
    Ok(files)
}

fn is_clutter(file_name: &str) -> bool {
    write::is_draft(file_name)
        || file_name.starts_with("._")
        || CLUTTER.iter().any(|clutter| file_name.eq_ignore_ascii_case(clutter))
}

fn is_gallery(file: &File) -> bool {
    name::has_suffix(&file.name, ".html") && file.region.starts_with(gallery::MARK.as_bytes())
}

/// The names of the folder and of those around it, the innermost first.
pub fn lineage(folder: &Path) -> Vec<String> {
    let real = folder.canonicalize().unwrap_or_default();
    real.ancestors().filter_map(Path::file_name).map(media::text_of).collect()
}
