//! Random rounds of the modder's and the player's steps, held against a model: the game must always have the official
//! values, with exactly the changes of the installed mods' authors.

use std::collections::BTreeMap;

use lrx::format::{Bitmap, Level, LevelList};

use crate::fixtures::*;
use crate::sandbox::*;

const AUTHORS: [&str; 2] = ["ann", "bob"];

/// Something that can be edited. Each has a value from 1 to 9, but a cell is only 1 (earth) or 3 (steel).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Line(usize),
    Seconds,
    ToSave,
    Cell(usize),
    Tile(usize),
    Picture,
    File,
}
use Place::*;

const PLACES: [Place; 10] = [Line(0), Line(1), Seconds, ToSave, Cell(0), Cell(1), Tile(0), Tile(1), Picture, File];
type Values = BTreeMap<Place, u8>;

/// An author's folder: the official values when it was extracted, and its own.
struct Folder {
    then: Values,
    now: Values,
}

impl Folder {
    fn changes(&self) -> Values {
        self.now
            .iter()
            .filter(|(place, value)| self.then[place] != **value)
            .map(|(place, value)| (*place, *value))
            .collect()
    }
}

struct Model {
    sandbox: Sandbox,
    state: u64,
    updates: u32,
    official: Values,
    folders: BTreeMap<&'static str, Folder>,
    shared: BTreeMap<String, Values>,
    /// In order, each with the changes that the store has of it.
    installed: Vec<(String, Values)>,
    are_out: bool,
}

fn tile_name(tile: usize) -> String {
    format!("{WALL}/OUT_MOLEHILL_{tile}_0HI.BMP")
}

fn grey(side: usize, value: u8) -> Vec<u8> {
    pack(&bitmap(side, &vec![[value; 3]; side * side], 24))
}

impl Model {
    fn random(&mut self, count: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % count
    }

    fn random_edit(&mut self) -> (Place, u8) {
        let place = PLACES[self.random(PLACES.len())];
        (place, if let Cell(_) = place { 1 + 2 * self.random(2) } else { 1 + self.random(9) } as u8)
    }

    fn write_official_patch(&mut self) {
        let values = &self.official;
        let mut level = Level::from_bytes(&self.sandbox.entry("game/LEMMINGS.BOX", LEVEL)).unwrap();
        let mut list =
            LevelList::from_bytes(&self.sandbox.entry("game/LEMMINGS.BOX", "COMPILED/LEVELMAP.DAT")).unwrap();
        level.seconds = values[&Seconds].into();
        level.to_save = values[&ToSave].into();
        level.level_path = format!("update {}", self.updates);
        list.rows[0].seconds = level.seconds;
        list.rows[0].to_save = level.to_save.into();
        for x in 0..2 {
            level.cylinder.cells[95 * 256 + x] = values[&Cell(x)].into();
        }
        self.sandbox.update_patch(&[
            ("LANGUAGE/UK.LTX", text_table(&[&[b'0' + values[&Line(0)]], &[b'0' + values[&Line(1)]]])),
            (LEVEL, level.to_bytes().unwrap()),
            ("COMPILED/LEVELMAP.DAT", list.to_bytes().unwrap()),
            (&tile_name(0), grey(128, values[&Tile(0)])),
            (&tile_name(1), grey(128, values[&Tile(1)])),
            ("TEXTURES/TITLE.BMP", grey(4, values[&Picture])),
            ("DATA/FILE.DAT", vec![values[&File]]),
        ]);
        self.updates += 1;
    }

    fn set(&mut self, author: &'static str, place: Place, value: u8) {
        let now = &mut self.folders.get_mut(author).unwrap().now;
        let old = now.insert(place, value).unwrap();
        let sandbox = &self.sandbox;
        let at = |path: &str| format!("{author}/{path}");
        match place {
            Line(_) => sandbox.write(&at(TEXT), format!("{}\n{}\n", now[&Line(0)], now[&Line(1)])),
            Seconds => sandbox.replace(&at(RULES), &format!("seconds = {old}"), &format!("seconds = {value}")),
            ToSave => sandbox.replace(&at(RULES), &format!("to_save = {old}"), &format!("to_save = {value}")),
            Cell(x) => {
                sandbox.repaint(&at(TERRAIN), 256, &[(x, 0)], if value == 1 { EARTH } else { [0xB4, 0xBE, 0xC8, 255] })
            }
            Tile(tile) => {
                let pixels: Vec<(usize, usize)> =
                    (0..128 * 128).map(|index| (128 * tile + index % 128, index / 128)).collect();
                sandbox.repaint(&at(&format!("{WALL}/OUT.png")), 1024, &pixels, [value, value, value, 255]);
            }
            Picture => sandbox.write(&at("TEXTURES/TITLE.png"), png(4, &[[value, value, value, 255]; 16])),
            File => sandbox.write(&at("DATA/FILE.DAT"), [value]),
        }
    }

