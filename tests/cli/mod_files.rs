//! Which files of a mod belong to the game.

use crate::fixtures::*;
use crate::sandbox::*;

const TITLE: &str = "TEXTURES/FRONTEND/TITLE.BMP";

fn title() -> Vec<u8> {
    png(320, &[EARTH; 320 * 200])
}

#[test]
fn a_file_is_found_by_the_end_of_its_path() {
    let sandbox = Sandbox::with_demo();
    for path in
        ["a/b/Textures/Frontend/title.png", "FRONTEND/TITLE.png", "TITLE.png", "My Mod/TITLE.png", "TEXTURES/TITLE.png"]
    {
        sandbox.write_zip("m.zip", &[(path, &title()), ("README.txt", b"Hi"), ("a/screenshot.png", &title())]);
        let run =
            sandbox.lrx("mod install game m.zip").ok().says("README.txt: left out").says("screenshot.png: left out");
        assert_eq!(run.lines(), [format!("replaced  {TITLE}")], "{path}");
    }
    sandbox.write("TITLE.png", title());
    sandbox.write("x/TEXTURES/FRONTEND/TITLE.png", title());
    for path in ["TITLE.png", "x/TEXTURES/FRONTEND", "x/TEXTURES"] {
        assert_eq!(sandbox.lrx(&format!("mod install game {path}")).ok().lines(), [format!("replaced  {TITLE}")]);
    }
}

#[test]
fn a_name_that_fits_several_entries_lists_them() {
    let sandbox = Sandbox::new();
    sandbox.write("g/LEMMINGS.BOX", archive(&[("A\\X.DAT", b"a"), ("B\\X.DAT", b"b")]));
    sandbox.write("m/X.DAT", "new");
    sandbox.lrx("mod install g m").fails("it could be A/X.DAT or B/X.DAT");
    sandbox.write("B/X.DAT", "new");
    assert_eq!(sandbox.lrx("mod install g B").ok().lines(), ["replaced  B/X.DAT"]);
}

#[test]
fn a_screenshot_with_a_name_of_the_game_stays_out() {
    let sandbox = Sandbox::with_demo();
    sandbox.write_zip("m.zip", &[(TEXT, &text_with("Dig")), ("shots/title.png", &title())]);
    assert_eq!(sandbox.lrx("mod install game m.zip").warns("lies apart").lines(), ["replaced  LANGUAGE/UK.LTX"]);
}

#[test]
fn new_names_go_in_if_asked_for_or_in_a_folder_of_the_game() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.level();
    level.textures.push("Mine\\Rock".into());
    level.texture_count += 1;
    let dot = png(1, &[EARTH]);
    let files: [(&str, &[u8]); 5] = [
        (LEVEL, &level.to_bytes().unwrap()),
        ("ROCK.png", &dot),
        ("TEXTURES/FRONTEND/TITLEHI.png", &dot),
        ("TEXTURES/SPARE.png", &dot),
        ("extras/SPARE.png", &dot),
    ];
    sandbox.write_zip("m.zip", &files);
    let run = sandbox
        .lrx("mod install game m.zip")
        .ok()
        .says("TEXTURES/SPARE.png: added under a new name")
        .says("extras/SPARE.png: left out");
    assert_eq!(run.err.matches("nothing known asks").count(), 1);
    assert_eq!(
        run.lines()[1..],
        ["FRONTEND/TITLEHI", "MINE/ROCK", "SPARE"].map(|name| format!("   added  TEXTURES/{name}.BMP"))
    );
}

#[test]
fn a_near_miss_gets_the_right_name() {
    let sandbox = Sandbox::with_demo();
    let wall = format!("{WALL}/OUT.png");
    for (wrong, right) in [
        (format!("{WALL}/OUT.png.png"), &*wall),
        (format!("{WALL}/OUT.bmp"), &wall),
        (format!("{WALL}/OUT.sync-conflict-20200102-AB.png"), &wall),
        ("TITLE(1).png".into(), "TEXTURES/FRONTEND/TITLE.png"),
        ("COMPILED/MOLEHILL.toml.txt".into(), RULES),
        (format!("{RULES}.txt"), RULES),
    ] {
        sandbox.write_zip("m.zip", &[(&wrong, b"x"), (TEXT, &text_with("Dig"))]);
        assert_eq!(sandbox.lrx("mod install game m.zip").warns(&format!("it has {right}")).lines().len(), 1);
    }
}

