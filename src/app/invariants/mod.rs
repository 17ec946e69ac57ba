//! What must hold for any input that only the command reads. It works like the library's `invariants`.

mod assets;
#[cfg(test)]
mod properties;

use std::collections::BTreeSet;

use crate::app::asset::picture::alpha::looks_like;
use crate::app::asset::png_file;
use crate::app::asset::text::lines;
use crate::app::entitlements::certificate;
use crate::app::explain::png_streams;
use crate::app::input::series::{self, Followers};
use crate::app::output::layout::Layout;
use crate::codec::deflate::{self, Wrapper};
use crate::codec::packed::{Decoder, Framing};
use crate::format::archive::{index, names};
use crate::format::bitmap::bmp;
use crate::format::{CodePage, TextTable};
use crate::support::name;

use crate::invariants::MAX_OUTPUT;

pub use assets::*;

/// What our compressor writes, flate2 reads.
pub fn deflater(data: &[u8]) {
    let mut out = Vec::new();
    deflate::decode(Wrapper::Zlib, &png_file::compress::zlib(data)[..], &mut out).unwrap();
    assert!(out == data);
}

/// Every file gives at least one payload or one error, and a PNG's stream is never longer than the PNG.
pub fn certificate(data: &[u8]) {
    let carriers = certificate::read(data);
    assert!(!carriers.is_empty());
    for carrier in carriers.iter().flatten() {
        let _ = carrier.declared_paths();
    }
    crate::app::explain::png_order::misplaced(data).for_each(drop);
    let other_size: usize = png_streams::other_streams(data).map(|(_, stream)| stream.len()).sum();
    assert!(png_streams::picture_stream(data).len() + other_size <= data.len());
}

/// A table's strings survive being text, and so do a text's.
pub fn text_table(data: &[u8]) {
    for page in ["UK", "POLISH", "HEBREW"].map(CodePage::of) {
        let (text, _) = crate::app::text::decode_or(data, page.0).unwrap_or_default();
        let of_table = TextTable::from_bytes(data).ok().map(|table| table.strings);
        for strings in of_table.into_iter().chain(lines::from_text(&text, page)) {
            assert_eq!(lines::from_text(&lines::to_text(&strings, page), page).unwrap(), strings);
            let table = TextTable::new(strings);
            assert_eq!(TextTable::from_bytes(&table.to_bytes().unwrap()).unwrap(), table);
        }
    }
}

/// A bitmap's pixels survive being a PNG and a bitmap again.
pub fn picture(data: &[u8]) {
    if bmp::Header::read(data).is_ok_and(|header| header.size.area() <= MAX_OUTPUT as u64)
        && let Ok(picture) = bmp::read(data)
    {
        let again = bmp::read(&bmp::write(&png_file::read(&png_file::write(&picture).unwrap()).unwrap())).unwrap();
        assert!(looks_like(&again, &picture, None));
    }
}

/// Like [`picture`], but the first bytes choose a small bitmap of a rare kind, so that nearly every input reaches its
/// pixels. What is read has its stated size, and passes the validator's check.
pub fn rare_bitmap(data: &[u8]) {
    const KINDS: [[u32; 2]; 12] =
        [[1, 0], [2, 0], [4, 0], [8, 0], [4, 2], [8, 1], [16, 0], [16, 3], [24, 0], [24, 3], [32, 0], [32, 3]];
    const INFO_SIZES: [u32; 5] = [40, 52, 56, 108, 124];
    let Some((&[kind, info, width, height, colours, offset], rest)) = data.split_first_chunk() else { return };
    let [depth, compression] = KINDS[usize::from(kind) % KINDS.len()];
    let info_size = INFO_SIZES[usize::from(info) % INFO_SIZES.len()];
    let height = i32::from(height.cast_signed() / 4).cast_unsigned();
    let file_header = [0, 0, u32::from(offset)];
    let info_header =
        [info_size, (width % 32).into(), height, depth << 16 | 1, compression, 0, 0, 0, colours.into(), 0];
    let mut file = b"BM".to_vec();
    file.extend(file_header.into_iter().chain(info_header).flat_map(u32::to_le_bytes));
    file.extend(rest);

    picture(&file);
    let read = bmp::read(&file);
    assert_eq!(bmp::check(&file).is_ok(), read.is_ok());
    if let Ok(read) = read {
        assert_eq!(read.pixels.to_rgba().len() as u64, read.size.area());
    }
}

