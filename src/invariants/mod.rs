//! What must hold for any input to the library. The property tests and the fuzz targets both call these,
//! and each panics if its rule is broken. The module exists in no ordinary build.

#[cfg(test)]
pub(crate) mod generators;
#[cfg(test)]
mod properties;

use std::io::{self, Read};

use fearless_simd::Level as Simd;

use crate::codec::deflate::{self, TraceMode, Wrapper};
use crate::codec::packed::{self, Decoder, Framing};
use crate::codec::pathtree::{self, Builder, PathTree};
use crate::codec::trace::{Event, Fact, Halt};
use crate::format::level::{COLUMNS, Edit, EntityKind, EntityRef, FindingKind};
use crate::format::{Level, LevelList, ReleaseRates, Sprite};
use crate::media::container::{self, Container, Want};
use crate::media::disc::{cue, iso, probe};
use crate::media::sectors::SectorFormat;
use crate::media::{InputFile, Region};

/// Keeps inputs that merely spell a lot from slowing the search.
pub(crate) const MAX_OUTPUT: usize = 1 << 20;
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
    let partner = packed::encode(&b"stale bytes, ".repeat(40), packed::Compression::new(1).unwrap()).unwrap();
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

/// What the encoder writes keeps the writers' rules, and decodes to its input.
pub fn encoder(data: &[u8], level: u8) {
    let file = packed::encode(data, packed::Compression::new(level % 10).unwrap()).unwrap();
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
            let plain = deflate::trace(wrapper, TraceMode::STRICT, data, &mut found, &mut tiling(&mut end));
            let plain = plain.map(|traced| traced.decoded).map_err(Halt::into_fault);
            assert_eq!(plain.as_ref().ok(), bulk.as_ref().ok(), "{wrapper:?}: {plain:?} against {bulk:?}");
            assert!(plain.is_err() || (found == expected && end == 8 * data.len() as u64));
            assert_eq!(
                summed_up(wrapper, TraceMode { skims: true, ..TraceMode::LENIENT }, data),
                summed_up(wrapper, TraceMode::LENIENT, data)
            );
        }
    }
}

/// The counts and bits of literals and copies, a checksum of the output, and how the trace ended.
fn summed_up(wrapper: Wrapper, mode: TraceMode, data: &[u8]) -> ([u64; 5], u32, u64, Result<u64, String>) {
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

/// An archive's entries survive being written.
pub fn archive(data: &[u8]) {
    if let Ok(archive) = crate::format::Archive::from_bytes(data) {
        assert!(crate::format::Archive::from_bytes(&archive.to_bytes().unwrap()).unwrap() == archive);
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

/// A listed file gives as many bytes as it claims to hold. `data` is an image from sector 16 on,
/// and is read with every size of sector.
pub fn disc(data: &[u8]) {
    for format in SectorFormat::ALL {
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
    assert!(read.is_err() || bytes.len() as u64 == region.available_len);
}

/// So does a member of a zip or 7z file.
pub fn download(data: &[u8]) {
    let file = InputFile::of_region("", Region::memory(data.to_vec()));
    let Some(Ok(mut container)) = container::ContainerKind::of(data).map(|format| Container::open(&file, format))
    else {
        return;
    };
    let budget = crate::support::budget::OutputBudget::new(MAX_OUTPUT as u64);
    let _ = container.unpack(|_| Want::Yes, &mut |_| true, &budget, &crate::observer::Collector::default());
    for member in &container.files {
        gives_what_it_holds(&member.region);
    }
}

/// A cue sheet never leads to another folder.
pub fn cue_sheet(data: &[u8]) {
    assert!(!cue::first_data_track(data).is_ok_and(|track| track.file_name.contains(['/', '\\'])));
}

/// A sprite file is written back as it was read, and is not read with a byte more or less.
pub fn sprite(data: &[u8]) {
    if let Ok(sprite) = Sprite::from_bytes(data) {
        assert!(sprite.to_bytes().unwrap() == data);
        assert!(Sprite::from_bytes(&data[..data.len() - 1]).is_err());
        assert!(Sprite::from_bytes(&[data, &[0]].concat()).is_err());
    }
}

/// A level list is written back as it was read.
pub fn level_list(data: &[u8]) {
    if let Ok(list) = LevelList::from_bytes(data) {
        assert!(list.to_bytes().unwrap() == data);
    }
}

/// So is a table of release rates.
pub fn release_rates(data: &[u8]) {
    if let Ok(rates) = ReleaseRates::from_bytes(data) {
        assert!(rates.to_bytes().unwrap() == data);
    }
}

/// So is a level. An edit of one of its entities fails and changes nothing, or leaves the grid and the ids as good as
/// they were.
pub fn level(data: &[u8]) {
    let Ok(level) = Level::from_bytes(data) else { return };
    assert!(level.to_bytes().unwrap() == data);
    assert!(level.cylinder.faces().iter().all(|face| face.columns.end <= COLUMNS && !face.rows.is_empty()));

    let structural_faults = |level: &Level| {
        let kinds = [FindingKind::Grid, FindingKind::EntityId, FindingKind::DanglingReference];
        level.check().iter().filter(|finding| kinds.contains(&finding.kind())).count()
    };
    let faults = structural_faults(&level);
    let firsts = EntityKind::ALL.iter().map(|kind| kind.at(0)).filter(|&entity| level.entities.get(entity).is_some());
    let edits_of = |entity: EntityRef| {
        [Edit::Move { entity, right: -30, up: 1 }, Edit::Delete { entity }, Edit::Duplicate { entity, right: 9, up: 0 }]
    };
    for edit in firsts.flat_map(edits_of) {
        let mut edited = level.clone();
        match edited.edit(&[edit]) {
            // A copy of an entity has its faults too.
            Ok(()) if faults > 0 && matches!(edit, Edit::Duplicate { .. }) => {}
            Ok(()) if matches!(edit, Edit::Move { entity: EntityRef::Entrance(_) | EntityRef::Exit(_), .. }) => {
                assert_eq!(structural_faults(&edited), faults)
            }
            Ok(()) => assert!(structural_faults(&edited) <= faults),
            Err(_) => assert!(edited.to_bytes().unwrap() == data),
        }
    }
}
