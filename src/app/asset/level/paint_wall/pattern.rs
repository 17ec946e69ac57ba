//! Takes a sample of a look from a level's wall, and repeats it where that leaves the weakest seams.

use super::look::Look;
use crate::format::bitmap::pixels::Rgb;
use crate::format::level::{CELL_PIXELS, COLUMNS, ROWS};
use crate::format::mosaic::{Mosaic, WIDTH};

/// The sides of a sample, in cells. A smaller one shows too little, and a larger one takes long to search.
const MIN_SIDE: usize = 3;
const MAX_SIDE: usize = 48;
/// The edge of an area may have grass or a bevel, so this many cells of it are left out where enough remain.
const MARGIN: usize = 2;

/// The top left corner and the size of an area, each as x and y.
#[derive(Clone, Copy, Default)]
struct Area {
    corner: [usize; 2],
    size: [usize; 2],
}

/// A piece of a wall that is laid like bricks: in courses, each shifted against the one before.
pub struct Pattern {
    /// The sample, with its longer side as the first axis.
    pixels: Vec<Vec<Rgb>>,
    /// Where the sample is in the wall. There the pattern is the wall itself.
    corner: [usize; 2],
    /// The courses run downwards.
    is_upright: bool,
    /// The length of a brick, the height of a course, and the shift from one course to the next, in pixels.
    length: usize,
    height: usize,
    shift: usize,
}

impl Pattern {
    /// `looks` are those of the cells, row by row from the top left. `None` if too few have `look`.
    pub fn find(look: Look, looks: &[Look], wall: &Mosaic) -> Option<Self> {
        let area = largest_area(look, looks)?.without_margin();
        let corner = area.corner.map(|cells| cells * CELL_PIXELS);
        let [width, height] = area.size.map(|cells| cells * CELL_PIXELS);
        let is_upright = height > width;
        let [long, short] = if is_upright { [height, width] } else { [width, height] };
        let pixel = |along: usize, across: usize| {
            let [x, y] = if is_upright { [across, along] } else { [along, across] };
            wall.0[(corner[1] + y) * WIDTH + corner[0] + x]
        };
        let pixels: Vec<Vec<Rgb>> =
            (0..long).map(|along| (0..short).map(|across| pixel(along, across)).collect()).collect();

        // A short step would make streaks of any smooth picture, so a brick is at least half of the sample.
        let steps = |side: usize| (CELL_PIXELS..side).step_by(CELL_PIXELS).filter(move |step| 2 * step >= side);
        let length = steps(long).min_by_key(|&length| mismatch(&pixels, long - length, length, 0))?;
        let shifts = (0..length).step_by(CELL_PIXELS);
        let courses = steps(short).flat_map(|height| shifts.clone().map(move |shift| (height, shift)));
        let (height, shift) =
            courses.min_by_key(|&(height, shift)| mismatch(&pixels[..length], length, shift, height))?;
        // A sample that is one plate high has no second course to match, and is best repeated whole.
        let (height, shift) = if courses_are_alike(&pixels[..length], height) { (height, shift) } else { (short, 0) };
        Some(Self { pixels, corner, is_upright, length, height, shift })
    }

    pub fn at(&self, x: usize, y: usize) -> Rgb {
        let [x, y] = [x as i64 - self.corner[0] as i64, y as i64 - self.corner[1] as i64];
        let [along, across] = if self.is_upright { [y, x] } else { [x, y] };
        let course = across.div_euclid(self.height as i64);
        let along = (along - course * self.shift as i64).rem_euclid(self.length as i64);
        self.pixels[along as usize][across.rem_euclid(self.height as i64) as usize]
    }
}

/// The mean difference between the first `count` lines and those that are these steps further on. Lines past the end
/// come from the start again. Only every second pixel each way is looked at.
fn mismatch(pixels: &[Vec<Rgb>], count: usize, along: usize, across: usize) -> u64 {
    let mut sum: u64 = 0;
    let mut compared: u64 = 0;
    for line in (0..count).step_by(2) {
        let shifted = &pixels[(line + along) % pixels.len()][across..];
        for (one, other) in pixels[line].iter().zip(shifted).step_by(2) {
            sum += (0..3).map(|channel| u64::from(one[channel].abs_diff(other[channel]))).sum::<u64>();
            compared += 1;
        }
    }
    // The factor keeps small differences apart.
    sum * 256 / compared.max(1)
}

/// Whether the joints, and other lines that run along the courses, come again after `height` pixels.
fn courses_are_alike(pixels: &[Vec<Rgb>], height: usize) -> bool {
    /// Of 765, which is from black to white.
    const MAX_DIFFERENCE: usize = 90;
    let brightness =
        |across: usize| pixels.iter().flat_map(|line| line[across]).map(usize::from).sum::<usize>() / pixels.len();
    (height..pixels[0].len()).all(|across| brightness(across).abs_diff(brightness(across - height)) <= MAX_DIFFERENCE)
}

/// The rectangle of cells of this look that gives the best sample: a large one, and rather square than long.
fn largest_area(look: Look, looks: &[Look]) -> Option<Area> {
    let score = |area: &Area| area.size[0] * area.size[1] * area.size[0].min(area.size[1]);
    let mut best = Area::default();
    // How many cells of the look end in each column of this row.
    let mut heights = [0; COLUMNS];
    for y in 0..ROWS {
        for x in 0..COLUMNS {
            heights[x] = if looks[y * COLUMNS + x] == look { MAX_SIDE.min(heights[x] + 1) } else { 0 };
            let mut height = heights[x];
            for width in 1..=MAX_SIDE.min(x + 1) {
                height = height.min(heights[x + 1 - width]);
                if height < MIN_SIDE {
                    break;
                }
                let area = Area { corner: [x + 1 - width, y + 1 - height], size: [width, height] };
                if width >= MIN_SIDE && score(&area) > score(&best) {
                    best = area;
                }
            }
        }
    }
    (best.size != [0; 2]).then_some(best)
}

impl Area {
    fn without_margin(mut self) -> Self {
        for axis in 0..2 {
            if self.size[axis] >= 8 * MARGIN {
                self.corner[axis] += MARGIN;
                self.size[axis] -= 2 * MARGIN;
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stripes_go_on_without_a_seam_from_a_sample_narrower_than_they_are() {
        let stripes = |x: usize, y: usize| [if (x + y) % 24 < 12 { 255 } else { 0 }; 3];
        let wall = Mosaic((0..WIDTH * ROWS * CELL_PIXELS).map(|pixel| stripes(pixel % WIDTH, pixel / WIDTH)).collect());
        let is_door = |cell: usize| (60..64).contains(&(cell % COLUMNS)) && (16..30).contains(&(cell / COLUMNS));
        let looks: Vec<Look> =
            (0..COLUMNS * ROWS).map(|cell| if is_door(cell) { Look::Door } else { Look::Air }).collect();
        let pattern = Pattern::find(Look::Door, &looks, &wall).unwrap();
        assert!((0..WIDTH).all(|x| (0..384).all(|y| pattern.at(x, y) == stripes(x, y))));
        assert!(Pattern::find(Look::Steel, &looks, &wall).is_none());
    }
}
