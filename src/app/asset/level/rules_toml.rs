//! A level's rules as a TOML file, written and read.

use std::fmt::Write;
use std::ops::Range;

use toml_edit::{Document, Item, TableLike, Value};

use super::rules::{POSITION, Rule, SETTINGS, Setting};
use super::stated::{Located, Provenance, StatedRules};
use crate::format::level::SKILLS;

const HEAD: &str = "# Change a value, then pack or install. A key that you delete stays as it is in the game.\n";
const MARK: &str = "# Leave this line, which tells lrx what it wrote the file from:";
const COMMENT_COLUMN: usize = 18;

/// What the rules file was written from, if it still has the line that says so.
pub fn provenance(text: &str) -> Option<Provenance> {
    Provenance::parse(text.split_once(MARK)?.1)
}

fn comment(rule: Rule) -> &'static str {
    match rule {
        Rule::Seconds => "the time limit",
        Rule::ToSave => "how many lemmings must reach an exit",
        Rule::Skill(index) if SKILLS[index] == "special" => "a ninth skill; what it does is not known",
        Rule::Skill(_) => "",
        Rule::Entrance(_, Setting::Count) => "lemmings that come out of it",
        Rule::Entrance(_, Setting::Rate) => "the release rate at the start, from 1 (slow) to 99",
        Rule::Entrance(_, Setting::RateMin) => "how far the player can lower it",
        Rule::Entrance(_, Setting::RateMax) => "and raise it",
        Rule::Entrance(_, Setting::Direction) => "1 is right, -1 left",
        Rule::Entrance(_, Setting::X) => "the cell where they appear, as in the terrain picture",
        Rule::Exit(_, Setting::X) => "the cell where lemmings stand to leave, as in the terrain picture",
        Rule::Entrance(_, Setting::Y) | Rule::Exit(..) => "0 is the top row",
    }
}

/// `values` are in the order of their rules, and may be only some.
pub fn write(title: Option<&str>, values: &[(Rule, i64)], provenance: Option<Provenance>) -> String {
    let mut text = HEAD.to_owned();
    if let Some(title) = title {
        let _ = writeln!(text, "title = {}", Value::from(title));
    }
    let mut has_skills = false;
    let mut entrances = 0;
    let mut exits = 0;
    for &(rule, value) in values {
        if matches!(rule, Rule::Skill(_)) && !has_skills {
            text += "\n# How often each may be given.\n[skills]\n";
            has_skills = true;
        }
        // Entrances are known by their order, so one without values still needs its heading.
        while matches!(rule, Rule::Entrance(index, _) if index >= entrances) {
            let _ = writeln!(text, "\n# Entrance {entrances}. Keep the entrances in their order.\n[[entrances]]");
            entrances += 1;
        }
        while matches!(rule, Rule::Exit(index, _) if index >= exits) {
            let _ = writeln!(text, "\n# Exit {exits}. Keep the exits in their order.\n[[exits]]");
            exits += 1;
        }
        let line = format!("{} = {value}", rule.key());
        let _ = match comment(rule) {
            "" => writeln!(text, "{line}"),
            comment => writeln!(text, "{line:COMMENT_COLUMN$} # {comment}"),
        };
    }
    if let Some(provenance) = provenance {
        let _ = writeln!(text, "\n{MARK} {provenance}");
    }
    text
}

/// What is wrong in a rules file.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct Error {
    line: usize,
    cause: String,
}

pub fn read(text: &str) -> Result<StatedRules, Error> {
    let line_starts: Vec<usize> = text.match_indices('\n').map(|(end, _)| end + 1).collect();
    let mut reader =
        RulesReader { line_starts, stated: StatedRules { provenance: provenance(text), ..StatedRules::default() } };
    let document = Document::parse(text).map_err(|error| {
        let line = text.lines().nth(reader.line(error.span()) - 1).unwrap_or_default();
        reader.error(error.span(), &typographic_cause(line).unwrap_or_else(|| error.message().trim().to_owned()))
    })?;
    reader.top(document.as_table())?;
    reader.stated.values.sort_by_key(|stated| stated.value.0);
    Ok(reader.stated)
}

