//! Finds a game, lays its archives and loose files over each other, and reads its entries and textures.

pub mod entry;
pub mod entry_table;
mod layer;
mod overlay;
pub mod search;
pub mod texture;

use std::fmt;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use crate::error::{Problem, ProblemKind};
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::format::bitmap::pixels::{OPAQUE, Size};
use crate::format::sprite::TurnedView;
use crate::format::wall::TileError;
use crate::format::{self, Image, Level, LevelList, ReleaseRates, Sprite, TextTable, Wall, entry_name};
use crate::media::{InputFile, Region};
use crate::observer::Collector;
use crate::support::debug::Length;
use entry::{EntryReader, ParseError};
use entry_table::EntryTable;
use search::{Extent, Findings, Found, FoundArchive, FoundGame, Options};
use texture::Texture;

pub use entry::Entry;
pub use layer::Layer;

/// The files of a game as the game sees them: a loose file wins, then `PATCH.BOX`, then `LEMMINGS.BOX`.
///
/// Opening reads only the archives' indexes. An entry is read when it is asked for, from any thread.
#[derive(Default)]
pub struct Game {
    pub(crate) table: EntryTable,
    problems: Vec<Problem>,
}

/// The ways to get a game.
impl Game {
    /// Opens the one game in a folder, on a disc image, or in a zip or 7z file. An archive on its own counts as one.
    ///
    /// The game may lie in a folder below `path`, and names still start at the game's own folder. Backups in the game's
    /// folder, or below it, are not opened. [`problems`](Self::problems) has what else could not be read.
    ///
    /// # Errors
    ///
    /// - [`ProblemKind::NotFound`] if there is no game, or only a `PATCH.BOX`. If a file that may hold the game cannot
    ///   be read, the error is about that file instead.
    /// - [`ProblemKind::SeveralGames`] if there is another game outside the folder of the first.
    /// - Another kind if the index of either archive cannot be read.
    pub fn open_one(path: impl AsRef<Path>) -> Result<Self, Problem> {
        Self::open_only_game(path.as_ref(), None)
    }

    /// As [`open_one`](Self::open_one), for a small install, which leaves `LEMMINGS.BOX` on the CD. `disc` is the CD's
    /// drive, its image, or that archive.
    ///
    /// # Errors
    ///
    /// As [`open_one`](Self::open_one), or if `disc` holds no `LEMMINGS.BOX`.
    pub fn open_with_disc(path: impl AsRef<Path>, disc: impl AsRef<Path>) -> Result<Self, Problem> {
        Self::open_only_game(path.as_ref(), Some(disc.as_ref()))
    }

    fn open_only_game(path: &Path, disc: Option<&Path>) -> Result<Self, Problem> {
        let (mut findings, [mut problems, warnings]) = find_games(path, disc, Extent::OutermostGames);
        problems.extend(warnings);
        if !findings.unreadable_archives.is_empty() {
            return Err(findings.unreadable_archives.remove(0));
        }
        let games = findings.take_games();
        if games.is_empty() {
            // A file that cannot be read says more than that there is no game.
            let mut reasons = problems.drain(..).chain(findings.skipped.unsupported.drain(..));
            if let Some(reason) = reasons.find(|problem| problem.kind() != ProblemKind::Other) {
                return Err(reason);
            }
        }
        let mut game = search::only_game(games, path)?;
        if let Some(patch) = findings.lone_patches.first() {
            let problem = Problem::new(patch, "there is no LEMMINGS.BOX beside it").with_kind(ProblemKind::NotFound);
            return Err(problem.with_hint("a small install leaves that file on the CD"));
        }
        game.move_to_top(&mut findings.sidecars);
        findings.found.push(Found::Game(game));
        Ok(Self { problems, ..Self::of_findings(findings) })
    }

