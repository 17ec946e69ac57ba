//! Takes bitmaps and `.ALF` files, which are in the game's own formats already.

use super::PNG;
use super::game_picture::{picture_baseline, png_path};
use crate::app::asset::context::{
    Baseline, Change, Claim, Edit, EntryLookup, EntryStatus, GameEntries, Importer, PackContext, RawFile, SharedFile,
    Source,
};
use crate::app::asset::picture_formats::format_of;
use crate::app::asset::png_file;
use crate::app::text;
use crate::codec::packed::{self, EncodeError, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::error::Problem;
use crate::format::bitmap::bmp::{self, Header};
use crate::format::bitmap::transparency::alpha_name;
use crate::format::bitmap::{ALPHA, BITMAP};
use crate::game::Entry;
use crate::game::entry::EntryReader;
use crate::game::texture::Texture;
use crate::support::name;

/// Holds any bitmap's headers.
const HEAD_SIZE: usize = 256;
const SAVE_AGAIN: &str = "save it as a 24-bit bitmap, or as a PNG for lrx to convert";

/// The importer of a `.BMP` file, plain or already packed.
pub struct BitmapFile;

impl Importer for BitmapFile {
    fn recognise(&self, path: &str, _: &GameEntries<'_>) -> Option<Claim> {
        name::has_suffix(path, BITMAP).then(|| Claim::Whole(path.to_owned()))
    }

    fn file_for(&self, _: &str) -> Option<String> {
        None
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        from_bitmap(source, context)
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        RawFile.baseline(entry, find)
    }

    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        Ok(vec![as_png(source, context).unwrap_or_else(|| source.shared(context))])
    }
}

/// The importer of an `.ALF` file.
pub struct AlphaFile;

impl Importer for AlphaFile {
    fn recognise(&self, path: &str, _: &GameEntries<'_>) -> Option<Claim> {
        name::has_suffix(path, ALPHA).then(|| Claim::Whole(path.to_owned()))
    }

    fn file_for(&self, _: &str) -> Option<String> {
        None
    }

    /// An `.ALF` beside its PNG is left to the PNG, which decides between the two.
    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        match bitmap_beside(source, context) {
            Some(png) if alpha_beside(png, context).is_some() => Ok(Vec::new()),
            _ => source.as_it_is(),
        }
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        RawFile.baseline(entry, find)
    }

    /// The picture's PNG holds the alpha too.
    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        let png = bitmap_beside(source, context).and_then(|bitmap| as_png(bitmap, context));
        Ok(vec![png.unwrap_or_else(|| source.shared(context))])
    }
}

fn bitmap_beside<'a, 'g>(alpha: &Source<'_>, context: &'a PackContext<'_, 'g>) -> Option<&'a Source<'g>> {
    context.source(&[name::split_extension(&alpha.path).0, BITMAP].concat())
}

/// The `.ALF` file that lies beside a PNG.
pub fn alpha_beside<'a, 'g>(png: &Source<'_>, context: &'a PackContext<'_, 'g>) -> Option<&'a Source<'g>> {
    let stem = name::strip_suffix(&png.path, PNG).filter(|_| png.target.status != EntryStatus::Displaced)?;
    context.source(&alpha_name(&[stem, BITMAP].concat())?)
}

/// A bitmap of a BOX archive in its editable form, if that is wanted and possible.
fn as_png(bitmap: &Source<'_>, context: &PackContext<'_, '_>) -> Option<SharedFile> {
    if !context.wants_editable_form_of(bitmap) {
        return None;
    }
    let find =
        |name: &str| context.source(name).map(|alpha| alpha.file.clone()).or_else(|| context.originals.find(name));
    let read = Texture::read(&bitmap.file, &find, &mut EntryReader::default())
        .ok()
        .filter(|read| read.alpha_fault.is_none())?;
    let baseline = bitmap.target.old.and_then(|old| picture_baseline(old, &|name| context.originals.find(name)));
    Some(SharedFile::of_bytes(png_path(&bitmap.path), png_file::write(&read.image.picture).ok()?, baseline))
}

