//! Finds what a level or a sprite file names.

use crate::game::Entry;
use crate::name;

/// The top of the game that `user` belongs to, which lies one folder above it.
fn top(user: &Entry) -> &str {
    if user.slot.is_some() {
        return &user.origin.prefix;
    }
    name::folder(name::folder(user.name()).trim_end_matches('/'))
}

/// The folded name of the bitmap that `user` means by `texture`. It is only ever looked up.
pub fn entry_name(user: &Entry, texture: &str) -> String {
    name::fold(&format!("{}TEXTURES/{}.BMP", top(user), texture.replace('\\', "/")))
}
