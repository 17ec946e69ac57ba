//! Makes entries of one file, unless it equals what is there.

use foldhash::HashMap;

use super::Settings;
use super::assemble::{Data, Item};
use super::bitmaps::picture_size;
use super::reference::Reference;
use super::sources::{Form, Source, Target};
use super::spill::Spill;
use crate::archive::name;
use crate::convert::table::{self, CodePage};
use crate::convert::transparency::{alpha_fault, alpha_name};
use crate::convert::{BITMAP, MAX_INPUT_SIZE};
use crate::game::{Content, Entry, Kind};
use crate::problem::{Observer, Problem};

pub struct Encoder<'a> {
    pub settings: &'a Settings,
    pub reference: &'a Reference,
    pub spill: &'a Spill,
    pub observer: &'a dyn Observer,
}

pub fn read_whole(file: &Entry) -> Result<Vec<u8>, Problem> {
    if file.stored_size() > MAX_INPUT_SIZE {
        Err(file.problem("the file is past the limit of 256 MiB"))
    } else {
        file.read_stored()
    }
}

impl Target {
    /// The decoded content of the entry that is there. A damaged one counts as none.
    pub fn old_content(&self) -> Option<Vec<u8>> {
        self.known.as_ref().filter(|known| known.entry.stored_size() <= MAX_INPUT_SIZE)?.entry.read().ok()
    }
}

impl Encoder<'_> {
    pub fn items(&self, source: &Source) -> Result<Vec<Item>, Problem> {
        Ok(match source.form {
            Form::Png => return self.png(source),
            Form::Text => self.text(source)?,
            Form::AsIs if is_stored_alike(source)? => None,
            Form::AsIs if Kind::in_game(&source.target.name()) == Kind::Bitmap => self.bitmap_file(source)?,
            Form::AsIs => Some(Item::new(&source.target, Data::Entry(source.file.clone()))),
        }
        .into_iter()
        .collect())
    }

    pub fn spilled(&self, target: &Target, bytes: &[u8]) -> Result<Item, Problem> {
        Ok(Item::new(target, Data::Spilled(self.spill.put(bytes)?)))
    }

    fn text(&self, Source { file, target, .. }: &Source) -> Result<Option<Item>, Problem> {
        let code_page = self.settings.code_page.unwrap_or_else(|| CodePage::of(&target.name()));
        let strings = table::from_text(&read_whole(file)?, code_page).map_err(|error| match error {
            table::Error::Unencodable { .. } => {
                file.problem(error).hint("the file's name selects the code page, and --code-page overrides it")
            }
            _ => file.problem(error),
        })?;
        match target.old_content().as_deref().map(table::read) {
            Some(Ok(old)) if old == strings => return Ok(None),
            Some(Ok(old)) if old.len() != strings.len() => {
                let cause = format!("the number of strings is {}, and was {}", strings.len(), old.len());
                self.observer
                    .warn(file.problem(cause).hint("the game finds a string by its line; write a line break as ^"));
            }
            _ => {}
        }
        self.spilled(target, &table::write(&strings)).map(Some)
    }

    /// Warns of each new bitmap that needs an `.ALF` and will not get a fitting one, and of each
    /// new `.ALF` that does not fit the bitmap that stays.
    pub fn check_alpha(&self, items: &[Item]) {
        let by_key: HashMap<String, &Item> = items.iter().map(|item| (name::fold(&item.target.name()), item)).collect();
        let mut bitmaps: Vec<String> =
            by_key.keys().map(|key| name::split_extension(key).0.to_owned() + BITMAP).collect();
        bitmaps.sort_unstable();
        bitmaps.dedup();
        for (bitmap, alpha) in bitmaps.iter().filter_map(|bitmap| Some((bitmap, alpha_name(bitmap)?))) {
            let size = match by_key.get(bitmap) {
                Some(item) => item.picture_size,
                None if by_key.contains_key(&alpha) => {
                    self.reference.find(bitmap).and_then(|known| picture_size(&Target::known(known).old_content()?))
                }
                None => None,
            };
            let alpha_size = by_key
                .get(&alpha)
                .map(|item| item.data.size())
                .or_else(|| Some(self.reference.find(&alpha)?.entry.stored_size()));
            if let Some(fault) = size.and_then(|size| alpha_fault(size, alpha_size)) {
                let hint = "the game needs one byte of alpha for each pixel; packing a PNG makes the .ALF for you";
                self.observer.warn(Problem::new(bitmap, fault).hint(hint));
            }
        }
    }
}

/// Whether the file has the very bytes that the archive stores.
fn is_stored_alike(Source { file, target, .. }: &Source) -> Result<bool, Problem> {
    let is_comparable = |entry: &&Entry| entry.stored_size() == file.stored_size() && !entry.region.is_cut();
    let Some(entry) = target.known.as_ref().map(|known| &known.entry).filter(is_comparable) else { return Ok(false) };
    let compared = file.region.open().map(|reader| Content::stored(entry)?.equals(reader));
    compared.map_err(|error| file.problem(error))??.map_err(|error| file.problem(error))
}
