//! The window that Windows opens for lrx after a double click or a drop.

use super::console::Console;
use crate::app::output::printable::printable;
use crate::app::platform;
use crate::app::wording::counted;

const WELCOME: &str = "\
lrx opens the data of Lemmings Revolution.

To use it, drag the game's folder, its CD, a disc image or a zip file, and drop it on lrx.exe.
lrx then makes a folder of its pictures, levels and texts, and shows it in your browser.

To install a mod, put lrx.exe into the game's folder, and drop the mod on it.
To see or remove your mods, double-click lrx.exe there.

For everything else, open a terminal and type: lrx --help";

/// A question that is answered with yes or no.
pub struct Question {
    /// A message box may hide the console, so it repeats this from there.
    pub situation: String,
    pub text: String,
}

impl Question {
    /// The text of its message box.
    fn in_full(&self, warnings: u64) -> String {
        let mut paragraphs = vec![printable(&self.situation).into_owned()];
        if warnings > 0 {
            paragraphs.push(format!("First read the {} in lrx's other window.", counted(warnings, "warning")));
        }
        paragraphs.push(printable(&self.text).into_owned());
        paragraphs.join("\n\n")
    }
}

/// Whose the console is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Window {
    /// It was opened for lrx, and closes with it.
    Own,
    Shared,
}

impl Window {
    /// Must be asked before anything is printed.
    pub fn current() -> Self {
        if platform::owns_console() { Self::Own } else { Self::Shared }
    }

    pub fn welcome(console: &Console) {
        for line in WELCOME.lines() {
            console.status(line);
        }
    }

    /// Someone who started lrx with the mouse gets buttons to click.
    pub fn ask(self, question: &Question, console: &Console) -> bool {
        if self == Self::Own
            && let Some(answer) = platform::ask_with_buttons(&question.in_full(console.warnings()))
        {
            return answer;
        }
        console.confirm(&question.text)
    }

    /// Keeps the messages on the screen.
    pub fn hold(self, console: &Console) {
        if self == Self::Own {
            console.status("");
            console.status("You can close this window, or press any key.");
            let _ = ::console::Term::stderr().read_key();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_box_points_to_warnings_and_keeps_names_as_text() {
        let question = Question { situation: "Would add a\0b".into(), text: "Remove a\nb?".into() };
        assert_eq!(question.in_full(0), "Would add a\\x00b\n\nRemove a\\x0ab?");
        assert!(question.in_full(2).contains("\n\nFirst read the 2 warnings in lrx's other window.\n\n"));
    }
}
