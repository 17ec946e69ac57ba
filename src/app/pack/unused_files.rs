//! Finds the added names that the game will never ask for, and what each likely is.

use foldhash::{HashMap, HashSet};

use crate::app::asset::context::{EntryStatus, GameEntries, Source, Sources};
use crate::format::archive::index;
use crate::format::bitmap::{ALPHA, BITMAP};
use crate::format::text_table;
use crate::support::name;

/// By extension. The first two are an author's working files.
const OTHER_FILE_TYPES: [(&str, &[&str]); 6] = [
    ("an editor's project", &["XCF", "PSD", "PSB", "KRA", "ORA", "PDN", "ASE", "ASEPRITE", "BLEND", "AUP3", "AFPHOTO"]),
    ("a backup or a swap file", &["BAK", "BACKUP", "OLD", "ORIG", "SWP", "SWO", "TMP", "AUTOSAVE", "BLEND1"]),
    ("an archive", &["BOX", "ZIP", "7Z", "RAR", "TAR", "GZ", "ISO"]),
    (
        "a picture or a sound in a format that it does not read",
        &["JPG", "JPEG", "WEBP", "GIF", "TIF", "TIFF", "MP3", "OGG"],
    ),
    ("a note", &["MD", "PDF", "DOC", "DOCX", "ODT", "RTF", "HTML", "URL", "LOG"]),
    ("a program", &["EXE", "DLL", "BAT", "CMD", "PS1", "SH", "PY", "LNK"]),
];
const NOTES: [&str; 6] = ["README", "NOTES", "LICENSE", "LICENCE", "CHANGELOG", "TODO"];

/// Each by its key in `sources`, with what it probably is.
pub fn find(sources: &Sources<'_>, originals: &GameEntries<'_>) -> Vec<(String, String)> {
    let mut added = sources.iter().filter(|(_, source)| source.target.status == EntryStatus::New).peekable();
    if originals.by_path.is_empty() || added.peek().is_none() {
        return Vec::new();
    }
    let index = NameIndex::of(originals);
    added.filter_map(|(key, source)| Some((key.clone(), index.diagnose(source)?))).collect()
}

/// How the game names its entries. All is folded.
struct NameIndex<'a> {
    /// An entry for each path up to the first dot of its file name.
    by_stem: HashMap<&'a str, &'a str>,
    /// The extensions in each folder.
    extensions: HashSet<(&'a str, &'a str)>,
    has_plain_texts: bool,
}

/// The path up to the first dot of its file name, and the rest.
pub fn split_at_first_dot(path: &str) -> (&str, &str) {
    let start = name::folder(path).len();
    path.split_at(path[start..].find('.').map_or(path.len(), |dot| start + dot))
}

/// The stem without what file managers and sync tools add to a copy: `Copy of `, ` - Copy`, ` 2`, `(1)`,
/// `-DESKTOP-1A2B`.
pub fn without_copy_mark(stem: &str) -> Option<String> {
    const MARKS: [&str; 8] = [" ", "(", "_COPY", "-COPY", "_CONFLICT", "-CONFLICT", "-DESKTOP-", "-LAPTOP-"];
    let file = name::file_name(stem);
    let plain = file.strip_prefix("COPY OF ").unwrap_or(file);
    let plain = &plain[..MARKS.iter().filter_map(|mark| plain.find(mark)).min().unwrap_or(plain.len())];
    (plain != file).then(|| [name::folder(stem), plain].concat())
}

/// Whether the folded `path` is named like an editor's project or a backup. Such a file lies beside the real one on
/// purpose.
pub fn is_working_file(path: &str) -> bool {
    let extension = name::split_extension(path).1.trim_start_matches('.');
    path.ends_with('~') || OTHER_FILE_TYPES[..2].iter().any(|(_, extensions)| extensions.contains(&extension))
}

