//! Pixels, colours and noise.

/// Red, green, blue and alpha, each from 0 to 1.
pub type Colour = [f32; 4];
pub const CLEAR: Colour = [0.0; 4];

pub const fn rgb(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    [red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0, 1.0]
}

pub fn mix(from: Colour, to: Colour, amount: f32) -> Colour {
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * amount.clamp(0.0, 1.0))
}

pub fn with_alpha([red, green, blue, _]: Colour, alpha: f32) -> Colour {
    [red, green, blue, alpha.clamp(0.0, 1.0)]
}

/// A colour along `stops`, in a few steps between each two, as pixel art has it.
pub fn ramp(stops: &[u32], position: f32) -> Colour {
    let scaled = (position.clamp(0.0, 0.999) * (stops.len() - 1) as f32 * 4.0).floor() / 4.0;
    mix(rgb(stops[scaled as usize]), rgb(stops[scaled as usize + 1]), scaled.fract())
}

pub fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

/// From 0 to 1, and always the same for one place.
pub fn random(x: f32, y: f32) -> f32 {
    let mixed =
        (x.floor() as i32 as u32).wrapping_mul(0x9E37_79B1) ^ (y.floor() as i32 as u32).wrapping_mul(0x85EB_CA77);
    let mixed = (mixed ^ mixed >> 15).wrapping_add(0x68E3_1DA4).wrapping_mul(0x2C1B_3C6D);
    ((mixed ^ mixed >> 13).wrapping_mul(0x297A_2D39) >> 16) as f32 / 65_536.0
}

/// Smooth, with features about one unit wide and finer ones on top.
pub fn noise(x: f32, y: f32) -> f32 {
    let octave = |scale: f32| {
        let (x, y) = (x * scale, y * scale);
        let blend = |a: f32, b: f32, at: f32| {
            let t = at - at.floor();
            a + (b - a) * t * t * (3.0 - 2.0 * t)
        };
        let row = |y: f32| blend(random(x, y), random(x + 1.0, y), x);
        blend(row(y), row(y + 1.0), y)
    };
    (4.0 * octave(1.0) + 2.0 * octave(2.0) + octave(4.0)) / 7.0
}

pub struct Canvas {
    pub width: usize,
    pixels: Vec<Colour>,
}

impl Canvas {
    pub fn paint(width: usize, height: usize, colour_at: impl Fn(f32, f32) -> Colour) -> Self {
        Self {
            width,
            pixels: (0..width * height).map(|at| colour_at((at % width) as f32, (at / width) as f32)).collect(),
        }
    }

    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    pub fn at(&self, x: f32, y: f32) -> Colour {
        let is_inside = x >= 0.0 && y >= 0.0 && x < self.width as f32;
        self.pixels.get(y as usize * self.width + x as usize).copied().filter(|_| is_inside).unwrap_or(CLEAR)
    }

    pub fn enlarged(&self, times: usize) -> Self {
        Self::paint(self.width * times, self.height() * times, |x, y| self.at(x / times as f32, y / times as f32))
    }

    pub fn with(self, other: &Self, left: f32, top: f32) -> Self {
        Self::paint(self.width, self.height(), |x, y| {
            let above = other.at(x - left, y - top);
            mix(self.at(x, y), with_alpha(above, 1.0), above[3])
        })
    }

    /// With a `key`, transparent pixels get that grey.
    pub fn colours(&self, key: Option<u8>) -> Vec<[u8; 3]> {
        let colour = |&[red, green, blue, alpha]: &Colour| {
            key.filter(|_| alpha < 0.5).map_or([red, green, blue].map(byte), |key| [key; 3])
        };
        self.pixels.iter().map(colour).collect()
    }

    pub fn alpha(&self) -> Vec<u8> {
        self.pixels.iter().map(|&[.., alpha]| byte(alpha)).collect()
    }
}

fn byte(channel: f32) -> u8 {
    (channel * 255.0 + 0.5) as u8
}
