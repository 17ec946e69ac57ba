//! Tests on outside data, in the folder that `LRX_CORPUS` names. `docs/development.md` lists its contents.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use sha2::{Digest, Sha256};

use crate::fixtures::corpus;
use crate::sandbox::*;

#[test]
#[ignore = "needs LRX_CORPUS"]
fn the_game_extracts_to_its_checksums() {
    let sandbox = corpus();
    sandbox.lrx("extract c/game -o out").ok();
    let expected: BTreeMap<_, _> =
        sandbox.read_text("c/game.sha256").lines().map(|line| (line[66..].to_owned(), hex(&line[..64]))).collect();
    assert_eq!(
        sandbox
            .tree("out")
            .into_iter()
            .map(|(name, data)| (name, Sha256::digest(data).to_vec()))
            .collect::<BTreeMap<_, _>>(),
        expected
    );
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn the_game_converts_to_its_pixels_and_texts() {
    let sandbox = corpus();
    sandbox.lrx("extract c/game --convert -o out").ok();
    let pictures: BTreeMap<String, String> = serde_json::from_slice(&sandbox.read("c/game.rgba.json")).unwrap();
    assert_eq!(sandbox.names("out").iter().filter(|name| name.ends_with(".png")).count(), pictures.len());
    // Pillow's default gives 4,629,973 bytes.
    let pngs = sandbox.tree("out").into_iter().filter(|(name, _)| name.ends_with(".png"));
    assert!(pngs.map(|(_, file)| file.len()).sum::<usize>() <= 4_629_973 * 5 / 4);
    for (name, sum) in pictures {
        assert_eq!(
            Sha256::digest(rgba(&sandbox.read(&format!("out/{name}"))).as_flattened()).to_vec(),
            hex(&sum),
            "{name}"
        );
    }
    for (language, word) in [("POLISH", "Wyjście"), ("CZECH", "Příliš"), ("HEBREW", "שלום")] {
        assert!(sandbox.read_text(&format!("out/LANGUAGE/{language}.LTX.txt")).contains(word));
    }
    assert!(
        sandbox.lrx("pack out --base c/game/PATCH.BOX --changed-from c/game -o -").ok().out
            == sandbox.read("c/game/PATCH.BOX")
    );

    sandbox.lrx("pack out -o anew.box").ok();
    sandbox.lrx("extract anew.box --convert -o again").ok();
    for (name, data) in sandbox.tree("out") {
        let again = sandbox.read(&format!("again/{name}"));
        assert!(again == data || rgba(&again) == rgba(&data), "{name}");
    }
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn the_compression_levels_reach_their_sizes() {
    const PLAIN_PACKER: f64 = 5_205_211.0;
    let sandbox = corpus();
    let archives = ["c/game/LEMMINGS.BOX", "c/game/PATCH.BOX"].map(|name| lrx::Game::open(sandbox.path(name)).unwrap());
    let bitmaps = archives.iter().flat_map(|archive| archive.entries()).filter(|entry| entry.name().ends_with(".BMP"));
    let bitmaps: Vec<Vec<u8>> = bitmaps.map(|entry| entry.read().unwrap()).collect();
    for (level, ratio) in [(1, 1.15), (6, 0.985), (9, 0.953)] {
        let size: usize = bitmaps
            .iter()
            .map(|bitmap| lrx::packed::encode(bitmap, lrx::packed::Compression::new(level).unwrap()).unwrap().len())
            .sum();
        assert!(size as f64 <= ratio * PLAIN_PACKER, "level {level}: {size}");
    }
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn the_bmp_suite_converts_as_another_reader_has_it() {
    let sandbox = corpus();
    sandbox.lrx("pack c/bmp -o suite.box").warns("unlike the game's own");
    sandbox.lrx("extract suite.box --convert -o out").ok();
    assert_eq!(sandbox.names("out").len(), 27);
    for (name, file) in sandbox.tree("c/bmp") {
        let found = rgba(&sandbox.read(&format!("out/{}.png", name.replace(".bmp", "").to_uppercase())));
        let expected = image::load_from_memory(&file).unwrap().into_rgb8().into_raw();
        assert!(found.iter().map(|pixel| &pixel[..3]).eq(expected.chunks(3)), "{name}");
    }
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn real_deflate_streams_decode() {
    let sandbox = corpus();
    for (name, stream) in sandbox.tree("c/deflate") {
        let mut expected = Vec::new();
        let (format, result) = match name.rsplit('.').next().unwrap() {
            "gz" => ("auto", flate2::read::MultiGzDecoder::new(&stream[..]).read_to_end(&mut expected)),
            "zz" => ("auto", flate2::read::ZlibDecoder::new(&stream[..]).read_to_end(&mut expected)),
            _ => ("deflate", flate2::read::DeflateDecoder::new(&stream[..]).read_to_end(&mut expected)),
        };
        let [decoded, explained] =
            ["decode", "explain --json"].map(|verb| sandbox.pipe(&stream, &format!("{verb} --format {format}")));
        if result.is_ok() {
            assert!(decoded.ok().out == expected, "{name}");
            assert_eq!(explained.ok().json().last().unwrap()["out"], expected.len());
        } else {
            decoded.fails("truncated");
            explained.fails("truncated");
        }
    }
}

#[test]
#[ignore = "needs LRX_CORPUS"]
fn real_path_trees_list_and_repack() {
    let sandbox = corpus();
    let files = sandbox.tree("c/pathtree");
    let mut listed = 0;
    for (name, input) in &files {
        let Some(stem) = name.strip_suffix(".bin").or(name.strip_suffix(".pem")) else { continue };
        let run = sandbox.pipe(input, "paths list");
        if stem.starts_with("reject/") {
            run.fails("compressed JSON");
            continue;
        }
        let list = sandbox.read_text(&format!("c/pathtree/{stem}.paths"));
        let paths = Vec::from_iter(list.lines().collect::<BTreeSet<_>>());
        let passed = |run: Run, file: &[u8]| if file.is_empty() { run.warns("the file is empty") } else { run.ok() };
        assert_eq!(passed(run, input).lines(), paths, "{name}");
        let checked = sandbox.pipe(input, "paths check -");
        // Most of these certificates are old.
        if checked.err.contains("it expired on") {
            checked.exits(0)
        } else {
            passed(checked, input)
        };
        let repacked = sandbox.pipe(&list, "paths pack --keep-covered").exits(0).out;
        assert_eq!(passed(sandbox.pipe(&repacked, "paths list"), &repacked).lines(), paths, "{name}");
        assert!(paths.len() <= 100 || repacked.len() <= input.len(), "{name}");
        listed += 1;
    }
    assert!(listed > 40);
}
