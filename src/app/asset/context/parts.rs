//! A map from parts to their values, which holds cells and lines densely.

use std::collections::BTreeMap;

use super::{Digest, Part, PartValue};

/// The values of some parts of one entry.
#[derive(Clone, Default, PartialEq)]
pub struct Parts {
    pub cells: Vec<Option<u32>>,
    lines: Vec<Option<PartValue>>,
    /// This line and all after it are [absent](PartValue::Absent). So removing lines conflicts with any edit of them.
    end: Option<usize>,
    others: BTreeMap<Part, PartValue>,
}

impl Parts {
    pub fn of_content(bytes: &[u8]) -> Self {
        Self::from_iter([(Part::Content, PartValue::Digest(Digest::of(bytes)))])
    }

    /// All the lines of a table.
    pub fn of_lines(lines: impl Iterator<Item = PartValue>) -> Self {
        let lines: Vec<Option<PartValue>> = lines.map(Some).collect();
        Self { end: Some(lines.len()), lines, ..Self::default() }
    }

    pub fn line_count(&self) -> Option<usize> {
        self.end
    }

    pub fn get(&self, part: &Part) -> Option<PartValue> {
        match *part {
            Part::Cell(index) => Some(PartValue::Number((*self.cells.get(index)?)?.into())),
            Part::Line(index) if self.end.is_some_and(|end| index >= end) => Some(PartValue::Absent),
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
            (Part::Cell(index), PartValue::Number(cell)) => set_at(&mut self.cells, index, cell as u32),
            (Part::Line(index), PartValue::Absent) => {
                self.lines.truncate(index);
                self.end = Some(self.end.map_or(index, |end| end.min(index)));
            }
            (Part::Line(index), line) => {
                // The game finds a string by its position, so the lines before it must be there too.
                self.end = self.end.map(|end| end.max(index + 1));
                set_at(&mut self.lines, index, line);
            }
            (part, value) => _ = self.others.insert(part, value),
        }
    }

    /// Of the absent lines, it gives the first.
    pub fn iter(&self) -> impl Iterator<Item = (Part, PartValue)> + '_ {
        let cells = self.cells.iter().zip(0..);
        let cells = cells.filter_map(|(&cell, index)| Some((Part::Cell(index), PartValue::Number(cell?.into()))));
        self.iter_without_cells().chain(cells)
    }

    fn iter_without_cells(&self) -> impl Iterator<Item = (Part, PartValue)> + '_ {
        let others = self.others.iter().map(|(part, value)| (part.clone(), value.clone()));
        let lines = self.lines.iter().zip(0..).filter_map(|(line, index)| Some((Part::Line(index), line.clone()?)));
        others.chain(lines).chain(self.end.map(|end| (Part::Line(end), PartValue::Absent)))
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The parts that `other` lacks, or has with another value.
    pub fn differing_from(&self, other: &Self) -> Self {
        let differs = |(part, value): &(Part, PartValue)| !other.has_value(part, value);
        // Most levels of a folder are not painted.
        if self.cells == other.cells {
            self.iter_without_cells().filter(differs).collect()
        } else {
            self.iter().filter(differs).collect()
        }
    }

    /// About how much memory it takes.
    pub fn size(&self) -> usize {
        let texts = self
            .iter_without_cells()
            .map(|(_, value)| if let PartValue::Bytes(bytes) = value { bytes.len() } else { 0 });
        size_of_val(&self.cells[..])
            + 2 * size_of_val(&self.lines[..])
            + texts.sum::<usize>()
            + self.others.len() * size_of::<(Part, PartValue)>()
    }
}

fn set_at<T: Clone>(list: &mut Vec<Option<T>>, index: usize, value: T) {
    list.resize(list.len().max(index + 1), None);
    list[index] = Some(value);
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
