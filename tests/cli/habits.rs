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
fn the_flags_keep_their_meaning_for_the_name_of_a_folder() {
    let sandbox = small_game();
    let list = |filter: &str| sandbox.lrx(&format!("list g {filter}")).ok().lines().join(" ");
    assert_eq!(list("-i f"), "F/A.TXT F/D");
    assert_eq!(list("-i d"), "F/D");
    assert_eq!(sandbox.lrx("list g *.txt -x e").ok().says("give -x \"**/e/\"").lines().len(), 3);
    assert_eq!(list("*.txt -x **/e/"), "D/A.TXT F/A.TXT");
}

#[test]
fn a_mistyped_name_takes_nothing() {
    let sandbox = small_game();
    sandbox.lrx("extract g D/A.TX").fails("D/A.TX: there is no such file or folder, and no entry matches");
    sandbox.lrx("extract g {a").fails("no valid glob");
    sandbox.lrx("extract g '*.txt'").fails("use double quotes");
    for names in ["*.gz", "g/LEMMINGS.BOX D/A.TX", "g/LEMMINGS.BOX *.xyz"] {
        sandbox.lrx(&format!("extract g {names}")).fails("no entry matches");
    }
    assert!(!sandbox.lrx("extract g nope -o out").fails("no entry matches").err.contains("-o nope"));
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

    sandbox.lrx("extract g D/ -o .").ok();
    let before = sandbox.names(".");
    for name in ["D", "D/A.TXT"] {
        sandbox.lrx(&format!("extract g {name} -o .")).fails("put -i before it");
        assert_eq!(sandbox.names("."), before);
    }
}

#[test]
fn the_usual_spellings_work_and_stay_out_of_the_help() {
    let sandbox = small_game();
    for (short, long) in [("l g", "list g"), ("ls g -l", "list g -l"), ("t g", "test g")] {
        assert_eq!(sandbox.lrx(short).ok().out, sandbox.lrx(long).ok().out);
    }
    for (folder, flag) in [("d", "-d d"), ("c", "-C c"), ("o", "-oo")] {
        sandbox.lrx(&format!("x g x1.dat {flag}")).ok();
        assert_eq!(sandbox.names(folder), ["X1.DAT"]);
    }
    sandbox.write("m/D/A.TXT", "mine");
    sandbox.lrx("mod add g m").ok();
    assert_eq!(sandbox.lrx("mod list g").ok().lines(), ["m: 1 entry", "  D/A.TXT"]);

    for (verb, hidden) in [("help", " ls"), ("extract -h", "-C"), ("decode -h", "--stdout"), ("encode -h", " -9")] {
        assert!(!sandbox.lrx(verb).ok().text().contains(hidden), "{verb}");
    }
}

#[test]
fn encode_and_decode_take_the_flags_of_gzip() {
    let sandbox = Sandbox::with_demo();
    let bitmap = sandbox.lrx("decode -c game/BADGE.BMP").ok().out;
    let encoded = |flags: &str| sandbox.pipe(&bitmap, &format!("encode {flags}")).ok().out;
    for level in 0..10 {
        assert_eq!(encoded(&format!("-{level}")), encoded(&format!("--level {level}")));
    }
    assert_ne!(encoded("-1"), encoded("-9"));
    for flags in ["-9c", "-1 -9", "--level 1 -9", "-1 --level 9"] {
        assert_eq!(encoded(flags), encoded("--level 9"), "{flags}");
    }
    sandbox.lrx("decode -c game/BADGE.BMP -o a").exits(2);
}

#[test]
fn a_lone_short_verb_that_is_on_disk_is_a_path() {
    let sandbox = small_game();
    sandbox.lrx("x").exits(2);
    for folder in ["x", "ls", "list"] {
        sandbox.copy_in(&sandbox.path("g"), folder);
    }
    sandbox.lrx("x").ok().says("x-extracted");
    sandbox.lrx("ls --overwrite").ok().says("ls-extracted");
    sandbox.lrx("x g").ok().says("to extracted");
    sandbox.lrx("list").exits(2);
    sandbox.lrx("list g --overwrite").exits(2);
}

