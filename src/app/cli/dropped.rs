//! `lrx PATH`: what dropping a game or a mod on the program does.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::window::Window;
use crate::app::asset::gallery;
use crate::app::{mods, platform};
use crate::error::Problem;
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::media::{self, Neighbours};
use crate::support::name;

/// Where a run with paths and no verb writes.
pub struct OutputFolder {
    pub path: PathBuf,
    /// lrx chose and made it.
    is_new: bool,
}

impl OutputFolder {
    /// The folder that the user named, or else a new one for `input`.
    pub fn choose(named: Option<&Path>, input: &Path) -> Result<Self, Problem> {
        match named {
            Some(path) => Ok(Self { path: path.to_owned(), is_new: false }),
            None => Ok(Self { path: new_folder(input)?, is_new: true }),
        }
    }

    /// Leaves no empty folder behind. The gallery is opened for those who have no terminal to read.
    pub fn finish(self, window: Window) {
        if self.is_new {
            // This fails for a folder that has files.
            let _ = fs::remove_dir(&self.path);
        }
        let page = self.path.join(gallery::FILE_NAME);
        if window == Window::Own && page.exists() {
            platform::show(&page);
        }
    }
}

pub const MOD_HINT: &str =
    "if this is a mod, put lrx into the game's folder and drop the mod on it there, or run: lrx mod add GAME MOD";

/// The arguments as paths, if each is probably a mod.
pub fn mods_among(arguments: &[OsString]) -> Option<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = arguments.iter().map(PathBuf::from).collect();
    let is_own_game = |path: &PathBuf| {
        let game = own_game().and_then(|game| game.canonicalize().ok());
        let real = path.canonicalize().ok();
        let is_own_patch = media::own_name(path).eq_ignore_ascii_case(PATCH_NAME)
            && real.as_deref().and_then(Path::parent) == game.as_deref();
        game.is_some() && (real == game || is_own_patch)
    };
    let are_mods = paths.iter().all(|path| path.exists() && !is_own_game(path) && mods::is_probably_a_mod(path));
    (are_mods && !paths.is_empty()).then_some(paths)
}

/// The folder that the program is in, if that is a game's.
pub fn own_game() -> Option<PathBuf> {
    let program = env::current_exe().ok()?;
    let files = Neighbours::default();
    let has_archive = [MAIN_NAME, PATCH_NAME].iter().any(|archive| files.find(&program, archive).is_some());
    has_archive.then(|| crate::media::os::folder_of(&program).to_owned())
}

/// Beside `path` if that can be written to, which a CD or `Program Files` cannot.
fn new_folder(path: &Path) -> Result<PathBuf, Problem> {
    let whole = platform::absolute(path);
    let own = media::own_name(&whole);
    let stem = if whole.is_dir() { &own } else { name::split_extension(&own).0 };
    let stem = if whole.parent().is_some() { stem } else { "disc" };
    let desktop = env::home_dir().map(|home| home.join("Desktop"));
    let places =
        [whole.parent().map(Path::to_owned), desktop, env::home_dir(), env::current_dir().ok(), Some(env::temp_dir())];
    for place in places.into_iter().flatten() {
        for number in 1.. {
            let suffix = if number == 1 { String::new() } else { format!("-{number}") };
            let folder = place.join(format!("{stem}-extracted{suffix}"));
            match fs::create_dir(&folder) {
                Ok(()) => return Ok(folder),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(_) => break,
            }
        }
    }
    Err(Problem::new(path.display(), "no folder can be made for its files")
        .with_hint("name one: lrx extract PATH -o DIR"))
}
