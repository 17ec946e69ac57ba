//! A level's rules as a TOML file, written and read.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use toml_edit::{Document, Item, TableLike, Value};

use super::rules::{COPY_OF, EntityName, Literal, NEW, Rule, RuleMap, RuleValue, Section};
use super::stated::{Located, PAINT_WALL, Provenance, StatedRules};

const HEAD: &str = "# Change a value, then pack or install. A key that you delete stays as it is in the game.\n";
const MARK: &str = "# Leave this line, which tells lrx what it wrote the file from:";
const COMMENT_COLUMN: usize = 18;

/// What stands in brackets above the section's rules.
fn heading(section: Section) -> Option<String> {
    match section {
        Section::Level => None,
        Section::Skills => Some("[skills]".into()),
        Section::Entities(kind) => Some(format!("[[{}s]]", kind.name())),
    }
}

/// `values` may be only some of the level's.
pub fn write(
    title: Option<&str>,
    paints_wall: Option<bool>,
    values: &RuleMap,
    provenance: Option<Provenance>,
) -> String {
    let mut text = HEAD.to_owned();
    if let Some(title) = title {
        let _ = writeln!(text, "title = {}", Value::from(title));
    }
    if let Some(is_on) = paints_wall {
        write_line(
            &mut text,
            PAINT_WALL,
            Literal::Flag(is_on),
            "true makes the cells that you change look like their kind",
        );
    }
    let mut heading_counts: BTreeMap<(Section, bool), usize> = BTreeMap::new();
    for (rule, value) in values {
        // Entities are known by their order, so one without values still needs its heading.
        let count = heading_counts.entry((rule.section, rule.is_new)).or_default();
        while let Some(heading) = heading(rule.section).filter(|_| *count <= rule.index) {
            let comment = match rule.entity().map(|name| name.entity.kind().name()) {
                Some(kind) if rule.is_new => format!("New {kind} {count}."),
                Some(kind) => {
                    format!("{}{} {count}. Keep the {kind}s in their order.", kind[..1].to_uppercase(), &kind[1..])
                }
                None => "How often each may be given.".into(),
            };
            let _ = writeln!(text, "\n# {comment}\n{heading}");
            *count += 1;
        }
        write_line(&mut text, rule.key(), rule.allowed().write(value), rule.comment());
    }
    if let Some(provenance) = provenance {
        let _ = writeln!(text, "\n{MARK} {provenance}");
    }
    text
}

