//! Decides what is written where, before anything is.

use super::settings::{Form, Settings};
use super::workload::Job;
use crate::app::asset::context::{Asset, ConvertError, Formats, PlacedEntry, Plan};
use crate::app::asset::{self, KINDS, gallery};
use crate::app::memory;
use crate::app::output::layout::{self, Layout};
use crate::error::Problem;
use crate::game::{Entry, Game};
use crate::observer::Observer;
use crate::support::name;

/// About how many more tables of the entries are held at once. See [`memory::ensure_room`].
const TABLES_FOR_CONVERTING: usize = 2;
const TABLES_FOR_GALLERY: usize = 7;

/// What one thread does at a time.
pub enum Work<'g> {
    Copy(PlacedEntry<'g>),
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

/// All the work of an extraction, and the path of its gallery if it has one.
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
    let is_wanted = |entry: &Entry| match settings.form {
        Form::Exported(formats) => is_chosen(entry) && asset::exporter(entry, formats).is_some(),
        _ => is_chosen(entry),
    };
    let conversion = settings.form.conversion();
    let tables = match settings.form {
        _ if conversion.gallery => TABLES_FOR_GALLERY,
        Form::Converted(_) | Form::Exported(_) => TABLES_FOR_CONVERTING,
        Form::Decoded | Form::Raw => 0,
    };
    let (layout, waiting) = place(game, &is_wanted, settings, observer)?;
    memory::ensure_room(waiting.iter().flatten().map(|placed| placed.path.as_str()), tables)?;
    let mut plan = Plan { game, conversion, observer, layout, waiting, assets: Vec::new() };
    match settings.form {
        Form::Converted(_) => {
            for kind in KINDS {
                (kind.convert)(&mut plan);
            }
        }
        Form::Exported(formats) => plan_export(&mut plan, formats)?,
        Form::Decoded | Form::Raw => {}
    }
    let gallery = conversion.gallery.then(|| plan.layout.claim_like(gallery::FILE_NAME));
    let mut work: Vec<Work<'g>> = plan.assets.into_iter().map(Work::Asset).collect();
    work.extend(plan.waiting.into_iter().flatten().map(Work::Copy));
    Ok(Jobs { work, gallery })
}

fn plan_export(plan: &mut Plan<'_>, formats: Formats) -> Result<(), Problem> {
    // The entries themselves are not written, so their paths are free.
    let mut stems = Layout::default();
    for index in plan.select(|_| true) {
        let placed = plan.take(index);
        let Some(export) = asset::exporter(placed.entry, formats) else { continue };
        // Any one extension keeps the stems apart, and lets one be the name of a folder as well.
        let reserved = stems.claim_like(&[name::split_extension(&placed.path).0, ".out"].concat());
        // A stem may become a folder, and must then be no `.` or `..`, nor end as Windows forbids.
        let stem = layout::with_portable_end(name::split_extension(&reserved).0);
        plan.add(vec![placed.entry], move |context| {
            export(&placed, &stem, formats, context).map_err(|failure| match failure {
                ConvertError::Io(problem) => problem,
                ConvertError::Malformed(cause) => placed.entry.problem(cause),
            })
        });
    }
    if plan.assets.is_empty() {
        let problem = Problem::new("nothing to export", "no chosen entry gives a file in these formats");
        return Err(problem.with_hint("`lrx list` shows the names; levels end in .LVL, and sprites in .SPR"));
    }
    Ok(())
}

/// The place of each entry that is to be written, by its index.
fn place<'g>(
    game: &'g Game,
    is_chosen: &dyn Fn(&Entry) -> bool,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Layout, Vec<Option<PlacedEntry<'g>>>), Problem> {
    for entry in game.entries() {
        if let Some(name_error) = entry.name_error
            && is_chosen(entry)
        {
            observer.error(entry.problem(name_error).with_hint("it is not extracted; `lrx cat` gives its content"));
        }
    }
    // A packed file that a `--raw` run wrote into the input must not compete with its own entry.
    let is_earlier_output = |entry: &Entry| {
        !entry.is_in_archive()
            && game.table.find_listed(entry.name()).is_some_and(|first| first.is_in_archive())
            && entry.is_at(&settings.root.join(entry.name()))
    };
    // Filters come after the layout, so that an entry has the same path with any of them.
    let (layout, places) = Layout::of_game(game, is_earlier_output)?;
    let mut waiting: Vec<Option<PlacedEntry<'g>>> = game.entries().iter().map(|_| None).collect();
    for (index, place) in places {
        let entry = &game.entries()[index];
        if !is_chosen(entry) {
            continue;
        }
        if place.displaced {
            let cause = format!("another entry or a folder has this name, so it becomes {}", place.path);
            observer.warn(entry.problem(cause));
        }
        waiting[index] = Some(PlacedEntry { entry, path: place.path });
    }
    Ok((layout, waiting))
}
