//! Trouble that comes from the system: links, special files, full disks, signals, little memory.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::fixtures::*;
use crate::sandbox::*;

#[test]
fn only_a_link_that_the_user_typed_is_followed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.box", archive(&[("D\\X", b"x"), ("F", b"f"), ("G", b"g")]));
    sandbox.write("outside/victim", "safe");
    sandbox.shell("mkdir real; ln -s real out; ln -s ../outside real/D; ln -s ../outside/victim real/F").ok();
    sandbox.lrx("extract a.box -o out").fails("D is a symbolic link").says("F: kept, since it is a symbolic link");
    sandbox.lrx("extract a.box -o out --overwrite").fails("D is a symbolic link");
    assert_eq!(sandbox.tree("outside"), [("victim".into(), b"safe".into())].into());
    assert_eq!(sandbox.names("real"), ["F", "G"]);

    symlink("outside/victim", sandbox.path("typed")).unwrap();
    sandbox.pipe(gzip(b"new"), "decode -o typed").ok();
    assert_eq!(sandbox.read("outside/victim"), b"new");
}

#[test]
fn odd_files_in_the_walk_stop_nothing() {
    let sandbox = Sandbox::with_demo();
    let odd =
        "cd game; : > empty; mkfifo fifo.box; ln -s . loop; ln -s .. up; ln -s self self; cp BADGE.BMP $'\\xff.bmp'";
    sandbox.shell(odd).ok();
    sandbox.lrx("extract game").warns("self: passed over").says("Extracted 222 files");
    assert!(sandbox.read("extracted/%FF.bmp").starts_with(b"BM"));
    let unreadable = "cp game/PATCH.BOX game/secret; chmod 0 game/secret; lrx extract game -o out";
    sandbox.unprivileged_shell(unreadable).fails("secret: Permission denied").says("Extracted 222 files");
}

#[test]
fn read_only_input_gives_ordinary_files() {
    let sandbox = Sandbox::with_demo();
    sandbox
        .shell(
            "chmod -R a-w game; umask 027; lrx extract game; lrx extract game
        lrx pack extracted -o a.box; chmod -R u+w game",
        )
        .ok();
    let mode = |name: &str| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(["extracted/BADGE.BMP", "a.box", "extracted/TEXTURES"].map(mode), [0o640, 0o640, 0o750]);
}

#[test]
fn a_failed_write_leaves_old_files_and_no_partial_one() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game -o whole").ok();
    sandbox.write("out/TEXTURES/FRONTEND/TITLE.BMP", "old");
    sandbox.write("old.box", "old");
    let limited = |command: &str| sandbox.shell(&format!("trap '' XFSZ; ulimit -f 20; lrx {command} --overwrite"));
    limited("extract game -o out").fails("TITLE.BMP: File too large");
    limited("pack whole -o old.box").fails("File too large");
    let whole = sandbox.tree("whole");
    assert!(sandbox.tree("out").iter().all(|(name, data)| data == b"old" || whole[name] == *data));
    assert_eq!([sandbox.read("old.box"), sandbox.read("out/TEXTURES/FRONTEND/TITLE.BMP")], [b"old"; 2]);
    sandbox.lrx("extract game -o out --overwrite").ok();
    assert!(sandbox.tree("out") == whole);
}

#[test]
fn a_full_output_is_an_error_and_a_closed_one_is_not() {
    let sandbox = Sandbox::with_demo();
    sandbox.pipe("/a", "paths pack -o tree").ok();
    let verbs = [
        "list game",
        "cat game badge.bmp",
        "test game",
        "decode game/BADGE.BMP",
        "encode tree",
        "explain game/BADGE.BMP",
    ];
    for verb in verbs.into_iter().chain(["paths list tree", "pack game -o -", "completions bash", "man", "--help"]) {
        sandbox.shell(&format!("lrx {verb} > /dev/full")).fails("standard output: No space left");
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            Command::new(LRX).args(verb.split(' ')).current_dir(sandbox.path("")).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{verb}");
    }
}

