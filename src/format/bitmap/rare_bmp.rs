//! The pixels of bitmaps that editors write and the game has none of: run lengths, and bit fields.

use super::pixels::{Rgb, Size};

/// Rows of pixels of `depth` bits, in which `masks` say which bits are red, green and blue.
pub fn from_bit_fields<'a>(rows: impl Iterator<Item = &'a [u8]>, depth: u32, masks: [u32; 3]) -> Vec<Rgb> {
    let stored = rows.flat_map(|row| row.chunks_exact(depth as usize / 8));
    let numbers = stored.map(|bytes| bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte)));
    numbers.map(|number| masks.map(|mask| channel(number, mask))).collect()
}

/// The nearest value of 8 bits. A wider channel loses its low bits.
fn channel(pixel: u32, mask: u32) -> u8 {
    if mask == 0 {
        return 0;
    }
    let shift = mask.trailing_zeros().max(mask.ilog2().saturating_sub(7));
    let most = mask >> shift;
    ((((pixel & mask) >> shift) * 255 + most / 2) / most) as u8
}

/// The indices of a bitmap with RLE4 or RLE8, top row first. Pixels that it skips are `background`. `None` if
/// `data` ends too early.
pub fn from_run_lengths(mut data: &[u8], depth: u32, size: Size, background: u8) -> Option<Vec<u8>> {
    const END_OF_ROW: u8 = 0;
    const END_OF_PICTURE: u8 = 1;
    const SKIP: u8 = 2;
    let width = size.width as usize;
    let height = size.height as usize;
    let mut indices = vec![background; width * height];
    let mut take = |count: usize| data.split_off(..count);
    let mut x = 0;
    let mut y = 0;
    while y < height {
        let pair = take(2)?;
        let (count, bytes) = match (pair[0], pair[1]) {
            (0, END_OF_PICTURE) => break,
            (0, END_OF_ROW) => {
                x = 0;
                y += 1;
                continue;
            }
            (0, SKIP) => {
                let step = take(2)?;
                x += usize::from(step[0]);
                y += usize::from(step[1]);
                continue;
            }
            (0, count) => (count, take((usize::from(count) * depth as usize).div_ceil(8).next_multiple_of(2))?),
            (count, _) => (count, &pair[1..]),
        };
        // A run repeats its one byte. What goes past the row's end is dropped.
        let row = &mut indices[(height - 1 - y) * width..][..width];
        for (number, index) in row.iter_mut().skip(x).take(count.into()).enumerate() {
            let byte = bytes[number * depth as usize / 8 % bytes.len()];
            *index = match (depth, number % 2) {
                (8, _) => byte,
                (_, 0) => byte >> 4,
                _ => byte & 15,
            };
        }
        x += usize::from(count);
    }
    Some(indices)
}

#[cfg(test)]
mod tests {
    use crate::format::Bitmap;

    fn file(width: u32, height: u32, [info_size, depth, compression]: [u32; 3], pixels: &[u8]) -> Vec<u8> {
        let mut head = vec![info_size, width, height, depth << 16 | 1, compression, 0, 0, 0, 0, 0];
        if compression == 3 {
            head.extend(if depth == 16 { [0xF800, 0x07E0, 0x001F] } else { [0x3FF << 20, 0x3FF << 10, 0x3FF] });
        }
        head.resize(head.len().max(info_size as usize / 4), 0);
        head.extend((0..if depth <= 8 { 1 << depth } else { 0 }).map(|index: u32| index * 0x01_0305 % 0x100_0000));
        let fields = [&[0, 0, 14 + 4 * head.len() as u32], &head[..]].concat();
        b"BM"
            .iter()
            .copied()
            .chain(fields.into_iter().flat_map(u32::to_le_bytes))
            .chain(pixels.iter().copied())
            .collect()
    }

    fn agrees_with_another_reader(file: &[u8]) -> bool {
        Bitmap::from_bytes(file).unwrap().to_rgba("", None).unwrap()
            == image::load_from_memory(file).unwrap().into_rgba8().into_raw()
    }