#[test]
fn archives_inside_a_mod_are_found_and_variants_can_be_named() {
    let sandbox = Sandbox::with_demo();
    let patch = archive(&[("LANGUAGE\\UK.LTX", &text_table(&[b"Box", b"", b"", b"", b""])), ("NEW.DAT", b"new")]);
    sandbox.write("unzipped/PATCH.BOX", &patch);
    sandbox.write_zip("inner.zip", &[("PATCH.BOX", &patch), ("preview.jpg", b"")]);
    sandbox.write_zip("outer.zip", &[("mod/inner.zip", &sandbox.read("inner.zip")), ("readme", b"")]);
    for name in ["unzipped", "inner.zip", "outer.zip"] {
        assert_eq!(
            sandbox.lrx(&format!("mod install game {name}")).ok().lines(),
            ["replaced  LANGUAGE/UK.LTX", "   added  NEW.DAT"]
        );
    }

    sandbox.write_zip(
        "v.zip",
        &[(&format!("v/Easy/{TEXT}"), &text_with("Easy")), (&format!("v/Hard/{TEXT}"), &text_with("Hard"))],
    );
    sandbox.lrx("mod add game v.zip").fails("2 variants").says("\"v.zip/v/Easy\"");
    sandbox.lrx("mod add game v.zip/Medium").fails("it has no folder Medium");
    sandbox.lrx("mod add game v.zip/hard").exits(0);
    assert_eq!((&*sandbox.strings()[0], sandbox.entry("game", "NEW.DAT")), ("Hard", b"new".to_vec()));
    sandbox.lrx("mod remove game v.zip").ok();
    assert_eq!(sandbox.strings()[0], "Box");
}

#[test]
fn a_link_in_a_zip_is_named() {
    let sandbox = plain_game(None);
    let mut zip =
        zip::ZipWriter::new_append(std::io::Cursor::new(zip_of(zip::CompressionMethod::Stored, &[("D/A", b"x")])))
            .unwrap();
    zip.add_symlink("D/B", "A", zip::write::SimpleFileOptions::default()).unwrap();
    sandbox.write("m.zip", zip.finish().unwrap().into_inner());
    sandbox.lrx("mod install g m.zip").warns("D/B: left out, since it is a link");
}

#[test]
fn a_mod_with_nothing_of_the_game_or_a_damaged_file_fails_also_in_a_dry_run() {
    let sandbox = plain_game(Some("patch.box"));
    sandbox.lrx("mod install g one").ok();
    sandbox.write("notes/readme.txt", "Hi");
    let mut damaged = zip_of(zip::CompressionMethod::Deflated, &[("D/NEW", &noise(1000))]);
    damaged[60] ^= 1;
    sandbox.write("damaged.zip", damaged);
    let before = sandbox.tree("g");
    for flag in ["-q", "--dry-run"] {
        sandbox.lrx(&format!("mod install g notes {flag}")).fails("none of its files belongs to the game");
        sandbox.lrx(&format!("mod install g damaged.zip {flag}")).fails("cannot be unpacked");
    }
    assert_eq!(sandbox.tree("g"), before);
}

#[test]
fn a_backup_of_the_game_is_no_part_of_a_mod() {
    for convert in ["--convert=all", "--convert"] {
        let sandbox = Sandbox::with_demo();
        sandbox.write("game/Backup.BOX", sandbox.read("game/LEMMINGS.BOX"));
        sandbox.lrx(&format!("extract game {convert} -o w")).ok();
        sandbox.write(&format!("w/{TEXT}"), text_with("Dig"));
        let zip = sandbox.lrx("mod share game w -o -").exits(0).says("Backup").out;
        assert_eq!(Vec::from_iter(unzipped(&zip).into_keys()), [TEXT, "lrx-baseline.json"]);
    }
}
