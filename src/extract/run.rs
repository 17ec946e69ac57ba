//! Carries the plan out, in parallel.

use super::jobs::{self, Work};
use super::settings::{Form, Settings};
use super::workload::{self, Load, Weighing};
use crate::asset::{Converter, Placed};
use crate::game::{Content, Entry, Game, Reader};
use crate::problem::{Observer, Problem};
use crate::write::{Folder, Tally, Writer};
use crate::{gallery, parallel};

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
    let weighing = if let Form::Raw = settings.form { Weighing::Stored } else { Weighing::Decoded };
    let loads = workload::schedule(jobs.work, weighing, &settings.allowance, observer)?;
    let inputs = game.inputs();
    let folder = Folder::open(&settings.root, settings.mode, &inputs, &settings.allowance)?;

    let shares = parallel::share(&workload::batches(&loads), settings.threads, |batches| {
        let mut converter = Converter {
            game,
            conversion: settings.form.conversion(),
            observer,
            reader: Reader::default(),
            writer: Writer::new(&folder, settings.existing, observer),
            exhibits: Vec::new(),
        };
        for batch in batches.take_while(|_| !folder.is_full()) {
            run_batch(batch, settings.form, &mut converter);
            observer.advance(batch.iter().map(|load| load.weight).sum());
        }
        (converter.writer.tally, converter.exhibits)
    });

    let mut writer = Writer::new(&folder, settings.existing, observer);
    let mut exhibits = Vec::new();
    for (tally, shown) in shares {
        writer.tally.add(tally);
        exhibits.extend(shown);
    }
    let mut page = None;
    if let Some(path) = jobs.gallery
        && !folder.is_full()
    {
        match gallery::write(path, exhibits, settings.form.conversion().scope, &mut writer) {
            Ok(written) => page = written,
            Err(problem) => observer.error(problem),
        }
    }
    writer.tally.planned.sort_unstable();
    Ok(Summary { tally: writer.tally, gallery: page })
}

fn run_batch(batch: &[Load<Work<'_>>], form: Form, converter: &mut Converter<'_>) {
    let mut copies: Vec<&Placed<'_>> = Vec::new();
    for load in batch {
        match &load.job {
            Work::Copy(placed) => copies.push(placed),
            Work::Asset(asset) => {
                let result = (asset.make)(converter);
                converter.go_on(result);
            }
        }
    }
    let Converter { reader, writer, observer, .. } = converter;
    let mut write = |placed: &&Placed<'_>, content: Result<Content<'_>, Problem>| {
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
