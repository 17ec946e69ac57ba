//! Characters that the game cannot store or show, and what to type in their place.

use std::collections::BTreeMap;
use std::fmt;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::wording::listed_up_to;
use crate::format::CodePage;

pub const UNDRAWN: &str = "the game's font does not draw &";
pub const UNDRAWN_HINT: &str = "write the word for it, or +";

/// A text in another alphabet lacks about this many.
const MAX_LISTED: usize = 64;
/// The Windows code pages of one byte a character.
const CODE_PAGES: [&str; 10] = ["1252", "1250", "1251", "1253", "1254", "1255", "1256", "1257", "1258", "874"];
/// Those that Unicode does not take apart. Each of the first characters looks like the text after them.
const LOOK_ALIKES: [(&str, &str); 10] = [
    ("\u{2010}\u{2011}\u{2012}\u{2013}\u{2014}\u{2015}\u{2212}", "-"),
    ("\u{2018}\u{2019}\u{201B}\u{2032}\u{2BC}", "'"),
    ("\u{201C}\u{201D}\u{201E}\u{201F}\u{2033}", "\""),
    ("\u{200B}\u{200C}\u{200D}\u{200E}\u{200F}\u{2060}\u{FEFF}", ""),
    ("ł", "l"),
    ("Ł", "L"),
    ("đ", "d"),
    ("Đ", "D"),
    ("ı", "i"),
    ("œ", "oe"),
];

/// The characters of a text that its code page lacks. It prints as a list of them.
#[derive(Debug, PartialEq, Eq)]
pub struct Lacking {
    pub code_page: CodePage,
    /// Each with the number of the first line that has it, if the text has lines.
    pub characters: BTreeMap<char, Option<usize>>,
}

impl Lacking {
    /// `None` if the code page has them all. No text of the game can hold a NUL.
    pub fn in_line(line: &str, code_page: CodePage) -> Option<Self> {
        let lacking =
            line.chars().filter(|&character| character == '\0' || code_page.encode(&character.to_string()).is_err());
        let characters: BTreeMap<char, Option<usize>> = lacking.map(|character| (character, None)).collect();
        (!characters.is_empty()).then_some(Self { code_page, characters })
    }

    fn look_alike(&self, character: char) -> Option<String> {
        let listed = LOOK_ALIKES.iter().find(|(characters, _)| characters.contains(character));
        let without_accents = || character.nfkd().filter(|&part| !is_combining_mark(part)).collect();
        let text: String = listed.map_or_else(without_accents, |(_, text)| (*text).to_owned());
        (!text.contains(character) && self.code_page.encode(&text).is_ok()).then_some(text)
    }
}

impl fmt::Display for Lacking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut characters: Vec<(&char, &Option<usize>)> = self.characters.iter().collect();
        characters.sort_by_key(|&(_, line)| line);
        let describe = |(&character, line): (&char, &Option<usize>)| {
            let place = line.map_or(String::new(), |line| format!(", line {line}"));
            let instead = match self.look_alike(character).as_deref() {
                Some("") => "; delete it".into(),
                Some(" ") => "; type a plain space instead".into(),
                Some(text) => format!("; type {text} instead"),
                None => String::new(),
            };
            format!("{character:?} (U+{:04X}{place}{instead})", u32::from(character))
        };
        f.write_str(&listed_up_to(MAX_LISTED, &characters.into_iter().map(describe).collect::<Vec<String>>()))
    }
}

/// A code page that has every character of `text`, as `--code-page` takes it.
pub fn code_page_for(text: &str) -> Option<&'static str> {
    let text: String = text.nfc().filter(|character| !character.is_ascii()).collect();
    CODE_PAGES.into_iter().find(|label| label.parse().is_ok_and(|page: CodePage| page.encode(&text).is_ok()))
}
