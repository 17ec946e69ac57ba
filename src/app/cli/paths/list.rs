//! `lrx paths list`

use std::io::{self, Write};

use serde_json::json;

use super::Opened;
use crate::app::cli::streams;
use crate::app::entitlements;
use crate::app::entitlements::certificate::Form;
use crate::app::output::printable::{json_line, printable};
use crate::codec::pathtree::{self, PathTree};
use crate::error::Problem;

/// How the paths are printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Lines,
    Json,
    Tree,
    Count,
}

impl Opened {
    pub fn list(&self, style: Style) -> anyhow::Result<()> {
        if let Style::Lines | Style::Json = style {
            return Ok(streams::print(|out| self.lines(out, style))??);
        }
        let united;
        let tree = match &self.entitlements[..] {
            [only] => &only.tree,
            several => {
                united = entitlements::united(several, &self.label)?;
                &united
            }
        };
        let listed = streams::print(|out| if style == Style::Tree { draw(out, tree) } else { count(out, tree) })?;
        Ok(listed.map_err(|error| Problem::new(&self.label, error))?)
    }

    /// The outer error is one of writing, the inner one of a tree.
    fn lines(&self, out: &mut dyn Write, style: Style) -> io::Result<Result<(), Problem>> {
        let is_bare = matches!(&self.entitlements[..], [only] if only.carrier.form == Form::BarePayload);
        for merged in entitlements::merged(&self.entitlements) {
            let (path, indices) = match merged {
                Ok(merged) => merged,
                Err(problem) => return Ok(Err(problem)),
            };
            if style == Style::Lines {
                writeln!(out, "{}", printable(&path))?;
            } else if is_bare {
                json_line(out, &json!({ "path": path }))?;
            } else {
                let sources: Vec<&String> = indices.iter().map(|&index| &self.entitlements[index].source).collect();
                json_line(out, &json!({ "path": path, "source": sources[0], "sources": sources }))?;
            }
        }
        Ok(Ok(()))
    }
}

/// The outer error is one of writing, the inner one of the tree.
type Listed = io::Result<Result<(), pathtree::Error>>;

fn draw(out: &mut dyn Write, tree: &PathTree) -> Listed {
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

fn count(out: &mut dyn Write, tree: &PathTree) -> Listed {
    match tree.count() {
        Ok(count) => writeln!(out, "{count}").map(Ok),
        Err(error) => Ok(Err(error)),
    }
}