/// Word processors and chat programs replace plain characters by ones that look alike. The parser's own message
/// would then ask for what the line seems to have.
fn typographic_cause(line: &str) -> Option<String> {
    let outside_quotes =
        line.split(['"', '\'']).step_by(2).flat_map(str::chars).take_while(|&character| character != '#');
    outside_quotes.into_iter().find_map(|character| match character {
        '\u{2018}'..='\u{201F}' | '«' | '»' => {
            Some(format!("it has the curly quote {character}; type straight quotes (\") in a plain text editor"))
        }
        '\u{A0}' | '\u{2007}' | '\u{202F}' => {
            Some("it has a no-break space, which looks like a plain one; delete the spaces and type them again".into())
        }
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some(format!("it has the dash {character}; type a plain minus (-)")),
        _ => None,
    })
}

struct RulesReader {
    /// Of all but the first line.
    line_starts: Vec<usize>,
    stated: StatedRules,
}

impl RulesReader {
    fn line(&self, span: Option<Range<usize>>) -> usize {
        let offset = span.map_or(0, |span| span.start);
        1 + self.line_starts.partition_point(|&start| start <= offset)
    }

    fn located<T>(&self, value: T, item: &Item) -> Located<T> {
        Located { value, place: format!("line {}", self.line(item.span())) }
    }

    fn error(&self, span: Option<Range<usize>>, cause: &str) -> Error {
        Error { line: self.line(span), cause: cause.to_owned() }
    }

    fn error_at(&self, table: &dyn TableLike, key: &str, cause: &str) -> Error {
        self.error(table.key(key).and_then(toml_edit::Key::span), cause)
    }

    fn unknown(&self, table: &dyn TableLike, key: &str, known: &[&str]) -> Error {
        self.error_at(table, key, &format!("unknown key `{key}`; the keys here are {}", known.join(", ")))
    }

    fn top(&mut self, table: &dyn TableLike) -> Result<(), Error> {
        for (key, item) in table.iter() {
            match key {
                "title" => {
                    let title =
                        item.as_str().ok_or_else(|| self.error_at(table, key, "title must be text in quotes"))?;
                    self.stated.title = Some(self.located(title.to_owned(), item));
                }
                "seconds" => self.value(Rule::Seconds, table, item)?,
                "to_save" => self.value(Rule::ToSave, table, item)?,
                "skills" => {
                    let skills =
                        item.as_table_like().ok_or_else(|| self.error_at(table, key, "write it as [skills]"))?;
                    self.values(skills, &(0..SKILLS.len()).map(Rule::Skill).collect::<Vec<Rule>>())?;
                }
                "exits" => {
                    let exits = tables(item).ok_or_else(|| self.error_at(table, key, "write each as [[exits]]"))?;
                    for (index, exit) in exits.into_iter().enumerate() {
                        self.values(exit, &POSITION.map(|setting| Rule::Exit(index, setting)))?;
                    }
                }
                "entrances" => {
                    let entrances =
                        tables(item).ok_or_else(|| self.error_at(table, key, "write each as [[entrances]]"))?;
                    for (index, entrance) in entrances.into_iter().enumerate() {
                        self.values(entrance, &SETTINGS.map(|setting| Rule::Entrance(index, setting)))?;
                    }
                }
                _ => {
                    return Err(self.unknown(
                        table,
                        key,
                        &["title", "seconds", "to_save", "[skills]", "[[entrances]]", "[[exits]]"],
                    ));
                }
            }
        }
        Ok(())
    }

    fn values(&mut self, table: &dyn TableLike, rules: &[Rule]) -> Result<(), Error> {
        for (key, item) in table.iter() {
            let Some(&rule) = rules.iter().find(|rule| rule.key() == key) else {
                return Err(self.unknown(table, key, &rules.iter().map(|rule| rule.key()).collect::<Vec<&str>>()));
            };
            self.value(rule, table, item)?;
        }
        Ok(())
    }

    fn value(&mut self, rule: Rule, table: &dyn TableLike, item: &Item) -> Result<(), Error> {
        let Some(value) = item.as_integer() else {
            return Err(self.error_at(
                table,
                rule.key(),
                &format!("{} must be a whole number, without quotes", rule.key()),
            ));
        };
        self.stated.values.push(self.located((rule, value), item));
        Ok(())
    }
}

/// Written with headings or in braces.
fn tables(item: &Item) -> Option<Vec<&dyn TableLike>> {
    if let Some(tables) = item.as_array_of_tables() {
        return Some(tables.iter().map(|table| table as &dyn TableLike).collect());
    }
    item.as_array()?.iter().map(|value| Some(value.as_inline_table()? as &dyn TableLike)).collect()
}
