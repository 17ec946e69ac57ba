//! Keeps the output folder's `lrx-baseline.json` right.

use std::io;

use super::settings::{Form, Settings};
use crate::app::asset::baseline_file::{self, Baselines};
use crate::app::asset::context::{Baseline, Scope};
use crate::app::limits;
use crate::app::output::{self, Lock, WriteMode};
use crate::app::own_files::BASELINE_NAME;
use crate::error::Problem;
use crate::game::Game;
use crate::observer::{Note, Observer};
use crate::support::name;

/// What earlier runs recorded. `None` if this run is to record nothing: only `--convert=all` and `--convert=tiled`
/// start a record, but every extraction into a folder that has one keeps it up to date.
pub fn earlier(game: &Game, chosen_count: usize, settings: &Settings, observer: &dyn Observer) -> Option<Baselines> {
    if matches!(settings.form, Form::Exported(_)) || game.table.find_listed(BASELINE_NAME).is_some() {
        return None;
    }
    let starts_one = settings.form.conversion().scope != Scope::Basic;
    let earlier = match baseline_file::read_in(&settings.root) {
        Ok(None) if starts_one => Baselines::new(),
        Ok(earlier) => earlier?,
        Err(problem) => {
            observer.warn(problem);
            return None;
        }
    };
    if chosen_count > limits::BASELINES.max {
        observer.warn(Problem::new(
            settings.root.join(BASELINE_NAME).display(),
            format!("not written, since the chosen entries are past {}", limits::BASELINES),
        ));
        return None;
    }
    Some(earlier)
}

/// Puts in what this run recorded. The baselines of all other files stay, so a file that was kept is still compared
/// with the game that it came from. Says whether the record changes.
pub fn update(
    recorded: Vec<(String, Option<Baseline>)>,
    earlier: &Baselines,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<bool, Problem> {
    let recorded: Vec<(String, Option<Baseline>)> =
        recorded.into_iter().map(|(path, baseline)| (name::fold(&path), baseline)).collect();
    let path = settings.root.join(BASELINE_NAME);
    let changes = recorded.iter().any(|(key, baseline)| earlier.get(key) != baseline.as_ref());
    if !changes || settings.mode == WriteMode::DryRun {
        return Ok(changes);
    }

    // Another run may be filling the same folder, so the record is read again under a lock.
    let unwritable = |error: io::Error| Problem::new(path.display(), error);
    let _lock = Lock::take(&path, &|| observer.detail(&|| Note::new(path.display(), "waiting for another lrx")))
        .map_err(unwritable)?;
    let mut files = baseline_file::read_in(&settings.root)?.unwrap_or_default();
    for (key, baseline) in recorded {
        match baseline {
            Some(baseline) => files.insert(key, baseline),
            None => files.remove(&key),
        };
    }
    match baseline_file::to_bytes(&files) {
        Ok(bytes) => output::replace_own_file(&path, &bytes).map_err(unwritable)?,
        Err(error) => observer.warn(Problem::new(path.display(), format!("not written, since {error}"))),
    }
    Ok(true)
}
