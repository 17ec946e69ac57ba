//! A level: `.LVL` in the game; on disk itself, its rules as TOML and its cells as a PNG.

mod convert;
pub mod export;
mod import;
mod marks;
pub mod palette;
mod rows;
pub mod rules;
pub mod rules_toml;
pub mod terrain;

use super::context::{
    Claim, ConvertError, Edit, Formats, PackContext, Patch, Plan, Scope, Shared, Source, content_of, read_small,
};
use super::{Exporter, Kind, Originals, Target};
use crate::format::bitmap::BITMAP;
use crate::format::level_list;
use crate::game::Entry;
use crate::name;
use crate::problem::Problem;

const LEVEL: &str = ".LVL";
/// Both follow [`LEVEL`].
const RULES: &str = ".toml";
const TERRAIN: &str = ".png";

pub struct Levels;

impl Kind for Levels {
    fn convert(&self, plan: &mut Plan<'_>) {
        if plan.conversion.scope != Scope::All {
            return;
        }
        for index in plan.select(|placed| name::has_suffix(&placed.path, LEVEL)) {
            let path = plan.peek(index).path.clone();
            if [RULES, TERRAIN].iter().all(|suffix| plan.claim(index, &[&path, *suffix].concat())) {
                let level = plan.take(index);
                plan.add(vec![level.entry], move |context| {
                    convert::write(&level, context).or_else(|failure| context.fall_back(&level, failure))
                });
            }
        }
        // The list stays as it is, but damage in it is why levels would lack their titles.
        for index in plan.select(|placed| name::file_name(placed.entry.key()) == level_list::FILE_NAME) {
            let placed = plan.take(index);
            plan.add(vec![placed.entry], move |context| {
                let file = content_of(&mut context.reader, placed.entry);
                match file.and_then(|file| level_list::read(&file).map_err(ConvertError::malformed)) {
                    Ok(_) => context.copy(&placed),
                    Err(failure) => context.fall_back(&placed, failure),
                }
            });
        }
    }

    fn exporter(&self, entry: &Entry, formats: Formats) -> Option<Exporter> {
        match name::file_name(entry.key()) {
            level if level.ends_with(LEVEL) => Some(export::level),
            level_list::FILE_NAME if formats.json => Some(export::list),
            export::RATES_FILE_NAME if formats.json => Some(export::rates),
            _ => None,
        }
    }

    fn recognise(&self, path: &str, originals: &Originals<'_>) -> Option<Claim> {
        let level = name::strip_suffix(path, RULES).or(name::strip_suffix(path, TERRAIN))?;
        if !name::has_suffix(level, LEVEL) {
            return None;
        }
        // The archive may hold a file of this name, or a bitmap that has become it.
        let is_an_entry = originals.at(path).or(originals.at(&[level, BITMAP].concat())).is_some();
        (!is_an_entry).then(|| Claim::Part(level.to_owned()))
    }

    fn restore<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        if name::has_suffix(&source.path, RULES) {
            import::from_rules(source, context)
        } else {
            import::from_terrain(source, context)
        }
    }

    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<(String, Shared)>, Problem> {
        if !name::has_suffix(&source.path, RULES) {
            return Ok(vec![source.shared()]);
        }
        let changes = import::Changes::of(source, context)?;
        let text = rules_toml::write(changes.title.as_deref(), &changes.values, None);
        Ok(vec![(source.path.clone(), Shared::Bytes(text.into_bytes()))])
    }

    fn differences(&self, target: &Target<'_>, new: &Entry) -> Option<Patch> {
        if name::file_name(&target.name()) != level_list::FILE_NAME {
            return None;
        }
        rows::differences(&target.old_content()?, &read_small(new)?)
    }
}