    /// Opens all that `lrx extract` would find at `path`. An engine wants [`open_one`](Self::open_one) instead.
    ///
    /// The names of a game below `path` start with its folders, as in `game/COMPILED/LEVELMAP.DAT`. A backup, a disc
    /// image or a zip file beside a game is opened too, and its entries get a folder of its name.
    ///
    /// # Errors
    ///
    /// It fails if nothing can be read. If only a part is damaged, [`problems`](Self::problems) says so.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let path = path.as_ref();
        let (findings, [mut problems, _]) = find_games(path, None, Extent::Everything);
        if !findings.found.is_empty() {
            Ok(Self { problems, ..Self::of_findings(findings) })
        } else if problems.is_empty() {
            Err(Problem::new(path.display(), "no game data found").with_kind(ProblemKind::NotFound))
        } else {
            Err(problems.remove(0))
        }
    }

    /// A game of the bytes of `LEMMINGS.BOX`, with those of `PATCH.BOX` laid over them. It needs no file system.
    ///
    /// # Errors
    ///
    /// It fails if the index of either archive is damaged.
    pub fn from_archives(main: Vec<u8>, patch: Option<Vec<u8>>) -> Result<Self, Problem> {
        Self::from_regions(Region::memory(main), patch.map(Region::memory))
    }

    /// As [`from_archives`](Self::from_archives), but holds only the indexes. The game keeps the readers, and reads each
    /// entry from them when it is asked for. Each archive starts at position 0 of its reader.
    ///
    /// A `Game` can be shared by threads, so the readers must be `Send`. In a browser, a reader can hold an index into a
    /// thread-local table of files in place of the file itself.
    ///
    /// # Errors
    ///
    /// It fails if a reader does, or if the index of either archive is damaged.
    pub fn from_readers<R: Read + Seek + Send + 'static>(main: R, patch: Option<R>) -> Result<Self, Problem> {
        let region = |name: &str, reader: R| Region::of_reader(reader).map_err(|error| Problem::new(name, error));
        Self::from_regions(region(MAIN_NAME, main)?, patch.map(|patch| region(PATCH_NAME, patch)).transpose()?)
    }

    fn from_regions(main: Region, patch: Option<Region>) -> Result<Self, Problem> {
        let mut archives = Vec::new();
        if let Some(patch) = patch {
            archives.push(FoundArchive::read(InputFile::of_region(PATCH_NAME, patch), Layer::Patch, "")?);
        }
        archives.push(FoundArchive::read(InputFile::of_region(MAIN_NAME, main), Layer::Main, "")?);
        let found = vec![Found::Game(FoundGame { archives, loose: HashMap::default() })];
        Ok(Self::of_findings(Findings { found, ..Findings::default() }))
    }

    pub(crate) fn of_findings(findings: Findings) -> Self {
        Self::of_table(EntryTable::of_findings(findings))
    }

    pub(crate) fn of_table(table: EntryTable) -> Self {
        Self { table, problems: Vec::new() }
    }
}

/// Entries, as bytes.
impl Game {
    /// Every entry, sorted by name without regard to case. A loose file that no archive names may be missing here, and
    /// [`find`](Self::find) still finds it.
    pub fn entries(&self) -> &[Entry] {
        &self.table.entries
    }

    /// The entry that the game would load for `name`, in any case and with either slash: a loose file first, then the
    /// patch's, then the main archive's.
    ///
    /// That may be a loose file that no archive names. In a zip or 7z file, such a file must have a top folder and an
    /// extension that an entry has, such as `COMPILED` and `.LVL`.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.table.find(name)
    }

    /// The files that could not be opened. Their entries are missing. After [`open`](Self::open) it lacks those that
    /// may not be game data at all, such as a damaged zip file that lay in the folder.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The data of the entry that [`find`](Self::find) gives, as [`Entry::read`] gives it.
    ///
    /// # Errors
    ///
    /// [`ProblemKind::NotFound`] if there is no such entry. It also fails if the entry is damaged.
    pub fn read(&self, name: &str) -> Result<Vec<u8>, Problem> {
        self.require(name)?.read()
    }

    fn require(&self, name: &str) -> Result<&Entry, Problem> {
        self.find(name).ok_or_else(|| Problem::new(name, "the game has no such entry").with_kind(ProblemKind::NotFound))
    }
}

/// Entries, parsed. Each call reads anew, so keep what you use often.
impl Game {
    /// The level with this id, as the [level list](Self::level_list) gives it.
    ///
    /// # Errors
    ///
    /// [`ProblemKind::NotFound`] if the file is missing. It also fails if the file is damaged.
    pub fn level(&self, id: &str) -> Result<Level, Problem> {
        self.parse(&entry_name::level(id), Level::from_bytes)
    }

    /// The levels in the order of the game's map, with their titles.
    ///
    /// # Errors
    ///
    /// [`ProblemKind::NotFound`] if the file is missing. It also fails if the file is damaged.
    pub fn level_list(&self) -> Result<LevelList, Problem> {
        self.parse(entry_name::LEVEL_LIST, LevelList::from_bytes)
    }

    /// The time between two lemmings at each release rate.
    ///
    /// # Errors
    ///
    /// [`ProblemKind::NotFound`] if the file is missing. It also fails if the file is damaged.
    pub fn release_rates(&self) -> Result<ReleaseRates, Problem> {
        self.parse(entry_name::RELEASE_RATES, ReleaseRates::from_bytes)
    }

    /// The sprite file of this name, as a level gives it.
    ///
    /// # Errors
    ///
    /// [`ProblemKind::NotFound`] if the file is missing. It also fails if the file is damaged.
    pub fn sprite(&self, name: &str) -> Result<Sprite, Problem> {
        self.parse(&entry_name::sprite(name), Sprite::from_bytes)
    }

    /// The texts of a language, such as `UK`. [`CodePage::of`](format::CodePage::of) gives their encoding.
    ///
    /// # Errors
    ///
    /// [`ProblemKind::NotFound`] if the file is missing. It also fails if the file is damaged.
    pub fn text_table(&self, language: &str) -> Result<TextTable, Problem> {
        self.parse(&entry_name::text_table(language), TextTable::from_bytes)
    }

