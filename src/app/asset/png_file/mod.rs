//! PNG files, by the png crate. Only the rows of a still picture are compressed here, for speed.

pub mod compress;
pub mod file_data;
pub mod stamp;

use std::io::Cursor;

use png::{BitDepth, ColorType, Decoder, Encoder, Filter, Transformations};

use super::picture_formats::format_of;
use crate::format::bitmap::pixels::{self, OPAQUE, PNG_SIGNATURE, Picture, Pixels, Rgba, Size, unpack_rows};

pub const END_CHUNK: &[u8; 12] = b"\0\0\0\0IEND\xAE\x42\x60\x82";
/// The filters, as a row's first byte names them.
const FILTER_NONE: u8 = 0;
const FILTER_SUB: u8 = 1;

/// Why a PNG cannot be read or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Size(#[from] pixels::SizeError),
    #[error("not a readable PNG: {0}")]
    Read(#[from] png::DecodingError),
    #[error("not a readable PNG: it is {0}; export it as a PNG, since a new name does not make it one")]
    NotPng(&'static str),
    #[error("the PNG breaks its specification: {0}")]
    Invalid(String),
    #[error(transparent)]
    Write(#[from] png::EncodingError),
}

pub fn write(picture: &Picture) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, picture.size.width, picture.size.height);
    encoder.set_depth(BitDepth::Eight);
    let (colour_type, data) = match &picture.pixels {
        Pixels::Indexed { palette, indices } => {
            encoder.set_palette(palette.iter().flat_map(|colour| &colour[..3]).copied().collect::<Vec<u8>>());
            if let Some(last) = palette.iter().rposition(|&[.., alpha]| alpha != OPAQUE) {
                encoder.set_trns(palette[..=last].iter().map(|&[.., alpha]| alpha).collect::<Vec<u8>>());
            }
            (ColorType::Indexed, &indices[..])
        }
        Pixels::Rgb(pixels) => (ColorType::Rgb, pixels.as_flattened()),
        Pixels::Rgba(pixels) => (ColorType::Rgba, pixels.as_flattened()),
    };
    encoder.set_color(colour_type);
    let mut writer = encoder.write_header()?;
    let rows = filtered(data, picture.size, colour_type.samples());
    writer.write_chunk(png::chunk::IDAT, &compress::zlib(&rows))?;
    writer.finish()?;
    Ok(file)
}

/// Colours are stored as differences from the pixel on the left. Indices have no slopes to predict.
fn filtered(data: &[u8], size: Size, pixel_size: usize) -> Vec<u8> {
    let mut rows = Vec::with_capacity(data.len() + size.height as usize);
    for row in data.chunks(size.width as usize * pixel_size) {
        if pixel_size == 1 {
            rows.push(FILTER_NONE);
            rows.extend_from_slice(row);
        } else {
            rows.push(FILTER_SUB);
            rows.extend_from_slice(&row[..pixel_size]);
            rows.extend(row[pixel_size..].iter().zip(row).map(|(own, left)| own.wrapping_sub(*left)));
        }
    }
    rows
}

/// An animated PNG that loops. Each frame is whole, and takes the place of the one before.
pub fn write_animation(
    size: Size,
    frames: impl ExactSizeIterator<Item = Vec<Rgba>>,
    frame_seconds: f64,
) -> Result<Vec<u8>, Error> {
    const FOREVER: u32 = 0;
    // A delay is a fraction of two 16-bit numbers.
    let unit =
        [10_000u16, 100].into_iter().find(|&unit| frame_seconds * f64::from(unit) <= u16::MAX.into()).unwrap_or(1);
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, size.width, size.height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_filter(Filter::NoFilter);
    encoder.set_animated(frames.len() as u32, FOREVER)?;
    encoder.set_frame_delay(((frame_seconds * f64::from(unit)).round() as u16).max(1), unit)?;
    let mut writer = encoder.write_header()?;
    for frame in frames {
        writer.write_image_data(frame.as_flattened())?;
    }
    writer.finish()?;
    Ok(file)
}

/// What the header says.
pub fn size_of(file: &[u8]) -> Option<Size> {
    let mut decoder = Decoder::new(Cursor::new(file));
    let header = decoder.read_header_info().ok()?;
    Some(Size { width: header.width, height: header.height })
}

/// Takes every colour type, depth and interlacing.
pub fn read(file: &[u8]) -> Result<Picture, Error> {
    if !file.starts_with(PNG_SIGNATURE)
        && let Some(format) = format_of(file).filter(|_| file[0] != PNG_SIGNATURE[0])
    {
        return Err(Error::NotPng(format));
    }
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    let size = Size { width: header.width, height: header.height }.checked()?;
    if header.color_type != ColorType::Indexed {
        decoder.set_transformations(Transformations::EXPAND);
    }
    let mut reader = decoder.read_info()?;
    let mut data = vec![0; reader.output_buffer_size().ok_or(pixels::SizeError::TooLarge(size.width, size.height))?];
    let frame = reader.next_frame(&mut data)?;
    if (frame.width, frame.height) != (size.width, size.height) {
        return Err(Error::Invalid("its first frame is not of its full size".into()));
    }
    data.truncate(frame.buffer_size());
    if frame.bit_depth == BitDepth::Sixteen {
        data = data
            .as_chunks()
            .0
            .iter()
            .map(|&sample| ((u32::from(u16::from_be_bytes(sample)) + 128) / 257) as u8)
            .collect();
    }
    let pixels = match frame.color_type {
        ColorType::Indexed => {
            let indices = unpack_rows(data.chunks(frame.line_size), frame.bit_depth as u32, size);
            indexed(palette(reader.info()), indices)?
        }
        ColorType::Grayscale => Pixels::indexed((0..=u8::MAX).map(|grey| [grey, grey, grey, OPAQUE]).collect(), data),
        ColorType::GrayscaleAlpha => {
            Pixels::Rgba(data.as_chunks().0.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect())
        }
        ColorType::Rgb => Pixels::Rgb(data.as_chunks().0.to_vec()),
        ColorType::Rgba => Pixels::Rgba(data.as_chunks().0.to_vec()),
    };
    Ok(Picture { size, pixels })
}

/// Viewers show a missing colour as black, which nobody drew.
fn indexed(palette: Vec<Rgba>, indices: Vec<u8>) -> Result<Pixels, Error> {
    let highest = usize::from(indices.iter().copied().max().unwrap_or(0));
    match palette.len() {
        0 => Err(Error::Invalid("it is paletted, but has no palette".into())),
        count if highest >= count => {
            Err(Error::Invalid(format!("a pixel has colour {highest}, but its palette has {count}, counted from 0")))
        }
        _ => Ok(Pixels::indexed(palette, indices)),
    }
}

fn palette(info: &png::Info<'_>) -> Vec<Rgba> {
    let colours = info.palette.as_deref().unwrap_or_default().as_chunks().0;
    let alphas = info.trns.as_deref().unwrap_or_default().iter().copied().chain(std::iter::repeat(OPAQUE));
    colours.iter().zip(alphas).map(|(&[red, green, blue], alpha)| [red, green, blue, alpha]).collect()
}
