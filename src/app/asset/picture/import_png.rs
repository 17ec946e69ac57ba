//! Makes a bitmap and its `.ALF` of a PNG.

use super::PNG;
use super::alpha::{alpha_of, bake_key, looks_like};
use super::game_picture::{baseline_of, picture_baseline};
use super::import_stored::{alpha_beside, pack};
use crate::app::asset::context::{
    Baseline, Change, Claim, Edit, EntryLookup, EntryStatus, GameEntries, Importer, PackContext, SharedFile, Source,
    Target,
};
use crate::app::asset::png_file::stamp::Fingerprint;
use crate::error::Problem;
use crate::format::bitmap::pixels::{OPAQUE, Picture};
use crate::format::bitmap::transparency::{Transparency, alpha_name};
use crate::format::bitmap::{ALPHA, BITMAP, bmp};
use crate::game::Entry;
use crate::support::name;

/// The importer of a picture's PNG.
pub struct PicturePng;

impl Importer for PicturePng {
    fn recognise(&self, path: &str, originals: &GameEntries<'_>) -> Option<Claim> {
        let stem = name::strip_suffix(path, PNG)?;
        // The archive may hold a PNG of its own.
        originals.at(path).is_none().then(|| Claim::Whole([stem, BITMAP].concat()))
    }

    fn file_for(&self, entry_path: &str) -> Option<String> {
        Some([name::strip_suffix(entry_path, BITMAP)?, PNG].concat())
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        from_png(source, context)
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        picture_baseline(entry, find)
    }

    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        let mut files = vec![source.shared(context)];
        files.extend(alpha_beside(source, context).map(|alpha| alpha.shared(context)));
        Ok(files)
    }
}

/// Which of a picture's two entries the author has left as they were extracted.
#[derive(Clone, Copy, Default)]
struct Untouched {
    colours: bool,
    alpha: bool,
}

impl Untouched {
    fn in_picture(picture: &Picture, then: &Baseline) -> Self {
        let now = baseline_of(picture);
        if now.content == then.content {
            return Self { colours: true, alpha: true };
        }
        let colours = |baseline: &Baseline| baseline.parts.first().copied().or(baseline.content);
        Self { colours: colours(&now) == colours(then), alpha: now.parts.get(1) == then.parts.get(1) }
    }
}

/// The bitmap and the `.ALF` are compared apart, so that each stays if it can.
fn from_png<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let file = source.read()?;
    if fingerprint(source, context).is_some_and(|fingerprint| fingerprint.is_stamped_on(&file)) {
        return Ok(Vec::new());
    }
    let mut picture = source.decode_png(&file)?;
    let untouched = source.baseline.as_ref().map_or(Untouched::default(), |then| Untouched::in_picture(&picture, then));
    if untouched.colours && untouched.alpha && alpha_beside(source, context).is_none() {
        return Ok(Vec::new());
    }
    let alpha = alpha_of(&picture);
    let transparency = Transparency::of(&source.target.name());
    warn_of_lost_alpha(source, transparency, &alpha, context);
    if let Transparency::Key(key) = transparency {
        bake_key(&mut picture, key);
    }

    let mask = (transparency == Transparency::Alpha).then_some(&alpha[..]);
    let old = old_picture(&source.target);
    // If an update has changed the size, neither of its entries fits the author's other one.
    let fits = old.as_ref().is_some_and(|old| old.size == picture.size);
    let bitmap = match old {
        Some(old) if looks_like(&picture, &old, mask) => Change::Keep,
        _ if fits && untouched.colours && mask.is_some() => Change::Keep,
        _ => pack(source, &bmp::write(&picture), context)?,
    };
    let mut edits = Vec::new();
    if transparency == Transparency::Alpha && source.target.status != EntryStatus::Displaced {
        let mut edit = alpha_edit(source, alpha, &bitmap, context)?;
        if fits && untouched.alpha && edit.target.old.is_some() && alpha_beside(source, context).is_none() {
            edit.change = Change::Keep;
        }
        edits.push(edit);
    }
    edits.push(source.edit(bitmap));
    if edits.iter().all(|edit| matches!(edit.change, Change::Keep)) {
        return Ok(if untouched.colours && untouched.alpha { Vec::new() } else { source.same_as_the_game() });
    }
    Ok(edits)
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
    context.observer.warn(source.file.problem(format!("{loss}, since its name cannot carry it")).with_hint(hint));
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
        context.observer.warn(problem.with_hint("save it with its alpha channel; some editors flatten a picture"));
    }
    let is_unchanged = match old {
        Some(old) if old.len() == alpha.len() => old == alpha,
        // `extract` made the picture opaque for want of an `.ALF`, and so it has stayed.
        _ => is_opaque && matches!(bitmap, Change::Keep),
    };
    Ok(Edit { target, change: if is_unchanged { Change::Keep } else { Change::Bytes(alpha) } })
}