fn write_line(text: &mut String, key: &str, literal: Literal, comment: &str) {
    let value = match literal {
        Literal::Number(number) => Value::from(number),
        Literal::Flag(flag) => Value::from(flag),
        Literal::Text(text) => Value::from(text),
        Literal::Texts(texts) => Value::from_iter(texts),
    };
    let line = format!("{key} = {value}");
    let _ = match comment {
        "" => writeln!(text, "{line}"),
        comment => writeln!(text, "{line:COMMENT_COLUMN$} # {comment}"),
    };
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
    let provenance = text.split_once(MARK).and_then(|(_, sums)| Provenance::parse(sums));
    let mut reader = RulesReader { line_starts, stated: StatedRules { provenance, ..StatedRules::default() } };
    let document = Document::parse(text).map_err(|error| {
        let line = text.lines().nth(reader.line(error.span()) - 1).unwrap_or_default();
        reader.error(error.span(), &typographic_cause(line).unwrap_or_else(|| error.message().trim().to_owned()))
    })?;
    reader.top(document.as_table())?;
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

    fn unknown(&self, table: &dyn TableLike, key: &str, known: impl Iterator<Item = String>) -> Error {
        self.error_at(
            table,
            key,
            &format!("unknown key `{key}`; the keys here are {}", Vec::from_iter(known).join(", ")),
        )
    }

    fn top(&mut self, table: &dyn TableLike) -> Result<(), Error> {
        for (key, item) in table.iter() {
            let mut headings = Section::all().filter_map(|section| Some((section, heading(section)?)));
            if key == "title" {
                let title = item.as_str().ok_or_else(|| self.error_at(table, key, "title must be text in quotes"))?;
                self.stated.title = Some(self.located(title.to_owned(), item));
            } else if key == PAINT_WALL {
                let wrong = || self.error_at(table, key, &format!("{key} must be true or false, without quotes"));
                self.stated.paints_wall = item.as_bool().ok_or_else(wrong)?;
            } else if let Some(rule) = Rule::of_section(Section::Level).find(|rule| rule.key() == key) {
                self.value(rule, table, item)?;
            } else if let Some((section, heading)) =
                headings.find(|(_, heading)| heading.trim_matches(['[', ']']) == key)
            {
                let tables =
                    if section == Section::Skills { item.as_table_like().map(|one| vec![one]) } else { tables(item) };
                let tables = tables.ok_or_else(|| self.error_at(table, key, &format!("write it as {heading}")))?;
                // The level's own entities and the new ones are counted apart.
                let mut counts = [0, 0];
                for inner in tables {
                    let is_new = inner.contains_key(COPY_OF) || inner.get(NEW).and_then(Item::as_bool) == Some(true);
                    self.values(inner, section, is_new, counts[usize::from(is_new)])?;
                    counts[usize::from(is_new)] += 1;
                }
            } else {
                let keys = top_keys().map(String::from);
                return Err(self.unknown(table, key, keys.chain(Section::all().filter_map(heading))));
            }
        }
        Ok(())
    }

    fn values(&mut self, table: &dyn TableLike, section: Section, is_new: bool, index: usize) -> Result<(), Error> {
        for (key, item) in table.iter() {
            let Some(rule) = Rule::of_section(section).find(|rule| rule.key() == key) else {
                if top_keys().any(|top| top == key) {
                    return Err(self.error_at(
                        table,
                        key,
                        &format!("`{key}` belongs at the top of the file, above every heading"),
                    ));
                }
                return Err(self.unknown(table, key, Rule::of_section(section).map(|rule| rule.key().into())));
            };
            let name = rule.entity().map(|first| EntityName { is_new, entity: first.entity.kind().at(index) });
            self.value(name.map_or(rule, |name| rule.of(name)), table, item)?;
        }
        Ok(())
    }

    fn value(&mut self, rule: Rule, table: &dyn TableLike, item: &Item) -> Result<(), Error> {
        let allowed = rule.allowed();
        let Some(value) = literal_of(item).and_then(|literal| allowed.read(literal)) else {
            let right = if allowed.is_number() { "a whole number, without quotes".into() } else { allowed.to_string() };
            return Err(self.error_at(table, rule.key(), &format!("{} must be {right}", rule.key())));
        };
        let says_nothing = rule.key() == NEW && value == RuleValue::Number(0);
        if !says_nothing {
            self.stated.values.push(self.located((rule, value), item));
        }
        Ok(())
    }
}

/// The keys that stand above every heading.
fn top_keys() -> impl Iterator<Item = &'static str> {
    ["title", PAINT_WALL].into_iter().chain(Rule::of_section(Section::Level).map(Rule::key))
}

fn literal_of(item: &Item) -> Option<Literal> {
    Some(match item.as_value()? {
        Value::Integer(number) => Literal::Number(*number.value()),
        Value::Boolean(flag) => Literal::Flag(*flag.value()),
        Value::String(text) => Literal::Text(text.value().clone()),
        Value::Array(items) => {
            Literal::Texts(items.iter().map(|item| item.as_str().map(String::from)).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}

/// Written with headings or in braces.
fn tables(item: &Item) -> Option<Vec<&dyn TableLike>> {
    if let Some(tables) = item.as_array_of_tables() {
        return Some(tables.iter().map(|table| table as &dyn TableLike).collect());
    }
    item.as_array()?.iter().map(|value| Some(value.as_inline_table()? as &dyn TableLike)).collect()
}
