//! Makes a PNG of a bitmap and its `.ALF`.

use std::path::Path;

use super::{BITMAP, PNG};
use crate::asset::context::{Card, ConvertError, ExtractContext, GalleryItem, PlacedEntry, Plan, content_of};
use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::{Picture, Size};
use crate::format::bitmap::transparency::{Transparency, alpha_fault, alpha_name};
use crate::game::{Entry, Game, Reader, Storage};
use crate::name;
use crate::png_file::stamp::{Fingerprint, Stamp};
use crate::problem::Problem;
use crate::write::Outcome;

pub fn is_bitmap(placed: &PlacedEntry<'_>) -> bool {
    placed.entry.storage == Storage::Packed || name::has_suffix(&placed.path, BITMAP)
}

/// The path of the PNG that is made of the bitmap at `path`.
pub fn png_path(path: &str) -> String {
    [name::strip_suffix(path, BITMAP).unwrap_or(path), PNG].concat()
}

/// A bitmap with the transparency that the game gives it.
pub struct GamePicture {
    pub picture: Picture,
    pub depth: u32,
    /// Why it is opaque although it needs an `.ALF`.
    pub alpha_fault: Option<String>,
}

impl GamePicture {
    pub fn read(entry: &Entry, game: &Game, reader: &mut Reader) -> Result<Self, ConvertError> {
        let bytes = content_of(reader, entry)?;
        let mut picture = bmp::read(&bytes).map_err(ConvertError::malformed)?;
        let depth = bmp::Header::read(&bytes).map_err(ConvertError::malformed)?.depth;
        let mut alpha_fault = None;
        match Transparency::of(entry.name()) {
            Transparency::Opaque => {}
            Transparency::Key(key) => picture.apply_key(key),
            Transparency::Alpha => alpha_fault = add_alpha(&mut picture, entry, game).err(),
        }
        Ok(Self { picture, depth, alpha_fault })
    }
}

fn add_alpha(picture: &mut Picture, bitmap: &Entry, game: &Game) -> Result<(), String> {
    let alpha = alpha_name(bitmap.name()).and_then(|name| game.companion(bitmap, &name));
    if let Some(fault) = alpha_fault(picture.size, alpha.as_deref().map(Entry::stored_size)) {
        return Err(fault);
    }
    if let Some(alpha) = alpha {
        picture.apply_alpha(&alpha.read_stored().map_err(|problem| format!("its .ALF cannot be read: {problem}"))?);
    }
    Ok(())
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
        if !plan.claim(index, &png_path(&plan.peek(index).path)) {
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
        let fingerprint = self.fingerprint(context.game);
        if let Some((size, depth)) = context.find_stamped(&path, fingerprint) {
            context.exhibit(|| self.card(&path, size, depth.into()));
            context.writer.count(&path, &Outcome::Identical);
            return Ok(());
        }
        let picture_in_game = GamePicture::read(self.bitmap.entry, context.game, &mut context.reader);
        let took_alpha = picture_in_game.as_ref().is_ok_and(|picture_in_game| picture_in_game.alpha_fault.is_none());
        let result = match picture_in_game {
            Ok(picture_in_game) => self.write(&path, &picture_in_game, fingerprint, context),
            Err(failure) => context.fall_back(&self.bitmap, failure),
        };
        context.report_if_err(result);
        match &self.alpha {
            Some(alpha) if !took_alpha => context.copy(alpha),
            _ => Ok(()),
        }
    }

    fn fingerprint(&self, game: &Game) -> Option<Fingerprint> {
        let entry = self.bitmap.entry;
        let transparency = Transparency::of(entry.name());
        if transparency != Transparency::Alpha {
            return Fingerprint::of(transparency, [Some(entry)]);
        }
        let alpha = game.companion(entry, &alpha_name(entry.name())?);
        Fingerprint::of(transparency, [Some(entry), alpha.as_deref()])
    }

    fn write(
        &self,
        path: &str,
        picture_in_game: &GamePicture,
        mut fingerprint: Option<Fingerprint>,
        context: &mut ExtractContext<'_>,
    ) -> Result<(), Problem> {
        if let Some(fault) = &picture_in_game.alpha_fault {
            context.observer.warn(self.bitmap.entry.problem(format!("the picture is opaque, since {fault}")));
            // A stamp would keep the next run from saying so again.
            fingerprint = None;
        }
        context.exhibit(|| self.card(path, picture_in_game.picture.size, picture_in_game.depth));
        let stamp = fingerprint.map(|fingerprint| Stamp { fingerprint, depth: picture_in_game.depth as u8 });
        context.put_stamped(path, &picture_in_game.picture, stamp)
    }

    fn card(&self, path: &str, size: Size, depth: u32) -> GalleryItem {
        let entry = self.bitmap.entry;
        GalleryItem::Picture(Card {
            key: entry.key().to_owned(),
            path: path.to_owned(),
            size,
            depth,
            source: source_of(entry),
        })
    }
}

/// The file name of the entry's archive.
pub fn source_of(entry: &Entry) -> String {
    match Path::new(entry.label()).file_name() {
        Some(archive) if entry.slot.is_some() => archive.to_string_lossy().into_owned(),
        _ => "loose file".into(),
    }
}
