//! `lrx paths match`

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use super::Opened;
use crate::app::cli::console::Console;
use crate::app::input::Input;
use crate::app::output::printable::{json_line, printable};
use crate::app::{entitlements, limits, text};
use crate::error::Problem;
use crate::observer::Observer;

/// A request, and the sources of the entitlements that grant it.
pub struct Answer<'a>(&'a str, Vec<&'a str>);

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
        text::check_no_conflict(&list).map_err(|marker| input.problem(marker))?;
        requests.extend(text::items(&list).map(|(request, _)| request.to_owned()));
    }
    if requests.is_empty() {
        return Err(Problem::new("standard input", "there are no requests"));
    }
    Ok(requests)
}

impl Opened {
    pub fn judge<'a>(&'a self, requests: &'a [String], console: &Console) -> Vec<Answer<'a>> {
        let mut answers = Vec::new();
        for request in requests {
            let sources = self.granting(&entitlements::path_of(request));
            if !sources.as_ref().is_ok_and(|sources| !sources.is_empty()) && Path::new(request).is_file() {
                let problem = Problem::new(request, "this is a file, but is taken as a request");
                console.warn(
                    problem
                        .with_hint("only the first name is FILE, and *.pem gives several; name their folder instead"),
                );
            }
            match sources {
                Ok(sources) => {
                    if sources.is_empty() {
                        console.count_error();
                    }
                    answers.push(Answer(request, sources));
                }
                Err(error) => console.error(Problem::new(request, error)),
            }
        }
        self.explain_declared(&answers, console);
        answers
    }

    /// An organisation-wide certificate declares repositories that are not in its tree, which surprises people.
    fn explain_declared(&self, answers: &[Answer<'_>], console: &Console) {
        let refused: Vec<&str> = answers.iter().filter(|answer| answer.1.is_empty()).map(|answer| answer.0).collect();
        for entitlement in self.entitlements.iter().filter(|_| !refused.is_empty()) {
            let Some(repositories) = entitlement.declared_repositories() else { continue };
            let mut declared =
                refused.iter().filter(|request| repositories.matches(&entitlements::path_of(request)).unwrap_or(false));
            let Some(first) = declared.next() else { continue };
            let others = match declared.count() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            let own = entitlement.tree.paths().next().and_then(Result::ok).unwrap_or_default();
            let cause = format!(
                "it is organisation-wide: it declares the repository of {first}{others}, but its tree has only short paths, such as {own}"
            );
            console.warn(entitlement.problem(cause).with_hint(
                "a server that knows the organisation may grant the request; one that checks only the tree will not",
            ));
        }
    }

    fn granting(&self, path: &str) -> Result<Vec<&str>, crate::codec::pathtree::Error> {
        let mut sources = Vec::new();
        for entitlement in &self.entitlements {
            if entitlement.grants(path)? {
                sources.push(entitlement.source.as_str());
            }
        }
        Ok(sources)
    }

    pub fn answer_line(&self, out: &mut dyn Write, Answer(request, sources): &Answer<'_>) -> io::Result<()> {
        if sources.is_empty() {
            writeln!(out, "no match  {}", printable(request))
        } else if self.is_single() {
            writeln!(out, "match     {}", printable(request))
        } else {
            writeln!(out, "match     {}  by {}", printable(request), printable(&sources.join(", ")))
        }
    }
}

pub fn answer_json(out: &mut dyn Write, Answer(request, sources): &Answer<'_>) -> io::Result<()> {
    json_line(out, &json!({ "request": request, "match": !sources.is_empty(), "sources": sources }))
}
