pub mod bmp;
pub mod pixels;
pub mod transparency;

pub const BITMAP: &str = ".BMP";
pub const ALPHA: &str = ".ALF";
