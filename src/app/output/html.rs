//! Filling a page's template, with outside text that stays text.

use std::fmt::{self, Display, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC};

/// Puts each value in the place of `{{name}}`. The slots must stand in the template in this order. What was put in is
/// not searched for slots.
pub fn fill(template: &str, slots: &[(&str, &str)]) -> String {
    let mut page = String::with_capacity(template.len() + slots.iter().map(|(_, value)| value.len()).sum::<usize>());
    let mut rest = template;
    for (name, value) in slots {
        let (before, after) = rest.split_once(&format!("{{{{{name}}}}}")).expect("the template has the slot");
        page.push_str(before);
        page.push_str(value);
        rest = after;
    }
    page + rest
}

/// JSON for a `script` element. With no `<` in it, no text can end the script or open a comment.
pub fn script_safe(data: &serde_json::Value) -> String {
    data.to_string().replace('<', "\\u003c")
}

/// Text that stays text in HTML.
pub struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' | '>' | '&' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ => f.write_char(character),
        })
    }
}

/// A relative path as a URL, with nothing left that a URL or an attribute gives a meaning.
pub fn link(path: &str) -> impl Display {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'_').remove(b'-');
    percent_encoding::utf8_percent_encode(path, ESCAPED)
}
