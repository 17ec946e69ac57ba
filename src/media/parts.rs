//! Downloads that were cut into `.001`, `.002` and so on.

use crate::media::file::File;
use crate::media::region::Region;
use crate::name;

pub const FIRST: &str = ".001";

pub fn is_first_part(name: &str) -> bool {
    name.ends_with(FIRST)
}

/// A `.002` of a zip or 7z, or a `.z01`.
pub fn is_later_part(name: &str) -> bool {
    let (stem, extension) = name::split_extension(name);
    let is_number = |text: &str| text.len() >= 2 && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_bundle = name::has_suffix(stem, ".zip") || name::has_suffix(stem, ".7z");
    match extension.strip_prefix('.') {
        Some(number) if is_number(number) => is_bundle && extension != FIRST,
        Some(other) => other.strip_prefix(['z', 'Z']).is_some_and(is_number),
        None => false,
    }
}

/// The first part, with as many of the next as lie beside it.
pub fn join_parts(first: File) -> File {
    let Some(path) = &first.path else { return first };
    let mut parts = vec![first.region.clone()];
    loop {
        let next = path.with_extension(format!("{:03}", parts.len() + 1));
        match next.metadata() {
            Ok(metadata) if metadata.is_file() => parts.push(Region::path(next, metadata.len())),
            _ => break,
        }
    }
    let name = first.name.strip_suffix(FIRST).unwrap_or(&first.name).to_owned();
    File { name, region: Region::joined(parts), ..first }
}
