//! The entries that wait to be written, from which each kind takes its own.

use super::{Conversion, ExtractContext, PlacedEntry};
use crate::app::output::layout::Layout;
use crate::error::Problem;
use crate::game::{Entry, Game};
use crate::observer::Observer;

type Make<'g> = Box<dyn Fn(&mut ExtractContext<'_>) -> Result<(), Problem> + Sync + 'g>;

/// One piece of work: some entries in, some files out.
pub struct Asset<'g> {
    /// What it reads, which is its weight. Never empty.
    pub entries: Vec<&'g Entry>,
    pub make: Make<'g>,
}

/// The work of one extraction, while the kinds decide on it.
pub struct Plan<'g> {
    pub game: &'g Game,
    pub conversion: Conversion,
    pub observer: &'g dyn Observer,
    pub layout: Layout,
    /// By the entry's index in the game. `None` once it is taken, or if it was never wanted.
    pub waiting: Vec<Option<PlacedEntry<'g>>>,
    pub assets: Vec<Asset<'g>>,
}

impl<'g> Plan<'g> {
    /// The indices of the waiting entries that are wanted.
    pub fn select(&self, is_wanted: impl Fn(&PlacedEntry<'g>) -> bool) -> Vec<usize> {
        (0..self.waiting.len()).filter(|&index| self.waiting[index].as_ref().is_some_and(&is_wanted)).collect()
    }

    pub fn peek(&self, index: usize) -> &PlacedEntry<'g> {
        self.waiting[index].as_ref().expect("only a waiting entry is asked for")
    }

    /// The taker must write the entry, in one form or another.
    pub fn take(&mut self, index: usize) -> PlacedEntry<'g> {
        self.waiting[index].take().expect("only a waiting entry is taken")
    }

    /// The index of the entry that the game loads for `name`, if it is still waiting.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.game.table.index_of(name).filter(|&index| self.waiting[index].is_some())
    }

    /// Reserves `path` for a file that is made of the waiting entry, or warns that it is not free.
    pub fn reserve(&mut self, index: usize, path: &str) -> bool {
        let is_free = self.layout.claim(path);
        if !is_free {
            let cause = format!("not converted, since another entry is called {path}");
            self.observer.warn(self.peek(index).entry.problem(cause));
        }
        is_free
    }

    pub fn add(
        &mut self,
        entries: Vec<&'g Entry>,
        make: impl Fn(&mut ExtractContext<'_>) -> Result<(), Problem> + Sync + 'g,
    ) {
        self.assets.push(Asset { entries, make: Box::new(make) });
    }
}
