//! Puts merged rules and cells into a level.

use std::collections::BTreeMap;

use super::rules::{POSITION, Rule, Setting};
use crate::app::asset::context::{Part, PartError, PartValue, PartValues};
use crate::format::level::positions::PictureCell;
use crate::format::level::{COLUMNS, Edit, EditError, EntityRef, Level};

pub fn apply(bytes: &[u8], values: &PartValues) -> Result<Vec<u8>, PartError> {
    let mut level = Level::from_bytes(bytes)?;
    let rules: BTreeMap<Part, Rule> = Rule::all(&level).into_iter().map(|(rule, _)| (rule.part(), rule)).collect();
    let rows = level.cylinder.cells.len() / COLUMNS;
    let mut edits = moves(&level, values);
    for (part, value) in values {
        let &PartValue::Number(value) = value else { continue };
        if let Part::Cell { x, y } = *part {
            let row = rows.checked_sub(y + 1).ok_or_else(|| PartError::new(part, "the level has no such cell"))?;
            edits.push(Edit::Paint { column: x, row, cell: value as u32 });
        } else {
            let rule = rules.get(part).ok_or_else(|| PartError::new(part, "the level has no such value"))?;
            rule.set(&mut level, value);
        }
    }
    level.edit(&edits).map_err(|error| PartError { parts: parts_at_fault(error, rows), cause: error.into() })?;
    Ok(level.to_bytes()?)
}

/// The parts that hold an entity's x and y.
fn position_parts(entity: EntityRef) -> [Part; 2] {
    POSITION
        .map(|setting: Setting| Part::Rule { item: Some((entity.kind().name(), entity.index())), key: setting.key() })
}

/// Takes each entrance and exit from where it is to where `values` have it.
fn moves(level: &Level, values: &PartValues) -> Vec<Edit> {
    let mut moves = Vec::new();
    let mut add = |entity: EntityRef, from: PictureCell| {
        let [x, y] = position_parts(entity).map(|part| match values.get(&part) {
            Some(&PartValue::Number(value)) => Some(value),
            _ => None,
        });
        let right = x.unwrap_or(from.x).rem_euclid(COLUMNS as i64) - from.x;
        let up = (from.y - y.unwrap_or(from.y)).clamp(i32::MIN.into(), i32::MAX.into());
        moves.push(Edit::Move { entity, right: right as i32, up: up as i32 });
    };
    for (index, entrance) in level.entities.entrances.iter().enumerate() {
        add(EntityRef::Entrance(index), entrance.picture_cell());
    }
    for (index, exit) in level.entities.exits.iter().enumerate() {
        add(EntityRef::Exit(index), exit.picture_cell());
    }
    moves
}

/// `rows` are those of the level's grid.
fn parts_at_fault(error: EditError, rows: usize) -> Vec<Part> {
    match error {
        EditError::NoSuchEntity(entity)
        | EditError::NotMovable(entity)
        | EditError::DamagedPosition(entity)
        | EditError::OffTheTop(entity)
        | EditError::OffTheBottom(entity)
        | EditError::Overlaps { entity, .. } => position_parts(entity).into(),
        EditError::NoSuchCell { column, row }
        | EditError::OwnedCell { column, row, .. }
        | EditError::NotPaintable { column, row, .. } => vec![Part::Cell { x: column, y: rows - 1 - row }],
    }
}
