//! Takes bitmaps and `.ALF` files, which are in the game's own formats already.

use super::PNG;
use super::game_picture::{picture_baseline, png_path};
use crate::app::asset::base::{self, Clues, base_of};
use crate::app::asset::context::{
    Change, EntryStatus, InputState, PackContext, Parts, Reading, SharedFile, Source, Target,
};
use crate::app::asset::picture_formats::format_of;
use crate::app::asset::{png_file, whole_file};
use crate::app::text;
use crate::codec::packed::{self, EncodeError, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::error::Problem;
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::bmp::{self, Header};
use crate::format::bitmap::transparency::alpha_name;
use crate::game::Entry;
use crate::game::entry::EntryReader;
use crate::game::texture::Texture;
use crate::support::name;

/// Holds any bitmap's headers.
const HEAD_SIZE: usize = 256;
const SAVE_AGAIN: &str = "save it as a 24-bit bitmap, or as a PNG for lrx to convert";

/// An `.ALF` beside its PNG is left to the PNG, which decides between the two.
pub fn read_alpha<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    match bitmap_beside(source, context) {
        Some(png) if alpha_beside(png, context).is_some() => Ok(Reading::default()),
        // The picture's PNG holds the alpha too.
        Some(bitmap) => Ok(shared_as_png(whole_file::read_raw(source, context)?, bitmap, context)),
        None => whole_file::read_raw(source, context),
    }
}

fn shared_as_png<'g>(mut reading: Reading<'g>, bitmap: &Source<'_>, context: &PackContext<'_, '_>) -> Reading<'g> {
    if let [shared] = &mut reading.shared[..]
        && let Some(png) = as_png(bitmap, context)
    {
        *shared = png;
    }
    reading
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
    let path = png_path(&bitmap.path);
    let data = Entry::in_memory(&path, png_file::write(&read.image.picture).ok()?);
    Some(SharedFile { path, data, baseline: baseline.unwrap_or_default() })
}

/// Reads a `.BMP` file, plain or already packed.
pub fn read_bitmap<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let file = &source.file;
    if base::is_copy_of_base(source)? {
        return Ok(Reading::default());
    }
    let base = base_of(source, context, Clues::default())?;
    let reading = |change: Change| Ok(shared_as_png(base.reading(vec![source.edit(change)]), source, context));
    if file.stored_size() > MAX_FILE_SIZE as u64 {
        let mut buffer = Vec::new();
        let head = file.region.head(HEAD_SIZE, &mut buffer).map_err(|error| file.problem(error))?;
        if is_plain_bitmap(head) {
            note_plain(source, EncodeError::FileTooLarge, context);
            if let Ok(header) = Header::read(head) {
                warn_if_odd(source, &header, context);
            }
            return reading(Change::Copy(file.clone()));
        }
    }
    let stored = source.read()?;
    // What the game's entry decodes to may itself look packed.
    let is_packed = Framing::File.could_start(&stored)
        && !(is_plain_bitmap(&stored) || text::is_lfs_pointer(&stored) || base.is_content(&stored));
    let decoded = is_packed.then(|| packed::decode(&stored)).transpose();
    let decoded = decoded
        .map_err(|error| file.problem(error).with_hint("it looks packed; `lrx explain` shows where it breaks"))?;
    let content = decoded.as_ref().unwrap_or(&stored);
    if base.diff(Parts::of_content(content)).is_empty() {
        return Ok(Reading::default());
    }
    if source.target.old_content().as_ref() == Some(content) {
        return reading(Change::Official { is_edit: true });
    }
    if is_packed && packed::is_portable(&stored) {
        inspect(source, content, context);
        return reading(Change::Copy(file.clone()));
    }
    if is_packed {
        context.note(file.note("packed anew, since not every reader would take it as it was"));
    }
    reading(pack(source, &source.target, content, context)?)
}

/// Makes `target` the bitmap `content`, which was made of `source`.
pub fn pack(
    source: &Source<'_>,
    target: &Target<'_>,
    content: &[u8],
    context: &PackContext<'_, '_>,
) -> Result<Change, Problem> {
    // Packing takes most of the time. An installed mod's bitmap is in the patch already, unless a later mod hides it.
    if context.input.state == InputState::Installed && content.len() <= MAX_FILE_SIZE {
        return match context.history.installed_with(&target.name(), content) {
            Some(installed) => Ok(Change::Copy(installed.clone())),
            None => context.put_aside(content).map(Change::Unpacked),
        };
    }
    let stored = match packed::encode(content, context.settings.compression) {
        Ok(packed) => packed,
        Err(error) if is_plain_bitmap(content) => {
            note_plain(source, error, context);
            content.to_vec()
        }
        Err(error) => return Err(source.file.problem(error)),
    };
    inspect(source, content, context);
    context.put_aside(&stored).map(Change::Copy)
}

fn note_plain(source: &Source<'_>, error: EncodeError, context: &PackContext<'_, '_>) {
    context.note(source.file.note(format_args!("stored plain, since it is {error}")));
}

fn inspect(source: &Source<'_>, content: &[u8], context: &PackContext<'_, '_>) {
    let odd_header = Header::read(content).ok().filter(|header| header.difference_from_game().is_some());
    match (odd_header.map_or_else(|| bmp::check(content), Ok), format_of(content)) {
        (Ok(header), _) => warn_if_odd(source, &header, context),
        _ if text::is_lfs_pointer(content) => {
            context.warn(source.file.problem(text::LFS_POINTER).with_hint(text::LFS_HINT))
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
    context.warn(source.file.problem(cause).with_hint(hint));
}
