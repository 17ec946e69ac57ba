//! `lrx paths check`

use std::collections::BTreeSet;

use super::Opened;
use crate::app::cli::console::Console;
use crate::app::cli::streams;
use crate::app::entitlements::Entitlement;
use crate::app::entitlements::certificate::Form;
use crate::app::output::printable::printable;
use crate::app::wording::counted;
use crate::codec::pathtree;
use crate::error::Problem;
use crate::observer::Observer;

/// A damaged tree can invent more paths than anyone could print.
const MAX_INVENTED: usize = 10_000;

impl Opened {
    pub fn check(&self, console: &Console) -> anyhow::Result<()> {
        let mut lines = Vec::new();
        for entitlement in &self.entitlements {
            let mut differences = Vec::new();
            match check(entitlement, &mut differences) {
                Ok(verdict) => console.status(&format!("{}: {verdict}", entitlement.source)),
                Err(problem) => console.error(problem),
            }
            let place = if self.is_single() { String::new() } else { format!("  in {}", entitlement.source) };
            lines.extend(differences.into_iter().map(|line| line + &place));
        }
        streams::print(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line))))
    }
}

fn check(entitlement: &Entitlement, differences: &mut Vec<String>) -> Result<String, Problem> {
    let count = entitlement.tree.count().ok().and_then(|count| u64::try_from(count).ok());
    let paths = count.map_or("too many paths to count".into(), |count| counted(count, "path"));
    let declared = entitlement.carrier.declared_paths().map_err(|error| entitlement.problem(error))?;
    let comparison = match (entitlement.carrier.form, declared) {
        (Form::Version1, _) => return Ok(format!("it is of version 1, which has no tree, and lists {paths}")),
        (_, None) => "there is no ENTITLEMENT DATA to compare it with",
        (Form::OrganisationWide, _) => "it is organisation-wide, so its ENTITLEMENT DATA differs by design",
        (_, Some(declared)) => {
            compare(entitlement, &declared, differences)?;
            "it agrees with the ENTITLEMENT DATA"
        }
    };
    Ok(format!("the tree is valid, with {paths}; {comparison}"))
}

fn compare(
    entitlement: &Entitlement,
    declared: &BTreeSet<String>,
    differences: &mut Vec<String>,
) -> Result<(), Problem> {
    let lost: Vec<String> = entitlement.tree.lost(declared).map(|path| format!("lost      {path}")).collect();
    let invented =
        entitlement.tree.invented(declared).take(MAX_INVENTED).map(|path| Ok(format!("invented  {}", path?)));
    let invented: Vec<String> =
        invented.collect::<Result<_, pathtree::Error>>().map_err(|error| entitlement.problem(error))?;
    if lost.is_empty() && invented.is_empty() {
        return Ok(());
    }
    let or_more = if invented.len() == MAX_INVENTED { " or more" } else { "" };
    let damage = format!("lost {} and invented {}{or_more}", counted(lost.len() as u64, "path"), invented.len());
    *differences = [lost, invented].concat();
    Err(entitlement.problem(format!("against the ENTITLEMENT DATA, the tree {damage}")))
}
