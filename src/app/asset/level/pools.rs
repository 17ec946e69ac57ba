//! Joins the strips of a pool, for showing it in the gallery.

use super::entity_kinds::Mark;
use crate::format::level::{COLUMNS, EntityKind, EntityRef};

/// Joins the strips of each pool into one mark. A pool may go on across the picture's edge.
pub fn with_whole_pools(marks: Vec<(EntityRef, Mark)>) -> Vec<Mark> {
    let mut strips: Vec<Mark> = Vec::new();
    let mut joined: Vec<Mark> = Vec::new();
    for (entity, mark) in marks {
        if entity.kind() == EntityKind::Fluid { strips.push(mark) } else { joined.push(mark) }
    }
    strips.sort_by(|a, b| a.area[0].total_cmp(&b.area[0]));
    let mut pools: Vec<Mark> = Vec::new();
    for strip in strips {
        let strip = Mark { strips: vec![strip.area], ..strip };
        match pools.iter_mut().find(|pool| pool.is_continued_by(&strip, 0.0)) {
            Some(pool) => pool.join(&strip, 0.0),
            None => pools.push(strip),
        }
    }
    while let Some(mut pool) = pools.pop() {
        for next in pools.extract_if(.., |next| pool.is_continued_by(next, COLUMNS as f64)).collect::<Vec<Mark>>() {
            pool.join(&next, COLUMNS as f64);
        }
        joined.push(pool);
    }
    joined
}

impl Mark {
    /// Whether the first strip of `next`, shifted to the right, touches the last strip of this pool.
    fn is_continued_by(&self, next: &Self, shift: f64) -> bool {
        const GAP: f64 = 1.0;
        let (Some(&[_, bottom, right, top]), [next_left, next_bottom, _, next_top]) =
            (self.strips.last(), next.strips[0])
        else {
            return false;
        };
        self.label == next.label && next_left + shift <= right + GAP && next_bottom <= top && bottom <= next_top
    }

    fn join(&mut self, next: &Self, shift: f64) {
        for &[left, bottom, right, top] in &next.strips {
            let [own_left, own_bottom, own_right, own_top] = self.area;
            self.area = [own_left, own_bottom.min(bottom), own_right.max(right + shift), own_top.max(top)];
            self.strips.push([left + shift, bottom, right + shift, top]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::asset::level::entity_kinds::{Area, marks};
    use crate::format::level::{Entities, Fluid};

    #[test]
    fn strips_that_touch_are_one_pool_also_across_the_edge() {
        let mut entities = Entities::default();
        for (left, bottom, drained) in [(0, 0, 0), (248, 2, 0), (8, 0, 0), (16, 0, 1), (40, 0, 0), (8, 50, 0)] {
            let mut fluid = Fluid::default();
            fluid.placed.min = [left.into(), bottom.into(), 0.0];
            fluid.placed.max = [(left + 8).into(), (bottom + 5).into(), 1.0];
            fluid.drained = drained;
            entities.fluids.push(fluid);
        }
        let pools: Vec<(Area, usize, bool)> = with_whole_pools(marks(&entities))
            .into_iter()
            .map(|pool| (pool.area, pool.strips.len(), pool.drained))
            .collect();
        assert_eq!((pools.len(), pools[0]), (4, ([248.0, 0.0, 272.0, 7.0], 3, false)));
        assert!(pools.contains(&([16.0, 0.0, 24.0, 5.0], 1, true)));
    }
}