fn from_bitmap<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let file = &source.file;
    if source.baseline.is_none() && source.is_stored_alike()? {
        return Ok(Vec::new());
    }
    if file.stored_size() > MAX_FILE_SIZE as u64 {
        let mut buffer = Vec::new();
        let head = file.region.head(HEAD_SIZE, &mut buffer).map_err(|error| file.problem(error))?;
        if is_plain_bitmap(head) {
            note_plain(source, EncodeError::FileTooLarge, context);
            if let Ok(header) = Header::read(head) {
                warn_if_odd(source, &header, context);
            }
            return Ok(vec![source.edit(Change::Copy(file.clone()))]);
        }
    }
    let stored = source.read()?;
    let old = source.target.old_content();
    let edits_if_unchanged = |content: &Vec<u8>| match &source.baseline {
        Some(baseline) if baseline.is_content(content) => Some(Vec::new()),
        _ => (old.as_ref() == Some(content)).then(|| source.same_as_the_game()),
    };
    if let Some(edits) = edits_if_unchanged(&stored) {
        return Ok(edits);
    }
    if is_plain_bitmap(&stored) || text::is_lfs_pointer(&stored) || !Framing::File.could_start(&stored) {
        return Ok(vec![source.edit(pack(source, &stored, context)?)]);
    }
    let content = packed::decode(&stored)
        .map_err(|error| file.problem(error).with_hint("it looks packed; `lrx explain` shows where it breaks"))?;
    if let Some(edits) = edits_if_unchanged(&content) {
        return Ok(edits);
    }
    if packed::is_portable(&stored) {
        inspect(source, &content, context);
        return Ok(vec![source.edit(Change::Copy(file.clone()))]);
    }
    context.observer.note(file.note("packed anew, since not every reader would take it as it was"));
    Ok(vec![source.edit(pack(source, &content, context)?)])
}

/// A bitmap that was made of `source`, as the archive stores it.
pub fn pack(source: &Source<'_>, content: &[u8], context: &PackContext<'_, '_>) -> Result<Change, Problem> {
    let stored = match packed::encode(content, context.compression) {
        Ok(packed) => packed,
        Err(error) if is_plain_bitmap(content) => {
            note_plain(source, error, context);
            content.to_vec()
        }
        Err(error) => return Err(source.file.problem(error)),
    };
    inspect(source, content, context);
    Ok(Change::Bytes(stored))
}

fn note_plain(source: &Source<'_>, error: EncodeError, context: &PackContext<'_, '_>) {
    context.observer.note(source.file.note(format_args!("stored plain, since it is {error}")));
}

fn inspect(source: &Source<'_>, content: &[u8], context: &PackContext<'_, '_>) {
    let odd_header = Header::read(content).ok().filter(|header| header.difference_from_game().is_some());
    match (odd_header.map_or_else(|| bmp::check(content), Ok), format_of(content)) {
        (Ok(header), _) => warn_if_odd(source, &header, context),
        _ if text::is_lfs_pointer(content) => {
            context.observer.warn(source.file.problem(text::LFS_POINTER).with_hint(text::LFS_HINT))
        }
        (Err(_), Some(format)) if !is_plain_bitmap(content) => {
            warn(source, &format!("is {format} under another name"), SAVE_AGAIN, context)
        }
        (Err(error), _) => warn(source, &format!("cannot be read ({error})"), SAVE_AGAIN, context),
    }
}

fn warn_if_odd(source: &Source<'_>, header: &Header, context: &PackContext<'_, '_>) {
    const WITHOUT_COLOUR_SPACE: &str =
        "save it as a PNG for lrx to convert, or with 24 bits and no colour space information";
    if let Some(difference) = header.difference_from_game() {
        warn(source, &difference, if header.has_colour_space() { WITHOUT_COLOUR_SPACE } else { SAVE_AGAIN }, context);
    }
}

fn warn(source: &Source<'_>, difference: &str, hint: &'static str, context: &PackContext<'_, '_>) {
    let cause = format!("the bitmap {difference}, unlike the game's own, which are uncompressed with 4, 8 or 24 bits");
    context.observer.warn(source.file.problem(cause).with_hint(hint));
}
