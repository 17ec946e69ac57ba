//! Zip and 7z files, containers that lrx does not read, and a small install.

use zip::CompressionMethod::{Deflated, Stored};

use crate::disc_images::{iso, raw};
use crate::fixtures::*;
use crate::sandbox::*;

fn main_archive() -> Vec<u8> {
    archive(&[("D\\A.TXT", b"base"), ("B.TXT", b"base")])
}

/// `tests/data/downloads` has what 7-Zip made of a folder `Game` with that archive and a `B.TXT`.
fn with_7z_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&std::path::Path::new(PROJECT).join("tests/data/downloads"), ".");
    sandbox
}

#[test]
fn a_download_stands_for_the_folder_or_the_rip_in_it() {
    let sandbox = with_7z_files();
    let folder: [(&str, &[u8]); 3] =
        [("Game/LEMMINGS.BOX", &main_archive()), ("Game/B.TXT", b"loose"), ("readme.txt", b"hi")];
    sandbox.write("stored.zip", zip_of(Stored, &folder));
    sandbox.write("deflated.zip", zip_of(Deflated, &folder));
    let image = [noise(200 * 2352), raw(&iso(&[("LEMMINGS.BOX", main_archive()), ("B.TXT", b"loose".into())], &[]), 1)]
        .concat();
    let sheet = b"FILE x.bin BINARY\nTRACK 1 AUDIO\nINDEX 1 0:0:0\nTRACK 2 MODE1/2352\nINDEX 1 0:2:50";
    sandbox.write("rip.zip", zip_of(Deflated, &[("Rip/x.cue", sheet), ("Rip/x.bin", &image)]));
    let whole = sandbox.read("solid.7z");
    sandbox.write("parts.7z.001", &whole[..100]);
    sandbox.write("parts.7z.002", &whole[100..]);

    let expected = [("B.TXT".into(), b"loose".into()), ("D/A.TXT".into(), b"base".into())].into();
    for name in ["stored.zip", "deflated.zip", "rip.zip", "solid.7z", "stored.7z", "parts.7z.001"] {
        sandbox.lrx(&format!("extract {name} -o out/{name}")).ok();
        assert_eq!(sandbox.tree(&format!("out/{name}")), expected, "{name}");
    }
    assert_eq!(sandbox.pipe(sandbox.read("deflated.zip"), "cat - d/a.txt").ok().text(), "base");
    sandbox.lrx("pack out/rip.zip --changed-from rip.zip -o -").ok().says("1 replaced, 0 added");
}

#[test]
fn a_walk_takes_downloads_that_hold_a_game_and_passes_over_others() {
    let sandbox = Sandbox::new();
    sandbox.write("in/game.zip", zip_of(Deflated, &[("../../LEMMINGS.BOX", &main_archive())]));
    sandbox
        .write("in/photos.zip", zip_of(Deflated, &[("a.bmp", b"BM plain"), ("b.bmp", b"junk"), ("c.gz", &gzip(b"c"))]));
    sandbox.write("in/other.rar", "Rar!\x1a\x07\0");
    assert_eq!(sandbox.lrx("list in").ok().lines(), ["game/B.TXT", "game/D/A.TXT"]);
}

#[test]
fn only_what_is_needed_is_unpacked_and_within_the_limit() {
    let sandbox = Sandbox::new();
    let big = vec![0; 3 << 20];
    sandbox.write("a.zip", zip_of(Deflated, &[("LEMMINGS.BOX", &main_archive()), ("MOVIE.DAT", &big)]));
    sandbox.lrx("test a.zip --max-output 1K").ok();
    sandbox.write("b.zip", zip_of(Deflated, &[("LEMMINGS.BOX", &archive(&[("A", &big)]))]));
    sandbox.lrx("test b.zip --max-output 1M").fails("b.zip/LEMMINGS.BOX: the output would be past the limit");
}

#[test]
fn a_password_a_missing_part_and_a_cut_are_named() {
    let sandbox = with_7z_files();
    for name in ["locked.zip", "locked.7z", "locked-names.7z"] {
        sandbox.lrx(&format!("list {name}")).fails("needs a password");
    }
    let mut zip = zip_of(Deflated, &[("LEMMINGS.BOX", &main_archive())]);
    sandbox.write("cut/a.zip", &zip[..zip.len() - 30]);
    sandbox.write("cut.7z.001", &sandbox.read("solid.7z")[..100]);
    sandbox.write("other.7z.002", "rest");
    sandbox.lrx("list cut").fails("the zip file is cut short");
    sandbox.lrx("list cut.7z.001").fails("a part of it is missing");
    sandbox.lrx("list other.7z.002").fails("one part of a split");
    zip[50] ^= 1;
    sandbox.write("damaged.zip", zip);
    sandbox.lrx("list damaged.zip").fails("damaged.zip/LEMMINGS.BOX: ");
}

/// Of the oldest format, which has no signature. `.ci/downloads` tries what tar writes.
fn tar_header(name: &str) -> Vec<u8> {
    let mut header = name.as_bytes().to_vec();
    header.resize(512, 0);
    let sum: u32 = name.bytes().chain(*b"        ").map(u32::from).sum();
    header[148..156].copy_from_slice(format!("{sum:06o}\0 ").as_bytes());
    header
}

