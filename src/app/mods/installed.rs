//! `lrx-mods/installed.json`: which patches are lrx's own, and what they were made of.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::app::asset::baseline_file::Head;
use crate::app::asset::level::first_level::FirstLevel;
use crate::app::{limits, text};
use crate::error::Problem;
use crate::format::entry_name::LEVEL_LIST;
use crate::support::name;

const VERSION: u32 = 1;
const ABOUT: &str =
    "lrx keeps the game's original patch in this folder. Do not delete it: `lrx mod remove` puts the patch back.";

/// The content of `installed.json`.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Installed {
    /// The newest last. One is written before its patch is, so the game's patch may be any of them.
    pub installs: Vec<Install>,
    /// Originals whose place another patch has taken since.
    pub superseded: Vec<Superseded>,
}

/// One patch that lrx wrote.
#[derive(Clone, Serialize, Deserialize)]
pub struct Install {
    pub patch_sha256: String,
    /// `None` if the game had no patch.
    pub original: Option<OfficialPatch>,
    pub mods: Vec<Mod>,
    /// Some changed entries with their CRC-32, by which a patch that was made of this one is known.
    pub samples: Vec<(String, u32)>,
    /// It is false for the releases that took an x and a y, or a removal of lines and an edit, for no conflict.
    #[serde(default)]
    pub has_whole_parts: bool,
    /// It is no part of any mod, so the next patch does not have it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_level: Option<FirstLevel>,
}

impl Install {
    /// The names of the entries that it changes. Some may come more than once.
    pub fn entries(&self) -> impl Iterator<Item = &str> {
        let of_mods = self.mods.iter().flat_map(|one| &one.entries).map(String::as_str);
        of_mods.chain(self.first_level.as_ref().map(|_| LEVEL_LIST))
    }

    pub fn changes_anything(&self) -> bool {
        !self.mods.is_empty() || self.first_level.is_some()
    }
}

/// The patch that was there before lrx's.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct OfficialPatch {
    /// As the game's folder spelled it.
    pub name: String,
    pub sha256: String,
}

/// One mod of an install.
#[derive(Clone, Serialize, Deserialize)]
pub struct Mod {
    pub name: String,
    pub entries: Vec<String>,
    /// Of the zip file that the store keeps of it. Earlier versions of lrx kept none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zip_sha256: Option<String>,
}

impl Mod {
    pub fn is_called(&self, name: &str) -> bool {
        name::fold(&self.name) == name::fold(name)
    }
}

/// An original that another patch has replaced.
#[derive(Clone, Serialize, Deserialize)]
pub struct Superseded {
    pub sha256: String,
    /// What took its place is not known to be official. It is only written, for earlier releases, which require it.
    #[serde(rename = "is_precious")]
    pub keep_on_remove: bool,
}

#[derive(Serialize)]
struct Versioned<'a> {
    version: u32,
    about: &'a str,
    #[serde(flatten)]
    record: &'a Installed,
}

/// Each text takes far more memory than its two quotes.
fn is_too_large(bytes: &[u8]) -> bool {
    bytes.len() > limits::INSTALLED_FILE.max
        || memchr::memchr_iter(b'"', bytes).count() / 2 > limits::INSTALLED_TEXTS.max
}

fn too_large(path: &Path) -> Problem {
    Problem::new(path.display(), format!("it is past {}, or {} names", limits::INSTALLED_FILE, limits::INSTALLED_TEXTS))
}

impl Installed {
    pub fn read(path: &Path) -> Result<Option<Self>, Problem> {
        const HINT: &str =
            "the original patch is the original-*.box beside it: copy that over PATCH.BOX, then delete this folder";
        let mut bytes = Vec::new();
        match File::open(path).and_then(|file| file.take(limits::INSTALLED_FILE.max as u64 + 1).read_to_end(&mut bytes))
        {
            Ok(_) if is_too_large(&bytes) => return Err(too_large(path).with_hint(HINT)),
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(Problem::new(path.display(), error)),
        }
        let damaged = |cause: String| Problem::new(path.display(), format!("invalid: {cause}")).with_hint(HINT);
        let text = text::decode_leniently(&bytes);
        text::check_no_conflict(&text).map_err(|marker| Problem::new(path.display(), marker))?;
        let Head { version } = serde_json::from_str(&text).map_err(|error| damaged(error.to_string()))?;
        if version != VERSION {
            let problem =
                Problem::new(path.display(), format!("it is of version {version}, and this lrx knows {VERSION}"));
            return Err(problem.with_hint("use the lrx that wrote it, or a later one"));
        }
        let record: Self = serde_json::from_str(&text).map_err(|error| damaged(error.to_string()))?;
        if !record.is_safe() {
            return Err(damaged("it names a file that is no patch".into()));
        }
        Ok(Some(record))
    }

    /// Names and hashes become paths.
    fn is_safe(&self) -> bool {
        let originals = || self.installs.iter().filter_map(|install| install.original.as_ref());
        let mut hashes =
            originals().map(|original| &original.sha256).chain(self.superseded.iter().map(|old| &old.sha256));
        let mut zips = self.installs.iter().flat_map(|install| &install.mods).filter_map(|one| one.zip_sha256.as_ref());
        let is_hash = |hash: &String| hash.len() == 64 && hash.bytes().all(|digit| digit.is_ascii_hexdigit());
        originals().all(|original| original.name.eq_ignore_ascii_case(crate::format::archive::PATCH_NAME))
            && hashes.all(is_hash)
            && zips.all(is_hash)
    }

    /// It fails if the file at `path` could not be read again.
    pub fn to_bytes(&self, path: &Path) -> Result<Vec<u8>, Problem> {
        let versioned = Versioned { version: VERSION, about: ABOUT, record: self };
        let bytes = serde_json::to_vec_pretty(&versioned).expect("its keys are all text");
        if is_too_large(&bytes) { Err(too_large(path).with_hint("install fewer mods")) } else { Ok(bytes) }
    }
}
