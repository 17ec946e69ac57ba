//! Finds and reads what a level or a sprite file names.

use std::rc::Rc;

use foldhash::HashMap;

use crate::app::limits;
use crate::error::Problem;
use crate::format::level::Cylinder;
use crate::format::{self, Image, Wall, entry_name};
use crate::game::entry::{EntryReader, ParseError};
use crate::game::texture::Texture;
use crate::game::{Entry, Game};
use crate::observer::Observer;
use crate::support::name;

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
    Malformed(format::Error),
}

impl From<ParseError> for TextureError {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::Read(problem) => Self::Unreadable(problem),
            ParseError::Malformed(cause) => Self::Malformed(cause),
        }
    }
}

/// The top of the game that `user` belongs to, which lies one folder above it.
fn top(user: &Entry) -> &str {
    if user.is_in_archive() {
        return &user.origin.prefix;
    }
    name::parent_folder(user.name())
}

/// The folded name that the entry `name` has in `user`'s game. It is only ever looked up, never made a path.
pub fn name_in_game(user: &Entry, name: &str) -> String {
    name::fold(&[top(user), name].concat())
}

pub fn entry_name(user: &Entry, texture: &str) -> String {
    name_in_game(user, &entry_name::texture(texture))
}

/// The textures of one file, each read and warned of once.
pub struct Textures<'a> {
    pub user: &'a Entry,
    pub game: &'a Game,
    pub observer: &'a dyn Observer,
    reader: EntryReader,
    read: HashMap<String, Option<Rc<Image>>>,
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
    pub fn get(&mut self, texture: &str) -> Option<Rc<Image>> {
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
    pub fn load(&mut self, texture: &str) -> Result<Image, TextureError> {
        let entry =
            self.game.table.companion(self.user, &entry_name(self.user, texture)).ok_or(TextureError::Missing)?;
        if self.room == 0 {
            return Err(TextureError::TooMany);
        }
        let Texture { image, alpha_fault, .. } =
            Texture::read(&entry, &|name| self.game.table.companion(&entry, name), &mut self.reader)?;
        let area = image.picture.size.area();
        let fits = area <= self.room;
        self.room = self.room.saturating_sub(area);
        if let Some(fault) = alpha_fault {
            self.warn(format!("{} is opaque, since {}", entry.name(), fault.cause()));
        }
        if fits { Ok(image) } else { Err(TextureError::TooMany) }
    }

    /// A plain colour stands in for each tile that cannot be had, with one warning for them all.
    pub fn wall(&mut self, cylinder: &Cylinder) -> Wall {
        let (wall, errors) = Wall::from_tiles(cylinder, |tile| self.load(tile));
        if let Some(first) = errors.first() {
            self.warn(format!("a plain colour stands in for {} of its wall's tiles ({first})", errors.len()));
        }
        wall
    }

    pub fn warn(&self, cause: String) {
        let hint = "if the game is a patch alone or one archive of two, name its whole folder";
        self.observer.warn(self.user.problem(cause).with_hint(hint));
    }
}
