//! `lrx paths list`

use std::io::{self, Write};

use serde_json::json;

use crate::cli::streams;
use crate::cli::wording::printable;
use crate::codec::pathtree::{self, PathTree};

/// The outer error is one of writing, the inner one of the tree.
type Listed = io::Result<Result<(), pathtree::Error>>;

pub fn lines(out: &mut dyn Write, tree: &PathTree, as_json: bool) -> Listed {
    for path in tree.paths() {
        match path {
            Ok(path) if as_json => streams::json_line(out, &json!({ "path": path }))?,
            Ok(path) => writeln!(out, "{}", printable(&path))?,
            Err(error) => return Ok(Err(error)),
        }
    }
    Ok(Ok(()))
}

pub fn draw(out: &mut dyn Write, tree: &PathTree) -> Listed {
    let mut walk = tree.walk();
    let mut margins: Vec<&str> = Vec::new();
    loop {
        let visit = match walk.advance() {
            Ok(Some(visit)) => visit,
            end => return Ok(end.map(drop)),
        };
        if margins.is_empty() {
            writeln!(out, "/")?;
        }
        margins.truncate(visit.depth);
        let (branch, margin) = if visit.is_last_sibling { ("└── ", "    ") } else { ("├── ", "│   ") };
        writeln!(
            out,
            "{}{branch}{}{}",
            margins.concat(),
            printable(visit.word),
            if visit.ends_path { "" } else { "/" }
        )?;
        margins.push(margin);
    }
}

pub fn count(out: &mut dyn Write, tree: &PathTree) -> Listed {
    tree.count().map_or_else(|error| Ok(Err(error)), |count| writeln!(out, "{count}").map(Ok))
}
