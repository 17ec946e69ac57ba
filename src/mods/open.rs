//! A mod in any of its forms, as files to compare with the game.

use std::path::Path;

use crate::discover::Layer;
use crate::format::archive::index;
use crate::game::{ArchiveFile, Entry, Game};
use crate::media::container::{self, Container, Want};
use crate::media::{self, Access, File, Medium, Neighbours, Unsupported};
use crate::pack::{self, Listing, Settings};
use crate::problem::{Observer, Problem};
use crate::write::Inputs;

pub struct Opened {
    pub listing: Listing,
    /// If the mod is a BOX archive.
    pub archive: Option<ArchiveFile>,
}

pub fn open(path: &Path, settings: &Settings, observer: &dyn Observer) -> Result<Opened, Problem> {
    let file = match media::open(path, &Neighbours::default(), |_| true)? {
        Medium::Folder(_) => {
            return Ok(Opened { listing: Listing::of_folder(path, &Inputs::default(), observer)?, archive: None });
        }
        Medium::File(file) if container::is_first_part(&file.name) => container::join_parts(file),
        Medium::File(file) => file,
    };
    let file = file.pinned(Access::Handle)?;
    let mut buffer = Vec::new();
    let head = file.region.head(index::MAGIC.len(), &mut buffer).map_err(|error| file.problem(error))?;
    if head == index::MAGIC {
        return of_archive(file);
    }
    if let Some(format) = container::Format::of(head) {
        return of_bundle(&file, format, settings, observer);
    }
    Err(match Unsupported::of(&file) {
        Ok(Some(unsupported)) => unsupported.problem_of(&file),
        _ => file.problem("a mod is a folder, a zip file or a BOX archive").hint("name the folder that you extracted"),
    })
}

fn of_archive(file: File) -> Result<Opened, Problem> {
    let label = file.label.clone();
    let archive = ArchiveFile::read(file, Layer::Loose)?;
    // Of entries that share a name, the game loads only the first.
    let mut files = Game::of_archives(&[&archive]).entries().to_vec();
    files.dedup_by(|later, first| later.key() == first.key());
    Ok(Opened { listing: Listing { label, ancestors: Vec::new(), files }, archive: Some(archive) })
}

fn of_bundle(
    file: &File,
    format: container::Format,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Opened, Problem> {
    let mut container = Container::open(file, format)?;
    let want = |member: &File| if pack::is_clutter(&member.name) { Want::No } else { Want::Yes };
    container.unpack(want, &mut |_| true, &settings.budget, observer)?;
    // Mods used to be passed around as a finished patch, zipped with a note.
    let archives: Vec<&File> =
        container.files.iter().filter(|member| member.region.starts_with(index::MAGIC)).collect();
    if let [only] = archives[..]
        && container.files.iter().all(|member| member.name == only.name || !member.name.contains('/'))
    {
        return of_archive(only.clone());
    }
    let files: Vec<Entry> =
        container.files.into_iter().filter(|member| !pack::is_no_input(member)).map(Entry::of_file).collect();
    Ok(Opened { listing: Listing { label: file.label.clone(), ancestors: Vec::new(), files }, archive: None })
}
