//! The commands in the README and the docs work, and print what they show.
//!
//! Each page runs in a folder of its own. `sh` blocks must succeed. In `console` blocks each `$`
//! line must print the lines below it, where `...` stands for any lines, and must succeed unless
//! it ends with `# exits N`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::*;

/// `.ci/run` tries the other cargo commands for real.
const PRELUDE: &str = r#"
cargo() { if [ "$1 $2 $3" = "run --release --" ]; then shift 3; lrx "$@"; fi; }
"#;

fn fits(found: &[&str], shown: &[&str]) -> bool {
    match shown {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| fits(&found[skipped..], rest)),
        [line, rest @ ..] => found.first().is_some_and(|first| first.trim_end() == *line) && fits(&found[1..], rest),
    }
}

/// Returns the number of blocks that were run.
fn check(page: &Path) -> usize {
    let sandbox = Sandbox::with_demo();
    sandbox.copy_in(&sandbox.path("game"), "assets/demo");
    let text = fs::read_to_string(page).unwrap();
    let mut count = 0;
    for block in text.split("```").skip(1).step_by(2) {
        if block.contains("jq ") && sandbox.shell("command -v jq").code != Some(0) {
            eprintln!("{}: a block is left out, since jq is not installed", page.display());
            continue;
        }
        if let Some(script) = block.strip_prefix("sh\n") {
            sandbox.shell(&format!("{PRELUDE}{script}")).exits(0);
            count += 1;
        }
        for step in block.strip_prefix("console").into_iter().flat_map(|session| session.split("\n$ ").skip(1)) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let run = sandbox.shell(&format!("{PRELUDE}set -o pipefail; exec 2>&1; {command}"));
            let code = command.rsplit_once("# exits ").map_or(0, |(_, code)| code.parse().unwrap());
            assert_eq!(run.code, Some(code), "{}: {command}\n{}", page.display(), run.text());
            assert!(
                fits(&run.lines(), &shown.lines().collect::<Vec<_>>()),
                "{}: {command}\n{}",
                page.display(),
                run.text()
            );
            count += 1;
        }
    }
    count
}

#[test]
fn the_readme_is_true() {
    assert!(check(&Path::new(PROJECT).join("README.md")) > 0);
}

fn pages() -> Vec<PathBuf> {
    let files = fs::read_dir(Path::new(PROJECT).join("docs")).unwrap().map(|file| file.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|end| end == "md")).collect()
}

#[test]
fn the_docs_are_true() {
    assert!(pages().iter().map(|page| check(page)).sum::<usize>() > 10);
}

/// As GitHub makes it of a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&character| character.is_alphanumeric() || "-_".contains(character)).collect()
}

#[test]
fn every_link_leads_somewhere_and_the_readme_leads_to_every_page() {
    let readme = Path::new(PROJECT).join("README.md");
    for page in pages().iter().chain([&readme]) {
        let text = fs::read_to_string(page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            if !section.is_empty() {
                let target = fs::read_to_string(target).unwrap();
                let mut headings = target.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|heading| anchor(heading) == section), "{}: {link}", page.display());
            }
        }
    }
    let readme = fs::read_to_string(readme).unwrap();
    for page in pages() {
        assert!(readme.contains(&format!("(docs/{})", page.file_name().unwrap().display())), "{}", page.display());
    }
}

#[test]
fn the_manual_and_the_completions_know_the_flags() {
    for verb in ["man", "completions bash", "completions zsh", "completions fish", "completions powershell"] {
        let text = Sandbox::new().lrx(verb).ok().text().replace("\\-", "-");
        assert!(text.contains("changed-from") && text.contains("keep-covered"), "{verb}");
    }
}
