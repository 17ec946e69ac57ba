//! Takes a terrain picture whose colours an editor has converted to another colour profile.

use foldhash::HashMap;

use super::palette::{self, PALETTE};
use crate::format::bitmap::pixels::{OPAQUE, Rgba};

/// A shifted colour is at most this far from its own, in steps of red, green and blue...
const MAX_DISTANCE: f64 = 64.0;
/// ...and the next colour of the palette is at least this many times as far.
const MIN_MARGIN: f64 = 1.5;

/// What became of a picture with colours that are not in the palette.
pub enum Shift {
    /// Its colours have not shifted as a whole, so the others were painted.
    None,
    /// They have, and it now has the palette's again.
    Undone,
    /// They have, but too far to be sure of them.
    InDoubt,
}

fn distance(one: Rgba, other: Rgba) -> f64 {
    (0..3).map(|channel| (f64::from(one[channel]) - f64::from(other[channel])).powi(2)).sum::<f64>().sqrt()
}

/// `cells` are those that the picture was written of, top row first.
pub fn undo(pixels: &mut [Rgba], cells: impl Iterator<Item = u32>) -> Shift {
    let is_known = |pixel: &Rgba| pixel[3] != OPAQUE || PALETTE.iter().any(|kind| kind.rgba() == *pixel);
    // For each colour, how many cells of each kind have it now.
    let mut kinds_under: HashMap<Rgba, [usize; PALETTE.len()]> = HashMap::default();
    for (&pixel, cell) in pixels.iter().zip(cells) {
        kinds_under.entry(pixel).or_insert([0; PALETTE.len()])[palette::kind_of(cell)] += 1;
    }
    // Black stays black in any profile, so it says nothing.
    let coloured_cells = |(_, counts): (&Rgba, &[usize; PALETTE.len()])| counts[1..].iter().sum::<usize>();
    let shifted: usize = kinds_under.iter().filter(|(pixel, _)| !is_known(pixel)).map(coloured_cells).sum();
    if 2 * shifted <= kinds_under.iter().map(coloured_cells).sum() {
        return Shift::None;
    }

    let mut originals: HashMap<Rgba, Rgba> = HashMap::default();
    for (&pixel, counts) in kinds_under.iter().filter(|(pixel, _)| !is_known(pixel)) {
        let mut nearest: Vec<(f64, usize)> = PALETTE.iter().map(|kind| distance(pixel, kind.rgba())).zip(0..).collect();
        nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (least, kind) = nearest[0];
        // The cells that had the colour before are as good a witness as a clear margin.
        let is_mostly_that_kind = 2 * counts[kind] > counts.iter().sum();
        let is_clear = nearest[1].0 >= MIN_MARGIN * least || is_mostly_that_kind;
        if least > MAX_DISTANCE || !is_clear || originals.values().any(|&taken| taken == PALETTE[kind].rgba()) {
            return Shift::InDoubt;
        }
        originals.insert(pixel, PALETTE[kind].rgba());
    }
    for pixel in pixels {
        *pixel = originals.get(pixel).copied().unwrap_or(*pixel);
    }
    Shift::Undone
}
