//! Which entry a file stands for.

/// What a file stands for, by the path that the entry has when it is not converted.
pub enum Claim {
    /// The file is the entry, so no other file can be.
    Whole(String),
    /// The file changes this entry, or others with it, and the entry may lie beside it as well.
    SideFile(String),
}

impl Claim {
    pub fn path(&self) -> &str {
        let (Self::Whole(path) | Self::SideFile(path)) = self;
        path
    }
}