#[test]
fn what_lrx_does_not_read_is_named_with_its_remedy() {
    let udf = [&vec![0; 32768][..], b"\0BEA01\x01"].concat();
    let files: [(&str, &[u8], &str); 15] = [
        ("a.tar", &tar_header("game/"), "tar -xf in/a.tar"),
        ("backup", &tar_header("BMP/"), "it is a tar file"),
        ("a.tar.xz", b"\xFD7zXZ\0", "tar -xf in/a.tar.xz"),
        ("a.tbz2", b"BZh91AY&SY", "tar file compressed with bzip2"),
        ("a.xz", b"\xFD7zXZ\0", "xz -dk in/a.xz"),
        ("a.bz2", b"BZh91AY&SY", "bzip2 -dk in/a.bz2"),
        ("a.zst", b"\x28\xB5\x2F\xFD\x04\x58", "zstd -d in/a.zst"),
        ("$(a).zst", b"\x28\xB5\x2F\xFD\x04\x58", "zstd -d FILE"),
        ("a.cab", b"MSCF\0\0\0\0", "cabextract in/a.cab"),
        ("data1.cab", b"ISc(", "unshield x in/data1.cab"),
        ("a.chd", b"MComprHD", "chdman extractcd"),
        ("a.ecm", b"ECM\0", "unecm"),
        ("a.rar", b"Rar!\x1a\x07\0", "unrar x"),
        ("a.iso", &udf, "UDF"),
        ("LemPatch.exe", b"MZ", "holds a PATCH.BOX"),
    ];
    for (name, data, remedy) in files {
        let sandbox = Sandbox::new();
        sandbox.write(&format!("in/{name}"), data);
        sandbox.lrx(&format!("list in/{name}")).fails(remedy);
        sandbox.lrx("list in").fails("nothing found").says(remedy);
        if !matches!(name, "a.iso" | "LemPatch.exe") {
            sandbox.lrx(&format!("decode in/{name}")).fails(remedy);
            sandbox.lrx(&format!("explain in/{name}")).fails(remedy);
        }
    }
    let sandbox = Sandbox::new();
    ["in/a.avi", "in/b.AVI", "in/c.exe"].iter().for_each(|name| sandbox.write(name, "x"));
    sandbox.lrx("list in").fails("the files are 2 .avi, 1 .exe");
}

#[test]
fn a_tgz_gives_its_tar_but_no_conversion() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("in/a.tgz", gzip(&tar_header("game/")));
    assert_eq!(sandbox.lrx("list in").ok().says("tar -xf in/a.tgz").lines(), ["a.tar"]);
    sandbox.lrx("extract in/a.tgz -o plain").ok();
    assert_eq!(sandbox.read("plain/a.tar"), tar_header("game/"));
    for command in
        ["extract in --convert", "extract in/a.tgz --gallery", "in/a.tgz", "export in", "mod add game in/a.tgz"]
    {
        sandbox.lrx(command).fails("tar -xf in/a.tgz");
    }
    assert!(!sandbox.path("extracted").exists() && !sandbox.path("in/a-extracted").exists());
    sandbox.lrx("extract game in/a.tgz --convert -n").warns("tar -xf in/a.tgz");
    sandbox.write("in/readme.gz", gzip(b"hello"));
    for command in
        ["extract in --gallery", "extract game in/a.tgz a.tar --gallery", "cat in/a.tgz patch.lst", "list in patch.lst"]
    {
        sandbox.lrx(command).fails("tar -xf in/a.tgz");
    }
    sandbox.write("disc.iso.gz", gzip(b"an image"));
    sandbox.lrx("extract disc.iso.gz --gallery").warns("what is in that is not converted");
}

#[test]
fn a_small_install_gets_the_rest_from_its_disc() {
    let sandbox = Sandbox::new();
    sandbox.write("g/patch.box", archive(&[("B.TXT", b"patch")]));
    sandbox.write("g/D/A.TXT", "loose");
    sandbox.write("cd/LEMMINGS.BOX", main_archive());
    sandbox.write("cd/PATCH.BOX", archive(&[("OLD", b"")]));
    sandbox.write("cd.iso", iso(&[("LEMMINGS.BOX", main_archive())], &[]));
    assert_eq!(sandbox.lrx("list g").ok().says("--disc").lines(), ["B.TXT"]);
    for (number, disc) in ["cd", "cd.iso", "cd/LEMMINGS.BOX"].into_iter().enumerate() {
        assert!(!sandbox.lrx(&format!("extract g --disc {disc} -o {number}")).ok().err.contains("--disc"));
        let expected = [("B.TXT".into(), b"patch".into()), ("D/A.TXT".into(), b"loose".into())];
        assert_eq!(sandbox.tree(&number.to_string()), expected.into());
    }
    assert_eq!(sandbox.lrx("cat g/patch.box --disc cd d/a.txt").ok().text(), "base");
    sandbox.lrx("pack 0 --base g/patch.box --changed-from g --disc cd.iso -o -").ok().says("1 replaced, 0 added");
    sandbox.lrx("pack 0 --changed-from g --disc cd.iso -o cd.iso --overwrite").fails("one of the inputs");
    sandbox.lrx("list g --disc g").fails("holds no LEMMINGS.BOX");
}

#[test]
fn an_archive_that_only_looks_retail_gets_a_warning() {
    let sandbox = Sandbox::new();
    let names: Vec<String> = (0..311).map(|number| number.to_string()).collect();
    sandbox.write("a.box", archive_of_copies(&names, b""));
    sandbox.lrx("test a.box").warns("of the retail PATCH.BOX 1.1, but other bytes").says("the totals are not those");
}

#[test]
fn a_large_file_that_no_archive_names_is_not_unpacked() {
    let sandbox = Sandbox::new();
    let main = archive(&[("TEXTURES\\A.TXT", b"a")]);
    let files: [(&str, &[u8]); 2] = [("LEMMINGS.BOX", &main), ("TEXTURES/notes.txt", &vec![b'a'; 2 << 20])];
    sandbox.write("game.zip", zip_of(zip::CompressionMethod::Deflated, &files));
    sandbox.lrx("extract game.zip --max-output 1M").ok().says("Extracted 1 file");
}
