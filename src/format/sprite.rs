//! Sprite files: `SPRITES\*.SPR`. A file has clips, a clip has frames in time, and a frame has views from several sides.

use super::Image;
use super::bitmap::pixels::{Size, SizeError};
use super::error::{Error, ErrorKind, Result};
use super::field::{Field, FieldReader, FieldWriter};
use super::level::Vec3;
use super::record::records;

/// Ends the name of every sprite file.
pub const EXTENSION: &str = ".SPR";
/// How long a frame lasts at a rate of 1.
const FRAME_SECONDS: f64 = 0.06;

records! {
    /// The animations of one creature or effect. Their pictures are in sprite sheets.
    pub struct Sprite {
        /// The game asks for them by name.
        pub clips: Vec<Clip> as "clip";
        /// No use of them is known.
        pub palettes: Vec<Palette> as "palette";
    }

    /// One animation.
    pub struct Clip {
        /// In order of time.
        pub frames: Vec<Frame> as "frame";
        /// Such as `walk`.
        pub name: String;
        /// Its speed. See [`frame_seconds`](Self::frame_seconds).
        pub rate: f64 = 1.0;
    }

    /// One step in time.
    pub struct Frame {
        /// 1, 5 or 8, each 45 degrees from the last. With 5, the other directions are views 3, 2 and 1 mirrored.
        pub views: Vec<View> as "view";
    }

    /// A rectangle of a sprite sheet, in pixels from its top left.
    pub struct View {
        /// The row below its last.
        pub bottom: u32;
        /// Its first row.
        pub top: u32;
        /// Its first column.
        pub left: u32;
        /// The column after its last.
        pub right: u32;
        /// The same four edges, divided by the sheet's height or width.
        pub relative_edges: [f64; 4];
        /// Where the creature stands, from the left edge.
        pub anchor_x: i32;
        /// How far above the creature's feet the bottom edge is.
        pub anchor_y: i32;
        /// Equal to `right - left`.
        pub width: u32;
        /// Equal to `bottom - top`.
        pub height: u32;
        /// Name `N` is `TEXTURES\N.BMP`.
        pub sheet: String;
    }

    /// Colours from 0 to 255.
    pub struct Palette {
        /// Says which of the next two it has, if any.
        pub r#type: u32;
        /// The colours of type 0.
        pub small: Option<Box<[Vec3; 16]>>, if (matches!(r#type, 0)) = Some(Field::blank());
        /// The colours of type 1.
        pub large: Option<Box<[Vec3; 256]>>, if (matches!(r#type, 1));
    }
}

impl Sprite {
    /// Reads a whole `.SPR` file.
    ///
    /// # Errors
    ///
    /// It fails if the file is damaged, cut short or too large.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        FieldReader::whole(bytes, Self::read)
    }

    /// Writes a whole `.SPR` file.
    ///
    /// # Errors
    ///
    /// It fails if a text is not in Windows-1252, if a palette's colours are not those of its type, or if
    /// [`from_bytes`](Self::from_bytes) would find the file too large.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        FieldWriter::whole(|out| self.write(out))
    }
}

impl Clip {
    /// How long each frame lasts. `None` if the rate is zero, negative or not a finite number.
    pub fn frame_seconds(&self) -> Option<f64> {
        Some(FRAME_SECONDS / self.rate).filter(|seconds| seconds.is_finite() && *seconds > 0.0)
    }

    /// The views of all its frames.
    pub fn views(&self) -> impl Iterator<Item = &View> {
        self.frames.iter().flat_map(|frame| &frame.views)
    }
}

/// A view, as it is drawn for one of the eight directions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TurnedView<'a> {
    /// The stored view.
    pub view: &'a View,
    /// Whether it is drawn [mirrored](Image::mirrored).
    pub is_mirrored: bool,
}

impl Frame {
    /// The view for a direction from 0 to 7, in steps of 45 degrees. Greater directions wrap around.
    ///
    /// A frame with one view has it for every direction. One with five has views 3, 2 and 1 mirrored for directions 5,
    /// 6 and 7. `None` if the frame has no view for the direction.
    pub fn view(&self, direction: usize) -> Option<TurnedView<'_>> {
        const DIRECTIONS: usize = 8;
        let (index, is_mirrored) = match (self.views.len(), direction % DIRECTIONS) {
            (1, _) => (0, false),
            (5, direction @ 5..) => (DIRECTIONS - direction, true),
            (_, direction) => (direction, false),
        };
        Some(TurnedView { view: self.views.get(index)?, is_mirrored })
    }
}

impl View {
    /// From the point where the creature stands to the view's top left, in pixels to the right and down.
    pub fn offset(&self) -> [i64; 2] {
        [-i64::from(self.anchor_x), -i64::from(self.anchor_y) - i64::from(self.height)]
    }

    /// Its pixels, from the picture of its [`sheet`](Self::sheet). What lies beyond the sheet is transparent, and all
    /// that is transparent is black.
    ///
    /// # Errors
    ///
    /// It fails if the view claims a size past lrx's limit on pictures.
    pub fn cut_from(&self, sheet: &Image) -> Result<Image> {
        let size = Size { width: self.width, height: self.height };
        match size.checked() {
            Ok(_) => {}
            Err(SizeError::Empty) => return Ok(Image::of_rgba(size, Vec::new())),
            Err(error) => return Err(Error::new(ErrorKind::TooLarge, 0, error).within("view")),
        }
        let mut pixels = Vec::with_capacity(size.area() as usize);
        for y in 0..self.height {
            for x in 0..self.width {
                let pixel = sheet.pixel(self.left.saturating_add(x), self.top.saturating_add(y));
                pixels.push(pixel.filter(|&[.., alpha]| alpha > 0).unwrap_or_default());
            }
        }
        Ok(Image::of_rgba(size, pixels))
    }
}

impl TurnedView<'_> {
    /// As [`View::offset`]. A mirrored view is taken to turn about the point where the creature stands; that was not
    /// compared with the game.
    pub fn offset(&self) -> [i64; 2] {
        let [left, top] = self.view.offset();
        if self.is_mirrored { [-left - i64::from(self.view.width), top] } else { [left, top] }
    }
}

impl<'a> From<&'a View> for TurnedView<'a> {
    fn from(view: &'a View) -> Self {
        Self { view, is_mirrored: false }
    }
}
