//! Decides what is written where, before anything is.

use std::path::Path;

use foldhash::HashMap;

use super::{Filter, Form, Settings};
use crate::archive::layout::Layout;
use crate::archive::name;
use crate::convert::{BITMAP, PNG, TABLE, TEXT, gallery};
use crate::game::{Entry, Game, Kind};
use crate::problem::{Observer, Problem};

pub struct Job<'g> {
    pub entry: &'g Entry,
    /// Where the entry goes if it is not converted.
    pub path: String,
    pub task: Task<'g>,
}

pub enum Task<'g> {
    Copy,
    /// `alpha` is the job of the `.ALF`, which is only done if the picture cannot take it in.
    Picture {
        path: String,
        alpha: Option<Box<Job<'g>>>,
    },
    Text {
        path: String,
    },
}

pub struct Plan<'g> {
    pub jobs: Vec<Job<'g>>,
    pub gallery: Option<String>,
}

pub fn plan<'g>(
    game: &'g Game,
    filter: &Filter<'_>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Plan<'g>, Problem> {
    for entry in game.entries() {
        if let Some(refusal) = entry.refusal.filter(|_| filter.takes(entry)) {
            observer.error(entry.problem(refusal).hint("it is not extracted; `lrx cat` gives its content"));
        }
    }
    // A packed file that a `--raw` run wrote into the input must not compete with its own entry.
    let is_earlier_output = |entry: &Entry| {
        entry.record.is_none()
            && game.find(entry.name()).is_some_and(|first| first.record.is_some())
            && is_at(entry, &settings.root.join(entry.name()))
    };
    // Filters come after the layout, so that an entry has the same path with any of them.
    let (mut layout, places) = game.layout(is_earlier_output)?;
    let mut jobs = Vec::with_capacity(places.len());
    for (entry, place) in places.into_iter().filter(|(entry, _)| filter.takes(entry)) {
        if place.displaced {
            observer
                .warn(entry.problem(format!("another entry or a folder has this name, so it becomes {}", place.path)));
        }
        jobs.push(Job { entry, path: place.path, task: Task::Copy });
    }
    let Form::Converted { gallery, .. } = settings.form else { return Ok(Plan { jobs, gallery: None }) };
    jobs.iter_mut().for_each(|job| job.task = conversion(job, &mut layout, observer));
    Ok(Plan { jobs: pair_with_alpha(jobs, game), gallery: gallery.then(|| layout.claim_like(gallery::FILE_NAME)) })
}

/// Whether the entry is the loose file at `path`.
pub fn is_at(entry: &Entry, path: &Path) -> bool {
    let own = entry.origin.path.as_ref().filter(|_| entry.record.is_none()).and_then(|own| own.canonicalize().ok());
    own.is_some() && own == path.canonicalize().ok()
}

fn conversion<'g>(job: &Job<'g>, layout: &mut Layout, observer: &dyn Observer) -> Task<'g> {
    let stem = name::strip_suffix(&job.path, BITMAP);
    let path = match stem {
        Some(stem) => [stem, PNG].concat(),
        None if job.entry.kind == Kind::Bitmap => [&job.path, PNG].concat(),
        None if name::strip_suffix(&job.path, TABLE).is_some() => [&job.path, TEXT].concat(),
        None => return Task::Copy,
    };
    if !layout.claim(&path) {
        observer.warn(job.entry.problem(format!("not converted, since another entry is called {path}")));
        return Task::Copy;
    }
    if path.ends_with(PNG) { Task::Picture { path, alpha: None } } else { Task::Text { path } }
}

/// Hands each `.ALF` that is to be written to the first picture that needs it.
fn pair_with_alpha<'g>(jobs: Vec<Job<'g>>, game: &'g Game) -> Vec<Job<'g>> {
    let (mut pictures, others): (Vec<Job<'g>>, Vec<Job<'g>>) =
        jobs.into_iter().partition(|job| matches!(job.task, Task::Picture { .. }));
    let mut others: HashMap<*const Entry, Job<'g>> =
        others.into_iter().map(|job| (std::ptr::from_ref(job.entry), job)).collect();
    for job in &mut pictures {
        if let (Task::Picture { alpha, .. }, Some(needed)) = (&mut job.task, game.alpha_for(job.entry.name())) {
            *alpha = others.remove(&std::ptr::from_ref(needed)).map(Box::new);
        }
    }
    pictures.extend(others.into_values());
    pictures.sort_by_key(|job| std::ptr::from_ref(job.entry));
    pictures
}
