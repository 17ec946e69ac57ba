//! Globs mean what they meant in 675488f. That release gave the results in `tests/data/globs.tsv`: never renew them.

use crate::sandbox::*;

#[test]
fn every_glob_gives_its_released_result() {
    let mut rows = include_str!("../data/globs.tsv").lines().map(|row| row.split_once('\t').unwrap());
    let (_, all) = rows.next().unwrap();
    let names: Vec<String> = all.split(' ').map(|name| name.replace('/', "\\")).collect();
    let sandbox = Sandbox::new();
    sandbox.write("a.box", archive_of_copies(&names, b""));
    for (glob, expected) in rows {
        let run = sandbox.lrx(&format!("list a.box --include={glob}"));
        let found = match run.code.unwrap() {
            0 => run.lines().join(" "),
            code => format!("exit {code}"),
        };
        assert_eq!(found, expected, "{glob}");
    }
}
