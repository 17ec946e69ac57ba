//! The hidden files, project files and placeholders that other tools leave in a working folder.

use super::unused_files::split_at_first_dot;
use crate::app::limits;
use crate::app::wording::counted;
use crate::game::Entry;
use crate::observer::{Note, Observer};
use crate::support::name;

const TILED_FILES: [&str; 2] = [".tiled-project", ".tiled-session"];
/// What sync tools add to the name of a file that they have not downloaded.
const PLACEHOLDERS: [&str; 4] = [".icloud", ".nextcloud", ".owncloud", ".cloud"];

/// The files of this sort that one folder or mod has.
#[derive(Default)]
pub struct ToolFiles {
    first: Option<String>,
    count: u64,
}

/// Warns if the file is a Tiled map that lrx does not read, and says whether it is. `fate` is what becomes of it.
pub fn warn_of_other_map_format(file: &Entry, fate: &str, observer: &dyn Observer) -> bool {
    if !is_map_in_other_format(file) {
        return false;
    }
    let stem = split_at_first_dot(name::file_name(file.name())).0;
    let hint = format!("in Tiled, choose File, Save As, pick \"JSON map files\", and save it as {stem}.LVL.tmj");
    observer.warn(file.problem(format!("{fate}, since lrx reads a Tiled map only from a .tmj file")).with_hint(hint));
    true
}

/// Templates and tile sets count only through the maps that use them.
pub fn is_used_by_maps(file: &Entry) -> bool {
    [".tx", ".tj", ".tsx", ".tsj"].iter().any(|suffix| name::has_suffix(file.name(), suffix))
}

fn is_map_in_other_format(file: &Entry) -> bool {
    let is_map = || {
        let is_small = !limits::MAP_FILE.is_exceeded_by(file.stored_size());
        is_small && file.read_stored().is_ok_and(|bytes| memchr::memmem::find(&bytes, b"\"tilelayer\"").is_some())
    };
    name::has_suffix(file.name(), ".tmx") || (name::has_suffix(file.name(), ".json") && is_map())
}

impl ToolFiles {
    /// Says whether the file is of this sort. Its name is its path in the folder.
    pub fn take(&mut self, file: &Entry, observer: &dyn Observer) -> bool {
        let path = file.name();
        if let Some(real) = PLACEHOLDERS.iter().find_map(|suffix| name::strip_suffix(name::file_name(path), suffix)) {
            let real = real.trim_start_matches('.');
            let problem =
                file.problem(format!("left out, since it is a cloud placeholder; the real {real} is not there"));
            observer.warn(problem.with_hint("download the folder's files with your sync tool, and run lrx again"));
            return true;
        }
        // Microsoft Office hides a file that starts with `~$` beside each one that it has open.
        let is_hidden = path.split('/').any(|part| (part.starts_with('.') && part != "..") || part.starts_with("~$"));
        if !is_hidden && !TILED_FILES.iter().any(|suffix| name::has_suffix(path, suffix)) {
            return false;
        }
        observer.detail(&|| file.note("passed over: a hidden file, or one of Tiled's own"));
        self.first.get_or_insert_with(|| path.to_owned());
        self.count += 1;
        true
    }

    pub fn report(self, label: &str, observer: &dyn Observer) {
        if let Some(first) = self.first {
            let text = format!(
                "hidden files and Tiled's project files are left out: {}, such as {first}",
                counted(self.count, "file")
            );
            observer.note(Note::new(label, text));
        }
    }
}