#[test]
fn a_killed_run_is_finished_by_the_next() {
    for signal in ["INT", "KILL"] {
        let sandbox = Sandbox::new();
        sandbox.write("in/a.gz", gzip(b"a"));
        // The run is held up by its own messages, once the unread pipe is full.
        let names: Vec<String> = (0..1000).map(|number| format!("{number:0200}")).collect();
        sandbox.write("in/LEMMINGS.BOX", archive_of_copies(&names, b"data"));
        let mut child = Command::new(LRX)
            .args(["extract", "in", "-v"])
            .current_dir(sandbox.path(""))
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        std::io::Read::read_exact(child.stderr.as_mut().unwrap(), &mut [0]).unwrap();
        // A test that runs in the background inherits an ignored SIGINT.
        sandbox.shell(&format!("kill -{signal} {0}; sleep 0.2; kill -KILL {0}", child.id()));
        assert!(child.wait().unwrap().signal().is_some());
        assert!(sandbox.names("extracted").len() < 1000);

        sandbox.write("extracted/.lrx-abcdef.tmp", "left over");
        sandbox.lrx("extract in").ok();
        assert_eq!(sandbox.names("extracted"), [names, vec!["a".into()]].concat());
    }
}

#[test]
fn a_live_runs_draft_is_not_swept() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("extracted/.lrx-abcdef.tmp", "in use");
    let draft = fs::File::open(sandbox.path("extracted/.lrx-abcdef.tmp")).unwrap();
    draft.lock().unwrap();
    sandbox.lrx("extract game").ok();
    assert_eq!(sandbox.read("extracted/.lrx-abcdef.tmp"), b"in use");
}

#[test]
fn without_the_map_a_failing_medium_costs_only_its_entries() {
    let sandbox = Sandbox::new();
    let data = noise(4 << 20);
    sandbox.write("a.box", archive(&[("A", &data)]));
    // `cat` is held up by the pipe while the file shrinks under it.
    let script = "set -o pipefail; lrx cat a.box a --no-mmap | { head -c 1; truncate -s 100 a.box; cat; } > /dev/null";
    sandbox.shell(script).fails("a.box: A: truncated: the file has shrunk");
}

#[test]
fn tables_that_would_not_fit_are_refused_beforehand() {
    let sandbox = Sandbox::new();
    let names: Vec<String> = (0..200_000).map(|number| format!("{number:050}")).collect();
    sandbox.write("a.box", archive_of_copies(&names, b""));
    sandbox.write("d/A", "a");
    let capped = |arguments: &str| sandbox.shell(&format!("ulimit -v 250000; lrx -j1 {arguments}"));
    capped("extract a.box --convert --gallery").fails("out of memory: 200000 entries");
    capped("pack d --base a.box -o b.box").fails("out of memory: 200000 entries");
    capped("extract a.box --convert --gallery -i '*00000'").ok();
}

#[test]
fn bombs_are_refused_within_a_gigabyte() {
    let sandbox = Sandbox::new();
    sandbox.write("count.box", b"LEMBOX\x00\x28\x6b\xee\xff\xff\xff\xff");
    sandbox.write("shared.box", shared_bitmap(5000));
    sandbox.write("bomb.gz", gzip(&vec![0; 16 << 20]).repeat(80));
    let capped = |arguments: &str| sandbox.shell(&format!("ulimit -v 1000000; lrx extract {arguments}"));
    capped("count.box").fails("the entry count 4000000000 is past the limit");
    capped("shared.box").fails("past the limit of 17179869184 bytes");
    capped("shared.box --no-mmap").fails("past the limit");
    capped("bomb.gz --max-output 1100M").fails("inflates past the limit");
    assert!(sandbox.names("extracted").is_empty());
}

