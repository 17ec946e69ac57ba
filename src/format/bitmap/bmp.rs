//! Windows bitmaps.

use super::rare_bmp;
use crate::format::{Error, ErrorKind, Result};
use fearless_simd::dispatch;

use super::pixels::{Picture, Pixels, Rgb, Rgba, Size, unpack_rows};
use crate::codec::packed::is_plain_bitmap;

const PIXEL_OFFSET_FIELD: usize = 10;
const WIDTH_FIELD: usize = 18;
const FILE_HEADER_SIZE: usize = 14;
const INFO_HEADER_SIZE: usize = 40;
const OS2_HEADER_SIZE: usize = 12;
const UNCOMPRESSED: u32 = 0;
const RLE8: u32 = 1;
const RLE4: u32 = 2;
/// The pixels are not compressed either, and three masks after the info header say which bits are which colour.
const BIT_FIELDS: u32 = 3;
const MASKS_SIZE: usize = 3 * size_of::<u32>();

/// The fields that matter. The file's size is not among them: the game's own is sometimes wrong.
pub struct Header {
    pub size: Size,
    pub depth: u32,
    info_size: usize,
    pixel_offset: usize,
    compression: u32,
    is_top_down: bool,
    colours: usize,
}

impl Header {
    pub fn read(file: &[u8]) -> Result<Self> {
        if !is_plain_bitmap(file) {
            return Err(invalid_header(0, "a bitmap starts with BM"));
        }
        let field = |offset: usize, size: usize| -> Result<u32> {
            let bytes = file.get(offset..offset + size).ok_or_else(|| truncated(file, "header"))?;
            Ok(bytes.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte)))
        };
        let pixel_offset = field(PIXEL_OFFSET_FIELD, 4)? as usize;
        let info_size = field(14, 4)? as usize;
        let [width, height, depth, compression, colours] = match info_size {
            OS2_HEADER_SIZE => [field(18, 2)?, field(20, 2)?, field(24, 2)?, 0, 0],
            _ => [field(18, 4)?, field(22, 4)?, field(28, 2)?, field(30, 4)?, field(46, 4)?],
        };
        let height = height.cast_signed();
        Ok(Self {
            size: Size { width, height: height.unsigned_abs() },
            depth,
            info_size,
            pixel_offset,
            compression,
            is_top_down: height < 0,
            colours: colours as usize,
        })
    }

    /// Editors write a V4 or V5 header in order to store a colour space.
    #[cfg(feature = "cli")]
    pub fn has_colour_space(&self) -> bool {
        self.info_size > INFO_HEADER_SIZE
    }

    /// How the bitmap differs from all of the game's own, if it does.
    #[cfg(feature = "cli")]
    pub fn difference_from_game(&self) -> Option<String> {
        Some(match self.depth {
            24 if self.compression == BIT_FIELDS => "has bit fields".into(),
            4 | 8 | 24 if self.compression != UNCOMPRESSED => "is compressed".into(),
            4 | 8 | 24 if self.is_top_down => "has its top row first".into(),
            4 | 8 | 24 if self.info_size != INFO_HEADER_SIZE => format!("has a {}-byte info header", self.info_size),
            4 | 8 | 24 if self.pixel_offset < self.palette_end() => {
                "has a pixel offset that points into its header or palette".into()
            }
            4 | 8 | 24 => return None,
            depth => format!("has {depth} bits a pixel"),
        })
    }

    /// The longer info headers have the masks inside them.
    fn palette_start(&self) -> usize {
        let with_masks = if self.compression == BIT_FIELDS { INFO_HEADER_SIZE + MASKS_SIZE } else { 0 };
        FILE_HEADER_SIZE.saturating_add(self.info_size.max(with_masks))
    }

    fn colour_size(&self) -> usize {
        if self.info_size == OS2_HEADER_SIZE { 3 } else { 4 }
    }

    /// By the header's count of colours. Above 8 bits a palette is of no use, and is not counted.
    fn palette_end(&self) -> usize {
        let most = if self.depth <= 8 { 1 << self.depth } else { 0 };
        let count = if self.colours == 0 { most } else { self.colours.min(most) };
        self.palette_start().saturating_add(count * self.colour_size())
    }

    /// Where the pixels are in a file of this size. Some writers leave the offset at 0, or forget to add the palette.
    /// Others write fewer colours than the header counts, and then the offset is right.
    fn pixel_start(&self, file_size: usize) -> usize {
        let palette_end = self.palette_end();
        if self.pixel_offset >= palette_end {
            return self.pixel_offset;
        }
        let stride = row_size(self.size.width, self.depth).next_multiple_of(4);
        let pixels_size = stride * self.size.height as usize;
        // Photoshop adds two bytes.
        let has_whole_palette = matches!(file_size.checked_sub(palette_end + pixels_size), Some(0..=2));
        if self.pixel_offset <= self.palette_start() || has_whole_palette { palette_end } else { self.pixel_offset }
    }
}

