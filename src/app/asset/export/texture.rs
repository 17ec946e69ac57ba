//! Finds and reads what a level or a sprite file names.

use std::rc::Rc;

use foldhash::HashMap;

use crate::app::asset::context::ConvertError;
use crate::app::asset::picture::game_picture::GamePicture;
use crate::app::limits;
use crate::error::Problem;
use crate::format::bitmap::pixels::{Picture, Pixels, Rgb, Size};
use crate::game::{Entry, EntryReader, Game};
use crate::observer::Observer;
use crate::support::name;

/// Takes the place of a texture that cannot be had.
pub const PLACEHOLDER: Rgb = [0xC8, 0x50, 0xC8];
/// Why a texture cannot be had.
#[derive(Debug, thiserror::Error)]
pub enum TextureError {
    #[error("it is missing")]
    Missing,
    #[error("the textures are past {} pixels", limits::TEXTURE_PIXELS)]
    TooMany,
    #[error("it cannot be read: {}", .0.cause())]
    Unreadable(Problem),
    #[error("it cannot be converted: {0}")]
    Malformed(String),
}

/// The top of the game that `user` belongs to, which lies one folder above it.
fn top(user: &Entry) -> &str {
    if user.slot.is_some() {
        return &user.origin.prefix;
    }
    name::folder(name::folder(user.name()).trim_end_matches('/'))
}

/// The folded name of an entry in `user`'s game. It is only ever looked up, never made a path.
pub fn name_in_game(user: &Entry, path: &str) -> String {
    name::fold(&[top(user), &path.replace('\\', "/")].concat())
}

pub fn entry_name(user: &Entry, texture: &str) -> String {
    name_in_game(user, &format!("TEXTURES/{texture}.BMP"))
}

/// The textures of one file, each read and warned of once.
pub struct Textures<'a> {
    pub user: &'a Entry,
    pub game: &'a Game,
    pub observer: &'a dyn Observer,
    reader: EntryReader,
    read: HashMap<String, Option<Rc<Picture>>>,
    room: u64,
}

impl<'a> Textures<'a> {
    pub fn new(user: &'a Entry, game: &'a Game, observer: &'a dyn Observer) -> Self {
        Self {
            user,
            game,
            observer,
            reader: EntryReader::default(),
            read: HashMap::default(),
            room: limits::TEXTURE_PIXELS.max as u64,
        }
    }

    /// With the transparency that the game gives it. `None` has been warned of.
    pub fn get(&mut self, texture: &str) -> Option<Rc<Picture>> {
        let key = entry_name(self.user, texture);
        if let Some(known) = self.read.get(&key) {
            return known.clone();
        }
        let picture = match self.load(texture) {
            Ok(picture) => Some(Rc::new(picture)),
            Err(cause) => {
                self.warn(format!("a plain colour stands in for {key}, since {cause}"));
                None
            }
        };
        self.read.insert(key, picture.clone());
        picture
    }

    /// Like [`get`](Self::get), but keeps nothing and leaves the warning to the caller.
    pub fn load(&mut self, texture: &str) -> Result<Picture, TextureError> {
        let entry = self.game.companion(self.user, &entry_name(self.user, texture)).ok_or(TextureError::Missing)?;
        if self.room == 0 {
            return Err(TextureError::TooMany);
        }
        let GamePicture { picture, alpha_fault, .. } =
            GamePicture::read(&entry, &|name| self.game.companion(&entry, name), &mut self.reader).map_err(
                |error| match error {
                    ConvertError::Io(problem) => TextureError::Unreadable(problem),
                    ConvertError::Malformed(cause) => TextureError::Malformed(cause),
                },
            )?;
        let fits = picture.size.area() <= self.room;
        self.room = self.room.saturating_sub(picture.size.area());
        if let Some(fault) = alpha_fault {
            self.warn(format!("{} is opaque, since {fault}", entry.name()));
        }
        if fits { Ok(picture) } else { Err(TextureError::TooMany) }
    }

    pub fn warn(&self, cause: String) {
        let hint = "if the game is a patch alone or one archive of two, name its whole folder";
        self.observer.warn(self.user.problem(cause).with_hint(hint));
    }
}

/// Scaled by repeating or dropping pixels, and opaque.
pub fn fitted(picture: Picture, size: Size) -> Vec<Rgb> {
    let Picture { size: from, pixels } = picture;
    let pixels = Pixels::into_rgb(pixels);
    if from == size {
        return pixels;
    }
    let mut scaled = Vec::with_capacity(size.area() as usize);
    for y in 0..size.height {
        let row = &pixels[(y * from.height / size.height * from.width) as usize..];
        scaled.extend((0..size.width).map(|x| row[(x * from.width / size.width) as usize]));
    }
    scaled
}
