//! Whether files are packed as an archive or as a mod.

/// What files are packed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// `lrx pack`: every file is packed as it is given, with a warning if that is doubtful.
    Archive,
    /// Installing: only the author's changes count, and they must combine with other mods.
    Install,
    /// As `Install`, and the entries of a BOX archive are shared in their editable form.
    Share,
}

impl Purpose {
    pub fn is_mod(self) -> bool {
        self != Self::Archive
    }
}