fn invalid_header(offset: usize, cause: &str) -> Error {
    Error::new(ErrorKind::Invalid, offset, cause).within("header")
}

fn truncated(file: &[u8], part: &str) -> Error {
    Error::new(ErrorKind::Truncated, file.len(), format_args!("the bitmap ends inside its {part}")).within(part)
}

pub fn checked_size(size: Size) -> Result<Size> {
    size.checked().map_err(|error| Error::new(error.kind(), WIDTH_FIELD, error).within("header"))
}

fn row_size(width: u32, depth: u32) -> usize {
    (width as usize * depth as usize).div_ceil(8)
}

/// The picture is opaque, whatever the bitmap says: the game takes transparency from elsewhere.
pub fn read(file: &[u8]) -> Result<Picture> {
    let header = Header::read(file)?;
    let size = checked_size(header.size)?;
    let &Header { depth, compression, info_size, .. } = &header;
    let unknown = || {
        let kind = format!("{depth} bits with compression {compression} and a header of {info_size} bytes");
        invalid_header(0, &format!("lrx does not read a bitmap of {kind}"))
    };
    if !matches!(info_size, OS2_HEADER_SIZE | INFO_HEADER_SIZE..=124) {
        return Err(unknown());
    }
    let pixels = match (depth, compression) {
        (1 | 2 | 4 | 8, UNCOMPRESSED) => read_indexed(file, &header)?,
        (8, RLE8) | (4, RLE4) if !header.is_top_down => read_run_lengths(file, &header)?,
        // The specification has no bit fields of 24 bits, but GIMP writes them.
        (16 | 32, UNCOMPRESSED) | (16 | 24 | 32, BIT_FIELDS) => {
            Pixels::Rgb(rare_bmp::from_bit_fields(rows(file, &header)?, depth, masks(file, &header)?))
        }
        (24, UNCOMPRESSED) => {
            let mut pixels = Vec::with_capacity(size.area() as usize);
            let simd = fearless_simd::Level::new();
            for row in rows(file, &header)? {
                let start = pixels.len();
                pixels.resize(start + size.width as usize, [0; 3]);
                dispatch!(simd, _ => reverse_channels(row.as_chunks().0, &mut pixels[start..]));
            }
            Pixels::Rgb(pixels)
        }
        _ => return Err(unknown()),
    };
    Ok(Picture { size, pixels })
}

/// Like [`read`], but the game's own kinds are only checked to be whole.
#[cfg(feature = "cli")]
pub fn check(file: &[u8]) -> Result<Header> {
    let header = Header::read(file)?;
    checked_size(header.size)?;
    if header.difference_from_game().is_some() || header.depth != 24 {
        read(file)?;
    } else {
        rows(file, &header).map(drop)?;
    }
    Ok(header)
}

/// Inlined into each instruction set's copy, since it only vectorises with byte shuffles.
#[inline(always)]
fn reverse_channels(stored: &[[u8; 3]], pixels: &mut [Rgb]) {
    for (pixel, stored) in pixels.iter_mut().zip(stored) {
        pixel[0] = stored[2];
        pixel[1] = stored[1];
        pixel[2] = stored[0];
    }
}

/// Top row first, without padding, which the last row in the file may lack.
fn rows<'a>(file: &'a [u8], header: &Header) -> Result<impl Iterator<Item = &'a [u8]>> {
    let height = header.size.height as usize;
    let size = row_size(header.size.width, header.depth);
    let stride = size.next_multiple_of(4);
    let is_top_down = header.is_top_down;
    let data = file.get(header.pixel_start(file.len())..).filter(|data| data.len() >= (height - 1) * stride + size);
    let data = data.ok_or_else(|| truncated(file, "pixels"))?;
    Ok((0..height).map(move |row| &data[stride * if is_top_down { row } else { height - 1 - row }..][..size]))
}

