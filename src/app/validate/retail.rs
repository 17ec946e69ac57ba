//! What the lemmings-webolution and Lemmo projects counted in the retail game with its 1.1 patch.

use serde::Serialize;

use super::{Catalogue, Counts};

type Figures = &'static [(&'static str, u64)];

const IN_PLAY: Figures = &[
    ("levels", 102),
    ("entrances", 144),
    ("doors", 231),
    ("levels_with_doors", 52),
    ("counting_doors", 22),
    ("fluids", 520),
    ("rats", 45),
    ("levels_with_rats", 17),
    ("sprite_files", 19),
    ("clips", 132),
    ("frames", 1526),
    ("views", 7354),
    ("palettes", 6),
    ("rows", 125),
    ("blank_rows", 23),
    ("bitmaps", 10_383),
];

/// With the three that the patch replaces.
const ALL_LEVEL_FILES: Figures = &[
    ("levels", 105),
    ("texture_names", 11_652),
    ("sprite_names", 84_809),
    ("sound_names", 117_573),
    ("library_objects", 100),
    ("entrances", 149),
    ("exits", 114),
    ("doors", 235),
    ("fluids", 532),
    ("teleporters", 54),
    ("props", 56),
    ("lamps", 13),
    ("buttons", 47),
    ("levers", 132),
    ("floor_plates", 7),
    ("gravity_pads", 50),
    ("speed_pads", 16),
    ("fixed_traps", 25),
    ("moving_traps", 19),
];

const SINGLE_ENTRIES: [(&str, Figures); 5] = [
    ("COMPILED/MM_CLIMB_002.LVL", &[("entrances", 1), ("lemmings", 10), ("terrain_quads", 776)]),
    ("COMPILED/MM_W_012.LVL", &[("lemmings", 20), ("fluids", 19), ("levers", 4)]),
    ("COMPILED/H06_MT_1.LVL", &[("entrances", 3), ("lemmings", 66), ("fluids", 4), ("teleporters", 4), ("doors", 8)]),
    ("SPRITES/LEMMINGSHI.SPR", &[("clips", 15)]),
    ("SPRITES/LEMMINGSLO.SPR", &[("clips", 15)]),
];

/// One count, beside the retail game's. Scripts see the fields' names.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Comparison {
    /// What it was counted in.
    pub of: &'static str,
    pub name: &'static str,
    pub expected: u64,
    pub found: u64,
}

/// `top` is the folder in which the game's names start.
pub fn compare(in_play: &Counts, all_level_files: &Counts, top: &str, catalogue: &Catalogue<'_>) -> Vec<Comparison> {
    let mut comparisons = Vec::new();
    let mut add = |of: &'static str, figures: Figures, counts: &Counts| {
        comparisons.extend(figures.iter().map(|&(name, expected)| Comparison {
            of,
            name,
            expected,
            found: counts.get(name).copied().unwrap_or(0),
        }));
    };
    add("the game", IN_PLAY, in_play);
    add("all level files", ALL_LEVEL_FILES, all_level_files);
    for (key, figures) in SINGLE_ENTRIES {
        let summary = catalogue.summary(&[top, key].concat());
        add(key, figures, &summary.into_iter().flat_map(|summary| summary.counts).collect());
    }
    comparisons
}
