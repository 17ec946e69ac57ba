//! Random rounds of the modder's and the player's steps, held against a model: the game must always have the official
//! values with exactly the changes of the installed mods' authors, and lrx must warn of what the model expects.
//!
//! `LRX_MODEL_SEEDS` chooses the rounds, as in `0..100`, and `LRX_MODEL_PROGRAM` may name another lrx to try.

mod files;
mod rules;

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, SystemTime};

use crate::sandbox::*;
use files::Tool;
use rules::*;

const AUTHORS: [&str; 2] = ["ann", "bob"];

/// An archive that `pack` has made. It has no record, so it is compared with the game that it is added to.
struct Packed {
    /// The official values when it was made.
    then: Values,
    /// The values of the entries that it holds.
    values: Values,
    version: usize,
}

struct Model {
    sandbox: Sandbox,
    state: u64,
    /// The official values after each update, today's last.
    versions: Vec<Values>,
    folders: BTreeMap<&'static str, (Tool, Mod)>,
    zips: BTreeMap<&'static str, Mod>,
    archives: BTreeMap<&'static str, Packed>,
    installed: Vec<(String, Mod)>,
    /// An update has taken the mods out.
    are_out: bool,
    log: Vec<String>,
    /// The kind of each way in which lrx has left the model.
    faults: Vec<String>,
}

fn warning_in(line: &str) -> Option<Warning> {
    if let Some((before, _)) = line.split_once(" both change ") {
        let (earlier, later) = before.rsplit(": ").next()?.split_once(" and ")?;
        return Some(Warning::Conflict(earlier.into(), later.into()));
    }
    if let Some((_, name)) = line.split_once("of the installed mod ") {
        return Some(Warning::Carries(name.into()));
    }
    let known = [
        ("changes nothing", Warning::ChangesNothing),
        ("the number of strings", Warning::LineCount),
        (" undo ", Warning::UndoesUpdate),
        ("replaces it whole", Warning::ReplacesUpdate),
        ("stay those of the level", Warning::StaleRow),
        ("the wall does not show", Warning::MisleadingWall),
        ("still has modded entries", Warning::ForeignPatch),
    ];
    known.into_iter().find(|(text, _)| line.contains(text)).map(|(_, warning)| warning)
}

impl Model {
    fn random(&mut self, count: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % count
    }

    /// Few values, so that authors and updates often choose the same.
    fn random_edit(&mut self) -> (Place, u8) {
        let place = PLACES[self.random(PLACES.len() - 1)];
        let value = match place {
            Cell(_) => 1 + 2 * self.random(2),
            Entrance => 1 + self.random(9),
            _ => 1 + self.random(3),
        };
        (place, value as u8)
    }

    fn official(&self) -> Values {
        self.versions[self.versions.len() - 1].clone()
    }

    fn expected_game(&self) -> Values {
        merge(&self.official(), if self.are_out { &[] } else { &self.installed }, 0).0
    }

    /// The file is as old as today's version of the game, and `hours` more.
    fn set_date(&self, name: &str, hours: u64) {
        let date =
            SystemTime::UNIX_EPOCH + Duration::from_secs(3600 * (300_000 + 24 * self.versions.len() as u64 + hours));
        std::fs::File::options().write(true).open(self.sandbox.path(name)).unwrap().set_modified(date).unwrap();
    }

    fn run(&mut self, command: String, mut expected: Expected) -> Run {
        // An update that has taken in a mod's change looks like a patch that was made of lrx's.
        expected.add(Warning::ForeignPatch, false, self.are_out);
        let program = std::env::var("LRX_MODEL_PROGRAM").unwrap_or(LRX.into());
        let run = self.sandbox.program(&program, &command);
        self.log.push(format!("lrx {command}\n{}", run.err));
        let known_faults = self.faults.len();
        if run.code != Some(0) {
            self.faults.push(format!("exit code {:?}", run.code));
        }
        for line in run.err.lines().filter(|line| line.starts_with("warning:")) {
            match warning_in(line) {
                Some(warning) if expected.required.remove(&warning) => _ = expected.allowed.insert(warning),
                Some(warning) if expected.allowed.contains(&warning) => {}
                warning => self.faults.push(format!("false warning {warning:?}")),
            }
        }
        self.faults.extend(expected.required.iter().map(|warning| format!("missing warning {warning:?}")));
        self.log.extend(self.faults[known_faults..].iter().map(|fault| format!("FAULT: {fault}")));
        run
    }

    fn update(&mut self, values: Values) {
        self.log.push(format!("an update gives {values:?}"));
        files::write_official_patch(&self.sandbox, &values, self.versions.len());
        self.versions.push(values);
        self.set_date("game/PATCH.BOX", 0);
        self.sandbox.write("official/PATCH.BOX", self.sandbox.read("game/PATCH.BOX"));
        self.are_out = true;
    }

