//! Finds what other tools have left in a text, and what the game would not show.

use crate::app::asset::context::{PackContext, Source};
use crate::app::characters;
use crate::app::wording::counted;

const SPREADSHEET_HINT: &str =
    "copy the one column of strings from the spreadsheet into a text editor, and save it from there";

/// `strings` are those of the file, and `official` those of the game. A line that is the game's is never named.
pub fn warn_of_odd_lines(
    strings: &[Vec<u8>],
    official: &[Vec<u8>],
    source: &Source<'_>,
    context: &PackContext<'_, '_>,
) {
    // `is_odd` is given a line and the game's line at its place.
    let warn = |cause: &str, hint: &'static str, is_odd: &dyn Fn(&[u8], &[u8]) -> bool| {
        let old = |index: usize| official.get(index).map_or(&[][..], Vec::as_slice);
        let mut odd =
            (0..strings.len()).filter(|&index| strings[index] != old(index) && is_odd(&strings[index], old(index)));
        let Some(first) = odd.next() else { return };
        let others = match odd.count() {
            0 => String::new(),
            count => format!(" and {}", counted(count as u64, "more line")),
        };
        context.warn(source.file.problem(format!("line {}{others}: {cause}", first + 1)).with_hint(hint));
    };
    warn("it is in quotes, as a spreadsheet saves it, and the game would show them", SPREADSHEET_HINT, &|line, old| {
        is_quoted(line) && (!is_quoted(old) || line.starts_with(b"\"\"\""))
    });
    // A spreadsheet puts the separator on every row, whether the second column has a value there or not.
    let filled = || strings.iter().filter(|line| !line.is_empty());
    let is_on_every_line = |separator: u8| filled().count() > 1 && filled().all(|line| line.contains(&separator));
    let separators: Vec<u8> =
        [b'\t', b',', b';'].into_iter().filter(|&byte| byte == b'\t' || is_on_every_line(byte)).collect();
    warn(
        "it has a second column, as a spreadsheet saves it, and the game would show that too",
        SPREADSHEET_HINT,
        &|line, old| separators.iter().any(|separator| line.contains(separator) && !old.contains(separator)),
    );
    let is_undrawn = |line: &[u8], _: &[u8]| line.contains(&b'&');
    if !context.originals.by_path.is_empty() {
        warn(characters::UNDRAWN, characters::UNDRAWN_HINT, &is_undrawn);
    } else if let Some(index) = strings.iter().position(|line| is_undrawn(line, &[])) {
        // Without a game to compare with, the line may well be the game's own.
        context.note(source.file.note(format_args!("line {}: {}", index + 1, characters::UNDRAWN)));
    }
}

fn is_quoted(line: &[u8]) -> bool {
    matches!(line, [b'"', .., b'"'])
}
