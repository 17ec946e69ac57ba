//! `lrx paths match`

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use super::Opened;
use crate::cli::console::Console;
use crate::cli::printable::printable;
use crate::cli::streams::{self, Input};
use crate::codec::text;
use crate::problem::{Observer, Problem};
use crate::{entitlements, limits};

/// A request, and the sources of the entitlements that grant it.
pub struct Verdict<'a>(&'a str, Vec<&'a str>);

/// With the lines of standard input in place of `-`.
pub fn requests(arguments: Vec<String>) -> Result<Vec<String>, Problem> {
    let mut requests = Vec::new();
    for argument in arguments {
        if argument != "-" {
            requests.push(argument);
            continue;
        }
        let mut input = Input::open(Some(Path::new("-")))?;
        let list = text::decode(&input.read_whole(limits::PATH_LIST)?).map_err(|error| input.problem(error))?;
        requests.extend(text::items(&list).map(|(request, _)| request.to_owned()));
    }
    if requests.is_empty() {
        return Err(Problem::new("standard input", "there are no requests"));
    }
    Ok(requests)
}

impl Opened {
    pub fn judge<'a>(&'a self, requests: &'a [String], console: &Console) -> Vec<Verdict<'a>> {
        let mut verdicts = Vec::new();
        for request in requests {
            let sources = self.granting(&entitlements::path_of(request));
            if !sources.as_ref().is_ok_and(|sources| !sources.is_empty()) && Path::new(request).is_file() {
                let problem = Problem::new(request, "this is a file, but is taken as a request");
                console.warn(
                    problem.hint("only the first name is FILE, and *.pem gives several; name their folder instead"),
                );
            }
            match sources {
                Ok(sources) => {
                    if sources.is_empty() {
                        console.count_error();
                    }
                    verdicts.push(Verdict(request, sources));
                }
                Err(error) => console.error(Problem::new(request, error)),
            }
        }
        verdicts
    }

    fn granting(&self, path: &str) -> Result<Vec<&str>, crate::codec::pathtree::Error> {
        let mut sources = Vec::new();
        for entitlement in &self.entitlements {
            if entitlement.tree.matches(path)? {
                sources.push(entitlement.source.as_str());
            }
        }
        Ok(sources)
    }

    pub fn verdict_line(&self, out: &mut dyn Write, Verdict(request, sources): &Verdict<'_>) -> io::Result<()> {
        if sources.is_empty() {
            writeln!(out, "no match  {}", printable(request))
        } else if self.is_single() {
            writeln!(out, "match     {}", printable(request))
        } else {
            writeln!(out, "match     {}  by {}", printable(request), printable(&sources.join(", ")))
        }
    }
}

pub fn verdict_json(out: &mut dyn Write, Verdict(request, sources): &Verdict<'_>) -> io::Result<()> {
    streams::json_line(out, &json!({ "request": request, "match": !sources.is_empty(), "sources": sources }))
}
