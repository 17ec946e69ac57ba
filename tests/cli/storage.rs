//! Checksums, methods and limits of zip and 7z files, and what a replaced file keeps.
//! `.ci/file-systems` makes system calls fail, and `.ci/downloads` tries what 7-Zip writes.

use zip::CompressionMethod::{Deflated, Stored};

use crate::fixtures::*;
use crate::sandbox::*;

fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let at = memchr::memmem::find(bytes, old).unwrap();
    [&bytes[..at], new, &bytes[at + old.len()..]].concat()
}

/// Sets a 16-bit field in both headers of a zip file's only member. `offset` is that in the first.
fn with_field(mut zip: Vec<u8>, offset: usize, value: u16) -> Vec<u8> {
    let central = memchr::memmem::rfind(&zip, b"PK\x01\x02").unwrap();
    for at in [offset, central + 2 + offset] {
        zip[at..at + 2].copy_from_slice(&value.to_le_bytes());
    }
    zip
}

fn zipped_game(method: zip::CompressionMethod) -> Vec<u8> {
    zip_of(method, &[("LEMMINGS.BOX", &archive(&[("A", b"content")]))])
}

#[test]
fn a_stored_member_is_checked() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("mod.zip", replaced(&zip_of(Stored, &[(RULES, b"seconds = 600")]), b"600", b"700"));
    sandbox.lrx("mod install game mod.zip").fails("CRC");
    assert_eq!(sandbox.level().seconds, 300);

    let large = archive(&[("A", b"content"), ("B", &vec![0; 2 << 20])]);
    sandbox.write("game.zip", replaced(&zip_of(Stored, &[("LEMMINGS.BOX", &large)]), b"content", b"contend"));
    sandbox.lrx("test game.zip").fails("CRC");
    let report = sandbox.lrx("test game.zip --deep --json").exits(1).json().remove(0);
    assert!(report["errors"][0]["kind"] == "damaged" && report["errors"][0]["message"].to_string().contains("CRC"));
    sandbox.lrx("extract game.zip").fails("CRC").says("Extracted 2 files");
    assert_eq!(sandbox.read("extracted/A"), b"contend");
    sandbox.write("m/B", "new");
    sandbox.lrx("pack m --changed-from game.zip -o new.box").fails("CRC");
    assert!(!sandbox.path("new.box").exists());
    assert_eq!(sandbox.lrx("list game.zip").ok().lines(), ["A", "B"]);
}

#[test]
fn a_wrong_crc_is_an_error_only_where_entries_come_from() {
    let sandbox = Sandbox::new();
    let image = crate::disc_images::iso(&[("LEMMINGS.BOX", archive(&[("A", b"content")]))], &[]);
    let whole = zip_of(Stored, &[("rip", &image), ("readme.txt", b"welcome")]);
    sandbox.write("a.zip", replaced(&whole, b"content", b"contend"));
    assert_eq!(sandbox.lrx("cat a.zip a").fails("a.zip/rip: invalid: it fails its CRC").text(), "contend");
    sandbox.write("a.zip", replaced(&whole, b"welcome", b"welcomb"));
    assert_eq!(sandbox.lrx("cat a.zip a").warns("readme.txt: invalid: it fails its CRC").text(), "content");
}

#[test]
fn a_self_extracting_zip_is_read() {
    let sandbox = Sandbox::new();
    let program = [b"MZ".to_vec(), noise(5000)].concat();
    for method in [Stored, Deflated] {
        sandbox.write("setup.exe", [program.clone(), zipped_game(method)].concat());
        assert_eq!(sandbox.lrx("cat setup.exe A").ok().text(), "content");
    }
    let seven_z = std::fs::read(format!("{PROJECT}/tests/data/downloads/solid.7z")).unwrap();
    for (inner, signature) in [(&seven_z[..], &b""[..]), (&seven_z, b"signed"), (&seven_z[..100], b"")] {
        let members = [("LEMMINGS.BOX", &archive(&[("A", b"")])[..]), ("extras.7z", inner)];
        sandbox.write("setup.exe", [&program, &zip_of(Stored, &members), signature].concat());
        assert_eq!(sandbox.lrx("list setup.exe").ok().lines(), ["A"]);
    }
    sandbox.write("setup.exe", program);
    sandbox.lrx("list setup.exe").fails("unpack it first");
}

#[test]
fn what_is_closed_to_lrx_is_an_error_only_if_it_was_named() {
    const FLAGS: usize = 6;
    const METHOD: usize = 8;
    for (offset, value, cause) in [(FLAGS, 1, "needs a password"), (METHOD, 12, "BZip2; unpack it first")] {
        let sandbox = plain_game(None);
        sandbox.write("g/backup.zip", with_field(zipped_game(Stored), offset, value));
        sandbox.lrx("extract g -o out").warns(cause);
        assert_eq!(sandbox.tree("out").len(), 3);
        sandbox.lrx("list g/backup.zip").fails(cause);
    }
}

#[test]
fn an_empty_7z_is_not_damaged() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "empty.7z",
        [&b"7z\xBC\xAF\x27\x1C\0\x04"[..], &crc32fast::hash(&[0; 20]).to_le_bytes(), &[0; 20]].concat(),
    );
    assert!(!sandbox.lrx("list empty.7z").fails("nothing found").err.contains("damaged"));
}

#[test]
fn a_zip_is_refused_for_the_members_that_it_claims() {
    let sandbox = Sandbox::new();
    let counts = [5_000_000u64, 5_000_000, 0, 0].map(u64::to_le_bytes).concat();
    let end = [b"PK\x06\x06", &[0; 20][..], &counts, b"PK\x06\x07", &[0; 16], b"PK\x05\x06", &[0; 18]].concat();
    sandbox.write("many.zip", [b"PK\x03\x04".to_vec(), end].concat());
    sandbox.lrx("list many.zip").fails("the limit of 262,144");
}

