//! The demo's bitmaps, archives and text tables. The tests use these too.

use lrx::format::archive::ArchiveEntry;
use lrx::format::{Archive, TextTable};

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_le_bytes()).collect()
}

/// The names are stored exactly as they are given.
pub fn archive(entries: &[(impl AsRef<[u8]>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = Archive::default();
    for (name, data) in entries {
        archive.entries.push(ArchiveEntry::with_raw_name(name.as_ref().to_vec(), data.as_ref().to_vec()));
    }
    archive.to_bytes().expect("the archive is small")
}

pub fn text_table(strings: &[&[u8]]) -> Vec<u8> {
    TextTable::new(strings.iter().map(|string| string.to_vec()).collect()).to_bytes().expect("no string has a NUL")
}

/// The library writes no 4-bit bitmaps and no short palettes, and the game has both.
///
/// `pixels` has the top row first. With a `depth` of 4 or 8 they must have few enough colours.
pub fn bitmap(width: usize, pixels: &[[u8; 3]], depth: usize) -> Vec<u8> {
    let mut palette = if depth == 24 { Vec::new() } else { pixels.to_vec() };
    palette.sort_unstable();
    palette.dedup();
    assert!(palette.len() <= 1 << depth, "too many colours");
    let index = |pixel: &[u8; 3]| palette.partition_point(|colour| colour < pixel) as u8;
    let mut rows = Vec::new();
    for row in pixels.rchunks(width) {
        match depth {
            4 => rows.extend(row.chunks(2).map(|pair| index(&pair[0]) << 4 | pair.get(1).map_or(0, index))),
            8 => rows.extend(row.iter().map(index)),
            _ => rows.extend(row.iter().flat_map(|&[red, green, blue]| [blue, green, red])),
        }
        rows.resize(rows.len().next_multiple_of(4), 0);
    }
    let table: Vec<u8> = palette.iter().flat_map(|&[red, green, blue]| [blue, green, red, 0]).collect();
    let (start, height) = (54 + table.len(), pixels.len() / width);
    let header =
        [start + rows.len(), 0, start, 40, width, height, depth << 16 | 1, 0, rows.len(), 0, 0, palette.len(), 0];
    [b"BM".to_vec(), words(header), table, rows].concat()
}

/// A record of the library with some fields set. Records have private fields, so they cannot be written as literals.
pub fn made<T: Default>(fill: impl FnOnce(&mut T)) -> T {
    let mut record = T::default();
    fill(&mut record);
    record
}
