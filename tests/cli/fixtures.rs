//! Games, files and edits that several groups of tests use.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use crate::sandbox::*;

pub const WALL: &str = "TEXTURES/CYLINDER/MOLEHILL";
pub const RULES: &str = "COMPILED/MOLEHILL.LVL.toml";
pub const TERRAIN: &str = "COMPILED/MOLEHILL.LVL.png";
pub const EARTH: [u8; 4] = [0xC8, 0x8C, 0x46, 255];

impl Sandbox {
    pub fn repaint(&self, name: &str, width: usize, places: &[(usize, usize)], colour: [u8; 4]) {
        let mut pixels = rgba(&self.read(name));
        places.iter().for_each(|&(x, y)| pixels[y * width + x] = colour);
        self.write(name, png(width as u32, &pixels));
    }

    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = String::from_utf8(self.read(name)).unwrap();
        assert!(text.contains(old), "{old} is not in {text}");
        self.write(name, text.replace(old, new));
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

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The demo's level as JSON, as the game in this folder has it now.
    pub fn level_in(&self, game: &str) -> serde_json::Value {
        self.lrx(&format!("export {game} --format json -i *.lvl -o level --overwrite")).ok();
        self.read_json("level/COMPILED/MOLEHILL.json")
    }
}

pub fn zip_of(method: zip::CompressionMethod, files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, data) in files {
        writer.start_file(*name, zip::write::SimpleFileOptions::default().compression_method(method)).unwrap();
        writer.write_all(data).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// `count` entries that all are the same 16 MB of zeros.
pub fn shared_bitmap(count: usize) -> Vec<u8> {
    let names: Vec<String> = (0..count).map(|number| format!("{number}.BMP")).collect();
    let mut file = archive(&names.iter().map(|name| (name.as_str(), &b""[..])).collect::<Vec<_>>());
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
    let member = |index| {
        let (mut member, mut data) = (zip.by_index(index).unwrap(), Vec::new());
        member.read_to_end(&mut data).unwrap();
        (member.name().unwrap().into_owned(), data)
    };
    (0..zip::ZipArchive::new(std::io::Cursor::new(file)).unwrap().len()).map(member).collect()
}
