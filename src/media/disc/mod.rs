//! CD images: the sheets that describe them, the volume in them, and its files.

pub mod cue;
pub mod iso;
pub mod probe;
mod record;
pub mod sheets;

use super::file::File;
use crate::problem::{Observer, Problem};
use iso::Loss;
use probe::Effort;

/// The files of a disc image. Damage is an error if it may have cost a file that `matters`, and
/// else a warning.
pub fn files(image: &File, matters: impl Fn(&str) -> bool, observer: &dyn Observer) -> Result<Vec<File>, Problem> {
    let volume = probe::find(&image.region, Effort::Thorough).map_err(|error| image.problem(error))?;
    let volume = volume.ok_or_else(|| image.problem("it holds no ISO 9660 volume"))?;
    let listing = iso::list(&volume).map_err(|error| image.problem(error))?;
    let is_serious = |fault: &iso::Fault| fault.loss == Loss::Unknown || matters(&fault.path);
    if let Some(shortfall) = &listing.shortfall {
        // Many rips lack only the padding at the disc's end.
        let has_cost = listing.files.iter().any(|(name, region)| region.is_cut() && matters(name));
        if has_cost || listing.faults.iter().any(is_serious) {
            observer.error(image.problem(shortfall.as_str()).hint("what the image does hold is read all the same"));
        } else {
            observer.warn(image.problem(shortfall.as_str()));
        }
    }
    for fault in &listing.faults {
        let problem = Problem::new(image.inner_label(fault.path.trim_end_matches('/')), fault.cause.as_str());
        if is_serious(fault) {
            observer.error(problem.hint("what the image does hold is read all the same"));
        } else {
            observer.warn(problem);
        }
    }
    Ok(listing.files.into_iter().map(|(name, region)| image.inner(name, region)).collect())
}