    /// From a modded game, the author builds on the installed mods.
    fn extract(&mut self, author: &'static str) {
        let tool = [Tool::SmallFiles, Tool::Tiled, Tool::Library][self.random(3)];
        let is_clean = self.random(3) == 0;
        let mut folder =
            Mod { then: self.official(), now: if is_clean { self.official() } else { self.expected_game() } };
        let runs: &[&str] = match tool {
            Tool::SmallFiles => &["--convert=all"],
            Tool::Tiled => &["--convert=tiled"],
            Tool::Library => &["--convert=all -i *.lst", "--convert -x *_molehill_*"],
        };
        folder.now.retain(|place, _| tool != Tool::Library || !matches!(place, Tile(_)));
        _ = std::fs::remove_dir_all(self.sandbox.path(author));
        for flags in runs {
            self.run(
                format!("extract game {flags} -o {author}{}", if is_clean { " --no-mods" } else { "" }),
                Expected::default(),
            );
        }
        self.folders.insert(author, (tool, folder));
    }

    fn set(&mut self, author: &'static str, place: Place, value: u8) {
        let (tool, Mod { then, now }) = self.folders.get_mut(author).unwrap();
        let Some(&old) = now.get(&place).filter(|_| place != Remainder) else { return };
        for other in (0..LINES).map(Line).filter(|_| matches!(place, Line(_))) {
            if value == REMOVED && other > place {
                now.insert(other, REMOVED);
            } else if other < place && now[&other] == REMOVED {
                now.insert(other, then[&other]);
            }
        }
        now.insert(place, value);
        files::edit(&self.sandbox, author, *tool, place, old, now);
        self.log.push(format!("{author} sets {place:?} to {value} with {tool:?}"));
    }

    fn share(&mut self, author: &'static str) {
        let folder = self.folders[author].1.clone();
        let mut expected = Expected::default();
        expect_of_mod(author, &folder, &self.official(), &mut expected);
        for other in self.installed.iter().filter(|(name, _)| !self.are_out && name != author) {
            expect_of_sharing(&folder, other, &self.official(), &mut expected);
        }
        self.run(format!("mod share game {author} -o {author}.zip --overwrite"), expected);
        self.zips.insert(author, folder);
    }

    /// Pictures are left out, since `pack` spells their headers in another way than the model's updates do.
    fn pack(&mut self, author: &'static str) {
        _ = std::fs::remove_dir_all(self.sandbox.path("packed"));
        for folder in ["COMPILED", "LANGUAGE", "DATA"] {
            self.sandbox.copy_in(&self.sandbox.path(&format!("{author}/{folder}")), &format!("packed/{folder}"));
        }
        let name = format!("{author}.box");
        self.sandbox.lrx(&format!("pack packed --changed-from official -o {name} --overwrite")).exits(0);
        self.log.push(format!("{author} packs {name}"));
        self.set_date(&name, 1);
        let entries = self.sandbox.lrx(&format!("list {name}")).text().to_owned();
        let mut values = self.folders[author].1.now.clone();
        values.retain(|&place, _| entries.contains(&files::entry_of(place)));
        self.archives.remove(author);
        if !values.is_empty() {
            self.archives.insert(author, Packed { then: self.official(), values, version: self.versions.len() });
        }
    }

    /// The author's folder, zip file or archive.
    fn choose_mod(&mut self, author: &'static str, expected: &mut Expected) -> (String, Mod) {
        match (self.random(3), self.zips.get(author), self.archives.get(author)) {
            (0, Some(zip), _) => (format!("{author}.zip"), zip.clone()),
            (1, _, Some(Packed { then, values, version })) => {
                let archive = Mod { then: self.official(), now: values.clone() };
                let changes = archive.changes();
                let was_official = |(place, value): (&Place, &u8)| self.versions.iter().any(|old| old[place] == *value);
                let is_doubtful = *version < self.versions.len() || changes.iter().any(was_official);
                let undoes = changes.iter().any(|(place, value)| then[place] == *value);
                expected.add(Warning::StaleRow, false, *version < self.versions.len());
                expected.add(Warning::UndoesUpdate, undoes, is_doubtful);
                (format!("{author}.box"), archive)
            }
            _ => (author.to_owned(), self.folders[author].1.clone()),
        }
    }

    fn add(&mut self, author: &'static str, verb: &str) {
        let mut expected = Expected::default();
        let (name, new) = self.choose_mod(author, &mut expected);
        expected.add(Warning::ChangesNothing, new.changes().is_empty(), false);
        let before = files::in_game(&self.sandbox);
        self.installed.retain(|(other, _)| verb == "add" && *other != name);
        let puts_back_archive = self.are_out && self.installed.iter().any(|(other, _)| other.ends_with(".box"));
        expected.add(Warning::StaleRow, false, puts_back_archive);
        let first_new = if self.are_out { 0 } else { self.installed.len() };
        self.installed.push((name.clone(), new.clone()));
        let (after, conflicts) = merge(&self.official(), &self.installed, first_new);
        expected.required.extend(conflicts.required);
        expected.allowed.extend(conflicts.allowed);
        for (name, one) in &self.installed[first_new..] {
            expect_of_mod(name, one, &self.official(), &mut expected);
        }
        let run = self.run(format!("mod {verb} game {name}"), expected);
        for place in [Line(0), Picture, File].into_iter().filter(|_| first_new > 0) {
            let entry = files::entry_of(place);
            let is_touched = |other: Place| new.changes().contains_key(&other) || before[&other] != after[&other];
            let is_listed = run.lines().iter().any(|line| line.contains(&entry) && !line.contains("undone"));
            if is_listed && !PLACES.into_iter().any(|other| files::entry_of(other) == entry && is_touched(other)) {
                self.faults.push("another mod's entry is listed".into());
            }
        }
        self.rebuilt();
    }

