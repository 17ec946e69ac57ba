//! Files that stand for the disc image beside them.

use foldhash::HashMap;

use super::cue;
use crate::error::{Problem, ProblemKind};
use crate::media::file::InputFile;
use crate::observer::Observer;
use crate::support::name;

const CUE: &str = ".cue";
/// CloneCD's and Alcohol's sheets, each with the extension of its image. Probing finds the track.
const OTHER_FORMATS: [(&str, &str); 2] = [(".ccd", ".img"), (".mds", ".mdf")];

pub fn is_toc(file_name: &str) -> bool {
    name::has_suffix(file_name, CUE) || OTHER_FORMATS.iter().any(|(toc, _)| name::has_suffix(file_name, toc))
}

/// Puts the data track of each table of contents in place of that table and of the track's file.
pub fn follow(files: &mut Vec<InputFile>, observer: &dyn Observer) {
    let tocs: Vec<InputFile> = files.extract_if(.., |file| is_toc(&file.name)).collect();
    if tocs.is_empty() {
        return;
    }
    let images = Images::among(files);
    let tracks: Vec<Result<(usize, u64), Problem>> = tocs.iter().map(|toc| images.track_of(toc)).collect();
    // An image may have several sheets, and is cut only once.
    let mut offsets: HashMap<usize, u64> = HashMap::default();
    for track in tracks {
        match track {
            Ok((index, offset)) => {
                let furthest = offsets.entry(index).or_default();
                *furthest = offset.max(*furthest);
            }
            Err(problem) => observer.warn(problem),
        }
    }
    for (index, offset) in offsets {
        files[index].region = files[index].region.rest(offset);
    }
}

/// The image from its data track on, under the name of its table of contents.
pub fn data_track(toc: &InputFile, files: &[InputFile]) -> Result<InputFile, Problem> {
    let (index, offset) = Images::among(files).track_of(toc)?;
    Ok(InputFile { name: toc.name.clone(), region: files[index].region.rest(offset), ..files[index].clone() })
}

/// The files that a table of contents may mean, by index.
struct Images<'a> {
    by_name: HashMap<&'a str, usize>,
    by_key: HashMap<String, usize>,
    by_ascii: HashMap<String, Vec<usize>>,
}

/// What every code page spells alike: the folded name, less each word with a character above 127.
fn ascii_words(path: &str) -> String {
    let words = name::file_name(path).split([' ', '.']).filter(|word| word.is_ascii());
    name::fold(&[name::folder(path), &words.collect::<String>()].concat())
}

impl<'a> Images<'a> {
    fn among(files: &'a [InputFile]) -> Self {
        let mut images = Self { by_name: HashMap::default(), by_key: HashMap::default(), by_ascii: HashMap::default() };
        for (index, file) in files.iter().enumerate() {
            images.by_name.insert(&file.name, index);
            images.by_key.entry(name::fold(&file.name)).or_insert(index);
            if !name::file_name(&file.name).is_ascii() {
                images.by_ascii.entry(ascii_words(&file.name)).or_default().push(index);
            }
        }
        images
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).or_else(|| self.by_key.get(&name::fold(name))).copied()
    }

    /// The image's index, and where in it the data track starts.
    fn track_of(&self, toc: &InputFile) -> Result<(usize, u64), Problem> {
        let missing = |image: &str| {
            toc.problem(format!("its image, {}, is not beside it", name::file_name(image)))
                .with_kind(ProblemKind::NotFound)
        };
        let folder = name::folder(&toc.name);
        let stem = name::split_extension(&toc.name).0;
        if let Some((_, extension)) = OTHER_FORMATS.iter().find(|(suffix, _)| name::has_suffix(&toc.name, suffix)) {
            let image = [stem, extension].concat();
            return Ok((self.find(&image).ok_or_else(|| missing(&image))?, 0));
        }
        let mut buffer = Vec::new();
        let bytes = toc.region.head(cue::MAX_SIZE, &mut buffer).map_err(|error| toc.problem(error))?;
        let track = cue::first_data_track(bytes).map_err(|error| toc.problem(error).with_kind(ProblemKind::Invalid))?;
        let named = [folder, &track.file_name].concat();
        let in_a_code_page = || cue::legacy_file_names(bytes).find_map(|image| self.find(&[folder, &image].concat()));
        // Images get renamed, so one that is named like the cue sheet will do.
        let like_the_sheet = || [".bin", ".img"].iter().find_map(|extension| self.find(&[stem, extension].concat()));
        let garbled = || match self.by_ascii.get(&ascii_words(&named))?[..] {
            [only] if !track.file_name.is_ascii() => Some(only),
            _ => None,
        };
        let index = self.find(&named).or_else(in_a_code_page).or_else(like_the_sheet).or_else(garbled);
        Ok((index.ok_or_else(|| missing(&named))?, track.offset))
    }
}
