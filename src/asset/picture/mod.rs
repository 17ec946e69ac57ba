//! A picture: a bitmap and its `.ALF` in the game, a PNG on disk.

pub mod bitmap;
pub(super) mod convert;
pub(super) mod file;
pub mod pixels;
pub mod png;
pub(super) mod restore;
mod review;
pub(super) mod stamp;
pub mod transparency;

use super::kind::Kind;
use super::originals::Originals;
use super::plan::Plan;
use super::restorer::{Claim, Edit, Restorer, Shared, Source};
use crate::game::Entry;
use crate::name;
use crate::problem::{Observer, Problem};

pub const BITMAP: &str = ".BMP";
const ALPHA: &str = ".ALF";
/// Replaces [`BITMAP`].
pub const PNG: &str = ".png";

pub struct Pictures;

impl Kind for Pictures {
    fn convert(&self, plan: &mut Plan<'_>) {
        for index in plan.select(convert::is_bitmap) {
            if let Some(picture) = convert::Single::take(plan, index) {
                plan.add(picture.entries(), move |converter| picture.make(converter));
            }
        }
    }

    fn recognise(&self, path: &str, originals: &Originals<'_>) -> Option<Claim> {
        match name::strip_suffix(path, PNG) {
            // The archive may hold a PNG of its own.
            Some(_) if originals.at(path).is_some() => None,
            Some(stem) => Some(Claim::Whole([stem, BITMAP].concat())),
            None if name::has_suffix(path, BITMAP) || name::has_suffix(path, ALPHA) => {
                Some(Claim::Whole(path.to_owned()))
            }
            None => None,
        }
    }

    fn restore<'g>(&self, source: &Source<'g>, restorer: &Restorer<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        if name::has_suffix(&source.path, PNG) {
            restore::from_png(source, restorer)
        } else if name::has_suffix(&source.path, BITMAP) {
            restore::from_bitmap(source, restorer)
        } else {
            restore::from_alpha(source, restorer)
        }
    }

    fn share(&self, source: &Source<'_>, restorer: &Restorer<'_, '_>) -> Result<Vec<(String, Shared)>, Problem> {
        Ok([Some(source), restore::alpha_beside(source, restorer)].into_iter().flatten().map(Source::shared).collect())
    }

    fn review(&self, changed: &[String], find: &dyn Fn(&str) -> Option<Entry>, observer: &dyn Observer) {
        review::check_alpha(changed, find, observer);
    }
}
