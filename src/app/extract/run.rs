//! Carries the plan out, in parallel.

use std::sync::atomic::AtomicUsize;

use foldhash::HashSet;

use super::baselines;
use super::jobs::{self, Work};
use super::settings::{Form, Settings};
use super::workload::{self, SizeBasis, WeightedJob};
use crate::app::asset::context::{ExtractContext, PlacedEntry, Recording};
use crate::app::asset::{self, gallery};
use crate::app::output::{Folder, Inputs, Tally, WriteMode, Writer};
use crate::app::own_files::BASELINE_NAME;
use crate::error::Problem;
use crate::game::entry::{Content, EntryReader};
use crate::game::{Entry, Game};
use crate::observer::Observer;
use crate::support::parallel;

/// What an extraction did.
pub struct Summary {
    pub tally: Tally,
    /// The path of the page, if it is in place.
    pub gallery: Option<String>,
}

pub fn extract(
    game: &Game,
    is_chosen: &dyn Fn(&Entry) -> bool,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Summary, Problem> {
    let jobs = jobs::plan(game, is_chosen, settings, observer)?;
    let basis = if let Form::Raw = settings.form { SizeBasis::Stored } else { SizeBasis::Decoded };
    let weighted = workload::schedule(jobs.work, basis, &settings.budget, observer)?;
    let inputs = Inputs::new(game.table.input_paths());
    let folder = Folder::open(&settings.root, settings.mode, &inputs, &settings.budget)?;

    let chosen_count = game.entries().iter().filter(|entry| is_chosen(entry)).count();
    let earlier = baselines::earlier(game, chosen_count, settings, observer);
    let none_modded = HashSet::default();
    let recording = earlier.as_ref().map(|earlier| Recording {
        earlier,
        official: settings.unmodded.as_ref().map(|unmodded| &unmodded.game),
        modded: settings.unmodded.as_ref().map_or(&none_modded, |unmodded| &unmodded.modded),
    });
    let gallery_parts = AtomicUsize::new(0);
    let results = parallel::run_workers(&workload::batches(&weighted), settings.threads, |batches| {
        let mut context = ExtractContext {
            game,
            conversion: settings.form.conversion(),
            observer,
            reader: EntryReader::default(),
            writer: Writer::new(&folder, settings.existing, observer),
            gallery_items: Vec::new(),
            gallery_parts: &gallery_parts,
            recording: recording.as_ref(),
            recorded: Vec::new(),
        };
        for batch in batches.take_while(|_| !folder.is_full()) {
            run_batch(batch, settings.form, &mut context);
            observer.advance(batch.iter().map(|job| job.weight).sum());
        }
        (context.writer.tally, context.gallery_items, context.recorded)
    });

    let mut writer = Writer::new(&folder, settings.existing, observer);
    let mut gallery_items = Vec::new();
    let mut recorded = Vec::new();
    for (tally, items, baselines) in results {
        writer.tally.add(tally);
        gallery_items.extend(items);
        recorded.extend(baselines);
    }
    if let Some(earlier) = &earlier {
        match baselines::update(recorded, earlier, settings, observer) {
            Ok(true) if settings.mode == WriteMode::DryRun => writer.tally.planned.push(BASELINE_NAME.into()),
            Ok(_) => {}
            Err(problem) => observer.error(problem),
        }
    }
    let mut page = None;
    if let Some(path) = jobs.gallery
        && !folder.is_full()
    {
        match gallery::write(path, gallery_items, settings.form.conversion().scope, &mut writer) {
            Ok(written) => page = written,
            Err(problem) => observer.error(problem),
        }
    }
    writer.tally.planned.sort_unstable();
    Ok(Summary { tally: writer.tally, gallery: page })
}

fn run_batch<'a, 'g>(batch: &'a [WeightedJob<Work<'g>>], form: Form, context: &mut ExtractContext<'_>) {
    let mut copies: Vec<&PlacedEntry<'_>> = Vec::new();
    for job in batch {
        match &job.job {
            Work::Copy(placed) => copies.push(placed),
            Work::Asset(asset) => {
                let result = (asset.make)(context);
                context.report_if_err(result);
            }
        }
    }
    let ExtractContext { reader, writer, observer, .. } = context;
    let mut written = Vec::new();
    let mut write = |&placed: &&'a PlacedEntry<'g>, content: Result<Content<'_>, Problem>| match content
        .and_then(|content| placed.write(&content, writer, *observer))
    {
        Ok(true) => written.push(placed),
        Ok(false) => {}
        Err(problem) => observer.error(problem),
    };
    if let Form::Raw = form {
        for placed in &copies {
            write(placed, reader.open_packed(placed.entry));
        }
    } else {
        reader.open_each(&copies, |placed| placed.entry, write);
    }
    if context.recording.is_some() {
        for placed in written {
            context.record_copy(placed, asset::type_of_entry(&placed.path).baseline);
        }
    }
}
