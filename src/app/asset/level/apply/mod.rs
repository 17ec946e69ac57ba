//! Puts merged rules, positions, wires and cells into a level.

mod edit_plan;
mod names;

use edit_plan::EditPlan;
use names::Names;

use crate::app::asset::context::{Applied, Part, PartError, PartValue, Parts};
use crate::format::level::{COLUMNS, Edit, EntityRef, Level};

pub fn apply(bytes: &[u8], parts: &Parts) -> Result<Applied, PartError> {
    let mut level = Level::from_bytes(bytes)?;
    let mut plan = EditPlan::new(&level, parts);
    plan.add_entities(bytes.len())?;
    plan.edit_entities();
    let mut edits = std::mem::take(&mut plan.edits);
    let rows = level.cylinder.cells.len() / COLUMNS;
    edits.extend(paint_edits(rows, parts)?);
    let EditPlan { found, deleted, fields, mut remarks, .. } = plan;

    let names = Names { found, parts, rows };
    let lost = level.edit_and_report(&edits).map_err(|error| names.blame(error))?;
    remarks.extend(lost.iter().map(|lost| names.remark_on(lost)));
    // A copy must not take the values of its original, so these come last.
    for (rule, value) in fields {
        let moved_down =
            |entity: EntityRef| entity.kind().at(entity.index() - deleted.range(entity.kind().at(0)..entity).count());
        rule.entity().map_or(rule, |name| rule.of(moved_down(name.entity))).set_field(&mut level, value);
    }
    Ok(Applied { bytes: level.to_bytes()?, remarks })
}

fn paint_edits(rows: usize, parts: &Parts) -> Result<Vec<Edit>, PartError> {
    let mut edits = Vec::new();
    for (part, value) in parts.iter() {
        if let (&Part::Cell(index), PartValue::Number(cell)) = (&part, value) {
            let row = rows.checked_sub(index / COLUMNS + 1);
            let row = row.ok_or_else(|| PartError::new(&part, "the level has no such cell"))?;
            edits.push(Edit::Paint { column: index % COLUMNS, row, cell: cell as u32 });
        }
    }
    Ok(edits)
}
