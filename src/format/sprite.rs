//! Sprite files: `SPRITES\*.SPR`. A file has clips, a clip has frames in time, and a frame has views from several sides.

use super::error::Result;
use super::field::{Field, FieldReader, FieldWriter};
use super::level::Vec3;
use super::record::records;

pub(crate) const EXTENSION: &str = ".SPR";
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
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        FieldReader::whole(bytes, Self::read)
    }

    /// Writes a whole `.SPR` file. It fails if a text is not in Windows-1252, or if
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