    #[test]
    fn every_shape_is_read_whole_or_refused() {
        for kind @ [_, depth, _] in
            [[108, 1, 0], [124, 4, 0], [108, 8, 0], [40, 16, 0], [40, 16, 3], [124, 24, 0], [40, 32, 0], [56, 32, 3]]
        {
            for (width, height) in [(1u32, 1), (2, 2), (3, 9), (21, 4)] {
                let pixels: Vec<u8> =
                    (0..(width * depth).div_ceil(32) * 4 * height).map(|at| (at * 73 + 19) as u8).collect();
                let whole = file(width, height, kind, &pixels);
                assert!(agrees_with_another_reader(&whole), "{kind:?} {width} {height}");
                assert!(Bitmap::from_bytes(&whole[..whole.len() - 4]).is_err());
            }
        }
    }

    fn with_field(mut file: Vec<u8>, offset: usize, value: u32) -> Vec<u8> {
        file[offset..offset + 4].copy_from_slice(&value.to_le_bytes());
        file
    }

    #[test]
    fn bit_fields_of_24_bits_are_read_by_their_masks() {
        let pixels = [1, 2, 3, 4, 5, 6, 0, 0];
        let read = |masks: [u32; 3]| {
            let fields = masks.into_iter().zip([54, 58, 62]);
            let file = fields.fold(file(2, 1, [124, 24, 3], &pixels), |file, (mask, at)| with_field(file, at, mask));
            Bitmap::from_bytes(&file).unwrap().to_rgba("", None).unwrap()
        };
        assert_eq!([read([0xFF_0000, 0xFF00, 0xFF]), read([0; 3])], [[3, 2, 1, 255, 6, 5, 4, 255]; 2]);
        assert_eq!(read([0xFF, 0xFF00, 0xFF_0000]), [1, 2, 3, 255, 4, 5, 6, 255]);
    }

    #[test]
    fn a_pixel_offset_in_the_header_or_the_palette_is_put_right() {
        let pixels = [200, 3, 9, 1, 7, 7, 0, 1];
        for (kind, height) in [([40, 8, 0], 2), ([40, 4, 0], 2), ([40, 24, 0], 1), ([40, 16, 3], 2), ([124, 32, 0], 1)]
        {
            let valid = file(2, height, kind, &pixels);
            let right = (valid.len() - pixels.len()) as u32;
            for offset in [0, 14, 53, 54, right - 4].into_iter().filter(|&offset| offset != right) {
                let wrong = with_field(valid.clone(), 10, offset);
                assert_eq!(
                    Bitmap::from_bytes(&wrong).unwrap(),
                    Bitmap::from_bytes(&valid).unwrap(),
                    "{kind:?} {offset}"
                );
                #[cfg(feature = "cli")]
                assert!(crate::format::bitmap::bmp::check(&wrong).unwrap().difference_from_game().is_some());
            }
        }
    }

    #[test]
    fn a_short_palette_is_enough_for_the_colours_in_it() {
        let with_two_colours = |pixels: &[u8]| {
            let whole = file(2, 1, [40, 8, 0], pixels);
            Bitmap::from_bytes(&with_field([&whole[..62], pixels].concat(), 10, 62))
        };
        assert_eq!(with_two_colours(&[1, 0, 0, 0]).unwrap().to_rgba("", None).unwrap(), [1, 3, 5, 255, 0, 0, 0, 255]);
        assert!(with_two_colours(&[1, 2, 0, 0]).unwrap_err().to_string().contains("points into the palette"));
    }

    #[test]
    fn run_lengths_repeat_spell_and_skip() {
        let rle8 = [2, 7, 0, 3, 1, 2, 3, 0, 0, 0, 0, 2, 1, 1, 3, 9, 0, 1];
        let rle4 = [2, 0x72, 0, 3, 0x12, 0x30, 0, 0, 0, 2, 1, 1, 3, 0x95, 0, 1];
        for (kind, pixels) in [([40, 8, 1], &rle8[..]), ([40, 4, 2], &rle4)] {
            assert!(agrees_with_another_reader(&file(5, 3, kind, pixels)));
            assert!(Bitmap::from_bytes(&file(5, 3, kind, &pixels[..5])).is_err());
        }
    }
}