    fn in_game(&self) -> Values {
        let sandbox = &self.sandbox;
        let level = sandbox.level();
        let row = &LevelList::from_bytes(&sandbox.entry("game", "COMPILED/LEVELMAP.DAT")).unwrap().rows[0];
        assert_eq!((row.seconds, row.to_save), (level.seconds, level.to_save.into()));
        assert_eq!(level.level_path, format!("update {}", self.updates - 1));
        let grey_of =
            |name: &str| Bitmap::from_bytes(&sandbox.entry("game", name)).unwrap().to_rgba("", None).unwrap()[0];
        let value = |place| match place {
            Line(line) => sandbox.strings()[line].parse().unwrap(),
            Seconds => level.seconds as u8,
            ToSave => level.to_save as u8,
            Cell(x) => level.cylinder.cells[95 * 256 + x] as u8,
            Tile(tile) => grey_of(&tile_name(tile)),
            Picture => grey_of("TEXTURES/TITLE.BMP"),
            File => sandbox.entry("game", "DATA/FILE.DAT")[0],
        };
        PLACES.into_iter().map(|place| (place, value(place))).collect()
    }

    fn expected(&self) -> Values {
        let mut values = self.official.clone();
        values.extend(self.installed.iter().filter(|_| !self.are_out).flat_map(|(_, changes)| changes.clone()));
        values
    }

    /// The store forgets all mods if together they change nothing.
    fn rebuilt(&mut self) {
        self.are_out = false;
        if self.expected() == self.official {
            self.installed.clear();
        }
    }

    fn step(&mut self) -> String {
        let author = AUTHORS[self.random(2)];
        let zip = format!("{author}.zip");
        let choice = if self.folders.contains_key(author) { self.random(12) } else { 0 };
        let command = match choice {
            0 => {
                let is_clean = self.random(2) == 0;
                let now = if is_clean { self.official.clone() } else { self.expected() };
                self.folders.insert(author, Folder { then: self.official.clone(), now });
                format!(
                    "extract game --convert=all --overwrite -o {author}{}",
                    if is_clean { " --no-mods" } else { "" }
                )
            }
            1 => format!("extract game --convert=all --skip-existing -i *.spr -i *.lst -o {author}"),
            2..=4 => {
                let (place, value) = self.random_edit();
                self.set(author, place, value);
                return format!("{author} sets {place:?} to {value}");
            }
            5 => {
                let Some((place, _)) = self.folders[author].changes().pop_first() else { return String::new() };
                self.set(author, place, self.folders[author].then[&place]);
                return format!("{author} undoes {place:?}");
            }
            6 if !self.folders[author].changes().is_empty() => {
                self.shared.insert(zip.clone(), self.folders[author].changes());
                format!("mod share game {author} -o {zip} --overwrite")
            }
            6..=9 => {
                let shared = self.shared.get(&zip).cloned().filter(|_| self.random(2) == 0);
                let (name, changes) =
                    shared.map_or((author.to_owned(), self.folders[author].changes()), |changes| (zip, changes));
                let verb = if choice == 9 { "install" } else { "add" };
                self.installed.retain(|(other, _)| verb == "add" && *other != name);
                self.installed.push((name.clone(), changes));
                self.rebuilt();
                format!("mod {verb} game {name}")
            }
            10 if !self.installed.is_empty() => {
                let index = self.random(self.installed.len());
                let (name, _) = self.installed.remove(index);
                if !self.are_out {
                    self.rebuilt();
                }
                format!("mod remove game {name}")
            }
            _ => {
                let (place, value) = self.random_edit();
                self.official.insert(place, value);
                self.write_official_patch();
                self.are_out = true;
                return format!("an update sets {place:?} to {value}");
            }
        };
        self.sandbox.lrx(&command).exits(0);
        command
    }
}

fn play(seed: u64, steps: usize) {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&std::path::Path::new(PROJECT).join("tests/data/release-2/game"), "game");
    let official = PLACES.into_iter().map(|place| (place, 1)).collect();
    let mut model = Model {
        sandbox,
        state: seed,
        updates: 0,
        official,
        folders: BTreeMap::new(),
        shared: BTreeMap::new(),
        installed: Vec::new(),
        are_out: false,
    };
    model.write_official_patch();
    let mut log = Vec::new();
    for _ in 0..steps {
        log.push(model.step());
        assert_eq!(model.in_game(), model.expected(), "seed {seed}: {log:#?}");
    }
}

#[test]
fn the_game_has_the_official_values_and_the_authors_changes() {
    let seeds = std::env::var("LRX_MODEL_SEEDS").map_or(2, |count| count.parse().unwrap());
    for seed in 0..seeds {
        play(seed, 60);
    }
}
