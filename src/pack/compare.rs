//! Asks each file's kind what the file changes, in parallel.

use std::cmp::Reverse;
use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use crate::asset::KINDS;
use crate::asset::context::{Change, Edit, Originals, PackContext, Source, Sources};
use crate::budget::OutputBudget;
use crate::codec::packed::Level;
use crate::format::code_page::CodePage;
use crate::game::Entry;
use crate::media::{File, Scratch};
use crate::parallel;
use crate::problem::{Observer, Problem};

pub struct Settings {
    /// Where encoded entries wait for the index.
    pub scratch_folder: PathBuf,
    pub budget: Arc<OutputBudget>,
    pub level: Level,
    pub code_page: Option<CodePage>,
    pub threads: NonZero<usize>,
}

/// A file that differs from the originals.
pub struct Changed<'s, 'g> {
    pub source: &'s Source<'g>,
    /// None holds bytes in memory.
    pub edits: Vec<Edit<'g>>,
}

pub struct Comparison<'a, 'g> {
    pub originals: &'a Originals<'g>,
    pub observer: &'a dyn Observer,
    settings: &'a Settings,
    scratch: Scratch,
}

impl<'a, 'g> Comparison<'a, 'g> {
    pub fn new(
        originals: &'a Originals<'g>,
        settings: &'a Settings,
        observer: &'a dyn Observer,
    ) -> Result<Self, Problem> {
        let folder = &settings.scratch_folder;
        let scratch = Scratch::new_in(folder).map_err(|error| Problem::new(folder.display(), error))?;
        Ok(Self { originals, observer, settings, scratch })
    }

    pub fn context<'s>(&'s self, sources: &'s Sources<'g>) -> PackContext<'s, 'g> {
        let Settings { level, code_page, .. } = *self.settings;
        PackContext { originals: self.originals, sources, level, code_page, observer: self.observer }
    }

    /// In the order of the files' paths, whichever thread finished first.
    pub fn edits<'s>(&self, sources: &'s Sources<'g>) -> Vec<Changed<'s, 'g>> {
        let context = self.context(sources);
        let mut queue: Vec<&'s Source<'g>> = sources.values().collect();
        queue.sort_by_key(|source| Reverse(source.file.stored_size()));
        self.observer.begin(queue.iter().map(|source| source.file.stored_size()).sum());
        let shares = parallel::run_workers(&queue, self.settings.threads, |queue| {
            let mut changed = Vec::new();
            for &source in queue {
                match self.edits_of(source, &context) {
                    Ok(edits) if edits.is_empty() => {}
                    Ok(edits) => changed.push(Changed { source, edits }),
                    Err(problem) => self.observer.error(problem),
                }
                self.observer.advance(source.file.stored_size());
            }
            changed
        });
        self.observer.end();
        let mut changed: Vec<Changed<'s, 'g>> = shares.into_iter().flatten().collect();
        changed.sort_by(|a, b| a.source.path.cmp(&b.source.path));
        changed
    }

    fn edits_of(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let mut edits = restore(source, context)?;
        for edit in &mut edits {
            if let Change::Bytes(bytes) = &edit.change {
                edit.change = Change::Copy(self.put_aside(bytes)?);
            }
        }
        Ok(edits)
    }

    pub fn put_aside(&self, bytes: &[u8]) -> Result<Entry, Problem> {
        let label = self.settings.scratch_folder.display().to_string();
        let region = self
            .scratch
            .put(|out| self.settings.budget.limited(out).write_all(bytes))
            .map_err(|error| Problem::new(&label, error))?;
        Ok(Entry::of_file(File { name: String::new(), label, region, path: None }))
    }
}

pub fn restore<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    match source.kind {
        Some(kind) => KINDS[kind].restore(source, context),
        None => source.as_it_is(),
    }
}
