//! Finds the files that are to be packed.

use std::io;
use std::path::Path;

use crate::app::asset::gallery;
use crate::app::output::Inputs;
use crate::app::own_files;
use crate::error::Problem;
use crate::format::archive::index;
use crate::game::Entry;
use crate::media::walk::{self, SkippedLinks};
use crate::media::{self, InputFile};
use crate::observer::{Note, Observer};
use crate::support::name;

const CLUTTER: [&str; 5] = [".git", "__MACOSX", "Thumbs.db", "desktop.ini", ".DS_Store"];

/// The files of a folder that is to be packed.
pub struct Listing {
    /// What messages call the whole.
    pub label: String,
    /// The names of the folder and of those around it, the innermost first.
    pub ancestors: Vec<String>,
    /// Each is read as it is stored.
    pub files: Vec<Entry>,
}

impl Listing {
    pub fn of_folder(folder: &Path, left_out: &Inputs, observer: &dyn Observer) -> Result<Self, Problem> {
        if !folder.metadata().map_err(|error| Problem::new(folder.display(), error))?.is_dir() {
            return Err(Problem::new(folder.display(), io::Error::from(io::ErrorKind::NotADirectory)));
        }
        let mut files = Vec::new();
        for file in walk_without_clutter(folder, observer) {
            let is_left_out =
                file.path.as_deref().is_some_and(|path| left_out.contain_with_size(path, file.region.declared_len));
            // An earlier result may lie in the folder. Anything else at the output's path is the user's work.
            if is_left_out && file.region.declared_len > 0 && !file.region.starts_with(index::MAGIC) {
                return Err(file.problem(Inputs::REFUSAL));
            }
            if is_left_out || is_no_input(&file) {
                observer.detail(&|| Note::new(&file.label, "passed over: not an input"));
            } else {
                files.push(Entry::of_file(file));
            }
        }
        Ok(Self { label: folder.display().to_string(), ancestors: ancestors_of(folder), files })
    }
}

pub fn walk_without_clutter(folder: &Path, observer: &dyn Observer) -> Vec<InputFile> {
    let skip = |path: &Path| path.file_name().and_then(|name| name.to_str()).is_some_and(is_clutter);
    walk::files(folder, skip, SkippedLinks::Missed, observer)
}

/// The names of the folder and of those around it, the innermost first.
pub fn ancestors_of(folder: &Path) -> Vec<String> {
    folder.canonicalize().unwrap_or_default().ancestors().filter_map(Path::file_name).map(media::text_of).collect()
}

/// What systems and tools, lrx among them, leave in a folder.
pub fn is_clutter(path: &str) -> bool {
    let is_listed = |part: &str| CLUTTER.iter().any(|clutter| part.eq_ignore_ascii_case(clutter));
    own_files::is_in_store(path)
        || path.split('/').any(|part| own_files::is_temporary(part) || part.starts_with("._") || is_listed(part))
}

/// Clutter, and the files that lrx writes beside the converted ones.
pub fn is_no_input(file: &InputFile) -> bool {
    is_clutter(&file.name) || is_gallery(file) || own_files::is_beside_converted(name::file_name(&file.name))
}

fn is_gallery(file: &InputFile) -> bool {
    name::has_suffix(&file.name, ".html") && file.region.starts_with(gallery::MARK.as_bytes())
}