    /// The texture of this name, as a level or a sprite file gives it, such as `Sheets\$Mole`.
    ///
    /// It has the transparency that its name asks for: a key colour, or its `.ALF`. An empty name means plain white, and
    /// gives one white pixel.
    ///
    /// # Errors
    ///
    /// [`ProblemKind::NotFound`] if the bitmap or its `.ALF` is missing. It also fails if either is damaged.
    pub fn texture(&self, name: &str) -> Result<Image, Problem> {
        self.read_texture(name, &mut EntryReader::default())
    }

    /// The two layers of a level's wall. Like the game, it prefers the tiles of high detail. Where one of those is
    /// missing or damaged, it takes the one of low detail.
    ///
    /// # Errors
    ///
    /// As [`texture`](Self::texture) if neither form of a tile can be read. It also fails if the level names too few tiles.
    pub fn wall(&self, level: &Level) -> Result<Wall, Problem> {
        let mut reader = EntryReader::default();
        let (wall, errors) = Wall::from_tiles(&level.cylinder, |tile| self.read_texture(tile, &mut reader));
        match errors.into_iter().next() {
            None => Ok(wall),
            Some(TileError::Unreadable { cause, .. }) => Err(cause),
            Some(unnamed) => Err(Problem::new("the level's wall", unnamed).with_kind(ProblemKind::Invalid)),
        }
    }

    /// The level unrolled, as `lrx export` draws it: 1024 x 384 pixels, without the entities' models. Doors are
    /// terrain, and are stored closed even if they start open.
    ///
    /// # Errors
    ///
    /// As [`wall`](Self::wall).
    pub fn level_picture(&self, level: &Level) -> Result<Image, Problem> {
        Ok(self.wall(level)?.picture(&level.cylinder))
    }

    /// The pixels of a sprite's [`View`](format::sprite::View), or of one that
    /// [`Frame::view`](format::sprite::Frame::view) has turned.
    ///
    /// To draw many, read the sheet once with [`texture`](Self::texture), and use
    /// [`View::cut_from`](format::sprite::View::cut_from).
    ///
    /// # Errors
    ///
    /// As [`texture`](Self::texture) for its sheet, or if the view is too large.
    pub fn sprite_view<'a>(&self, view: impl Into<TurnedView<'a>>) -> Result<Image, Problem> {
        let TurnedView { view, is_mirrored } = view.into();
        let sheet = self.texture(&view.sheet)?;
        let image = view.cut_from(&sheet).map_err(|error| Problem::new(entry_name::texture(&view.sheet), error))?;
        Ok(if is_mirrored { image.mirrored() } else { image })
    }

    fn parse<T>(&self, name: &str, from_bytes: fn(&[u8]) -> format::Result<T>) -> Result<T, Problem> {
        let entry = self.require(name)?;
        let mut reader = EntryReader::default();
        let bytes = reader.read_whole(entry).map_err(|error| problem_of(entry, error))?;
        from_bytes(&bytes).map_err(|error| entry.problem(error))
    }

    fn read_texture(&self, name: &str, reader: &mut EntryReader) -> Result<Image, Problem> {
        if name.is_empty() {
            return Ok(Image::of_rgba(Size { width: 1, height: 1 }, vec![[OPAQUE; 4]]));
        }
        let bitmap = self.require(&entry_name::texture(name))?;
        let find_alpha = |name: &str| self.table.companion(bitmap, name);
        let texture = Texture::read(bitmap, &find_alpha, reader).map_err(|error| problem_of(bitmap, error))?;
        texture.alpha_fault.map_or(Ok(texture.image), Err)
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let archives: Vec<&String> = self.table.archives.iter().map(|archive| &archive.file.label).collect();
        f.debug_struct("Game")
            .field("archives", &archives)
            .field("entries", &Length(self.entries()))
            .field("problems", &self.problems)
            .finish_non_exhaustive()
    }
}

/// What is at `path`, with the errors and the warnings on the way.
fn find_games(path: &Path, disc: Option<&Path>, extent: Extent) -> (Findings, [Vec<Problem>; 2]) {
    // A lone dash means standard input only on a command line.
    let as_file = |path: &Path| if path == Path::new("-") { PathBuf::from("./-") } else { path.to_owned() };
    let options = Options { extent, disc: disc.map(as_file), unpacks_loose_files: true, ..Options::default() };
    let collector = Collector::with_warnings();
    let findings = search::find_games(&[as_file(path)], &options, &collector);
    (findings, collector.into_problems())
}

fn problem_of(entry: &Entry, error: ParseError) -> Problem {
    match error {
        ParseError::Read(problem) => problem,
        ParseError::Malformed(cause) => entry.problem(cause),
    }
}
