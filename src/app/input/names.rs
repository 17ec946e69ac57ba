//! Tells by its name alone whether a file is meant as an input.

use crate::game::search::sniff::{inflated_name, is_named_as_archive_or_disc};
use crate::media::disc::toc;
use crate::media::{container, parts};

/// Whether the name is that of an archive, a disc image, a zip or 7z file, or a compressed file.
pub fn is_named_as_input(name: &str) -> bool {
    is_named_as_archive_or_disc(name)
        || parts::is_first_part(name)
        || toc::is_toc(name)
        || container::ContainerKind::by_name(name).is_some()
        || inflated_name(name) != name
}
