//! Makes a PNG of a bitmap and its `.ALF`.

use std::path::Path;

use super::game_picture::{baseline_of, picture_baseline, png_path, stamp_or_warn};
use crate::app::asset::context::{
    Baseline, ConvertError, ConvertOneContext, Digest, ExtractContext, GalleryItem, PictureCard, PlacedEntry, Plan,
};
use crate::app::asset::png_file;
use crate::app::asset::png_file::file_data::PngFile;
use crate::app::asset::png_file::stamp::Fingerprint;
use crate::app::output::Outcome;
use crate::error::Problem;
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::pixels::Size;
use crate::format::bitmap::transparency::{Transparency, alpha_name};
use crate::game::entry::{EntryReader, Storage};
use crate::game::texture::Texture;
use crate::game::{Entry, Game};
use crate::support::name;

pub fn is_bitmap(entry: &Entry) -> bool {
    entry.storage == Storage::Packed || name::has_suffix(entry.name(), BITMAP)
}

/// The bitmap's `.ALF`, and the fingerprint of the two. There is no fingerprint if a needed `.ALF` is missing.
fn alpha_and_fingerprint(bitmap: &Entry, game: &Game) -> (Option<Entry>, Option<Fingerprint>) {
    let transparency = Transparency::of(bitmap.name());
    let alpha = alpha_name(bitmap.name()).and_then(|name| game.table.companion(bitmap, &name));
    if transparency == Transparency::Alpha && alpha.is_none() {
        return (None, None);
    }
    let fingerprint = Fingerprint::of(transparency, [bitmap].into_iter().chain(&alpha).map(Some));
    (alpha, fingerprint)
}

/// The bytes of the PNG that [`SinglePicture::make`] would write.
pub fn to_png(bitmap: &Entry, context: &ConvertOneContext<'_>) -> Result<Vec<u8>, ConvertError> {
    let (alpha, fingerprint) = alpha_and_fingerprint(bitmap, context.game);
    let read = Texture::read(bitmap, &|_| alpha.clone(), &mut EntryReader::default())?;
    let mut png = png_file::write(&read.image.picture).map_err(ConvertError::malformed)?;
    if let Some(stamp) = stamp_or_warn(&read, bitmap, fingerprint, context.observer) {
        stamp.put_on(&mut png);
    }
    Ok(png)
}

/// A bitmap that becomes a PNG of its own.
pub struct SinglePicture<'g> {
    pub bitmap: PlacedEntry<'g>,
    /// Written only if the picture cannot take it in.
    alpha: Option<Box<PlacedEntry<'g>>>,
}

impl<'g> SinglePicture<'g> {
    /// `None` if the PNG's path is not free. An `.ALF` goes to the first picture that needs it.
    pub fn take(plan: &mut Plan<'g>, index: usize) -> Option<Self> {
        if !plan.reserve(index, &png_path(&plan.peek(index).path)) {
            return None;
        }
        let bitmap = plan.take(index);
        let alpha = alpha_name(bitmap.entry.name()).and_then(|name| plan.find(&name));
        Some(Self { bitmap, alpha: alpha.map(|index| Box::new(plan.take(index))) })
    }

    pub fn entries(&self) -> Vec<&'g Entry> {
        let mut entries = vec![self.bitmap.entry];
        if let Some(alpha) = &self.alpha {
            entries.push(alpha.entry);
        }
        entries
    }

    pub fn make(&self, context: &mut ExtractContext<'_>) -> Result<(), Problem> {
        let path = png_path(&self.bitmap.path);
        let bitmap = self.bitmap.entry;
        let (alpha, fingerprint) = alpha_and_fingerprint(bitmap, context.game);
        let entries: Vec<&Entry> = [bitmap].into_iter().chain(&alpha).collect();
        if let Some((size, depth)) = context.find_stamped(&path, &entries, fingerprint) {
            context.add_to_gallery(|| self.card(&path, size, depth.into()));
            context.writer.count(&path, &Outcome::Identical);
            return Ok(());
        }

        let read = Texture::read(bitmap, &|_| alpha.clone(), &mut context.reader);
        let took_alpha = read.as_ref().is_ok_and(|read| read.alpha_fault.is_none());
        let result = match read {
            Ok(read) => self.write(&path, &read, &entries, fingerprint, context),
            Err(error) => context.fall_back(&self.bitmap, error.into()),
        };
        context.report_if_err(result);
        match &self.alpha {
            Some(alpha) if !took_alpha => context.copy(alpha),
            _ => Ok(()),
        }
    }

    fn write(
        &self,
        path: &str,
        read: &Texture,
        entries: &[&Entry],
        fingerprint: Option<Fingerprint>,
        context: &mut ExtractContext<'_>,
    ) -> Result<(), Problem> {
        let stamp = stamp_or_warn(read, self.bitmap.entry, fingerprint, context.observer);
        context.add_to_gallery(|| self.card(path, read.image.picture.size, read.depth));
        let picture = &read.image.picture;
        let stored = stamp.map(|stamp| Digest(stamp.fingerprint.short()));
        let written = || Some(Baseline { stored, ..baseline_of(picture) });
        context.emit(path, &PngFile { path, picture, stamp }, picture_baseline, entries, written)
    }

    fn card(&self, path: &str, size: Size, depth: u32) -> GalleryItem {
        let entry = self.bitmap.entry;
        GalleryItem::Picture(PictureCard {
            key: entry.key().to_owned(),
            path: path.to_owned(),
            size,
            depth,
            source: archive_name(entry),
        })
    }
}

/// The file name of the entry's archive.
pub fn archive_name(entry: &Entry) -> String {
    match Path::new(entry.label()).file_name() {
        Some(archive) if entry.is_in_archive() => archive.to_string_lossy().into_owned(),
        _ => "loose file".into(),
    }
}
