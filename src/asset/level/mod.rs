//! A level: `.LVL` in the game; on disk itself, its rules as TOML and its cells as a PNG.

pub mod cells;
mod convert;
pub mod export;
pub mod format;
pub mod list;
mod marks;
mod restore;
mod rows;
pub mod rules;
pub mod sheet;
pub mod terrain;

use super::converter::{Failure, Formats, Scope, content_of, read_small};
use super::kind::{Exporter, Kind};
use super::originals::{Originals, Target};
use super::plan::Plan;
use super::restorer::{Claim, Edit, Patch, Restorer, Shared, Source};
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
                plan.add(vec![level.entry], move |converter| {
                    convert::write(&level, converter).or_else(|failure| converter.fall_back(&level, failure))
                });
            }
        }
        // The list stays as it is, but damage in it is why levels would lack their titles.
        for index in plan.select(|placed| name::file_name(placed.entry.key()) == list::FILE_NAME) {
            let placed = plan.take(index);
            plan.add(vec![placed.entry], move |converter| {
                let file = content_of(&mut converter.reader, placed.entry);
                match file.and_then(|file| list::read(&file).map_err(Failure::unfit)) {
                    Ok(_) => converter.copy(&placed),
                    Err(failure) => converter.fall_back(&placed, failure),
                }
            });
        }
    }

    fn exporter(&self, entry: &Entry, formats: Formats) -> Option<Exporter> {
        match name::file_name(entry.key()) {
            level if level.ends_with(LEVEL) => Some(export::level),
            list::FILE_NAME if formats.json => Some(export::list),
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
        let is_an_entry = originals.at(path).or(originals.at(&[level, super::picture::BITMAP].concat())).is_some();
        (!is_an_entry).then(|| Claim::Part(level.to_owned()))
    }

    fn restore<'g>(&self, source: &Source<'g>, restorer: &Restorer<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        if name::has_suffix(&source.path, RULES) {
            restore::from_rules(source, restorer)
        } else {
            restore::from_terrain(source, restorer)
        }
    }

    fn share(&self, source: &Source<'_>, restorer: &Restorer<'_, '_>) -> Result<Vec<(String, Shared)>, Problem> {
        if !name::has_suffix(&source.path, RULES) {
            return Ok(vec![source.shared()]);
        }
        let changes = restore::Changes::of(source, restorer)?;
        let text = sheet::write(changes.title.as_deref(), &changes.values, None);
        Ok(vec![(source.path.clone(), Shared::Bytes(text.into_bytes()))])
    }

    fn differences(&self, target: &Target<'_>, new: &Entry) -> Option<Patch> {
        if name::file_name(&target.name()) != list::FILE_NAME {
            return None;
        }
        rows::differences(&target.old_content()?, &read_small(new)?)
    }
}
