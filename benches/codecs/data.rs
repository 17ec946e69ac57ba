//! What the codecs run on.

use std::env;
use std::path::PathBuf;

use lrx::packed::{self, Compression};

const SYNTHETIC_SIZE: usize = 1 << 19;

pub struct Set {
    pub name: String,
    pub plain: Vec<Vec<u8>>,
    /// The same files, by packed size.
    pub packed: Vec<Vec<u8>>,
}

impl Set {
    fn new(name: &str, mut packed: Vec<Vec<u8>>) -> Self {
        packed.sort_by_key(Vec::len);
        let plain = packed.iter().map(|file| packed::decode(file).expect("a sound bitmap")).collect();
        Self { name: name.into(), plain, packed }
    }

    pub fn size(&self) -> usize {
        self.plain.iter().map(Vec::len).sum()
    }
}

/// Every bitmap of both archives, as it is stored.
pub fn game() -> Set {
    let path =
        env::var_os("LRX_GAME").map_or(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("assets/demo"), PathBuf::from);
    let is_archive = |path: &PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("box"));
    let mut archives: Vec<PathBuf> =
        path.read_dir().into_iter().flatten().flatten().map(|file| file.path()).filter(is_archive).collect();
    if archives.is_empty() {
        archives.push(path);
    }
    let mut bitmaps = Vec::new();
    for archive in archives.iter().map(|path| lrx::Game::open(path).expect("LRX_GAME names a game")) {
        let entries = archive.entries().iter().filter(|entry| entry.name().ends_with(".BMP"));
        bitmaps.extend(entries.map(|entry| entry.read_stored().expect("a whole entry")));
    }
    Set::new("the game's bitmaps", bitmaps)
}

pub fn random() -> impl FnMut() -> usize {
    let mut state = 1u64;
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 40) as usize
    }
}

/// The kinds of data that a codec tuned on tiles could be slow on.
pub fn synthetic() -> Vec<Set> {
    let set = |name: &str, byte_at: fn(usize, usize) -> usize| {
        let mut random = random();
        let mut file = || (0..SYNTHETIC_SIZE).map(|at| byte_at(at, random()) as u8).collect::<Vec<u8>>();
        Set::new(
            name,
            [file(), file()].map(|file| packed::encode(&file, Compression::default()).expect("it fits")).into(),
        )
    };
    vec![
        set("a grainy photograph", |at, random| at % 1536 / 24 + at / 6144 * (at % 3) + random % 6),
        set("flat colour", |at, _| [30, 90, 200][at % 3]),
        set("runs of 500", |at, random| if at % 500 == 0 { random } else { 0 }),
        set("incompressible data", |_, random| random),
        set("two random symbols", |_, random| random % 2),
        set("the shortest copies", |_, random| random % 24),
    ]
}
