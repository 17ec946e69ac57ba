//! What a folder is compared with: the base archive, then the game's archives.

use foldhash::{HashMap, HashSet};

use crate::app::asset::context::{EntryStatus, GameEntries, Target};
use crate::app::installation::ArchiveFile;
use crate::app::memory;
use crate::app::output::layout::Layout;
use crate::error::Problem;
use crate::game::{Entry, Game};
use crate::support::name;

/// About how many tables of the entries packing needs at once.
const TABLES: usize = 6;

/// What becomes of the game's own patch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PatchMode {
    Stays,
    /// The output replaces `PATCH.BOX`, so files equal to its entries must still be packed.
    Replaced,
}

/// The entries of one archive by their exact names, duplicates in index order.
type EntriesByName<'g> = HashMap<&'g [u8], Vec<&'g Entry>>;

/// The archives that a new one is built from and compared with.
pub struct Layers<'g> {
    /// What the new archive starts as.
    pub base: Option<&'g ArchiveFile>,
    pub patch: Option<&'g ArchiveFile>,
    pub main: Option<&'g ArchiveFile>,
    /// Where the game will look, in order.
    lookup_order: Vec<EntriesByName<'g>>,
}

fn entries_by_name(archive: &ArchiveFile) -> EntriesByName<'_> {
    let mut duplicates = EntriesByName::default();
    duplicates.reserve(archive.entries.len());
    for entry in &archive.entries {
        duplicates.entry(entry.raw_name()).or_default().push(entry);
    }
    duplicates
}

impl<'g> Layers<'g> {
    pub fn new(
        base: Option<&'g ArchiveFile>,
        patch: Option<&'g ArchiveFile>,
        main: Option<&'g ArchiveFile>,
        mode: PatchMode,
    ) -> Result<Self, Problem> {
        let entries = [base, patch, main].into_iter().flatten().flat_map(|archive| &archive.entries);
        memory::ensure_room(entries.map(Entry::name), TABLES)?;
        let lasting_patch = patch.filter(|_| mode == PatchMode::Stays);
        let lookup_order = [base, lasting_patch, main].into_iter().flatten().map(entries_by_name).collect();
        Ok(Self { base, patch, main, lookup_order })
    }

    /// The entries of this very name that the game will see if nothing changes.
    pub fn duplicates(&self, raw_name: &[u8]) -> &[&'g Entry] {
        self.lookup_order.iter().find_map(|layer| layer.get(raw_name)).map_or(&[], Vec::as_slice)
    }

    /// Each entry by the path that `extract` gave it. That is the game's layout if there is a
    /// game; the base then only adds the names that the game lacks.
    pub fn originals(&self) -> Result<GameEntries<'g>, Problem> {
        let mut originals = GameEntries::default();
        let mut archives: Vec<&ArchiveFile> = [self.patch, self.main].into_iter().flatten().collect();
        self.lay_out(&ArchiveFile::overlay(&archives), &mut originals)?;
        if let Some(base) = self.base {
            let placed: HashSet<(&[u8], usize)> =
                originals.by_path.values().map(|target| (&*target.raw_name, target.duplicate_index)).collect();
            let is_placed = |(&name, entries): (&&[u8], &Vec<&Entry>)| {
                let last_duplicate = entries.len() - 1;
                placed.contains(&(name, last_duplicate))
            };
            if !self.lookup_order[0].iter().all(is_placed) {
                archives.insert(0, base);
                self.lay_out(&ArchiveFile::overlay(&archives), &mut originals)?;
            }
        }
        Ok(originals)
    }

    /// A path that is taken keeps its meaning.
    fn lay_out(&self, game: &Game, originals: &mut GameEntries<'g>) -> Result<(), Problem> {
        let mut met: HashMap<&[u8], usize> = HashMap::default();
        originals.by_path.reserve(game.entries().len());
        for (index, place) in Layout::of_game(game, |_| false)?.1 {
            let entry = &game.entries()[index];
            let count = met.entry(entry.raw_name()).or_default();
            let duplicate_index = std::mem::replace(count, *count + 1);
            let old = self.duplicates(entry.raw_name()).get(duplicate_index).copied();
            let raw_name = match old {
                Some(old) => old.raw_name().into(),
                None => entry.raw_name().to_vec().into(),
            };
            let is_loaded = index == 0 || game.entries()[index - 1].key() != entry.key();
            let path = name::fold(&place.path);
            if is_loaded && path != entry.key() {
                originals.escaped.entry(entry.key().to_owned()).or_insert_with(|| path.clone());
            }
            let status = if place.displaced { EntryStatus::Displaced } else { EntryStatus::Known };
            originals.by_path.entry(path).or_insert(Target { raw_name, duplicate_index, status, old });
        }
        Ok(())
    }
}
