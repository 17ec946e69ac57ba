//! The places in which the game looks for a file.

/// Where an entry comes from. The game looks in this order, and takes the first that has the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Layer {
    /// A file in the game's folder.
    Loose,
    /// `PATCH.BOX`.
    Patch,
    /// `LEMMINGS.BOX`, or any archive that was opened by its own path.
    Main,
    /// `LEMMINGS.BOX` on the CD, where a small install left it.
    Disc,
    /// An archive that the game does not know, such as a backup.
    Other,
}
