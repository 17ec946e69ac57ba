//! A sprite file as animated PNGs and JSON.

use crate::app::asset::context::{ConvertError, ExtractContext, Formats, PlacedEntry};
use crate::app::asset::export::json::{Json, ToJson, json_objects, object};
use crate::app::asset::export::texture::Textures;
use crate::app::asset::png_file;
use crate::app::limits;
use crate::app::output::layout::Layout;
use crate::format::bitmap::pixels::{OPAQUE, Rgba, Size};
use crate::format::sprite::{Clip, Frame, View};
use crate::format::wall::PLACEHOLDER;
use crate::support::name;

/// The pixels that a file may ask for: some for any file, and more for each of its bytes. That is
/// about 260 pixels square for each view.
const FREE_PIXELS: u64 = 1 << 22;
const PIXELS_PER_BYTE: u64 = 1 << 10;
const MAX_PIXELS: u64 = 1 << 28;
/// The time of a frame if the clip's rate is zero, negative or not a number.
const USUAL_SECONDS: f64 = 0.06;

/// One view of a clip through all its frames.
struct Animation {
    view: usize,
    /// From the JSON file's folder.
    file: String,
    width: i64,
    height: i64,
    /// Where the sprite stands, from the picture's top left.
    origin: [i64; 2],
}

struct Described<'a> {
    clip: &'a Clip,
    animations: Vec<Animation>,
}

impl ToJson for Described<'_> {
    fn to_json(&self) -> Json {
        let clip = self.clip;
        object!(clip; name, rate)
            .with("frame_seconds", &clip.frame_seconds())
            .with("frames", &clip.frames)
            .with("animations", &self.animations)
    }
}

impl ToJson for Frame {
    fn to_json(&self) -> Json {
        self.views.to_json()
    }
}

json_objects! {
    View { sheet, left, top, right, bottom, width, height, anchor_x, anchor_y }
    Animation { view, file, width, height, origin }
}

/// Why an animation is not drawn.
#[derive(Debug, thiserror::Error)]
enum TooLarge {
    #[error("its frames span {0} x {1} pixels, which is past {limit} a side", limit = limits::ANIMATION_SIDE)]
    Frame(i64, i64),
    #[error("{0} frames of {1} pixels are past the limit for a file of this size")]
    Animation(usize, Size),
}

/// Left, top, right and bottom, from the point where the sprite stands.
fn edges(view: &View) -> [i64; 4] {
    let [left, top] = view.offset();
    [left, top, left + i64::from(view.width), top + i64::from(view.height)]
}

fn animations(clip: &Clip) -> Vec<Animation> {
    let mut extents: Vec<[i64; 4]> = Vec::new();
    for (index, view) in clip.frames.iter().flat_map(|frame| frame.views.iter().enumerate()) {
        let [left, top, right, bottom] = edges(view);
        match extents.get_mut(index) {
            Some(all) => *all = [all[0].min(left), all[1].min(top), all[2].max(right), all[3].max(bottom)],
            None => extents.push([left, top, right, bottom]),
        }
    }
    // A slash in the clip's name must not make a folder.
    let stem = clip.name.replace('/', "%2F");
    let animation = |(view, [left, top, right, bottom]): (usize, [i64; 4])| Animation {
        view,
        file: format!("{stem}_{view}.png"),
        width: (right - left).max(1),
        height: (bottom - top).max(1),
        origin: [-left, -top],
    };
    extents.into_iter().enumerate().map(animation).collect()
}

/// Gives each animation a portable name of its own in `folder`.
fn name_files(clips: &mut [Described<'_>], folder: &str) -> Result<(), ConvertError> {
    let names: Vec<&str> = clips.iter().flat_map(|clip| &clip.animations).map(|one| one.file.as_str()).collect();
    let (_, places) = Layout::of(&names).map_err(ConvertError::malformed)?;
    for (animation, place) in clips.iter_mut().flat_map(|clip| &mut clip.animations).zip(places) {
        animation.file = format!("{folder}/{}", place.path);
    }
    Ok(())
}

/// `stem` is the path of the folder, and of the JSON file without its extension.
pub fn write(
    placed: &PlacedEntry<'_>,
    stem: &str,
    formats: Formats,
    context: &mut ExtractContext<'_>,
) -> Result<(), ConvertError> {
    let clips = super::read(placed, context)?.clips;
    let mut room = (FREE_PIXELS + PIXELS_PER_BYTE * placed.entry.stored_size()).min(MAX_PIXELS);
    let mut clips: Vec<Described<'_>> =
        clips.iter().map(|clip| Described { clip, animations: animations(clip) }).collect();
    name_files(&mut clips, name::file_name(stem))?;
    if formats.json {
        let document = Json::object().with("clips", &clips).document(4);
        let written = context.put(&format!("{stem}.json"), &document);
        context.report_if_err(written);
    }
    if !formats.png {
        return Ok(());
    }
    let mut sheets = Textures::new(placed.entry, context.game, context.observer);
    for Described { clip, animations } in &clips {
        for animation in animations {
            let size = match canvas(animation, clip.frames.len(), &mut room) {
                Ok(size) => size,
                Err(cause) => {
                    let cause = format!("clip {}, view {}: {cause}", clip.name, animation.view);
                    context.observer.error(placed.entry.problem(cause));
                    continue;
                }
            };
            let frames = clip.frames.iter().map(|frame| draw(frame.views.get(animation.view), animation, &mut sheets));
            let picture = png_file::write_animation(size, frames, clip.frame_seconds().unwrap_or(USUAL_SECONDS));
            let written = context
                .put(&[name::folder(stem), &animation.file].concat(), &picture.map_err(ConvertError::malformed)?);
            context.report_if_err(written);
        }
    }
    Ok(())
}

fn canvas(&Animation { width, height, .. }: &Animation, frames: usize, room: &mut u64) -> Result<Size, TooLarge> {
    if width.max(height) > limits::ANIMATION_SIDE.max as i64 {
        return Err(TooLarge::Frame(width, height));
    }
    let size = Size { width: width as u32, height: height as u32 };
    *room = room.checked_sub(size.area() * frames as u64).ok_or(TooLarge::Animation(frames, size))?;
    Ok(size)
}

/// The view fits the canvas, which is within the limit on pictures.
fn draw(view: Option<&View>, animation: &Animation, sheets: &mut Textures<'_>) -> Vec<Rgba> {
    let mut frame = vec![[0; 4]; (animation.width * animation.height) as usize];
    let Some(view) = view else { return frame };
    let image = sheets.get(&view.sheet).and_then(|sheet| view.cut_from(&sheet).ok());
    if view.width == 0 {
        return frame;
    }
    let [left, top] = view.offset();
    let corner = (animation.origin[1] + top) * animation.width + animation.origin[0] + left;
    let width = view.width as usize;
    for y in 0..view.height as usize {
        let row = &mut frame[corner as usize + y * animation.width as usize..][..width];
        match &image {
            Some(image) => row.copy_from_slice(&image.pixels()[y * width..][..width]),
            None => row.fill([PLACEHOLDER[0], PLACEHOLDER[1], PLACEHOLDER[2], OPAQUE]),
        }
    }
    frame
}
