//! What a Windows user meets. Most of it holds on every system.

use crate::sandbox::*;

#[test]
fn a_dropped_game_is_converted_beside_itself() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("game").ok().says("game-extracted/index.html");
    assert!(sandbox.path("game-extracted/COMPILED/MOLEHILL.LVL.toml").exists());
    sandbox.lrx("game/").ok().says("game-extracted-2");
    sandbox.lrx("game/PATCH.BOX").ok().says("game/PATCH-extracted");

    sandbox.write("empty/a.txt", "");
    sandbox.lrx("empty").fails("nothing found");
    assert!(!sandbox.path("empty-extracted").exists());
    sandbox.lrx("lst game").exits(2).says("'list'");
    sandbox.lrx("unpack game -o unpacked").ok().says("Extracted 221 files");
}

#[test]
fn a_second_path_that_was_meant_as_the_output_gets_a_hint() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game out -n").fails("-o out");
    std::fs::create_dir(sandbox.path("out")).unwrap();
    sandbox.lrx("extract game out -n").warns("-o out");
}

#[test]
fn files_need_no_redirection() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("cat game badge.bmp --raw -o x").ok();
    assert_eq!(sandbox.read("x"), sandbox.read("game/BADGE.BMP"));
    sandbox.lrx("decode x -o x").ok();
    assert_eq!(sandbox.read("x"), sandbox.lrx("cat game badge.bmp").out);
    sandbox.lrx("cat game patch.lst -o game/PATCH.BOX").fails("one of the inputs");
    let nowhere = if cfg!(windows) { "NUL" } else { "/dev/null" };
    for verb in ["cat game badge.bmp", "encode x", "pack game/.. --base game/PATCH.BOX -l0"] {
        sandbox.lrx(&format!("{verb} -o {nowhere}")).exits(0);
    }
}

#[test]
fn what_powershell_garbled_is_named() {
    let sandbox = Sandbox::with_demo();
    for name in ["BADGE.BMP", "PATCH.BOX"] {
        let bytes = sandbox.read(&format!("game/{name}"));
        let redirected: Vec<u8> =
            [0xFF, 0xFE].into_iter().chain(bytes.iter().chain(b"\r\n").flat_map(|&byte| [byte, 0])).collect();
        let piped: Vec<u8> = bytes.iter().map(|&byte| if byte < 128 { byte } else { b'?' }).chain(*b"\r\n").collect();
        for garbled in [redirected, piped] {
            let verb = if name == "BADGE.BMP" { "decode" } else { "test -" };
            sandbox.pipe(&garbled, verb).says("PowerShell");
            sandbox.pipe(&garbled, "encode").warns("PowerShell");
        }
    }
}

#[test]
fn what_cmd_does_to_quotes_gets_a_hint() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("list game -x '*.bmp'").warns("use double quotes");
    sandbox.lrx("list game -i '*.bmp'").fails("use double quotes");
    sandbox.lrx("list game\"-l").fails("swallows the rest of the line");
    sandbox.lrx("pack game\"-o").exits(2).says("swallows the rest of the line");
}

#[test]
fn a_wrong_kind_of_path_says_so() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("list game/*.iso").fails("no file matches");
    sandbox.lrx("decode game").fails("it is a folder");
    sandbox.lrx("decode game/BADGE.BMP -o game").fails("a folder is in the way");
}

#[cfg(windows)]
#[test]
fn messages_use_one_separator() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("out/deep/TEXTURES/FRONTEND/TITLE.BMP", "mine");
    let output = std::process::Command::new(LRX)
        .args(["extract", "./game", "-v", "-o", "out/deep"])
        .current_dir(sandbox.path(""))
        .output();
    let said = String::from_utf8(output.unwrap().stderr).unwrap();
    assert!(said.contains(r"out\deep\TEXTURES\FRONTEND\TITLE.BMP: kept") && !said.contains('/'), "{said}");
}

#[cfg(windows)]
#[test]
fn a_patch_that_the_game_holds_open_says_so() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("w/NEW", "new");
    let _held = crate::fixtures::hold(&sandbox, "game/PATCH.BOX");
    sandbox.lrx("pack w --base game/PATCH.BOX -o game/PATCH.BOX --overwrite").fails("if the game is running");
}
