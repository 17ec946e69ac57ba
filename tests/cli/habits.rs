//! Command lines as the users of unzip, 7z, tar and gzip type them.

use crate::sandbox::*;

/// A game in `g`, whose entries hold their own file names.
fn small_game() -> Sandbox {
    let sandbox = Sandbox::new();
    let names = ["D\\A.TXT", "D\\E\\B.TXT", "F\\A.TXT", "F\\D", "X[1].DAT", "X1.DAT", "IN.BOX", "[.DAT"];
    let entries = names.map(|name| (name, name.rsplit('\\').next().unwrap().as_bytes()));
    sandbox.write("g/LEMMINGS.BOX", archive(&entries));
    sandbox
}

#[test]
fn a_later_argument_names_entries() {
    let sandbox = small_game();
    for (names, expected) in [
        ("d/a.txt", "D/A.TXT"),
        ("d\\a.txt ./x1.dat", "D/A.TXT X1.DAT"),
        ("a.txt", "D/A.TXT F/A.TXT"),
        ("*.txt -x b.*", "D/A.TXT F/A.TXT"),
        ("d/e", "D/E/B.TXT"),
        ("e -i in.box", "D/E/B.TXT IN.BOX"),
        ("d", "D/A.TXT D/E/B.TXT F/D"),
        ("d/", "D/A.TXT D/E/B.TXT"),
        ("x[1].dat [.dat", "X1.DAT X[1].DAT [.DAT"),
        ("in.box", "IN.BOX"),
    ] {
        assert_eq!(sandbox.lrx(&format!("list g {names}")).ok().lines().join(" "), expected, "{names}");
    }
    sandbox.lrx("extract g/LEMMINGS.BOX D/A.TXT").ok();
    assert_eq!(sandbox.tree("extracted"), [("D/A.TXT".into(), b"A.TXT".into())].into());
    assert!(sandbox.lrx("test g f").ok().text().starts_with("2 names"));

    let demo = Sandbox::with_demo();
    demo.lrx("export game COMPILED/MOLEHILL.LVL --format json").ok();
    assert_eq!(demo.names("exported"), ["COMPILED/MOLEHILL.json"]);
}

#[test]
fn a_flag_takes_a_folder_where_its_glob_matches_no_entry() {
    let sandbox = small_game();
    let list = |filter: &str| sandbox.lrx(&format!("list g {filter}")).ok().lines().join(" ");
    assert_eq!(list("-i f"), "F/A.TXT F/D");
    assert_eq!(list("-i *.txt -x d/e"), "D/A.TXT F/A.TXT");
    assert_eq!(list("-i d"), "F/D");
}

#[test]
fn a_mistyped_name_takes_nothing() {
    let sandbox = small_game();
    sandbox.lrx("extract g D/A.TX").fails("D/A.TX: there is no such file or folder, and no entry matches");
    sandbox.lrx("extract g {a").fails("no valid glob");
    sandbox.lrx("extract g '*.txt'").fails("use double quotes");
    assert!(!sandbox.path("extracted").exists());
    assert_eq!(sandbox.lrx("list g f/d f/e").fails("f/e: ").lines(), ["F/D"]);
}

#[test]
fn a_missing_input_does_not_stop_the_others() {
    let sandbox = small_game();
    sandbox.write("a.pak", archive(&[("A", b"")]));
    sandbox.write("b.pak", archive(&[("B", b"")]));
    assert_eq!(sandbox.lrx("list a.pak gone b.pak").fails("gone: ").lines(), ["a/A", "b/B"]);
    for missing in ["gone.pak", "gone.zip"] {
        assert_eq!(sandbox.lrx(&format!("list a.pak {missing}")).fails(missing).lines(), ["A"]);
    }
    assert_eq!(sandbox.lrx("list gone a.pak").fails("gone: ").lines(), ["a/A"]);
}

#[test]
fn what_is_on_disk_stays_an_input() {
    let sandbox = small_game();
    sandbox.write("f/LEMMINGS.BOX", archive(&[("D\\A.TXT", b"")]));
    assert_eq!(sandbox.lrx("list g f d/a.txt").ok().says("put -i before it").lines(), ["f/D/A.TXT", "g/D/A.TXT"]);
}