/// Without a `*`, a dump spells at most a byte for two characters. Any bytes come back from their own dumps.
pub fn hex_dump(data: &[u8]) {
    use crate::app::explain::hex_dump::{parse, starts_as_dump};
    let text = String::from_utf8_lossy(data);
    if let Ok(bytes) = parse(&text) {
        assert!(bytes.len() <= if text.contains('*') { crate::app::limits::HEX_DUMP.max } else { data.len() / 2 });
    }
    starts_as_dump(&text);

    let digits = |row: &[u8]| -> String { row.iter().map(|byte| format!(" {byte:02x}")).collect() };
    let mut addressed = String::new();
    for (number, row) in data.chunks(16).enumerate() {
        let shown: String =
            row.iter().map(|&byte| if byte.is_ascii_graphic() || byte == b' ' { byte.into() } else { '.' }).collect();
        addressed += &format!("{:08x} {}  |{shown}|\n", 16 * number, digits(row));
    }
    for dump in [digits(data), addressed] {
        assert_eq!(parse(&dump).unwrap_or_default(), data);
    }
}

/// Every name of an archive gets a path of its own, inside the folder.
pub fn archive(data: &[u8]) {
    crate::invariants::archive(data);
    let Ok(records) = index::read(data) else { return };
    let decoded: Vec<_> = records.iter().map(|record| names::decode(record.name)).collect();
    let names: Vec<&str> =
        decoded.iter().filter(|(_, refusal)| refusal.is_none()).map(|(name, _)| name.as_str()).collect();
    let Ok((_, places)) = Layout::of(&names) else { return };
    let paths: BTreeSet<String> = places.iter().map(|place| name::fold(&place.path)).collect();
    assert_eq!(paths.len(), names.len());
    for path in places.iter().map(|place| &place.path) {
        assert!(
            !path.contains(['\\', ':', '\0']) && !paths.contains(&name::fold(name::folder(path).trim_end_matches('/')))
        );
        assert!(path.split('/').all(|part| (1..=255).contains(&part.len()) && !part.ends_with(['.', ' '])), "{path:?}");
    }
}

/// A stream is decoded as far as its first member is. Two whole streams give the same when they are joined.
pub fn packed_series(data: &[u8]) {
    let decode = |framing: Framing, mut data: &[u8]| {
        let mut out = Vec::new();
        let budget = crate::support::budget::OutputBudget::new(MAX_OUTPUT as u64);
        let end = series::decode_series(framing, Followers::SameFraming, &mut data, &mut budget.limited(&mut out));
        (out, end)
    };
    for framing in [Framing::File, Framing::Chunk] {
        let (out, end) = decode(framing, data);
        match Decoder::new().decode_as(framing, data) {
            Ok(first) => assert!(first.len() > MAX_OUTPUT || out.starts_with(first)),
            Err(_) => assert!(out.is_empty() && end.is_err()),
        }
        // A plain bitmap takes all that follows it, and so does not end.
        let has_bitmap = memchr::memmem::find(data, b"BM").is_some();
        if matches!(end, Ok(None)) && !has_bitmap && 2 * out.len() <= MAX_OUTPUT {
            assert!(decode(framing, &data.repeat(2)).0 == out.repeat(2));
        }
        let _ = series::decode_series(framing, Followers::AnyFraming, &mut &data[..], &mut &mut [0; 4096][..]);
    }
}