    /// The store forgets all mods if none of them changes anything.
    fn rebuilt(&mut self) {
        self.are_out = false;
        if self.installed.iter().all(|(_, one)| one.changes().is_empty()) {
            self.installed.clear();
        }
        let status = self.run("mod status game --json".into(), Expected::default()).json();
        if status.len() != self.installed.len() {
            return self.faults.push("the store has other mods".into());
        }
        for ((_, one), row) in self.installed.iter().zip(status) {
            let listed: BTreeSet<String> = serde_json::from_value(row["entries"].clone()).unwrap();
            if one.changes().into_keys().any(|place| !listed.contains(&files::entry_of(place))) {
                self.faults.push("a mod does not know its entries".into());
            }
        }
    }

    fn step(&mut self) {
        let author = AUTHORS[self.random(2)];
        let Some((_, folder)) = self.folders.get(author).cloned() else { return self.extract(author) };
        let changes: Vec<Place> = folder.changes().into_keys().collect();
        let (place, value) = self.random_edit();
        match self.random(24) {
            0 | 1 => self.extract(author),
            2 => {
                _ = self.run(
                    format!("extract game --convert=all --skip-existing -i *.spr -i *.lst -o {author}"),
                    Expected::default(),
                )
            }
            3..=8 => self.set(author, place, value),
            9 => self.set(author, Line(usize::from(value % 3) + 1), REMOVED),
            10 | 11 if !changes.is_empty() => {
                let place = changes[self.random(changes.len())];
                self.set(author, place, folder.then[&place]);
            }
            12 if !changes.is_empty() => self.share(author),
            13 | 14 if folder.then == self.official() => self.pack(author),
            15 if !self.installed.is_empty() => {
                let index = self.random(self.installed.len());
                let (name, _) = self.installed.remove(index);
                self.run(format!("mod remove game {name}"), Expected::default());
                if !self.are_out {
                    self.rebuilt();
                }
            }
            16 | 17 => {
                let mut values = self.official();
                // An update may take in one of the author's changes.
                let taken_in =
                    folder.changes().into_iter().find(|&(place, value)| value != REMOVED && place != Remainder);
                values.extend([taken_in.filter(|_| self.random(3) == 0).unwrap_or((place, value))]);
                *values.get_mut(&Remainder).unwrap() += self.random(2) as u8;
                self.update(values);
            }
            18 => self.add(author, "install"),
            _ => self.add(author, "add"),
        }
    }
}

/// Gives the faults and the steps. A round ends early once the game is wrong.
fn play(seed: u64, steps: usize) -> Result<(), (Vec<String>, String)> {
    let sandbox = Sandbox::new();
    for folder in ["game", "official"] {
        sandbox.copy_in(&std::path::Path::new(PROJECT).join("tests/data/release-2/game"), folder);
    }
    let mut model = Model {
        sandbox,
        state: seed,
        versions: Vec::new(),
        folders: BTreeMap::new(),
        zips: BTreeMap::new(),
        archives: BTreeMap::new(),
        installed: Vec::new(),
        are_out: false,
        log: Vec::new(),
        faults: Vec::new(),
    };
    model.update(PLACES.into_iter().map(|place| (place, 1)).collect());
    for _ in 0..steps {
        model.step();
        let [found, expected] = [files::in_game(&model.sandbox), model.expected_game()];
        let wrong = PLACES.iter().filter(|place| found[place] != expected[place]);
        model
            .faults
            .extend(wrong.map(|place| format!("wrong game: {place:?} is {}, not {}", found[place], expected[place])));
        if found != expected {
            break;
        }
    }
    if model.faults.is_empty() { Ok(()) } else { Err((model.faults, model.log.join("\n"))) }
}

#[test]
fn the_game_has_the_official_values_and_the_authors_changes() {
    let range = std::env::var("LRX_MODEL_SEEDS").unwrap_or("0..3".into());
    let (first, end) = range.split_once("..").unwrap_or(("0", &range));
    let seeds: std::ops::Range<u64> = first.parse().unwrap()..end.parse().unwrap();
    let failed: Vec<_> = seeds.filter_map(|seed| Some((seed, play(seed, 80).err()?))).collect();
    for (seed, (faults, _)) in &failed {
        println!("seed {seed}: {:?}", BTreeSet::from_iter(faults));
    }
    if let Some((seed, (_, log))) = failed.iter().min_by_key(|(_, (_, log))| log.len()) {
        panic!("{} of the rounds {range} failed. The shortest is seed {seed}:\n{log}", failed.len());
    }
}
