//! Carries the plan out, in parallel.

use super::jobs::{self, Work};
use super::settings::{Form, Settings};
use super::workload::{self, SizeBasis, WeightedJob};
use crate::asset::context::{ExtractContext, PlacedEntry};
use crate::game::{Content, Entry, Game, Reader};
use crate::problem::{Observer, Problem};
use crate::write::{Folder, Inputs, Tally, Writer};
use crate::{gallery, parallel};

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
    let inputs = Inputs::new(game.input_paths());
    let folder = Folder::open(&settings.root, settings.mode, &inputs, &settings.budget)?;

    let results = parallel::run_workers(&workload::batches(&weighted), settings.threads, |batches| {
        let mut context = ExtractContext {
            game,
            conversion: settings.form.conversion(),
            observer,
            reader: Reader::default(),
            writer: Writer::new(&folder, settings.existing, observer),
            gallery_items: Vec::new(),
            recording: None,
            recorded: Vec::new(),
        };
        for batch in batches.take_while(|_| !folder.is_full()) {
            run_batch(batch, settings.form, &mut context);
            observer.advance(batch.iter().map(|job| job.weight).sum());
        }
        (context.writer.tally, context.gallery_items)
    });

    let mut writer = Writer::new(&folder, settings.existing, observer);
    let mut gallery_items = Vec::new();
    for (tally, shown) in results {
        writer.tally.add(tally);
        gallery_items.extend(shown);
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

fn run_batch(batch: &[WeightedJob<Work<'_>>], form: Form, context: &mut ExtractContext<'_>) {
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
    let mut write = |placed: &&PlacedEntry<'_>, content: Result<Content<'_>, Problem>| {
        if let Err(problem) = content.and_then(|content| placed.write(&content, writer, *observer)) {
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
}
