//! Checks that bitmaps and their `.ALF` files still fit each other.

use std::collections::BTreeSet;

use super::{ALPHA, BITMAP};
use crate::format::bitmap::bmp::Header;
use crate::format::bitmap::transparency::{alpha_fault, alpha_name};
use crate::game::Entry;
use crate::name;
use crate::problem::{Observer, Problem};

/// Warns of each new bitmap that needs an `.ALF` and will not get a fitting one, and of each new
/// `.ALF` that does not fit the bitmap that stays.
pub fn check_alpha(changed: &[String], find: &dyn Fn(&str) -> Option<Entry>, observer: &dyn Observer) {
    let stems = changed.iter().filter_map(|key| name::strip_suffix(key, BITMAP).or(name::strip_suffix(key, ALPHA)));
    for stem in stems.collect::<BTreeSet<&str>>() {
        let bitmap = [stem, BITMAP].concat();
        let Some(alpha) = alpha_name(&bitmap) else { continue };
        let Some(content) = find(&bitmap).and_then(|entry| entry.read().ok()) else { continue };
        let Ok(header) = Header::read(&content) else { continue };
        if let Some(fault) = alpha_fault(header.size, find(&alpha).map(|alpha| alpha.stored_size())) {
            let hint = "the game needs one byte of alpha for each pixel; packing a PNG makes the .ALF for you";
            observer.warn(Problem::new(bitmap, fault).hint(hint));
        }
    }
}
