//! A map from parts to their values, which holds cells and lines densely.

use std::collections::BTreeMap;

use super::{Digest, Part, PartValue};
use crate::format::level::COLUMNS;

/// The values of some parts of one entry.
#[derive(Clone, Default, PartialEq)]
pub struct Parts {
    /// Row by row, so that one painted cell does not take the room of a whole level.
    cell_rows: Vec<Vec<Option<u32>>>,
    lines: Vec<Option<PartValue>>,
    /// The lines past it are [absent](PartValue::Absent). So removing lines conflicts with any edit of them.
    pub line_count: Option<usize>,
    others: BTreeMap<Part, PartValue>,
}

impl Parts {
    pub fn of_content(bytes: &[u8]) -> Self {
        Self::from_iter([(Part::Content, PartValue::Digest(Digest::of(bytes)))])
    }

    /// All the lines of a table.
    pub fn of_lines(lines: impl Iterator<Item = PartValue>) -> Self {
        let lines: Vec<Option<PartValue>> = lines.map(Some).collect();
        Self { line_count: Some(lines.len()), lines, ..Self::default() }
    }

    /// Those that have a value, in order.
    pub fn cells(&self) -> impl Iterator<Item = u32> {
        self.cell_rows.iter().flatten().flatten().copied()
    }

    pub fn set_cells(&mut self, cells: &[Option<u32>]) {
        self.cell_rows = cells.chunks(COLUMNS).map(Vec::from).collect();
    }

    pub fn get(&self, part: &Part) -> Option<PartValue> {
        match *part {
            Part::Cell(index) => {
                Some(PartValue::Number((*self.cell_rows.get(index / COLUMNS)?.get(index % COLUMNS)?)?.into()))
            }
            Part::LineCount => Some(PartValue::Number(self.line_count? as i64)),
            Part::Line(index) if self.line_count.is_some_and(|count| index >= count) => Some(PartValue::Absent),
            Part::Line(index) => self.lines.get(index)?.clone(),
            _ => self.others.get(part).cloned(),
        }
    }

    pub fn has(&self, part: &Part) -> bool {
        self.get(part).is_some()
    }

    pub fn has_value(&self, part: &Part, value: &PartValue) -> bool {
        self.get(part).is_some_and(|own| value.matches(&own))
    }

    pub fn set(&mut self, part: Part, value: PartValue) {
        match (part, value) {
            (Part::Cell(index), PartValue::Number(cell)) => {
                *slot(slot(&mut self.cell_rows, index / COLUMNS), index % COLUMNS) = Some(cell as u32);
            }
            (Part::LineCount, PartValue::Number(count)) => {
                self.lines.truncate(count as usize);
                self.line_count = Some(count as usize);
            }
            (Part::Line(index), line) => {
                // A line past the end overrules the whole removal.
                self.line_count.take_if(|count| index >= *count);
                *slot(&mut self.lines, index) = Some(line);
            }
            (part, value) => _ = self.others.insert(part, value),
        }
    }

    /// The cells come last.
    pub fn iter(&self) -> impl Iterator<Item = (Part, PartValue)> + '_ {
        let cells = self.cell_rows.iter().enumerate().flat_map(|(y, row)| row.iter().zip(y * COLUMNS..));
        let cells = cells.filter_map(|(&cell, index)| Some((Part::Cell(index), PartValue::Number(cell?.into()))));
        self.iter_without_cells().chain(cells)
    }

    pub fn iter_without_cells(&self) -> impl Iterator<Item = (Part, PartValue)> + '_ {
        let others = self.others.iter().map(|(part, value)| (part.clone(), value.clone()));
        let lines = self.lines.iter().zip(0..).filter_map(|(line, index)| Some((Part::Line(index), line.clone()?)));
        others.chain(lines).chain(self.get(&Part::LineCount).map(|count| (Part::LineCount, count)))
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The parts that `other` lacks, or has with another value.
    pub fn differing_from(&self, other: &Self) -> Self {
        let differs = |(part, value): &(Part, PartValue)| !other.has_value(part, value);
        // Most levels of a folder are not painted.
        if self.cell_rows == other.cell_rows {
            self.iter_without_cells().filter(differs).collect()
        } else {
            self.iter().filter(differs).collect()
        }
    }

    /// About how much memory it takes.
    pub fn size(&self) -> usize {
        let text_size =
            |line: &PartValue| if let PartValue::Bytes(bytes) = line { size_of_val(line) + bytes.len() } else { 0 };
        let cells: usize = self.cell_rows.iter().map(|row| size_of_val(&row[..])).sum();
        let others = self.others.len() * 2 * size_of::<(Part, PartValue)>();
        cells + others + size_of_val(&self.lines[..]) + self.lines.iter().flatten().map(text_size).sum::<usize>()
    }
}

/// The list grows until it has this place.
fn slot<T: Clone + Default>(list: &mut Vec<T>, index: usize) -> &mut T {
    list.resize(list.len().max(index + 1), T::default());
    &mut list[index]
}

impl Extend<(Part, PartValue)> for Parts {
    fn extend<I: IntoIterator<Item = (Part, PartValue)>>(&mut self, values: I) {
        for (part, value) in values {
            self.set(part, value);
        }
    }
}

impl FromIterator<(Part, PartValue)> for Parts {
    fn from_iter<I: IntoIterator<Item = (Part, PartValue)>>(values: I) -> Self {
        let mut parts = Self::default();
        parts.extend(values);
        parts
    }
}