#[test]
fn a_lock_file_that_is_closed_to_the_user_does_not_shut_them_out() {
    for mode in ["444", "000"] {
        let sandbox = plain_game(None);
        let script = format!(": > g/lrx-mods.lock; chmod {mode} g/lrx-mods.lock; lrx mod add g one");
        sandbox.unprivileged_shell(&script).ok();
        assert_eq!(played(&sandbox), "one base base");
        assert!(!sandbox.path("g/lrx-mods.lock").exists());
    }
}

/// A sprite file whose one frame has a view for each of these sheets.
fn sprite_of_sheets(sheets: impl Iterator<Item = String>) -> Vec<u8> {
    use lrx::format::sprite::{Clip, Frame, Sprite, View};
    let views = sheets.map(|sheet| made(|view: &mut View| view.sheet = sheet)).collect();
    let clip = made(|clip: &mut Clip| clip.frames.push(made(|frame: &mut Frame| frame.views = views)));
    made(|sprite: &mut Sprite| sprite.clips.push(clip)).to_bytes().unwrap()
}

#[test]
fn a_deep_test_holds_one_entry_at_a_time_and_only_so_many_findings() {
    let sandbox = Sandbox::new();
    let sprite = sprite_of_sheets((0..20_000).map(|number| format!("{number:0200}")));
    let names: Vec<String> = (0..30).map(|number| format!("SPRITES\\{number}.SPR")).collect();
    let mut entries: Vec<(&str, &[u8])> = names.iter().map(|name| (name.as_str(), &sprite[..])).collect();
    entries.push(("Z.LVL", b""));
    sandbox.write("a.box", archive(&entries));
    let run = sandbox.shell("ulimit -d 300000; lrx test a.box --deep --json -j2").fails("Z.LVL: the file is empty");
    let report = run.says("more warnings: left out").json().remove(0);
    let kept = report["warnings"].as_array().unwrap().len() as u64;
    assert_eq!(kept + report["omitted"].as_u64().unwrap(), 600_000);
    assert_eq!(report["counts"]["views"], 600_000);
}

#[test]
fn what_a_mod_holds_is_limited() {
    let sandbox = plain_game(None);
    let capped = |arguments: &str| sandbox.shell(&format!("ulimit -d 1000000; lrx mod {arguments} -j2"));
    let names: Vec<String> = (0..270_000).map(|number| number.to_string()).collect();
    sandbox.write("many.box", archive_of_copies(&names, b""));
    capped("add g many.box").fails("its files are past the limit of 262,144");

    let mut nested = Vec::new();
    for (count, extension) in [(1000, "txt"), (300, "zip")] {
        let names: Vec<String> = (0..count).map(|number| format!("{number}.{extension}")).collect();
        nested = zip_of(
            zip::CompressionMethod::Stored,
            &names.iter().map(|name| (name.as_str(), &nested[..])).collect::<Vec<_>>(),
        );
    }
    sandbox.write("nested.zip", nested);
    capped("add g nested.zip").fails("its files are past the limit of 262,144");

    sandbox.write("g/lrx-mods/installed.json", format!("[{}]", "\"\",".repeat(5 << 20)));
    capped("status g").fails("it is past the limit of 128 MiB, or the limit of 4,194,304 names");
}

#[test]
fn a_small_zip_cannot_claim_more_cells_than_fit() {
    let sandbox = plain_game(None);
    let picture = png(256, &vec![EARTH; 256 * 4096]);
    let names: Vec<String> = (0..20).map(|number| format!("D/{number}.LVL.PNG")).collect();
    let baselines: serde_json::Map<_, _> =
        names.iter().map(|name| (name.clone(), serde_json::json!({ "cells": "0*1048576" }))).collect();
    let record = serde_json::json!({ "version": 1, "files": baselines }).to_string();
    let mut files: Vec<(&str, &[u8])> = names.iter().map(|name| (name.as_str(), &picture[..])).collect();
    files.push(("lrx-baseline.json", record.as_bytes()));
    sandbox.write_zip("m.zip", &files);
    sandbox.shell("ulimit -d 1000000; lrx mod add g m.zip -j2").fails("are past the limit of 384 MiB");
}
