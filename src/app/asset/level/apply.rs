//! Puts merged rules and cells into a level. Cells are painted while the moved entrances are out of the way.

use std::collections::BTreeMap;

use super::moving::{self, MoveError, Step};
use super::paint_error::PaintError;
use super::palette;
use super::rules::{POSITION, Rule, Setting};
use crate::app::asset::context::{Part, PartError, PartValue, PartValues};
use crate::format::level::positions::Position;
use crate::format::level::{COLUMNS, Level};

pub fn apply(bytes: &[u8], values: &PartValues) -> Result<Vec<u8>, PartError> {
    let mut level = Level::from_bytes(bytes)?;
    let rules: BTreeMap<Part, Rule> = Rule::all(&level).into_iter().map(|(rule, _)| (rule.part(), rule)).collect();
    let step = |rule: &dyn Fn(Setting) -> Rule, from: Position| {
        let [x, y] = POSITION.map(|setting| match values.get(&rule(setting).part()) {
            Some(&PartValue::Number(value)) => Some(value),
            _ => None,
        });
        Step::between(from, Position { x: x.unwrap_or(from.x), y: y.unwrap_or(from.y) })
    };
    let mut entrance_steps = Vec::new();
    for (index, entrance) in level.entities.entrances.iter().enumerate() {
        if let Some(step) = step(&|setting| Rule::Entrance(index, setting), entrance.cell()) {
            moving::lift(entrance, &mut level.cylinder);
            entrance_steps.push((index, step));
        }
    }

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

    for (index, step) in entrance_steps {
        moving::move_entrance(&mut level.entities.entrances[index], step, &mut level.cylinder)
            .map_err(|error| move_error(&|setting| Rule::Entrance(index, setting), &error))?;
    }
    for (index, exit) in level.entities.exits.iter_mut().enumerate() {
        let rule = |setting: Setting| Rule::Exit(index, setting);
        if let Some(step) = step(&rule, exit.cell()) {
            moving::move_exit(exit, step, &level.cylinder).map_err(|error| move_error(&rule, &error))?;
        }
    }
    Ok(level.to_bytes()?)
}

fn move_error(rule: &dyn Fn(Setting) -> Rule, error: &MoveError) -> PartError {
    let (kind, index) = rule(Setting::X).item().unwrap_or_default();
    PartError {
        parts: POSITION.map(|setting| rule(setting).part()).into(),
        cause: format!("{kind} {index} cannot be moved there: {error}").into(),
    }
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
