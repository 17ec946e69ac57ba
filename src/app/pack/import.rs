//! Asks each file's importer what the file changes, in parallel.

use std::cmp::Reverse;
use std::io::Write;

use super::merge::{Imported, are_equal};
use super::{ChangedFile, InputReport, Purpose, Settings};
use crate::app::asset::context::{Change, Digest, Edit, GameEntries, PackContext, Source, Sources};
use crate::error::Problem;
use crate::format::Bitmap;
use crate::format::bitmap::BITMAP;
use crate::game::Entry;
use crate::media::InputFile;
use crate::media::scratch::Scratch;
use crate::observer::Observer;
use crate::support::budget::LimitExceeded;
use crate::support::{name, parallel};

/// What all steps of one run of the pipeline share.
pub struct Importing<'a, 'g> {
    pub originals: &'a GameEntries<'g>,
    pub settings: &'a Settings,
    pub observer: &'a dyn Observer,
    scratch: Scratch,
}

impl<'a, 'g> Importing<'a, 'g> {
    pub fn new(
        originals: &'a GameEntries<'g>,
        settings: &'a Settings,
        observer: &'a dyn Observer,
    ) -> Result<Self, Problem> {
        let scratch = Scratch::new_in(&settings.scratch_folder)?;
        Ok(Self { originals, settings, observer, scratch })
    }

    /// In the order of the files' paths, whichever thread finished first.
    pub fn import<'s>(&self, sources: &'s Sources<'g>) -> Vec<Imported<'s, 'g>> {
        let context = self.settings.context(self.originals, sources, self.observer);
        let mut queue: Vec<(&'s String, &'s Source<'g>)> = sources.iter().collect();
        queue.sort_by_key(|(_, source)| Reverse(source.file.stored_size()));
        self.observer.begin(queue.iter().map(|(_, source)| source.file.stored_size()).sum());
        let results = parallel::run_workers(&queue, self.settings.threads, |queue| {
            let mut imported = Vec::new();
            for &(key, source) in queue {
                match self.edits_of(source, &context) {
                    Ok(edits) if edits.is_empty() => {}
                    Ok(edits) => imported.push(Imported { key, source, edits }),
                    Err(problem) => self.observer.error(problem),
                }
                self.observer.advance(source.file.stored_size());
            }
            imported
        });
        self.observer.end();
        let mut imported: Vec<Imported<'s, 'g>> = results.into_iter().flatten().collect();
        imported.sort_by(|a, b| a.source.path.cmp(&b.source.path));
        imported
    }

    fn edits_of(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let mut edits = source.importer.import(source, context)?;
        for edit in &mut edits {
            if let Change::Bytes(bytes) = &edit.change {
                edit.change = Change::Copy(self.put_aside(bytes)?);
            }
        }
        Ok(edits)
    }

    /// Moves bytes out of memory.
    pub fn put_aside(&self, bytes: &[u8]) -> Result<Entry, Problem> {
        let label = self.settings.scratch_folder.display().to_string();
        let region = self.scratch.put(|out| self.settings.budget.limited(out).write_all(bytes)).map_err(|error| {
            if LimitExceeded::is_cause_of(&error) {
                Problem::new(&label, error).with_hint(self.settings.budget.hint)
            } else {
                self.scratch.problem(error)
            }
        })?;
        Ok(Entry::of_file(InputFile { name: String::new(), label, region, path: None }))
    }

    /// All of the report but the entries, which are only known after the merge.
    pub fn report(&self, imported: &[Imported<'_, 'g>], sources: &Sources<'g>) -> InputReport {
        let context = self.settings.context(self.originals, sources, self.observer);
        let mut report = InputReport::default();
        for Imported { key, source, edits } in imported {
            let changed = edits.iter().filter(|edit| !matches!(edit.change, Change::Keep));
            let replaced = changed.map(|edit| edit.target.raw_name.to_vec()).collect();
            let is_whole = |edit: &Edit<'_>| {
                matches!(edit.change, Change::Copy(_)) && edit.target.raw_name == source.target.raw_name
            };
            report.changed_files.push(ChangedFile {
                key: (*key).to_owned(),
                replaced,
                replaces_its_entry: edits.iter().any(is_whole),
            });
            if self.settings.purpose == Purpose::Share {
                report.changes.extend(edits.iter().flat_map(digests_of));
            }
            if self.settings.purpose.is_mod() {
                match source.importer.share(source, &context) {
                    Ok(files) => {
                        for file in files {
                            let path = file.path.clone();
                            let data = file.data.clone();
                            if report
                                .shared
                                .insert(path.clone(), file)
                                .is_some_and(|other| !are_equal(&other.data, &data))
                            {
                                let problem = source.file.problem(format!("it and {path} have both been edited"));
                                self.observer
                                    .error(problem.with_hint("keep the edits in one of them, and delete the other"));
                            }
                        }
                    }
                    Err(problem) => self.observer.error(problem),
                }
            }
        }
        report
    }
}

/// A picture's digest is of its pixels, since two tools may store those differently.
fn digests_of(edit: &Edit<'_>) -> Vec<u64> {
    let digest = |change: &[u8]| Digest::of(&[&edit.target.raw_name, change].concat()).0;
    match &edit.change {
        Change::Parts(parts) => parts.values.iter().map(|change| digest(format!("{change:?}").as_bytes())).collect(),
        Change::Copy(data) => {
            let Ok(bytes) = data.read_stored() else { return Vec::new() };
            let bitmap = Some(&bytes).filter(|_| name::has_suffix(&edit.target.name(), BITMAP));
            let pixels = bitmap.and_then(|bytes| Bitmap::from_bytes(bytes).ok()?.to_rgba("", None).ok());
            vec![digest(&pixels.unwrap_or(bytes))]
        }
        Change::Bytes(_) | Change::Keep => Vec::new(),
    }
}
