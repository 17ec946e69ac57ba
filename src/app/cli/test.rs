//! `lrx test`

use std::io::{self, Write};
use std::num::NonZero;

use serde::Serialize;
use serde_json::{Value, json};

use super::console::Console;
use super::games::{Goal, MaxOutput};
use super::selection::InputArgs;
use super::streams;
use crate::app::edition::{self, Counts};
use crate::app::extract::{self, Totals};
use crate::app::limits;
use crate::app::output::printable::json_line;
use crate::app::validate::{self, DeepCheck, Report, Topic};
use crate::app::wording::{counted, grouped};
use crate::error::Problem;
use crate::game::search::Options;
use crate::observer::Observer;

/// Of one topic, this many warnings are shown unless the user asks for all.
const MAX_SHOWN: usize = 5;

/// Check a game: decode everything, write nothing, and print the totals
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lrx test GAME
  lrx test GAME --deep
  lrx test GAME --disc D: --no-mmap")]
pub struct Args {
    /// Also read every level, sprite, text, bitmap and sound, and check that they fit each other and the game
    #[arg(long)]
    deep: bool,
    /// Print the report of --deep as one JSON object
    #[arg(long, requires = "deep")]
    json: bool,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    limit: MaxOutput,
}

impl Args {
    pub fn run(self, threads: NonZero<usize>, console: &Console) -> anyhow::Result<()> {
        let budget = self.limit.budget();
        let request = self.inputs.request();
        let game = request.open(Options { budget: budget.clone(), ..Options::default() }, threads, console)?;
        let damaged_files = console.errors_so_far();
        let entries = request.select(&game, Goal::Entries, console)?.entries(&game);
        let deep = self.deep.then(|| DeepCheck::new(&game));
        let totals = extract::verify(entries, deep.as_ref(), &budget, threads, console)?;
        console.end();
        let is_retail = edition::identify(&game, console) && totals.entries == game.entries().len() as u64;
        if is_retail {
            compare_totals(&totals, console);
        }

        let report = deep.map(|deep| deep.finish(is_retail));
        if let Some(report) = &report {
            report_findings(report, console);
        }
        match &report {
            Some(report) if self.json => {
                streams::print(|out| json_line(out, &as_json(&damaged_files, &totals, report)))?
            }
            _ if console.is_quiet() => {}
            _ => streams::print(|out| write_summary(out, &totals, report.as_ref(), console.errors()))?,
        }
        console.result()
    }
}

fn compare_totals(totals: &Totals, console: &Console) {
    let retail = edition::RETAIL_COUNTS;
    let found = Counts { names: totals.entries, bitmaps: totals.bitmaps, bitmap_bytes: totals.bitmap_bytes };
    let are = if found == retail { "are" } else { "are not" };
    let [names, bitmaps, bytes] = [retail.names, retail.bitmaps, retail.bitmap_bytes].map(grouped);
    let known = format!("{names} names, and {bitmaps} bitmaps decoded to {bytes} bytes");
    console.status(&format!("note: the totals {are} those of the retail game with its 1.1 patch: {known}"));
}

fn report_findings(report: &Report, console: &Console) {
    for alike in report.findings.chunk_by(|a, b| a.1.topic == b.1.topic) {
        let is_error = alike[0].1.topic.is_error();
        let shown = if is_error || console.is_verbose() { alike.len() } else { alike.len().min(MAX_SHOWN) };
        for (key, finding) in &alike[..shown] {
            let problem = finding.problem(key);
            if is_error { console.error(problem) } else { console.warn(problem) }
        }
        if shown < alike.len() {
            let more = format!("and {} more like these", grouped((alike.len() - shown) as u64));
            console.warn(Problem::new(more, "-v shows them all"));
        }
    }
    for is_error in [true, false] {
        let count = omitted(report, is_error);
        if count > 0 {
            let subject = counted(count, if is_error { "more error" } else { "more warning" });
            let problem = Problem::new(subject, format!("left out, since the report is past {}", limits::FINDINGS));
            let problem = problem.with_hint("name fewer entries to see them");
            if is_error { console.error(problem) } else { console.warn(problem) }
        }
    }
}

/// How many errors, or how many warnings, are past the limit on findings.
fn omitted(report: &Report, is_error: bool) -> u64 {
    report.omitted.iter().filter(|(topic, _)| topic.is_error() == is_error).map(|(_, count)| count).sum()
}

