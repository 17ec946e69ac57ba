//! Tells a mod from a game without opening either. Only names are looked at.

use std::path::Path;

use walkdir::WalkDir;

use crate::app::own_files::BASELINE_NAME;
use crate::app::pack;
use crate::format::archive::MAIN_NAME;
use crate::game::search::sniff;
use crate::media::container::{self, Container};
use crate::media::{self, InputFile, Medium, Neighbours};
use crate::observer::Collector;
use crate::support::name;

/// The top folders of the game's entries.
const GAME_FOLDERS: [&str; 5] = ["COMPILED", "LANGUAGE", "SOUNDS", "SPRITES", "TEXTURES"];
/// The files that lrx makes of levels and texts.
const CONVERTED_SUFFIXES: [&str; 4] = [".LVL.toml", ".LVL.png", ".LVL.tmj", ".LTX.txt"];
/// A mod's folders may lie in one wrapper folder. Looking deeper could take long in a wrong folder.
const MAX_FOLDER_DEPTH: usize = 2;

/// Whether `path` is more likely a mod than a game or a compressed file.
pub fn is_probably_a_mod(path: &Path) -> bool {
    let files = match media::open(path, &Neighbours::default(), |_| false) {
        Ok(Medium::Folder(_)) => pack::walk_without_clutter(path, &Collector::default()),
        Ok(Medium::File(file)) => match members_of(&file) {
            Some(members) => members,
            None if [".BOX", ".png", ".toml", ".txt", ".tmj", ".WAV"]
                .iter()
                .any(|end| name::has_suffix(&file.name, end)) =>
            {
                vec![file]
            }
            None => Vec::new(),
        },
        Err(_) => Vec::new(),
    };
    !files.is_empty() && !files.iter().any(|file| is_of_a_game(&file.name))
}

/// Whether `path` has files that only a mod or an extracted folder has, and no game. For telling a user so.
pub fn is_clearly_a_mod(path: &Path) -> bool {
    let names: Vec<String> = if let Some(file) = InputFile::at(path) {
        members_of(&file).unwrap_or_else(|| vec![file]).into_iter().map(|file| file.name).collect()
    } else {
        let walk = WalkDir::new(path).min_depth(1).max_depth(MAX_FOLDER_DEPTH);
        walk.into_iter().flatten().map(|entry| media::text_of(entry.file_name())).collect()
    };
    // A small install has the game's program and perhaps some loose files, but no archive.
    let has_program = names.iter().any(|name| name::has_suffix(name, ".exe"));
    !has_program && names.iter().any(|name| is_of_a_mod(name)) && !names.iter().any(|name| is_of_a_game(name))
}

/// `None` if it is no zip or 7z file.
fn members_of(file: &InputFile) -> Option<Vec<InputFile>> {
    let format = container::ContainerKind::of_file(file)?;
    Some(Container::open(file, format).map_or(Vec::new(), |container| container.files))
}

fn is_of_a_game(path: &str) -> bool {
    name::file_name(path).eq_ignore_ascii_case(MAIN_NAME) || sniff::is_named_as_rip(path)
}

fn is_of_a_mod(path: &str) -> bool {
    name::file_name(path).eq_ignore_ascii_case(BASELINE_NAME)
        || CONVERTED_SUFFIXES.iter().any(|suffix| name::has_suffix(path, suffix))
        || path.split('/').any(|part| GAME_FOLDERS.contains(&part))
}
