//! Makes entries of bitmaps, PNGs and `.ALF` files.

use crate::format::bitmap::bmp::Header;

use super::{ALPHA, BITMAP, PNG};
use crate::asset::context::{Change, Edit, EntryStatus, PackContext, Source, Target};
use crate::codec::packed::{self, EncodeError, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::Error;
use crate::format::bitmap::pixels::{OPAQUE, Picture, format_of};
use crate::format::bitmap::transparency::{Transparency, alpha_name};
use crate::png_file::stamp::Fingerprint;
use crate::problem::Problem;
use crate::{name, png_file};

/// Holds any bitmap's headers.
const HEAD_SIZE: usize = 256;

/// A `.BMP` file, plain or already packed.
pub fn from_bitmap<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let file = &source.file;
    if source.is_stored_alike()? {
        return Ok(Vec::new());
    }
    if file.stored_size() > MAX_FILE_SIZE as u64 {
        let mut buffer = Vec::new();
        let head = file.region.head(HEAD_SIZE, &mut buffer).map_err(|error| file.problem(error))?;
        if is_plain_bitmap(head) {
            note_plain(source, EncodeError::FileTooLarge, context);
            inspect(source, head, context);
            return Ok(vec![source.edit(Change::Copy(file.clone()))]);
        }
    }
    let stored = source.read()?;
    let old = source.target.old_content();
    if old.as_ref() == Some(&stored) {
        return Ok(Vec::new());
    }
    if is_plain_bitmap(&stored) || !Framing::File.could_start(&stored) {
        return Ok(vec![source.edit(pack(source, &stored, context)?)]);
    }
    let content = packed::decode(&stored)
        .map_err(|error| file.problem(error).hint("it looks packed; `lrx explain` shows where it breaks"))?;
    if old.as_ref() == Some(&content) {
        return Ok(Vec::new());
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
    let stored = match packed::encode(content, context.level) {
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
    let mut hint = "save it as a 24-bit bitmap, or as a PNG for lrx to convert";
    let oddity = match (Header::read(content), format_of(content)) {
        (Ok(header), _) => {
            if header.has_colour_space() {
                hint = "save it as a PNG for lrx to convert, or with 24 bits and no colour space information";
            }
            header.oddity()
        }
        (Err(Error::NotBitmap), Some(format)) => Some(format!("is {format} under another name")),
        (Err(error), _) => Some(format!("cannot be read ({error})")),
    };
    if let Some(oddity) = oddity {
        let cause = format!("the bitmap {oddity}, unlike the game's own, which are uncompressed with 4, 8 or 24 bits");
        context.observer.warn(source.file.problem(cause).hint(hint));
    }
}

/// The bitmap and the `.ALF` are compared apart, so that each stays if it can.
pub fn from_png<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let file = source.read()?;
    if fingerprint(source, context).is_some_and(|fingerprint| fingerprint.is_stamped_on(&file)) {
        return Ok(Vec::new());
    }
    let mut picture = png_file::read(&file).map_err(|error| source.file.problem(error))?;
    let alpha = picture.alpha();
    let transparency = Transparency::of(&source.target.name());
    warn_of_lost_alpha(source, transparency, &alpha, context);
    if let Transparency::Key(key) = transparency {
        picture.bake_key(key);
    }

    let mask = (transparency == Transparency::Alpha).then_some(&alpha[..]);
    let bitmap = match old_picture(&source.target) {
        Some(old) if picture.looks_like(&old, mask) => Change::Keep,
        _ => pack(source, &bmp::write(&picture), context)?,
    };
    let mut edits = Vec::new();
    if transparency == Transparency::Alpha && source.target.status != EntryStatus::Displaced {
        edits.push(alpha_edit(source, alpha, &bitmap, context)?);
    }
    edits.push(source.edit(bitmap));
    if edits.iter().all(|edit| matches!(edit.change, Change::Keep)) {
        edits.clear();
    }
    Ok(edits)
}

/// Of the entries that a PNG stands for. `None` if an `.ALF` beside it has a say.
fn fingerprint(png: &Source<'_>, context: &PackContext<'_, '_>) -> Option<Fingerprint> {
    let name = png.target.name();
    match Transparency::of(&name) {
        Transparency::Alpha if alpha_beside(png, context).is_some() => None,
        Transparency::Alpha => {
            let alpha = context.originals.named(&alpha_name(&name)?)?;
            Fingerprint::of(Transparency::Alpha, [png.target.old, alpha.old])
        }
        transparency => Fingerprint::of(transparency, [png.target.old]),
    }
}

pub fn old_picture(target: &Target<'_>) -> Option<Picture> {
    bmp::read(&target.old_content()?).ok()
}

pub fn warn_of_lost_alpha(
    source: &Source<'_>,
    transparency: Transparency,
    alpha: &[u8],
    context: &PackContext<'_, '_>,
) {
    let loss = match transparency {
        Transparency::Opaque if alpha.iter().any(|&alpha| alpha != OPAQUE) => "its transparency is dropped",
        Transparency::Key(_) if alpha.iter().any(|alpha| (1..OPAQUE).contains(alpha)) => {
            "its partial alpha is rounded to transparent or opaque"
        }
        _ => return,
    };
    let hint = "a name that starts with _ or $ has a colour key, and one that starts with ^ or + has full alpha";
    context.observer.warn(source.file.problem(format!("{loss}, since its name cannot carry it")).hint(hint));
}

/// The `.ALF` file that lies beside a PNG.
pub fn alpha_beside<'a, 'g>(png: &Source<'g>, context: &'a PackContext<'_, 'g>) -> Option<&'a Source<'g>> {
    let stem = name::strip_suffix(&png.path, PNG).filter(|_| png.target.status != EntryStatus::Displaced)?;
    context.source(&alpha_name(&[stem, BITMAP].concat())?)
}

fn alpha_edit<'g>(
    png: &Source<'g>,
    alpha: Vec<u8>,
    bitmap: &Change,
    context: &PackContext<'_, 'g>,
) -> Result<Edit<'g>, Problem> {
    let is_opaque = alpha.iter().all(|&alpha| alpha == OPAQUE);
    if let Some(beside) = alpha_beside(png, context) {
        if is_opaque {
            return Ok(beside.as_it_is()?.pop().unwrap_or_else(|| beside.edit(Change::Keep)));
        }
        context.observer.warn(beside.file.problem("passed over, since the PNG beside it has alpha of its own"));
    }
    let known = alpha_name(&png.target.name()).and_then(|name| context.originals.named(&name));
    let target = known.cloned().unwrap_or_else(|| {
        let stem = png.target.raw_name.rsplitn(2, |&byte| byte == b'.').last().unwrap_or_default();
        Target {
            raw_name: [stem, ALPHA.as_bytes()].concat().into(),
            duplicate_index: 0,
            status: EntryStatus::New,
            old: None,
        }
    });
    let old = target.old_content();
    if is_opaque && old.as_ref().is_some_and(|old| old.iter().any(|&alpha| alpha != OPAQUE)) {
        let problem = png.file.problem("it has lost all its transparency, so the game will show the whole rectangle");
        context.observer.warn(problem.hint("save it with its alpha channel; some editors flatten a picture"));
    }
    let is_unchanged = match old {
        Some(old) if old.len() == alpha.len() => old == alpha,
        // `extract` made the picture opaque for want of an `.ALF`, and so it has stayed.
        _ => is_opaque && matches!(bitmap, Change::Keep),
    };
    Ok(Edit { target, change: if is_unchanged { Change::Keep } else { Change::Bytes(alpha) } })
}

/// An `.ALF` beside its PNG is left to the PNG, which decides between the two.
pub fn from_alpha<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let bitmap = [name::split_extension(&source.path).0, BITMAP].concat();
    match context.source(&bitmap) {
        Some(png) if alpha_beside(png, context).is_some() => Ok(Vec::new()),
        _ => source.as_it_is(),
    }
}
