//! Makes a bitmap and its `.ALF` of a PNG.

use super::alpha::{alpha_of, bake_key, looks_like};
use super::game_picture::baseline_of;
use super::import_stored::{alpha_beside, pack};
use crate::app::asset::base::{self, Clues, base_of, stored};
use crate::app::asset::context::{Change, Edit, EntryStatus, PackContext, Part, Reading, Shape, Source, Target};
use crate::app::asset::png_file::stamp::Fingerprint;
use crate::app::asset::whole_file;
use crate::error::Problem;
use crate::format::bitmap::pixels::{OPAQUE, Picture};
use crate::format::bitmap::transparency::{Transparency, alpha_name};
use crate::format::bitmap::{ALPHA, bmp};

/// The bitmap and the `.ALF` are compared apart, so that each stays if it can.
pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let file = source.read()?;
    if fingerprint(source, context).is_some_and(|fingerprint| fingerprint.is_stamped_on(&file)) {
        return Ok(Reading::default());
    }
    let mut picture = source.decode_png(&file)?;
    let base = base_of(source, context, Clues::default())?;
    let shown = stored::parts_in(Shape::Picture, &baseline_of(&picture), "").unwrap_or_default();
    // The colours of pixels that cannot be seen may differ in a picture that shows the same.
    let is_untouched = shown.get(&Part::Content) == base.official.get(&Part::Content);
    let changed = if is_untouched { Default::default() } else { base.diff(shown).changed };
    let beside = alpha_beside(source, context);
    if is_untouched && beside.is_none() {
        return Ok(Reading::default());
    }
    let alpha = alpha_of(&picture);
    let transparency = Transparency::of(&source.target.name());
    warn_of_lost_alpha(source, transparency, &alpha, context);
    if let Transparency::Key(key) = transparency {
        bake_key(&mut picture, key);
    }

    let mask = (transparency == Transparency::Alpha).then_some(&alpha[..]);
    let is_edit = mask.is_none() || changed.has(&Part::Colours);
    let old = old_picture(&source.target);
    // If an update has changed the size, neither of its entries fits the author's other one.
    let fits = old.as_ref().is_some_and(|old| old.size == picture.size);
    let bitmap = match old {
        Some(old) if (fits && !is_edit) || looks_like(&picture, &old, mask) => Change::Official { is_edit },
        _ => pack(source, &source.target, &bmp::write(&picture), context)?,
    };
    let mut of_alpha = Reading::default();
    if let Some(beside) = beside.filter(|_| alpha.iter().all(|&alpha| alpha == OPAQUE)) {
        of_alpha = whole_file::read_raw(beside, context)?;
        if of_alpha.edits.is_empty() {
            of_alpha.edits.push(beside.edit(Change::Official { is_edit: false }));
        }
    } else if transparency == Transparency::Alpha && source.target.status != EntryStatus::Displaced {
        if let Some(beside) = beside.filter(|beside| !base::is_copy_of_base(beside).unwrap_or(false)) {
            context.warn(beside.file.problem("passed over, since the PNG beside it has alpha of its own"));
        }
        let is_edit = changed.has(&Part::Alpha);
        let target = alpha_target(source, context);
        let stays =
            (fits && !is_edit && target.old.is_some()) || is_official_alpha(&alpha, &target, &bitmap, source, context);
        let change = if stays { Change::Official { is_edit } } else { Change::Copy(context.put_aside(&alpha)?) };
        of_alpha.edits.push(Edit { target, change });
    }
    of_alpha.edits.push(source.edit(bitmap));
    let mut reading = base.reading(of_alpha.edits);
    reading.shared.extend(of_alpha.shared);
    Ok(reading)
}

/// Of the entries that a PNG stands for. `None` if an `.ALF` lies beside it, since that may have been edited.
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

fn old_picture(target: &Target<'_>) -> Option<Picture> {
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
    context.warn(source.file.problem(format!("{loss}, since its name cannot carry it")).with_hint(hint));
}

fn alpha_target<'g>(png: &Source<'g>, context: &PackContext<'_, 'g>) -> Target<'g> {
    let known = alpha_name(&png.target.name()).and_then(|name| context.originals.named(&name));
    known.cloned().unwrap_or_else(|| {
        let stem = png.target.raw_name.rsplitn(2, |&byte| byte == b'.').last().unwrap_or_default();
        Target {
            raw_name: [stem, ALPHA.as_bytes()].concat().into(),
            duplicate_index: 0,
            status: EntryStatus::New,
            old: None,
        }
    })
}

/// Warns if the picture has lost the transparency that the game's has.
fn is_official_alpha(
    alpha: &[u8],
    target: &Target<'_>,
    bitmap: &Change,
    png: &Source<'_>,
    context: &PackContext<'_, '_>,
) -> bool {
    let is_opaque = |alpha: &[u8]| alpha.iter().all(|&alpha| alpha == OPAQUE);
    let old = target.old_content();
    if is_opaque(alpha) && old.as_ref().is_some_and(|old| !is_opaque(old)) {
        let problem = png.file.problem("it has lost all its transparency, so the game will show the whole rectangle");
        context.warn(problem.with_hint("save it with its alpha channel; some editors flatten a picture"));
    }
    match old {
        Some(old) if old.len() == alpha.len() => old == alpha,
        // `extract` made the picture opaque for want of an `.ALF`, and so it has stayed.
        _ => is_opaque(alpha) && matches!(bitmap, Change::Official { .. }),
    }
}
