//! Says in the authors' terms what the library says of entities and cells.

use std::collections::BTreeMap;

use super::edit_plan::entities_in;
use crate::app::asset::context::{EntityKey, Part, PartError, PartValue, Parts, Remark};
use crate::format::level::{COLUMNS, CellKind, EditError, EntityKind, EntityRef, LostCommand};

/// The way back from the library's entities and cells to the parts.
pub struct Names<'a> {
    pub found: BTreeMap<EntityKey, EntityRef>,
    pub parts: &'a Parts,
    pub rows: usize,
}

impl Names<'_> {
    /// A new entity has no name in a map, so its place is given too.
    fn of(&self, entity: EntityRef) -> String {
        let Some((&key, _)) = self.found.iter().find(|&(_, &found)| found == entity) else { return entity.to_string() };
        match self.parts.get(&Part::Position(key)).filter(|_| key.added.is_some()) {
            Some(position) => format!("{key} ({position})"),
            None => key.to_string(),
        }
    }

    fn parts_of(&self, is_meant: impl Fn(EntityRef) -> bool) -> Vec<Part> {
        let belongs = |(part, value): &(Part, PartValue)| {
            entities_in(part, value).first().and_then(|key| self.found.get(key)).is_some_and(|&entity| is_meant(entity))
        };
        self.parts.iter_without_cells().filter(belongs).map(|(part, _)| part).collect()
    }

    pub fn blame(&self, error: EditError) -> PartError {
        let cell = |column: usize, row: usize| Part::Cell(self.rows.saturating_sub(row + 1) * COLUMNS + column);
        let mut parts = match error {
            EditError::LastOfItsKind(last) => self.parts_of(|entity| entity.kind() == last.kind()),
            EditError::Overlaps { entity: moved, kind: CellKind::Entrance, .. } => {
                self.parts_of(|entity| entity == moved || entity.kind() == EntityKind::Entrance)
            }
            EditError::Overlaps { entity: moved, kind: CellKind::Door, .. } => {
                self.parts_of(|entity| entity == moved || entity.kind() == EntityKind::Door)
            }
            _ => self.parts_of(|entity| error.entities().contains(&entity)),
        };
        if let EditError::Overlaps { column, row, .. }
        | EditError::NoSuchCell { column, row }
        | EditError::OwnedCell { column, row, .. }
        | EditError::NotPaintable { column, row, .. } = error
        {
            parts.push(cell(column, row));
        }
        PartError { parts, cause: error.describe(&|entity| self.of(entity)) }
    }

    pub fn remark_on(&self, &LostCommand { trigger, target }: &LostCommand) -> Remark {
        let text = format!("{} loses its commands for {}, which has been deleted", self.of(trigger), self.of(target));
        Remark { parts: self.parts_of(|entity| entity == trigger || entity == target), text, is_warning: false }
    }
}
