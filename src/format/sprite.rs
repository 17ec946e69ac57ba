//! The `.SPR` file: clips, each of frames in time, each of views from several sides.

use serde::Serialize;

use crate::format::record::{Read, Real, Records};

/// What a frame lasts at a rate of 1.
const FRAME_SECONDS: f64 = 0.06;

#[derive(Serialize)]
pub struct Clip {
    pub name: String,
    pub rate: Real,
    /// `None` if the rate is no speed.
    pub frame_seconds: Option<f64>,
    pub frames: Vec<Vec<View>>,
}

/// A rectangle of a sheet, from its top left.
#[derive(Serialize)]
pub struct View {
    pub sheet: String,
    pub left: u32,
    pub top: u32,
    pub right: u32,
    pub bottom: u32,
    pub width: u32,
    pub height: u32,
    pub anchor_x: i32,
    /// From the bottom edge.
    pub anchor_y: i32,
}

pub fn read(file: &[u8]) -> Read<Vec<Clip>> {
    Records::whole(file, |r| {
        let clips = r.list("clip", Clip::read)?;
        r.list("palette", |r| match r.u32()? {
            0 => r.skip::<[f64; 3]>(16),
            1 => r.skip::<[f64; 3]>(256),
            _ => Ok(()),
        })?;
        Ok(clips)
    })
}

impl Clip {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let frames = r.list("frame", |r| r.list("view", View::read))?;
        let (name, rate) = (r.text()?, r.real()?);
        let frame_seconds = Some(FRAME_SECONDS / rate.0).filter(|seconds| seconds.is_finite() && *seconds > 0.0);
        Ok(Self { name, rate, frame_seconds, frames })
    }
}

impl View {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let [bottom, top, left, right] = [r.u32()?, r.u32()?, r.u32()?, r.u32()?];
        r.skip::<f64>(4)?; // the same, as parts of the sheet
        let (anchor_x, anchor_y, width, height) = (r.i32()?, r.i32()?, r.u32()?, r.u32()?);
        Ok(Self { sheet: r.text()?, left, top, right, bottom, width, height, anchor_x, anchor_y })
    }
}
