//! The game's file formats, written without lrx's help. The tests use them too.

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_le_bytes()).collect()
}

/// Where each of these parts starts if the first is at `start`.
fn offsets(start: usize, sizes: impl Iterator<Item = usize>) -> Vec<u8> {
    words(sizes.scan(start, |next, size| Some(std::mem::replace(next, *next + size))))
}

pub fn archive(entries: &[(impl AsRef<[u8]>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let (names, data): (Vec<&[u8]>, Vec<&[u8]>) =
        entries.iter().map(|(name, data)| (name.as_ref(), data.as_ref())).unzip();
    let names: Vec<u8> = names.iter().flat_map(|name| [&words([name.len()]), *name].concat()).collect();
    let (count, sizes) = (words([entries.len()]), data.iter().map(|data| data.len()));
    let offsets = offsets(22 + names.len() + 8 * entries.len(), sizes.clone());
    [b"LEMBOX", &count[..], &words([names.len()]), &names, &count, &offsets, &count, &words(sizes), &data.concat()]
        .concat()
}

pub fn text_table(strings: &[&[u8]]) -> Vec<u8> {
    let offsets = offsets(4 + 4 * strings.len(), strings.iter().map(|string| string.len() + 1));
    [words([strings.len()]), offsets, strings.iter().flat_map(|string| [string, &[0][..]].concat()).collect()].concat()
}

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
