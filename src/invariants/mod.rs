//! What must hold for any input at all. The property tests and the fuzz targets both call these,
//! and each panics if its rule is broken. The module exists in no ordinary build.

mod assets;
#[cfg(test)]
mod properties;

use std::collections::BTreeSet;
use std::io::{self, Read};

use fearless_simd::Level as Simd;

use crate::asset::text::lines;
use crate::codec::deflate::{self, Mode, Wrapper};
use crate::codec::packed::{self, Decoder, Followers, Framing, Level};
use crate::codec::pathtree::{self, Builder, PathTree, certificate};
use crate::codec::png_streams;
use crate::codec::trace::{Event, Fact, Halt};
use crate::format::TextTable;
use crate::format::archive::{index, names};
use crate::format::bitmap::bmp;
use crate::format::code_page::CodePage;
use crate::game::layout::Layout;
use crate::media::container::{self, Container, Want};
use crate::media::disc::{cue, iso, probe};
use crate::media::sectors::Format;
use crate::media::{File, Region};
use crate::{name, png_file};

pub use assets::*;

/// Keeps inputs that merely spell a lot from slowing the search.
const MAX_OUTPUT: usize = 1 << 20;
const MAX_PATHS: usize = 500;

/// Checks that each event starts where the last one ended.
fn tiling(end: &mut u64) -> impl FnMut(&Event<'_>) -> io::Result<()> + '_ {
    |event| {
        assert_eq!(event.bit, *end);
        if matches!(event.fact, Fact::Rejected { .. }) {
            return Ok(());
        }
        *end += event.bits;
        Ok(())
    }
}

/// The fast decoder agrees with the plain one: alone, in a pair, and with any instruction set.
pub fn packed(data: &[u8]) {
    if Framing::File.measure(data).is_ok_and(|sizes| sizes.unpacked > MAX_OUTPUT) {
        return;
    }
    let partner = packed::encode(&b"stale bytes, ".repeat(40), Level::new(1).unwrap()).unwrap();
    for framing in [Framing::File, Framing::Chunk] {
        let mut end = 0;
        let plain = packed::trace(data, framing, &mut tiling(&mut end)).map_err(Halt::into_fault);
        assert!(plain.is_err() || end == 8 * data.len() as u64);
        for simd in [Simd::new(), Simd::baseline()] {
            let mut decoder = Decoder::with_simd(simd);
            if framing == Framing::File {
                let [own, other] = decoder.decode_pair([data, &partner]);
                assert_eq!((own.ok(), other.map(<[u8]>::len)), (plain.as_deref().ok(), Ok(520)));
            }
            assert_eq!(decoder.decode_as(framing, data).ok(), plain.as_deref().ok());
        }
    }
}

/// A stream is decoded as far as its first member is. Two whole streams give the same when they are joined.
pub fn packed_series(data: &[u8]) {
    let decode = |framing: Framing, mut data: &[u8]| {
        let mut out = Vec::new();
        let budget = crate::budget::OutputBudget::new(MAX_OUTPUT as u64);
        let end = packed::decode_series(framing, Followers::SameFraming, &mut data, &mut budget.limited(&mut out));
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
        let _ = packed::decode_series(framing, Followers::AnyFraming, &mut &data[..], &mut &mut [0; 4096][..]);
    }
}

/// What the encoder writes keeps the writers' rules, and decodes to its input.
pub fn encoder(data: &[u8], level: u8) {
    let file = packed::encode(data, Level::new(level % 10).unwrap()).unwrap();
    assert!(packed::is_portable(&file) && !packed::is_plain_bitmap(&file));
    assert!(packed::decode(&file).unwrap() == data);
}

/// Our inflater agrees with flate2.
pub fn inflater(data: &[u8]) {
    for wrapper in [Wrapper::Raw, Wrapper::Zlib, Wrapper::Gzip] {
        let mut expected = Vec::new();
        let mut found = Vec::new();
        let mut end = 0;
        let bulk = deflate::decode(wrapper, data, &mut expected);
        if expected.len() <= MAX_OUTPUT {
            let plain = deflate::trace(wrapper, Mode::STRICT, data, &mut found, &mut tiling(&mut end));
            let plain = plain.map(|traced| traced.decoded).map_err(Halt::into_fault);
            assert_eq!(plain.as_ref().ok(), bulk.as_ref().ok(), "{wrapper:?}: {plain:?} against {bulk:?}");
            assert!(plain.is_err() || (found == expected && end == 8 * data.len() as u64));
            assert_eq!(
                summed_up(wrapper, Mode { skims: true, ..Mode::LENIENT }, data),
                summed_up(wrapper, Mode::LENIENT, data)
            );
        }
    }
}

/// The counts and bits of literals and copies, a checksum of the output, and how the trace ended.
fn summed_up(wrapper: Wrapper, mode: Mode, data: &[u8]) -> ([u64; 5], u32, u64, Result<u64, String>) {
    let mut sums = [0; 5];
    let mut end = 0;
    let mut out = flate2::CrcWriter::new(io::sink());
    let traced = deflate::trace(wrapper, mode, data, &mut out, &mut |event: &Event<'_>| {
        let parts = match event.fact {
            Fact::Literal { .. } => [1, event.bits, 0, 0, 0],
            Fact::Length { .. } => [0, 0, 0, 0, event.bits],
            Fact::Copy { length, .. } => [0, 0, 1, length as u64, 0],
            Fact::Tally(tally) => [tally.literals, tally.literal_bits, tally.copies, tally.copied, tally.length_bits],
            _ => [0; 5],
        };
        sums = std::array::from_fn(|index| sums[index] + parts[index]);
        tiling(&mut end)(event)
    });
    assert!(traced.is_err() || end == 8 * data.len() as u64);
    (sums, out.crc().sum(), end, traced.map(|traced| traced.unknown).map_err(|halt| halt.into_fault().to_string()))
}

