//! CD images: the sheets that describe them, the volume in them, and its files.

pub mod cue;
pub mod iso;
pub mod probe;
mod record;
pub mod toc;

use super::file::InputFile;
use crate::error::{Problem, ProblemKind};
use crate::observer::Observer;
use iso::Loss;
use probe::Effort;

/// The files of a disc image. Damage is an error if it may have cost a file that `matters`, and
/// else a warning.
pub fn files(
    image: &InputFile,
    matters: impl Fn(&str) -> bool,
    observer: &dyn Observer,
) -> Result<Vec<InputFile>, Problem> {
    let volume = probe::find(&image.region, Effort::Thorough).map_err(|error| image.problem(error))?;
    let volume =
        volume.ok_or_else(|| image.problem("it holds no ISO 9660 volume").with_kind(ProblemKind::Unsupported))?;
    let contents = iso::list(&volume).map_err(|error| image.problem(error))?;
    let is_serious = |damaged: &iso::Damage| damaged.loss == Loss::Unknown || matters(&damaged.path);
    if let Some(shortfall) = &contents.shortfall {
        // Many rips lack only the padding at the disc's end.
        let has_cost = contents.files.iter().any(|(name, region)| region.is_truncated() && matters(name));
        let problem = image.problem(shortfall.as_str()).with_kind(ProblemKind::Truncated);
        if has_cost || contents.damage.iter().any(is_serious) {
            observer.error(problem.with_hint("what the image does hold is read all the same"));
        } else {
            observer.warn(problem);
        }
    }
    for damaged in &contents.damage {
        let problem = Problem::new(image.inner_label(damaged.path.trim_end_matches('/')), damaged.cause.as_str())
            .with_kind(ProblemKind::Invalid);
        if is_serious(damaged) {
            observer.error(problem.with_hint("what the image does hold is read all the same"));
        } else {
            observer.warn(problem);
        }
    }
    Ok(contents.files.into_iter().map(|(name, region)| image.inner(name, region)).collect())
}
