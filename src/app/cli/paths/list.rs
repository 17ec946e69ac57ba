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

/// Why a listing stopped.
#[derive(Debug, thiserror::Error)]
enum ListError {
    #[error(transparent)]
    Write(#[from] io::Error),
    #[error(transparent)]
    Tree(#[from] pathtree::Error),
    /// In one of several trees, which the problem names.
    #[error(transparent)]
    Entitlement(#[from] Problem),
}

impl Opened {
    pub fn list(&self, style: Style) -> anyhow::Result<()> {
        // What was listed before a fault in a tree is still printed.
        let mut fault = None;
        streams::print(|out| {
            match self.write_list(out, style) {
                Ok(()) => {}
                Err(ListError::Write(error)) => return Err(error),
                Err(ListError::Tree(error)) => fault = Some(Problem::new(&self.label, error)),
                Err(ListError::Entitlement(problem)) => fault = Some(problem),
            }
            Ok(())
        })?;
        fault.map_or(Ok(()), |problem| Err(problem.into()))
    }

    fn write_list(&self, out: &mut dyn Write, style: Style) -> Result<(), ListError> {
        if let Style::Lines | Style::Json = style {
            return self.lines(out, style);
        }
        let united;
        let tree = match &self.entitlements[..] {
            [only] => &only.tree,
            several => {
                united = entitlements::united(several, &self.label)?;
                &united
            }
        };
        if style == Style::Tree { draw(out, tree) } else { Ok(writeln!(out, "{}", tree.count()?)?) }
    }

    fn lines(&self, out: &mut dyn Write, style: Style) -> Result<(), ListError> {
        let is_bare = matches!(&self.entitlements[..], [only] if only.carrier.form == Form::BarePayload);
        for merged in entitlements::merged(&self.entitlements) {
            let (path, indices) = merged?;
            if style == Style::Lines {
                writeln!(out, "{}", printable(&path))?;
            } else if is_bare {
                json_line(out, &json!({ "path": path }))?;
            } else {
                let sources: Vec<&String> = indices.iter().map(|&index| &self.entitlements[index].source).collect();
                json_line(out, &json!({ "path": path, "source": sources[0], "sources": sources }))?;
            }
        }
        Ok(())
    }
}

fn draw(out: &mut dyn Write, tree: &PathTree) -> Result<(), ListError> {
    let mut walk = tree.walk();
    let mut margins: Vec<&str> = Vec::new();
    while let Some(visit) = walk.advance()? {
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
    Ok(())
}
