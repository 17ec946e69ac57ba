//! Files that stand for the disc image beside them.

use foldhash::HashMap;

use super::cue;
use crate::media::file::File;
use crate::name;
use crate::problem::{Observer, Problem};

const CUE: &str = ".cue";
/// CloneCD's and Alcohol's sheets, each with the extension of its image. Probing finds the track.
const OTHER_SHEETS: [(&str, &str); 2] = [(".ccd", ".img"), (".mds", ".mdf")];

pub fn is_sheet(file_name: &str) -> bool {
    name::has_suffix(file_name, CUE) || OTHER_SHEETS.iter().any(|(sheet, _)| name::has_suffix(file_name, sheet))
}

/// Puts each sheet's data track in place of the sheet and of the track's file.
pub fn follow(files: &mut Vec<File>, observer: &dyn Observer) {
    let sheets: Vec<File> = files.extract_if(.., |file| is_sheet(&file.name)).collect();
    if sheets.is_empty() {
        return;
    }
    let images = Images::among(files);
    let tracks: Vec<Result<(usize, u64), Problem>> = sheets.iter().map(|sheet| images.track_of(sheet)).collect();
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

/// The sheet's image from its data track on, under the sheet's name.
pub fn data_track(sheet: &File, files: &[File]) -> Result<File, Problem> {
    let (index, offset) = Images::among(files).track_of(sheet)?;
    Ok(File { name: sheet.name.clone(), region: files[index].region.rest(offset), ..files[index].clone() })
}

/// The files that a sheet may mean, by index.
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
    fn among(files: &'a [File]) -> Self {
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
    fn track_of(&self, sheet: &File) -> Result<(usize, u64), Problem> {
        let missing = |image: &str| sheet.problem(format!("its image, {}, is not beside it", name::file_name(image)));
        let (folder, stem) = (name::folder(&sheet.name), name::split_extension(&sheet.name).0);
        if let Some((_, extension)) = OTHER_SHEETS.iter().find(|(suffix, _)| name::has_suffix(&sheet.name, suffix)) {
            let image = [stem, extension].concat();
            return Ok((self.find(&image).ok_or_else(|| missing(&image))?, 0));
        }
        let mut buffer = Vec::new();
        let bytes = sheet.region.head(cue::MAX_SIZE, &mut buffer).map_err(|error| sheet.problem(error))?;
        let track = cue::first_data_track(bytes).map_err(|error| sheet.problem(error))?;
        let named = [folder, &track.file_name].concat();
        let in_a_code_page = || cue::legacy_file_names(bytes).find_map(|image| self.find(&[folder, &image].concat()));
        // Images get renamed, so one that is named like the sheet will do.
        let like_the_sheet = || [".bin", ".img"].iter().find_map(|extension| self.find(&[stem, extension].concat()));
        let garbled = || match self.by_ascii.get(&ascii_words(&named))?[..] {
            [only] if !track.file_name.is_ascii() => Some(only),
            _ => None,
        };
        let index = self.find(&named).or_else(in_a_code_page).or_else(like_the_sheet).or_else(garbled);
        Ok((index.ok_or_else(|| missing(&named))?, track.offset))
    }
}