/// A 7z file of only this table of members, which is compressed with Deflate.
fn seven_z_of_table(table: &[u8]) -> Vec<u8> {
    let stream = zlib(table);
    let packed = &stream[2..stream.len() - 4];
    let number = |value: usize| [&[0xFF][..], &(value as u64).to_le_bytes()].concat();
    let one_block = hex("00 07 0b 01 00 01 03 040108 0c");
    let head = [hex("17 06 00 01 09"), number(packed.len()), one_block, number(table.len()), vec![0, 0]].concat();
    let mut place = [packed.len() as u64, head.len() as u64].map(u64::to_le_bytes).concat();
    place.extend(crc32fast::hash(&head).to_le_bytes());
    [&b"7z\xBC\xAF\x27\x1C\0\x04"[..], &crc32fast::hash(&place).to_le_bytes(), &place, packed, &head].concat()
}

#[test]
fn the_table_of_a_7z_file_has_a_limit() {
    let sandbox = Sandbox::new();
    // One empty file called A, and then padding.
    let table = |padding: u64| {
        let start = hex("01 05 01 0e 01 80 0f 01 80 11 05 00 4100 0000 19 ff");
        [start, padding.to_le_bytes().into(), vec![0; padding as usize + 2]].concat()
    };
    sandbox.write("a.7z", seven_z_of_table(&table(1000)));
    sandbox.lrx("list a.7z").fails("nothing found");
    sandbox.write("a.7z", seven_z_of_table(&table(48 << 20)));
    sandbox.lrx("list a.7z").fails("their table the limit of 48 MiB");
}

#[test]
fn a_huge_sprite_file_stays_out_of_the_gallery() {
    let sandbox = Sandbox::with_demo();
    let mut sprite = lrx::format::Sprite::from_bytes(&sandbox.entry("game", "SPRITES/MOLE.SPR")).unwrap();
    sprite.clips[0].frames.clear();
    sprite.clips = vec![sprite.clips[0].clone(); 600_000];
    sandbox.write("big.box", archive(&[("A.SPR", &sprite.to_bytes().unwrap())]));
    sandbox.lrx("extract big.box --convert=all --gallery -o w").warns("left out of the gallery");
    assert!(sandbox.path("w/A.SPR").is_file());
}

#[test]
fn a_png_that_is_named_like_a_part_of_nothing_is_a_picture() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("w/A.LVL.png", png(2, &[EARTH; 4]));
    sandbox.write("w/TEXTURES/CYLINDER/X/OUT.png", png(2, &[EARTH; 4]));
    for base in ["", " --base game/PATCH.BOX"] {
        sandbox.lrx(&format!("pack w -o new.box --overwrite{base}")).warns("no level A.LVL").says("no wall X");
        assert_eq!(sandbox.lrx("list new.box -i a.* -i out.*").lines(), ["A.LVL.BMP", "TEXTURES/CYLINDER/X/OUT.BMP"]);
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_replaced_file_keeps_its_mode() {
        let sandbox = plain_game(None);
        for (file, command) in [("out/P", "extract g -o out --overwrite"), ("p", "cat g P -o p")] {
            sandbox.write(file, "old");
            fs::set_permissions(sandbox.path(file), fs::Permissions::from_mode(0o604)).unwrap();
            sandbox.lrx(command).ok();
            assert_eq!(sandbox.read(file), b"base");
            assert_eq!(sandbox.path(file).metadata().unwrap().permissions().mode() & 0o777, 0o604);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_replaced_file_has_the_acl_that_it_had_and_no_other() {
        use rustix::fs::{XattrFlags, getxattr, setxattr};
        const ACCESS: &str = "system.posix_acl_access";
        // The owner and user 4321 may read and write. The group and the others may do nothing.
        let acl = hex("02000000 01000600ffffffff 02000600e1100000 04000000ffffffff 10000600ffffffff 20000000ffffffff");
        let sandbox = plain_game(None);
        ["out/P", "out/D/A"].iter().for_each(|name| sandbox.write(name, "old"));
        if let Err(error) = setxattr(sandbox.path("out/P"), ACCESS, &acl, XattrFlags::empty()) {
            eprintln!("left out, since this file system takes no ACL: {error}");
            return;
        }
        setxattr(sandbox.path("out/D"), "system.posix_acl_default", &acl, XattrFlags::empty()).unwrap();
        sandbox.lrx("extract g -o out --overwrite").ok();
        let acl_of = |name: &str| {
            let mut buffer = [0; 100];
            getxattr(sandbox.path(name), ACCESS, &mut buffer).ok().map(|size| buffer[..size].to_vec())
        };
        assert_eq!([sandbox.read("out/P"), sandbox.read("out/D/A")], [b"base"; 2]);
        assert_eq!([acl_of("out/P"), acl_of("out/D/A")], [Some(acl), None]);
    }

    #[test]
    fn removing_mods_leaves_a_link_to_nowhere_as_it_was() {
        let sandbox = plain_game(None);
        symlink("../elsewhere.box", sandbox.path("g/patch.box")).unwrap();
        sandbox.lrx("mod install g one").exits(0);
        assert!(sandbox.path("elsewhere.box").is_file());
        sandbox.lrx("mod remove g").exits(0);
        assert!(sandbox.path("g/patch.box").is_symlink() && !sandbox.path("elsewhere.box").exists());
    }

    #[test]
    fn a_temporary_folder_that_takes_nothing_is_named() {
        let sandbox = Sandbox::new();
        sandbox.write("game.zip", zipped_game(Deflated));
        sandbox.shell("TMPDIR=gone lrx list game.zip").fails("TMPDIR").says("gone");
    }
}
