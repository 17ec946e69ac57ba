//! `lrx paths match` and `lrx paths check`

use std::collections::BTreeSet;

use super::Opened;
use crate::cli::console::Console;
use crate::cli::streams;
use crate::cli::wording::{counted, printable};
use crate::codec::pathtree;
use crate::problem::{Observer, Problem};

/// A damaged tree can invent more paths than anyone could print.
const MAX_INVENTED: usize = 10_000;

impl Opened {
    pub fn judge(&self, requests: &[String], console: &Console) -> anyhow::Result<()> {
        let mut lines = Vec::new();
        for request in requests {
            match self.tree.matches(request) {
                Ok(true) => lines.push(format!("match     {request}")),
                Ok(false) => {
                    console.count_error();
                    lines.push(format!("no match  {request}"));
                }
                Err(error) => console.error(Problem::new(request, error)),
            }
        }
        print_verdicts(&lines)?;
        console.verdict()
    }

    pub fn check(&self, console: &Console) -> anyhow::Result<()> {
        let comparison = match self.carrier.declared_paths().map_err(|error| self.input.problem(error))? {
            None => "there is no ENTITLEMENT DATA to compare it with",
            Some(_) if self.carrier.is_organisation_wide => {
                "it is organisation-wide, so its ENTITLEMENT DATA differs by design"
            }
            Some(declared) => self.compare(&declared, console).map(|()| "it agrees with the ENTITLEMENT DATA")?,
        };
        let count = self.tree.count().ok().and_then(|count| u64::try_from(count).ok());
        let paths = count.map_or("too many paths to count".into(), |count| counted(count, "path"));
        console.status(&format!("{}: the tree is valid, with {paths}; {comparison}", self.input.label));
        Ok(())
    }

    fn compare(&self, declared: &BTreeSet<String>, console: &Console) -> anyhow::Result<()> {
        let lost: Vec<String> = self.tree.lost(declared).map(|path| format!("lost      {path}")).collect();
        let invented = self.tree.invented(declared).take(MAX_INVENTED).map(|path| Ok(format!("invented  {}", path?)));
        let invented: Vec<String> =
            invented.collect::<Result<_, pathtree::Error>>().map_err(|error| self.input.problem(error))?;
        if lost.is_empty() && invented.is_empty() {
            return Ok(());
        }
        let or_more = if invented.len() == MAX_INVENTED { " or more" } else { "" };
        let damage = format!("lost {} and invented {}{or_more}", counted(lost.len() as u64, "path"), invented.len());
        console.count_error();
        print_verdicts(&[lost, invented].concat())?;
        Err(self.input.problem(format!("against the ENTITLEMENT DATA, the tree {damage}")).into())
    }
}

fn print_verdicts(lines: &[String]) -> anyhow::Result<()> {
    streams::print(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line))))
}
