//! Makes entries of bitmaps and PNGs.

use super::assemble::{Data, Item};
use super::encode::{Encoder, read_whole};
use super::sources::{Source, Target};
use crate::codec::packed::{self, EncodeError, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::convert::bitmap::{self, Header};
use crate::convert::picture::{OPAQUE, Picture, Size};
use crate::convert::transparency::{Transparency, alpha_name};
use crate::convert::{ALPHA, png};
use crate::problem::{Problem, Severity};

/// Holds any bitmap's headers.
const HEAD_SIZE: usize = 256;

pub fn picture_size(bitmap: &[u8]) -> Option<Size> {
    Header::read(bitmap).ok().map(|header| header.size)
}

impl Encoder<'_> {
    /// A `.BMP` file, plain or already packed.
    pub fn bitmap_file(&self, source: &Source) -> Result<Option<Item>, Problem> {
        let Source { file, target, .. } = source;
        if file.stored_size() > MAX_FILE_SIZE as u64 {
            let mut buffer = Vec::new();
            let head = file.region.head(HEAD_SIZE, &mut buffer).map_err(|error| file.problem(error))?;
            if is_plain_bitmap(head) {
                self.note_plain(source, EncodeError::FileTooLarge);
                return Ok(Some(self.kept(source, head)));
            }
        }
        let stored = read_whole(file)?;
        let old = target.old_content();
        if old.as_ref() == Some(&stored) {
            return Ok(None);
        }
        if is_plain_bitmap(&stored) || !Framing::File.could_start(&stored) {
            return self.bitmap(source, &stored).map(Some);
        }
        let content = packed::decode(&stored)
            .map_err(|error| file.problem(error).hint("it looks packed; `lrx explain` shows where it breaks"))?;
        if old.as_ref() == Some(&content) {
            Ok(None)
        } else if packed::is_portable(&stored) {
            Ok(Some(self.kept(source, &content)))
        } else {
            self.observer
                .report(Severity::Note, file.problem("packed anew, since not every reader would take it as it was"));
            self.bitmap(source, &content).map(Some)
        }
    }

    fn bitmap(&self, source: &Source, content: &[u8]) -> Result<Item, Problem> {
        let item = match packed::encode(content, self.settings.level) {
            Ok(packed) => self.spilled(&source.target, &packed)?,
            Err(error) if is_plain_bitmap(content) => {
                self.note_plain(source, error);
                self.spilled(&source.target, content)?
            }
            Err(error) => return Err(source.file.problem(error)),
        };
        Ok(Item { picture_size: self.inspect(source, content), ..item })
    }

    /// The file itself as the entry.
    fn kept(&self, source: &Source, content: &[u8]) -> Item {
        Item {
            picture_size: self.inspect(source, content),
            ..Item::new(&source.target, Data::Entry(source.file.clone()))
        }
    }

    fn note_plain(&self, source: &Source, error: EncodeError) {
        self.observer.report(Severity::Note, source.file.problem(format!("stored plain, since it is {error}")));
    }

    fn inspect(&self, source: &Source, content: &[u8]) -> Option<Size> {
        let oddity = Header::read(content)
            .map_or_else(|error| Some(format!("cannot be read ({error})")), |header| header.oddity());
        if let Some(oddity) = oddity {
            let cause =
                format!("the bitmap {oddity}, unlike the game's own, which are uncompressed with 4, 8 or 24 bits");
            self.observer
                .warn(source.file.problem(cause).hint("save it as a 24-bit bitmap, or as a PNG for lrx to convert"));
        }
        picture_size(content)
    }

    /// The bitmap and the `.ALF` are compared apart, so that each stays if it can.
    pub fn png(&self, source: &Source) -> Result<Vec<Item>, Problem> {
        let Source { file, target, .. } = source;
        let mut picture = png::read(&read_whole(file)?).map_err(|error| file.problem(error))?;
        let alpha = picture.alpha();
        let transparency = Transparency::of(&target.name());
        let loss = match transparency {
            Transparency::Opaque => alpha.iter().any(|&alpha| alpha != OPAQUE).then_some("its transparency is dropped"),
            Transparency::Key(key) => {
                picture.bake_key(key);
                alpha
                    .iter()
                    .any(|alpha| (1..OPAQUE).contains(alpha))
                    .then_some("its partial alpha is rounded to transparent or opaque")
            }
            Transparency::Alpha => None,
        };
        if let Some(loss) = loss {
            let hint =
                "a name that starts with _ or $ has a colour key, and one that starts with ^ or + has full alpha";
            self.observer.warn(file.problem(format!("{loss}, since its name cannot carry it")).hint(hint));
        }

        let mask = (transparency == Transparency::Alpha).then_some(&alpha[..]);
        let is_same = |old: Picture| picture.looks_like(&old, mask);
        let is_unchanged = target.old_content().and_then(|old| bitmap::read(&old).ok()).is_some_and(is_same);
        let mut items = Vec::new();
        if !is_unchanged {
            items.push(self.bitmap(source, &bitmap::write(&picture))?);
        }
        if transparency == Transparency::Alpha && !target.is_displaced() {
            items.extend(self.alpha(source, &alpha, is_unchanged)?);
        }
        Ok(items)
    }

    fn alpha(&self, source: &Source, alpha: &[u8], is_bitmap_unchanged: bool) -> Result<Vec<Item>, Problem> {
        let is_opaque = alpha.iter().all(|&alpha| alpha == OPAQUE);
        match &source.alpha {
            Some(file) if is_opaque => return self.items(file),
            Some(file) => {
                self.observer.warn(file.file.problem("passed over, since the PNG beside it has alpha of its own"))
            }
            None => {}
        }
        let known = alpha_name(&source.target.name()).and_then(|alpha| self.reference.find(&alpha));
        let stem = source.target.raw_name.rsplitn(2, |&byte| byte == b'.').last().unwrap_or_default();
        let target =
            known.map_or_else(|| Target { raw_name: [stem, ALPHA.as_bytes()].concat(), known: None }, Target::known);
        let is_unchanged = match target.old_content() {
            Some(old) if old.len() == alpha.len() => old == alpha,
            // `extract` made the picture opaque for want of an `.ALF`, and so it has stayed.
            _ => is_opaque && is_bitmap_unchanged,
        };
        Ok(if is_unchanged { Vec::new() } else { vec![self.spilled(&target, alpha)?] })
    }
}