/// Whether the folded `path` is named like a note, a program, an archive or another file that the game does not read.
pub fn is_no_entry(path: &str) -> bool {
    let (stem, _) = split_at_first_dot(name::file_name(path));
    let extension = name::split_extension(path).1.trim_start_matches('.');
    NOTES.contains(&stem)
        || (extension == "TXT" && !path.ends_with(".LTX.TXT"))
        || OTHER_FILE_TYPES.iter().any(|(_, extensions)| extensions.contains(&extension))
}

impl<'a> NameIndex<'a> {
    fn of(originals: &'a GameEntries<'_>) -> Self {
        let mut index = Self { by_stem: HashMap::default(), extensions: HashSet::default(), has_plain_texts: false };
        for path in originals.by_path.keys() {
            let (stem, extension) = split_at_first_dot(path);
            let chosen = index.by_stem.entry(stem).or_insert(path);
            // The same choice on every run.
            *chosen = path.as_str().max(chosen);
            index.extensions.insert((name::folder(path), extension));
            index.has_plain_texts |= extension == ".TXT";
        }
        index
    }

    fn diagnose(&self, source: &Source<'_>) -> Option<String> {
        let path = name::fold(&source.path);
        let file_type = self.other_file_type(&path, source);
        let meant = self.nearest_entry(&name::fold(&source.target.name()), source);
        match (file_type, meant) {
            (Some(what), Some(meant)) => Some(format!("it looks like {what}, beside {meant}")),
            (Some(what), None) => Some(format!("it looks like {what}")),
            (None, Some(meant)) => Some(format!("it was probably meant to replace {meant}")),
            (None, None) if path.ends_with(".TXT") && !is_converted(source) && !self.has_plain_texts => {
                Some("it looks like a note".into())
            }
            (None, None) => None,
        }
    }

    fn other_file_type(&self, path: &str, source: &Source<'_>) -> Option<&'static str> {
        let file_name = name::file_name(path);
        let extension = name::split_extension(file_name).1;
        if file_name.ends_with('~') || (file_name.starts_with('#') && file_name.ends_with('#')) {
            return Some("a backup or a swap file");
        }
        if !self.extensions.contains(&(name::folder(path), extension)) {
            let bare = extension.trim_start_matches('.');
            if let Some((what, _)) = OTHER_FILE_TYPES.iter().find(|(_, extensions)| extensions.contains(&bare)) {
                return Some(what);
            }
        }
        if is_converted(source) {
            None
        } else if NOTES.contains(&split_at_first_dot(file_name).0) {
            Some("a note")
        } else if source.file.region.starts_with(index::MAGIC) {
            Some("an archive")
        } else {
            None
        }
    }

    /// The entry whose name this one narrowly misses.
    fn nearest_entry(&self, entry: &str, source: &Source<'_>) -> Option<&'a str> {
        let (stem, extension) = split_at_first_dot(entry);
        if let Some(original) = without_copy_mark(stem).and_then(|stem| self.by_stem.get(stem.as_str())) {
            return Some(original);
        }
        let is_doubled = extension.matches('.').count() > 1;
        let is_usual = is_converted(source) || self.extensions.contains(&(name::folder(entry), extension));
        if is_doubled || !is_usual {
            return self.by_stem.get(stem).copied();
        }
        // A second copy of the game's tree, in a folder that the game does not have.
        let mut inner = stem.match_indices('/').map(|(slash, _)| &stem[slash + 1..]);
        inner.find_map(|stem| {
            self.by_stem.get(stem).copied().filter(|known| stem.contains('/') && known.ends_with(extension))
        })
    }
}

/// Whether the file is of a type that lrx makes or reads.
fn is_converted(source: &Source<'_>) -> bool {
    let name = source.target.name();
    !name.eq_ignore_ascii_case(&source.path)
        || [BITMAP, ALPHA, text_table::EXTENSION].iter().any(|extension| name::has_suffix(&name, extension))
}