/// What our compressor writes, flate2 reads.
pub fn deflater(data: &[u8]) {
    let mut out = Vec::new();
    deflate::decode(Wrapper::Zlib, &deflate::encode::zlib(data)[..], &mut out).unwrap();
    assert!(out == data);
}

/// An archive's entries survive being written, and every name gets a path of its own, inside the folder.
pub fn archive(data: &[u8]) {
    if let Ok(archive) = crate::format::Archive::from_bytes(data) {
        assert!(crate::format::Archive::from_bytes(&archive.to_bytes().unwrap()).unwrap() == archive);
    }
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

/// A payload's paths are sorted, counted, matched, and survive being packed again.
pub fn path_tree(data: &[u8]) {
    let mut end = 0;
    let Ok(tree) = pathtree::trace(data, &mut tiling(&mut end)) else { return };
    assert_eq!(end, 8 * data.len() as u64);
    let list = |tree: &PathTree| tree.paths().take(MAX_PATHS).collect::<Result<Vec<String>, _>>();
    let Ok(paths) = list(&tree) else { return };
    assert!(paths.is_sorted_by(|a, b| a < b));
    assert!(tree.count().map_or(true, |count| count.min(MAX_PATHS as u128) == paths.len() as u128));
    let mut builder = Builder::new();
    for path in &paths {
        assert!(path.contains("/.") || tree.matches(path).unwrap());
        builder.add(path).unwrap();
    }
    assert_eq!(list(&PathTree::decode(&builder.keep_covered(true).encode().unwrap().payload).unwrap()).unwrap(), paths);
}

/// Every file gives at least one payload or one error, and a PNG's stream is never longer than the PNG.
pub fn certificate(data: &[u8]) {
    let carriers = certificate::read(data);
    assert!(!carriers.is_empty());
    for carrier in carriers.iter().flatten() {
        let _ = carrier.declared_paths();
    }
    crate::codec::png_order::misplaced(data).for_each(drop);
    let other_size: usize = png_streams::other_streams(data).map(|(_, stream)| stream.len()).sum();
    assert!(png_streams::picture_stream(data).len() + other_size <= data.len());
}

/// A table's strings survive being text, and so do a text's.
pub fn text_table(data: &[u8]) {
    for page in ["UK", "POLISH", "HEBREW"].map(CodePage::of) {
        let (text, _) = crate::codec::text::decode_or(data, page.encoding()).unwrap_or_default();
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
        assert!(again.looks_like(&picture, None));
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

/// A listed file gives as many bytes as it claims to hold. `data` is an image from sector 16 on,
/// and is read with every size of sector.
pub fn disc(data: &[u8]) {
    for format in Format::ALL {
        let image = Region::memory([&vec![0; 16 * format as usize], data].concat());
        probe::find(&image, probe::Effort::Thorough).unwrap();
        for (_, region) in iso::list(&image.into_sector_data(format)).map(|listing| listing.files).unwrap_or_default() {
            gives_what_it_holds(&region);
        }
    }
}

fn gives_what_it_holds(region: &Region) {
    let mut bytes = Vec::new();
    let read = region.open().and_then(|mut reader| reader.read_to_end(&mut bytes));
    assert!(read.is_err() || bytes.len() as u64 == region.held);
}

/// So does a member of a zip or 7z file.
pub fn download(data: &[u8]) {
    let file = File { name: String::new(), label: String::new(), region: Region::memory(data.to_vec()), path: None };
    let Some(Ok(mut container)) = container::Format::of(data).map(|format| Container::open(&file, format)) else {
        return;
    };
    let budget = crate::budget::OutputBudget::new(MAX_OUTPUT as u64);
    let _ = container.unpack(|_| Want::Yes, &mut |_| true, &budget, &crate::problem::Errors::default());
    for member in &container.files {
        gives_what_it_holds(&member.region);
    }
}

/// A cue sheet never leads to another folder.
pub fn cue_sheet(data: &[u8]) {
    assert!(!cue::first_data_track(data).is_ok_and(|track| track.file_name.contains(['/', '\\'])));
}

/// Without a `*`, a dump spells at most a byte for two characters. Any bytes come back from their own dumps.
pub fn hex_dump(data: &[u8]) {
    use crate::codec::hex_dump::{parse, starts_as_dump};
    let text = String::from_utf8_lossy(data);
    if let Ok(bytes) = parse(&text) {
        assert!(bytes.len() <= if text.contains('*') { crate::limits::HEX_DUMP.most } else { data.len() / 2 });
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
