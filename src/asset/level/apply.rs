//! Puts merged rules and cells into a level.

use crate::format::level::COLUMNS;
use std::collections::BTreeMap;

use super::palette;
use super::rules::Rule;
use super::terrain::PaintError;
use crate::asset::context::{Part, PartError, PartValue, PartValues};
use crate::format::level::Level;

pub fn apply(bytes: &[u8], values: &PartValues) -> Result<Vec<u8>, PartError> {
    let mut level = Level::from_bytes(bytes)?;
    let rules: BTreeMap<Part, Rule> = Rule::all(&level).into_iter().map(|(rule, _)| (rule.part(), rule)).collect();
    for (part, value) in values {
        let &PartValue::Number(value) = value else { continue };
        match *part {
            Part::Cell { x, y } => {
                paint(&mut level, x, y, value as u32).map_err(|cause| PartError::new(part, cause))?
            }
            _ => rules
                .get(part)
                .ok_or_else(|| PartError::new(part, "the level has no such value"))?
                .set(&mut level, value),
        }
    }
    Ok(level.to_bytes()?)
}

fn paint(level: &mut Level, x: usize, y: usize, new: u32) -> Result<(), PaintError> {
    let row = level.cylinder.cells.rchunks_mut(COLUMNS).nth(y);
    let cell = row.and_then(|row| row.get_mut(x)).ok_or(PaintError::Outside)?;
    if let Some(owner) = palette::owner(*cell) {
        return Err(PaintError::Owned(owner));
    }
    *cell = new;
    Ok(())
}
