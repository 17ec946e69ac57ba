//! Decides what is written where, before anything is.

use super::settings::{Form, Settings};
use super::workload::Job;
use crate::archive::layout::Layout;
use crate::asset::{Asset, KINDS, Placed, Plan};
use crate::gallery;
use crate::game::{Entry, Game};
use crate::problem::{Observer, Problem};

pub enum Work<'g> {
    Copy(Placed<'g>),
    Asset(Asset<'g>),
}

impl<'g> Job<'g> for Work<'g> {
    fn entries(&self) -> &[&'g Entry] {
        match self {
            Self::Copy(placed) => std::slice::from_ref(&placed.entry),
            Self::Asset(asset) => &asset.entries,
        }
    }
}

pub struct Jobs<'g> {
    pub work: Vec<Work<'g>>,
    pub gallery: Option<String>,
}

pub fn plan<'g>(
    game: &'g Game,
    is_chosen: &dyn Fn(&Entry) -> bool,
    settings: &Settings,
    observer: &'g dyn Observer,
) -> Result<Jobs<'g>, Problem> {
    let (layout, waiting) = place(game, is_chosen, settings, observer)?;
    let conversion = settings.form.conversion();
    let mut plan = Plan { game, conversion, observer, layout, waiting, assets: Vec::new() };
    if let Form::Converted(_) = settings.form {
        for kind in KINDS {
            kind.convert(&mut plan);
        }
    }
    let gallery = conversion.wants_exhibits.then(|| plan.layout.claim_like(gallery::FILE_NAME));
    let mut work: Vec<Work<'g>> = plan.assets.into_iter().map(Work::Asset).collect();
    work.extend(plan.waiting.into_iter().flatten().map(Work::Copy));
    Ok(Jobs { work, gallery })
}

/// The place of each entry that is to be written, by its index.
fn place<'g>(
    game: &'g Game,
    is_chosen: &dyn Fn(&Entry) -> bool,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Layout, Vec<Option<Placed<'g>>>), Problem> {
    for entry in game.entries() {
        if let Some(refusal) = entry.refusal
            && is_chosen(entry)
        {
            observer.error(entry.problem(refusal).hint("it is not extracted; `lrx cat` gives its content"));
        }
    }
    // A packed file that a `--raw` run wrote into the input must not compete with its own entry.
    let is_earlier_output = |entry: &Entry| {
        entry.slot.is_none()
            && game.find(entry.name()).is_some_and(|first| first.slot.is_some())
            && entry.is_at(&settings.root.join(entry.name()))
    };
    // Filters come after the layout, so that an entry has the same path with any of them.
    let (layout, places) = game.layout(is_earlier_output)?;
    let mut waiting: Vec<Option<Placed<'g>>> = game.entries().iter().map(|_| None).collect();
    for (index, place) in places {
        let entry = &game.entries()[index];
        if !is_chosen(entry) {
            continue;
        }
        if place.displaced {
            let cause = format!("another entry or a folder has this name, so it becomes {}", place.path);
            observer.warn(entry.problem(cause));
        }
        waiting[index] = Some(Placed { entry, path: place.path });
    }
    Ok((layout, waiting))
}
