//! Carries the plan out, in parallel.

use std::fs;
use std::io::ErrorKind;
use std::sync::atomic::{AtomicBool, Ordering};

use super::output::{Outcome, Output};
use super::plan::{self, Job, Task};
use super::{Existing, Filter, Form, Settings, converted, workload};
use crate::convert::MAX_INPUT_SIZE;
use crate::convert::gallery::{self, Card};
use crate::game::{Content, CopyError, Entry, Game, Reader};
use crate::parallel;
use crate::problem::{Observer, Problem};

#[derive(Default)]
pub struct Summary {
    pub written: u64,
    pub bytes: u64,
    pub identical: u64,
    pub kept: u64,
    /// What a dry run would write, sorted.
    pub planned: Vec<String>,
    pub gallery: Option<String>,
}

pub fn extract(
    game: &Game,
    filter: &Filter<'_>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Summary, Problem> {
    let plan = plan::plan(game, filter, settings, observer)?;
    let decodes = !matches!(settings.form, Form::Raw);
    let loads = workload::schedule(plan.jobs, |job| job.entry, decodes, settings.max_output, observer)?;
    let output = Output::prepare(settings, game, loads.iter().map(|load| load.job.path.as_str()))?;
    let is_full = AtomicBool::new(false);
    let new_worker = || Worker {
        game,
        settings,
        observer,
        output: &output,
        is_full: &is_full,
        summary: Summary::default(),
        cards: Vec::new(),
    };

    let workers = parallel::share(&workload::batches(&loads), settings.threads, |batches| {
        let (mut worker, mut reader) = (new_worker(), Reader::default());
        for batch in batches.take_while(|_| !is_full.load(Ordering::Relaxed)) {
            if decodes {
                reader.open_each(batch, |load| load.job.entry, |load, content| worker.run(&load.job, content));
            } else {
                batch.iter().for_each(|load| worker.run(&load.job, reader.open_packed(load.job.entry)));
            }
            observer.advance(batch.iter().map(|load| load.weight).sum());
        }
        worker
    });
    let mut all = new_worker();
    workers.into_iter().for_each(|worker| all.absorb(worker));
    if let Some(path) = plan.gallery.filter(|_| !is_full.load(Ordering::Relaxed)) {
        all.gallery(path).unwrap_or_else(|problem| observer.error(problem));
    }
    all.summary.planned.sort_unstable();
    Ok(all.summary)
}

struct Worker<'a> {
    game: &'a Game,
    settings: &'a Settings,
    observer: &'a dyn Observer,
    output: &'a Output<'a>,
    /// Once the disk is full, every further file would only repeat the error.
    is_full: &'a AtomicBool,
    summary: Summary,
    cards: Vec<Card>,
}

impl Worker<'_> {
    fn absorb(&mut self, other: Self) {
        self.summary.written += other.summary.written;
        self.summary.bytes += other.summary.bytes;
        self.summary.identical += other.summary.identical;
        self.summary.kept += other.summary.kept;
        self.summary.planned.extend(other.summary.planned);
        self.cards.extend(other.cards);
    }

    fn run(&mut self, job: &Job<'_>, content: Result<Content<'_>, Problem>) {
        let mut took_alpha = false;
        content
            .and_then(|content| self.write(job, content, &mut took_alpha))
            .unwrap_or_else(|problem| self.observer.error(problem));
        if let (Task::Picture { alpha: Some(alpha), .. }, false) = (&job.task, took_alpha) {
            self.run(alpha, Reader::default().open(alpha.entry));
        }
    }

    fn write(&mut self, job: &Job<'_>, content: Content<'_>, took_alpha: &mut bool) -> Result<(), Problem> {
        let entry = job.entry;
        let (Task::Picture { path, .. } | Task::Text { path }) = &job.task else {
            return self.put(entry, &job.path, &content);
        };
        let converted = match content.to_bytes(MAX_INPUT_SIZE)? {
            None => Err("it is past the limit of 256 MiB".into()),
            Some(bytes) if matches!(job.task, Task::Text { .. }) => converted::text(entry, &bytes, self.settings.form),
            Some(bytes) => converted::picture(entry, &bytes, path, self.game, self.observer),
        };
        match converted {
            Ok(converted) => {
                *took_alpha = converted.took_alpha;
                self.cards.extend(converted.card);
                self.put(entry, path, &Content::Bytes(&converted.bytes))
            }
            Err(cause) => {
                self.observer.warn(entry.problem(format!("written as it is, since it cannot be converted: {cause}")));
                self.put(entry, &job.path, &content)
            }
        }
    }

    fn put(&mut self, entry: &Entry, path: &str, content: &Content<'_>) -> Result<(), Problem> {
        match self.record(path, content, self.settings.existing)? {
            Outcome::Written(decoded) => {
                decoded.warning().into_iter().for_each(|warning| self.observer.warn(entry.problem(warning)))
            }
            Outcome::Kept
                if self.settings.existing == Existing::Report && plan::is_at(entry, &self.output.location(path)) =>
            {
                let problem = entry.problem("kept as it is, since it is its own destination");
                self.observer.warn(problem.hint("--overwrite decodes it in place"));
            }
            Outcome::Kept => self.report_kept(path)?,
            Outcome::Identical => {}
        }
        Ok(())
    }

    /// A page that nobody has edited is ours to replace.
    fn gallery(&mut self, path: String) -> Result<(), Problem> {
        let location = self.output.location(&path);
        let is_ours = location.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() <= MAX_INPUT_SIZE)
            && fs::read_to_string(&location).is_ok_and(|page| gallery::is_untouched(&page));
        let page = gallery::page(std::mem::take(&mut self.cards));
        let existing = if is_ours { Existing::Overwrite } else { self.settings.existing };
        match self.record(&path, &Content::Bytes(page.as_bytes()), existing)? {
            Outcome::Kept => self.report_kept(&path)?,
            _ => self.summary.gallery = Some(path),
        }
        Ok(())
    }

    fn record(&mut self, path: &str, content: &Content<'_>, existing: Existing) -> Result<Outcome, Problem> {
        let about = |cause: std::io::Error| Problem::new(self.output.location(path).display(), cause);
        let outcome = self.output.put(path, content, existing).map_err(|error| match error {
            CopyError::Read(problem) => problem,
            CopyError::Write(error) if matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) => {
                self.is_full.store(true, Ordering::Relaxed);
                about(error).hint("the run stops here; make room and run it again to finish")
            }
            CopyError::Write(error) => about(error),
        })?;
        let (count, what) = match outcome {
            Outcome::Written(decoded) => {
                self.summary.bytes += decoded.size;
                self.summary.planned.extend(self.settings.dry_run.then(|| path.to_owned()));
                (&mut self.summary.written, if self.settings.dry_run { "would be written" } else { "written" })
            }
            Outcome::Identical => (&mut self.summary.identical, "already there"),
            Outcome::Kept => (&mut self.summary.kept, "kept"),
        };
        *count += 1;
        self.observer.detail(&|| Problem::new(self.output.location(path).display(), what));
        Ok(outcome)
    }

    fn report_kept(&self, path: &str) -> Result<(), Problem> {
        let location = self.output.location(path);
        let cause = match self.settings.existing {
            Existing::Report if location.is_symlink() => "kept, since it is a symbolic link, which is not followed",
            Existing::Report => "kept, since it exists and differs",
            _ => return Ok(()),
        };
        Err(Problem::new(location.display(), cause)
            .hint("--overwrite replaces such files, and --skip-existing keeps them quietly"))
    }
}