#[test]
fn all_ways_to_ask_for_a_gallery_give_the_same_folder() {
    let sandbox = Sandbox::with_demo();
    let only = "-i *.lvl -i *.ltx";
    sandbox.lrx(&format!("extract game --convert=all --gallery -o expected {only}")).ok();
    let commands = [
        "extract game --convert all --gallery -o",
        "extract --gallery --convert all game -o",
        "extract game --gallery -o",
        "game -o",
        "-j 1 game --gallery --convert all -d",
    ];
    for (number, command) in commands.into_iter().enumerate() {
        sandbox.lrx(&format!("{command} {number} {only}")).ok();
        assert!(sandbox.tree(&number.to_string()) == sandbox.tree("expected"), "{command}");
    }
    sandbox.lrx("game --raw badge.bmp -o raw").ok();
    assert_eq!(sandbox.names("raw"), ["BADGE.BMP"]);
    sandbox.lrx("-o maps game --convert tiled compiled").ok();
    assert!(sandbox.path("maps/COMPILED/MOLEHILL.LVL.tmj").exists() && !sandbox.path("game-extracted").exists());
}

#[test]
fn a_folder_called_all_is_still_an_input() {
    let sandbox = small_game();
    sandbox.copy_in(&sandbox.path("g"), "all");
    sandbox.lrx("extract --convert all").ok().says("write --convert=all").says("Extracted 8 files");
    assert!(!sandbox.path("extracted/lrx-baseline.json").exists());
}

#[test]
fn a_folder_of_files_does_not_go_to_standard_output() {
    let sandbox = Sandbox::with_demo();
    for command in ["extract game -o -", "export game -d -", "game -o -"] {
        sandbox.lrx(command).exits(2).says("lrx cat");
        assert!(!sandbox.path("-").exists());
    }
    sandbox.lrx("extract game patch.lst -o ./-").ok();
    assert_eq!(sandbox.names("-"), ["PATCH.LST"]);
}

#[test]
fn cat_converts_as_extract_does() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game --convert textures/frontend language patch.lst").ok();
    let files = sandbox.tree("extracted");
    assert!(files.keys().any(|name| name.contains('^')) && files.contains_key("LANGUAGE/POLISH.LTX.txt"));
    for (file, expected) in files {
        let name = file.replace(".png", ".BMP").replace(".LTX.txt", ".LTX");
        assert!(sandbox.lrx(&format!("cat game {name} --convert")).ok().out == expected, "{name}");
    }

    sandbox.write("a.box", archive(&[("A.LTX", &text_table(&[b"\xC4\xE0"])), ("B.BMP", b"BM cut")]));
    assert_eq!(sandbox.lrx("cat a.box a.ltx --convert --code-page 1251").ok().text(), "Да\n");
    assert!(sandbox.lrx("cat a.box b.bmp --convert").fails("cannot be converted").out.is_empty());
    sandbox.lrx("cat a.box a.ltx --convert --raw").exits(2);
}

#[test]
fn a_mod_in_place_of_the_game_is_called_that() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("easy/COMPILED/MOLEHILL.LVL.toml", "seconds = 600");
    sandbox.lrx("mod share game easy -o easy.zip").ok();
    for the_mod in ["easy", "easy.zip", "easy/COMPILED/MOLEHILL.LVL.toml"] {
        for command in ["mod add @", "mod install @ game", "mod status @", "mod share @ game -o z", "list @", "cat @ a"]
        {
            let run = sandbox.lrx(&command.replace('@', the_mod)).fails("it looks like a mod");
            assert!(!run.says(&format!("lrx mod add GAME {the_mod}")).err.contains("--disc"));
        }
    }
    sandbox.lrx("mod add game/LEMMINGS.BOX easy").fails("name the folder that holds");
    sandbox.write("easy/Lemmings.exe", "MZ");
    sandbox.lrx("mod status easy").fails("a small install may need --disc");
    sandbox.write("disc.iso", "");
    sandbox.lrx("mod add disc.iso easy").fails("--disc");
}
