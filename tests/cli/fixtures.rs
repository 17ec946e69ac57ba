//! Games, files and edits that several groups of tests use.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use crate::sandbox::*;

use lrx::format::archive::ArchiveEntry;
use lrx::format::{Archive, Level, LevelList, TextTable};

pub const LEVEL: &str = "COMPILED/MOLEHILL.LVL";
pub const LIST: &str = "COMPILED/LEVELMAP.DAT";
pub const TEXT: &str = "LANGUAGE/UK.LTX.txt";
pub const WALL: &str = "TEXTURES/CYLINDER/MOLEHILL";
pub const RULES: &str = "COMPILED/MOLEHILL.LVL.toml";
pub const TERRAIN: &str = "COMPILED/MOLEHILL.LVL.png";
pub const WORKSHOP: &str = "COMPILED/WORKSHOP.LVL";
pub const EARTH: [u8; 4] = [0xC8, 0x8C, 0x46, 255];
pub const STEEL: [u8; 4] = [0xB4, 0xBE, 0xC8, 255];

impl Sandbox {
    pub fn repaint(&self, name: &str, width: usize, places: &[(usize, usize)], colour: [u8; 4]) {
        let mut pixels = rgba(&self.read(name));
        places.iter().for_each(|&(x, y)| pixels[y * width + x] = colour);
        self.write(name, png(width as u32, &pixels));
    }

    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read_text(name);
        assert!(text.contains(old), "{old} is not in {text}");
        self.write(name, text.replace(old, new));
    }

    pub fn edit_json(&self, name: &str, edit: impl FnOnce(&mut serde_json::Value)) {
        let mut value = self.read_json(name);
        edit(&mut value);
        self.write(name, value.to_string());
    }

    /// Each line of the file is a verb, a colon, and the flags that its help must list.
    pub fn has_the_flags_in(&self, file: &str) {
        for line in self.read_text(file).lines() {
            let (verb, flags) = line.split_once(':').unwrap();
            let help = self.lrx(format!("{verb} --help").trim()).ok();
            let words: Vec<&str> = help.text().split([' ', ',', '[', '\n']).collect();
            for flag in flags.split_whitespace() {
                assert!(words.contains(&flag), "{verb} has lost {flag}");
            }
        }
    }

    /// Rewrites the demo's official patch in `game`, with these entries put in.
    pub fn update_patch(&self, entries: &[(&str, Vec<u8>)]) {
        let mut patch =
            Archive::from_bytes(&std::fs::read(format!("{PROJECT}/assets/demo/PATCH.BOX")).unwrap()).unwrap();
        for (name, data) in entries {
            patch.insert(ArchiveEntry::new(name, data.clone()).unwrap());
        }
        self.write("game/PATCH.BOX", patch.to_bytes().unwrap());
    }

    /// What the game in this folder loads for `name`.
    pub fn entry(&self, game: &str, name: &str) -> Vec<u8> {
        lrx::Game::open(self.path(game)).unwrap().find(name).unwrap_or_else(|| panic!("no {name}")).read().unwrap()
    }

    pub fn level(&self) -> Level {
        Level::from_bytes(&self.entry("game", LEVEL)).unwrap()
    }

    pub fn workshop(&self) -> Level {
        Level::from_bytes(&self.entry("game", WORKSHOP)).unwrap()
    }

    pub fn level_list(&self) -> LevelList {
        LevelList::from_bytes(&self.entry("game", LIST)).unwrap()
    }

    /// Makes a mod that has only this rules file for the demo's second level.
    pub fn workshop_mod(&self, name: &str, rules: &str) {
        self.write(&format!("{name}/{WORKSHOP}.toml"), rules);
    }

    pub fn strings(&self) -> Vec<String> {
        let table = TextTable::from_bytes(&self.entry("game", "LANGUAGE/UK.LTX")).unwrap();
        table.strings.iter().map(|string| String::from_utf8_lossy(string).into_owned()).collect()
    }

    pub fn write_zip(&self, name: &str, files: &[(&str, &[u8])]) {
        self.write(name, zip_of(zip::CompressionMethod::Deflated, files));
    }

    /// Puts other files into the store's copy of the one installed mod, as an earlier release may have let them in.
    pub fn change_stored_mod(&self, files: &[(&str, &[u8])]) {
        let kept = self.names("game/lrx-mods").into_iter().find(|name| name.ends_with(".zip")).unwrap();
        self.write_zip(&format!("game/lrx-mods/{kept}"), files);
    }

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }
}

pub fn zip_of(method: zip::CompressionMethod, files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, data) in files {
        let date = zip::DateTime::from_date_and_time(2020, 2, 2, 0, 0, 0).unwrap();
        let options = zip::write::SimpleFileOptions::default().compression_method(method).last_modified_time(date);
        writer.start_file(*name, options).unwrap();
        writer.write_all(data).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// `count` entries that all are the same 16 MB of zeros.
pub fn shared_bitmap(count: usize) -> Vec<u8> {
    let names: Vec<String> = (0..count).map(|number| format!("{number}.BMP")).collect();
    let mut file = archive_of_copies(&names, b"");
    let bitmap = pack(&vec![0; 16_000_000]);
    file.truncate(file.len() - 4 * count);
    file.extend((bitmap.len() as u32).to_le_bytes().repeat(count));
    [file, bitmap].concat()
}

/// A game of plain entries in `g`, with or without an official patch.
pub fn plain_game(patch: Option<&str>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g/lemmings.box", archive(&[("D\\A", b"base"), ("D\\B", b"base"), ("P", b"base")]));
    patch.iter().for_each(|name| sandbox.write(&format!("g/{name}"), archive(&[("P", b"official")])));
    sandbox.write("one/D/A", "one");
    sandbox.write("two/D/B", "two");
    sandbox
}

pub fn played(sandbox: &Sandbox) -> String {
    ["D/A", "D/B", "P"].map(|name| sandbox.lrx(&format!("cat g {name}")).ok().text().to_owned()).join(" ")
}

pub fn unzipped(file: &[u8]) -> BTreeMap<String, Vec<u8>> {
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(file)).unwrap();
    let count = zip.len();
    let member = |index| {
        let (mut member, mut data) = (zip.by_index(index).unwrap(), Vec::new());
        member.read_to_end(&mut data).unwrap();
        (member.name().unwrap().into_owned(), data)
    };
    (0..count).map(member).collect()
}

/// The demo without its loose files, converted to `w`.
pub fn converted_demo() -> Sandbox {
    let sandbox = Sandbox::with_demo();
    std::fs::remove_file(sandbox.path("game/BADGE.BMP")).unwrap();
    sandbox.lrx("extract game --convert=all --gallery -o w").ok();
    sandbox
}

/// The demo's English texts with another first line.
pub fn text_with(first: &str) -> Vec<u8> {
    format!("{first}\nOptions\n\nSave the diggers^before the lava rises!\nQuit\n").into_bytes()
}

/// With the outside data in `c`.
pub fn corpus() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&std::path::PathBuf::from(std::env::var_os("LRX_CORPUS").expect("LRX_CORPUS is not set")), "c");
    sandbox
}

/// Opened as the game opens it.
#[cfg(windows)]
pub fn hold(sandbox: &Sandbox, name: &str) -> std::fs::File {
    const SHARE_READ: u32 = 1;
    std::os::windows::fs::OpenOptionsExt::share_mode(std::fs::File::options().read(true), SHARE_READ)
        .open(sandbox.path(name))
        .unwrap()
}
