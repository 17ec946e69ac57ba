//! A picture: a bitmap and its `.ALF` in the game, a PNG on disk.

pub(super) mod convert;
pub(super) mod import;
mod review;

use super::context::{Claim, Edit, PackContext, Plan, Shared, Source};
use super::{Kind, Originals};
use crate::format::bitmap::{ALPHA, BITMAP};
use crate::game::Entry;
use crate::name;
use crate::problem::{Observer, Problem};

/// Replaces [`BITMAP`].
pub const PNG: &str = ".png";

pub struct Pictures;

impl Kind for Pictures {
    fn convert(&self, plan: &mut Plan<'_>) {
        for index in plan.select(convert::is_bitmap) {
            if let Some(picture) = convert::SinglePicture::take(plan, index) {
                plan.add(picture.entries(), move |context| picture.make(context));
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

    fn restore<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        if name::has_suffix(&source.path, PNG) {
            import::from_png(source, context)
        } else if name::has_suffix(&source.path, BITMAP) {
            import::from_bitmap(source, context)
        } else {
            import::from_alpha(source, context)
        }
    }

    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<(String, Shared)>, Problem> {
        Ok([Some(source), import::alpha_beside(source, context)].into_iter().flatten().map(Source::shared).collect())
    }

    fn review(&self, changed: &[String], find: &dyn Fn(&str) -> Option<Entry>, observer: &dyn Observer) {
        review::check_alpha(changed, find, observer);
    }
}
