//! The packed codec beside libdeflate, zlib, memcpy and the baseline.

use std::hint::black_box;
use std::io::Write;

use libdeflater::{CompressionLvl, Compressor, Decompressor};
use lrx::packed::{self, Compression, Decoder};

use crate::baseline::Baseline;
use crate::data::Set;
use crate::race::race;

fn speed(set: &Set, seconds: f64) -> f64 {
    set.size() as f64 / seconds / 1e6
}

pub fn decode(set: &Set, baseline: Option<&Baseline>) {
    let mut buffer = vec![0; 2 * set.plain.iter().map(Vec::len).max().unwrap_or(0) + 1024];
    let mut compressor = Compressor::new(CompressionLvl::best());
    let deflate = |plain: &Vec<u8>| compressor.deflate_compress(plain, &mut buffer).map(|size| buffer[..size].to_vec());
    let streams: Vec<Vec<u8>> =
        set.plain.iter().map(deflate).collect::<Result<_, _>>().expect("the buffer is large enough");
    let (mut paired, mut single, mut inflater, mut copy) =
        (Decoder::new(), Decoder::new(), Decompressor::new(), buffer.clone());
    let seconds = race([
        &mut || {
            let (pairs, rest) = set.packed.as_chunks();
            pairs.iter().for_each(|[one, other]| _ = black_box(paired.decode_pair([one, other])));
            rest.iter().for_each(|file| _ = black_box(paired.decode(file)));
        },
        &mut || set.packed.iter().for_each(|file| _ = black_box(single.decode(file))),
        &mut || streams.iter().for_each(|stream| _ = black_box(inflater.deflate_decompress(stream, &mut buffer))),
        &mut || set.plain.iter().for_each(|plain| black_box(&mut copy)[..plain.len()].copy_from_slice(plain)),
    ]);
    println!("\nDecoding {} ({} files, {} bytes)", set.name, set.plain.len(), set.size());
    let rows = ["lrx, in pairs", "lrx, one by one", "libdeflate", "memcpy"].into_iter().zip(seconds);
    for (name, own) in rows.chain(baseline.map(|baseline| ("baseline", baseline.decode_seconds))) {
        let versus =
            baseline.map_or(String::new(), |baseline| format!("{:8.2} x baseline", baseline.decode_seconds / own));
        println!("  {name:16}{:8.0} MB/s{:8.2} x libdeflate{versus}", speed(set, own), seconds[2] / own);
    }
}

fn packed_size(plain: &[u8], level: u8) -> usize {
    packed::encode(plain, Compression::new(level).expect("a level")).expect("it fits").len()
}

fn zlib_size(plain: &[u8]) -> usize {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(plain).and_then(|()| encoder.finish()).expect("memory takes it").len()
}

pub fn encode(set: &Set, baseline: Option<&Baseline>) {
    let total = |size_of: &dyn Fn(&[u8]) -> usize| set.plain.iter().map(|plain| size_of(plain)).sum::<usize>();
    let (mut one, mut six, mut nine, mut zlib) = (0, 0, 0, 0);
    let seconds = race([
        &mut || one = total(&|plain| packed_size(plain, 1)),
        &mut || six = total(&|plain| packed_size(plain, 6)),
        &mut || nine = total(&|plain| packed_size(plain, 9)),
        &mut || zlib = total(&zlib_size),
    ]);
    let stored: usize = set.packed.iter().map(Vec::len).sum();
    println!("\nEncoding {} ({stored} bytes as stored)", set.name);
    let rows = [("level 1", one), ("level 6", six), ("level 9", nine), ("zlib-rs 9", zlib)].into_iter().zip(seconds);
    for ((name, size), own) in
        rows.chain(baseline.map(|baseline| (("baseline", baseline.size), baseline.encode_seconds)))
    {
        let versus = baseline.map_or(String::new(), |baseline| {
            format!(
                "{:9.4} x baseline's size{:7.2} x its speed",
                size as f64 / baseline.size as f64,
                baseline.encode_seconds / own
            )
        });
        println!(
            "  {name:10}{size:10} bytes{:8.4} x stored{:8.1} MB/s{versus}",
            size as f64 / stored as f64,
            speed(set, own)
        );
    }
}

pub fn against_zlib(set: &Set) {
    let sizes: Vec<[usize; 3]> =
        set.plain.iter().map(|plain| [plain.len(), packed_size(plain, 9), zlib_size(plain)]).collect();
    println!("\nLevel 9 against zlib-rs 9, by decoded size");
    for (name, class) in [
        ("below 4 KiB", 0..4 << 10),
        ("4 to 16 KiB", 4 << 10..16 << 10),
        ("16 to 64 KiB", 16 << 10..64 << 10),
        ("from 64 KiB", 64 << 10..usize::MAX),
        ("all", 0..usize::MAX),
    ] {
        let files: Vec<&[usize; 3]> = sizes.iter().filter(|[plain, ..]| class.contains(plain)).collect();
        let [own, zlib] = [1, 2].map(|column| files.iter().map(|file| file[column]).sum::<usize>());
        let wins = files.iter().filter(|[_, own, zlib]| own < zlib).count();
        let ratio = own as f64 / zlib.max(1) as f64;
        println!("  {name:14}smaller in{wins:6} of{:6}{own:10} against{zlib:10} bytes{ratio:8.3}", files.len());
    }
}