fn write_summary(out: &mut dyn Write, totals: &Totals, report: Option<&Report>, errors: u64) -> io::Result<()> {
    let count_warnings = |report: &Report| {
        let kept = report.findings.iter().filter(|(_, finding)| !finding.topic.is_error()).count() as u64;
        kept + omitted(report, false)
    };
    let warnings = report.map_or(0, count_warnings);
    let result = match totals.failed.len() as u64 {
        0 if errors == 0 && warnings == 0 => "all sound".into(),
        0 if errors == 0 => format!("all can be read, with {}", counted(warnings, "warning")),
        0 => counted(errors, "error"),
        failed => format!("{} failed", grouped(failed)),
    };
    let names = counted(totals.entries, "name");
    let bitmaps = counted(totals.bitmaps, "bitmap");
    let [bitmap_bytes, bytes] = [totals.bitmap_bytes, totals.bytes].map(|count| counted(count, "byte"));
    writeln!(out, "{names}, {bitmaps} decoded to {bitmap_bytes}, {bytes} in total: {result}")?;
    let Some(report) = report else { return Ok(()) };

    for (name, &count) in report.counts.iter().filter(|&(_, &count)| count > 0) {
        writeln!(out, "{:>10} {}", grouped(count), count_label(name, count))?;
    }
    if !report.retail.is_empty() {
        let agreeing = report.retail.iter().filter(|figure| figure.found == figure.expected).count();
        writeln!(out, "{agreeing} of {} counts are those of the retail game with its 1.1 patch", report.retail.len())?;
    }
    for figure in report.retail.iter().filter(|figure| figure.found != figure.expected) {
        writeln!(
            out,
            "  {} in {}: {}, and not {}",
            figure.name.replace('_', " "),
            figure.of,
            grouped(figure.found),
            grouped(figure.expected)
        )?;
    }
    Ok(())
}

/// The words for a count whose JSON name is a plural, such as `levels_with_doors`.
fn count_label(name: &str, count: u64) -> String {
    let label = name.replace('_', " ");
    if count != 1 {
        return label;
    }
    let (things, rest) = label.split_at(label.find(" with ").unwrap_or(label.len()));
    format!("{}{rest}", things.strip_suffix('s').unwrap_or(things))
}

/// What `--json` prints. It borrows its texts, of which there may be a million.
#[derive(Serialize)]
struct JsonReport<'a> {
    bitmap_bytes: u64,
    bytes: u64,
    counts: &'a validate::Counts,
    errors: Vec<JsonFinding<'a>>,
    lrx: &'static str,
    names: u64,
    omitted: u64,
    retail: Option<Value>,
    warnings: Vec<JsonFinding<'a>>,
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    entry: &'a str,
    kind: JsonKind,
    message: &'a str,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum JsonKind {
    Damaged,
    #[serde(untagged)]
    Topic(Topic),
}

/// `damaged_files` are archives and downloads, each with what is wrong with it.
fn as_json<'a>(damaged_files: &'a [(String, String)], totals: &'a Totals, report: &'a Report) -> JsonReport<'a> {
    let mut errors = Vec::new();
    let mut warnings = Vec::new();
    for (entry, message) in damaged_files.iter().chain(&totals.failed) {
        errors.push(JsonFinding { entry, kind: JsonKind::Damaged, message });
    }
    for (entry, finding) in &report.findings {
        let list = if finding.topic.is_error() { &mut errors } else { &mut warnings };
        list.push(JsonFinding { entry, kind: JsonKind::Topic(finding.topic), message: &finding.text });
    }
    JsonReport {
        bitmap_bytes: totals.bitmap_bytes,
        bytes: totals.bytes,
        counts: &report.counts,
        errors,
        lrx: env!("CARGO_PKG_VERSION"),
        names: totals.entries,
        omitted: report.omitted.values().sum(),
        retail: (!report.retail.is_empty()).then(|| json!(report.retail)),
        warnings,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_thing_is_named_in_the_singular() {
        let labels = ["buttons", "floor_plates", "levels_with_doors"].map(|name| count_label(name, 1));
        assert_eq!(labels, ["button", "floor plate", "level with doors"]);
        assert_eq!(count_label("levels_with_doors", 2), "levels with doors");
    }
}
