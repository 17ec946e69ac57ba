//! Puts merged rules, positions and cells into a level.

use super::rules::{Rule, RuleValues};
use crate::app::asset::context::{EntityKey, Part, PartError, PartValue, Parts};
use crate::format::level::{COLUMNS, Edit, EditError, EntityRef, Level};

pub fn apply(bytes: &[u8], parts: &Parts) -> Result<Vec<u8>, PartError> {
    let mut level = Level::from_bytes(bytes)?;
    let rows = level.cylinder.cells.len() / COLUMNS;
    let mut edits = Vec::new();
    for (part, value) in parts.iter() {
        let find = |key: EntityKey| {
            key.find_in(&level.entities).ok_or_else(|| PartError::new(&part, "the level has no such entity"))
        };
        match (&part, value) {
            (&Part::Cell(index), PartValue::Number(cell)) => {
                let row = rows
                    .checked_sub(index / COLUMNS + 1)
                    .ok_or_else(|| PartError::new(&part, "the level has no such cell"))?;
                edits.push(Edit::Paint { column: index % COLUMNS, row, cell: cell as u32 });
            }
            (&Part::Position(key), PartValue::Point([x, y])) => {
                let entity = find(key)?;
                let Some(from) = level.entities.position(entity) else { continue };
                let up = from.y.saturating_sub(y).clamp(i32::MIN.into(), i32::MAX.into());
                edits.push(Edit::Move { entity, right: (x - from.x) as i32, up: up as i32 });
            }
            (&Part::Rule(entity, key), PartValue::Number(value)) => {
                let of_entity = entity.map(find).transpose()?.into_iter().flat_map(Rule::of_entity);
                if let Some(rule) = of_entity.chain(Rule::of_level()).find(|rule| rule.key() == key) {
                    rule.set(&mut level, value);
                }
            }
            _ => {}
        }
    }
    level.edit(&edits).map_err(|error| PartError { parts: parts_at_fault(error, &level), cause: error.to_string() })?;
    Ok(level.to_bytes()?)
}

fn parts_at_fault(error: EditError, level: &Level) -> Vec<Part> {
    let keys = RuleValues::of(level).keys;
    let position = |entity: EntityRef| keys.get(&entity).map(|&key| Part::Position(key));
    let cell = |column: usize, row: usize| {
        Part::Cell((level.cylinder.cells.len() / COLUMNS).saturating_sub(row + 1) * COLUMNS + column)
    };
    match error {
        EditError::Overlaps { entity, column, row, .. } => {
            position(entity).into_iter().chain([cell(column, row)]).collect()
        }
        EditError::NoSuchCell { column, row }
        | EditError::OwnedCell { column, row, .. }
        | EditError::NotPaintable { column, row, .. } => vec![cell(column, row)],
        _ => error.entities().into_iter().filter_map(position).collect(),
    }
}
