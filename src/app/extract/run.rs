//! Carries the plan out, in parallel.

use std::sync::atomic::AtomicUsize;

use super::baselines;
use super::jobs::{self, Work};
use super::settings::{Form, Settings};
use super::workload::{self, SizeBasis, WeightedJob};
use crate::app::asset::context::{Baseline, Digest, ExtractContext, PlacedEntry, Recording, Shape};
use crate::app::asset::{self, gallery};
use crate::app::output::file_data::FileData;
use crate::app::output::hashed::Hashed;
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
    let recording = earlier.as_ref().map(|earlier| Recording { earlier, unmodded: settings.unmodded.as_ref() });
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
    let is_recording = context.recording.is_some();
    let ExtractContext { reader, writer, observer, .. } = context;
    let mut written = Vec::new();
    let mut write = |&placed: &&'a PlacedEntry<'g>, content: Result<Content<'_>, Problem>| {
        let result = content.and_then(|content| {
            let hashed = Hashed::new(&content);
            let data: &dyn FileData = if is_recording { &hashed } else { &content };
            if placed.write(data, writer, *observer)? && is_recording {
                written.push((placed, hashed.hash().map(Digest)));
            }
            Ok(())
        });
        if let Err(problem) = result {
            observer.error(problem);
        }
    };
    if let Form::Raw = form {
        for placed in &copies {
            write(placed, reader.open_packed(placed.entry));
        }
    } else {
        reader.open_each(&copies, |placed| placed.entry, write);
    }
    for (placed, content) in written {
        // A record describes what a packed file decodes to.
        record_copy(placed, content.filter(|_| !matches!(form, Form::Raw)), context);
    }
}

/// An entry that is damaged is recorded by its `content` alone.
fn record_copy(placed: &PlacedEntry<'_>, content: Option<Digest>, context: &mut ExtractContext<'_>) {
    let file_type = asset::type_of_entry(&placed.path);
    let by_content = content.map(|content| Baseline { content: Some(content), ..Baseline::default() });
    context.record(&placed.path, file_type.baseline, &[placed.entry], || match file_type.shape {
        Shape::Bytes if by_content.is_some() => by_content,
        _ => (file_type.baseline)(placed.entry, &|_| None).or(by_content),
    });
}
