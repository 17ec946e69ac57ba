//! Gives each of several inputs a folder of its own.

use foldhash::HashMap;

use crate::support::name;

/// Where the entries of a folder, an archive or a disc go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Top,
    Subfolder,
}

/// The folder names that inputs have taken.
#[derive(Default)]
pub struct Subfolders {
    /// For each folded name that is taken, the next suffix to try.
    taken: HashMap<String, usize>,
}

impl Subfolders {
    /// Nothing, or the name of a folder that no other input has, with its slash.
    pub fn prefix(&mut self, wish: &str, placement: Placement) -> String {
        if placement == Placement::Top {
            return String::new();
        }
        let mut candidate = wish.to_owned();
        while self.taken.contains_key(&name::fold(&candidate)) {
            let suffix = self.taken.entry(name::fold(wish)).or_default();
            candidate = format!("{wish}~{suffix}");
            *suffix += 1;
        }
        self.taken.insert(name::fold(&candidate), 2);
        candidate + "/"
    }
}
