//! Makes a PNG of a bitmap and its `.ALF`.

use std::path::Path;

use super::pixels::{Picture, Size};
use super::stamp::{Fingerprint, Stamp};
use super::transparency::{Transparency, alpha_fault, alpha_name};
use super::{BITMAP, PNG, bitmap};
use crate::asset::converter::{Converter, Failure, Placed, content_of};
use crate::asset::exhibit::{Card, Exhibit};
use crate::asset::plan::Plan;
use crate::game::{Entry, Game, Reader, Storage};
use crate::name;
use crate::problem::Problem;
use crate::write::Outcome;

pub fn is_bitmap(placed: &Placed<'_>) -> bool {
    placed.entry.storage == Storage::Packed || name::has_suffix(&placed.path, BITMAP)
}

/// The path of the PNG that is made of the bitmap at `path`.
pub fn png_path(path: &str) -> String {
    [name::strip_suffix(path, BITMAP).unwrap_or(path), PNG].concat()
}

/// A bitmap with the transparency that the game gives it.
pub struct Shown {
    pub picture: Picture,
    pub depth: u32,
    /// Why it is opaque although it needs an `.ALF`.
    pub alpha_fault: Option<String>,
}

impl Shown {
    pub fn read(entry: &Entry, game: &Game, reader: &mut Reader) -> Result<Self, Failure> {
        let bytes = content_of(reader, entry)?;
        let mut picture = bitmap::read(&bytes).map_err(Failure::unfit)?;
        let depth = bitmap::Header::read(&bytes).map_err(Failure::unfit)?.depth;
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
pub struct Single<'g> {
    pub bitmap: Placed<'g>,
    /// Written only if the picture cannot take it in.
    alpha: Option<Box<Placed<'g>>>,
}

impl<'g> Single<'g> {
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

    pub fn make(&self, converter: &mut Converter<'_>) -> Result<(), Problem> {
        let path = png_path(&self.bitmap.path);
        let fingerprint = self.fingerprint(converter.game);
        if let Some((size, depth)) = converter.find_stamped(&path, fingerprint) {
            converter.exhibit(|| self.card(&path, size, depth.into()));
            converter.writer.count(&path, &Outcome::Identical);
            return Ok(());
        }
        let shown = Shown::read(self.bitmap.entry, converter.game, &mut converter.reader);
        let took_alpha = shown.as_ref().is_ok_and(|shown| shown.alpha_fault.is_none());
        let result = match shown {
            Ok(shown) => self.write(&path, &shown, fingerprint, converter),
            Err(failure) => converter.fall_back(&self.bitmap, failure),
        };
        converter.go_on(result);
        match &self.alpha {
            Some(alpha) if !took_alpha => converter.copy(alpha),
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
        shown: &Shown,
        mut fingerprint: Option<Fingerprint>,
        converter: &mut Converter<'_>,
    ) -> Result<(), Problem> {
        if let Some(fault) = &shown.alpha_fault {
            converter.observer.warn(self.bitmap.entry.problem(format!("the picture is opaque, since {fault}")));
            // A stamp would keep the next run from saying so again.
            fingerprint = None;
        }
        converter.exhibit(|| self.card(path, shown.picture.size, shown.depth));
        let stamp = fingerprint.map(|fingerprint| Stamp { fingerprint, depth: shown.depth as u8 });
        converter.put_stamped(path, &shown.picture, stamp)
    }

    fn card(&self, path: &str, size: Size, depth: u32) -> Exhibit {
        let entry = self.bitmap.entry;
        Exhibit::Picture(Card {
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