/// Of a bitmap of at most 8 bits.
fn palette(file: &[u8], header: &Header) -> Result<Vec<Rgb>> {
    let before_pixels = file.get(..header.pixel_start(file.len())).ok_or_else(|| truncated(file, "palette"))?;
    let table = &before_pixels[header.palette_start()..header.palette_end().min(before_pixels.len())];
    Ok(table.chunks_exact(header.colour_size()).map(|stored| [stored[2], stored[1], stored[0]]).collect())
}

/// Where the pixels start inside the palette, the colours after that place are lost, and must not be needed.
fn check_colours_are_there(indices: &[u8], colours: usize, header: &Header) -> Result<()> {
    let is_truncated = header.palette_start() + colours * header.colour_size() < header.palette_end();
    if is_truncated && indices.iter().any(|&index| usize::from(index) >= colours) {
        let cause = "the pixel offset points into the palette, and the pixels need the colours after that place";
        return Err(invalid_header(PIXEL_OFFSET_FIELD, cause));
    }
    Ok(())
}

fn read_indexed(file: &[u8], header: &Header) -> Result<Pixels> {
    let palette = palette(file, header)?;
    let indices = unpack_rows(rows(file, header)?, header.depth, header.size);
    check_colours_are_there(&indices, palette.len(), header)?;
    Ok(Pixels::indexed(Pixels::Rgb(palette).to_rgba(), indices))
}

fn read_run_lengths(file: &[u8], header: &Header) -> Result<Pixels> {
    const BLACK: Rgb = [0; 3];
    let mut palette = palette(file, header)?;
    let colours = palette.len();
    palette.resize(256, BLACK);
    let background = palette.iter().position(|&colour| colour == BLACK).unwrap_or(0) as u8;
    let data = &file[header.pixel_start(file.len())..];
    let indices = rare_bmp::from_run_lengths(data, header.depth, header.size, background)
        .ok_or_else(|| truncated(file, "pixels"))?;
    // The background may be the first colour after the palette.
    check_colours_are_there(&indices, colours.max(usize::from(background) + 1), header)?;
    Ok(Pixels::indexed(Pixels::Rgb(palette).to_rgba(), indices))
}

/// Which bits of a pixel of 16 bits or more are red, green and blue.
fn masks(file: &[u8], header: &Header) -> Result<[u32; 3]> {
    let usual = if header.depth == 16 { [0x7C00, 0x03E0, 0x001F] } else { [0xFF_0000, 0xFF00, 0xFF] };
    if header.compression == UNCOMPRESSED {
        return Ok(usual);
    }
    let words = file.get(FILE_HEADER_SIZE + INFO_HEADER_SIZE..).unwrap_or_default().as_chunks().0;
    let masks = words.first_chunk().ok_or_else(|| truncated(file, "header"))?.map(u32::from_le_bytes);
    // Masks that were never filled in would make every picture black.
    Ok(if masks == [0; 3] { usual } else { masks })
}

/// A bitmap like the game's own: uncompressed, of 8 or 24 bits, bottom row first. Alpha is dropped.
pub fn write(picture: &Picture) -> Vec<u8> {
    let Size { width, height } = picture.size;
    let (depth, palette, pixels): (u32, &[Rgba], Vec<u8>) = match &picture.pixels {
        Pixels::Indexed { palette, indices } => (8, palette, indices.clone()),
        other => (24, &[], other.to_rgba().iter().flat_map(|&[red, green, blue, _]| [blue, green, red]).collect()),
    };
    // A full palette suits a reader that does not look at the count.
    let colours: u32 = if palette.is_empty() { 0 } else { 256 };
    let pixel_offset = (FILE_HEADER_SIZE + INFO_HEADER_SIZE) as u32 + 4 * colours;
    let row_size = row_size(width, depth);
    let stride = row_size.next_multiple_of(4);
    let pixels_size = stride as u32 * height;

    let file_header = [pixel_offset + pixels_size, 0, pixel_offset];
    let info_header = [INFO_HEADER_SIZE as u32, width, height, depth << 16 | 1, 0, pixels_size, 0, 0, colours, 0];
    let mut file = b"BM".to_vec();
    file.extend(file_header.into_iter().chain(info_header).flat_map(u32::to_le_bytes));
    file.extend(palette.iter().flat_map(|&[red, green, blue, _]| [blue, green, red, 0]));
    file.resize(pixel_offset as usize, 0);
    for row in pixels.rchunks(row_size) {
        file.extend_from_slice(row);
        file.resize(file.len() + stride - row_size, 0);
    }
    file
}
