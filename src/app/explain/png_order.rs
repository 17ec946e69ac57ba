//! The order that the PNG specification demands of a file's chunks, in its section "Chunk ordering".

use foldhash::HashSet;

use super::png_streams::{self, Chunk};

type Kind = [u8; 4];

const BEFORE_PALETTE: [&Kind; 8] = [b"cHRM", b"cICP", b"cLLI", b"gAMA", b"iCCP", b"mDCV", b"sBIT", b"sRGB"];
const AFTER_PALETTE: [&Kind; 3] = [b"bKGD", b"hIST", b"tRNS"];
/// The two lists above must come before the picture too.
const BEFORE_PICTURE: [&Kind; 4] = [b"PLTE", b"acTL", b"pHYs", b"sPLT"];
/// Those of the first two lists may stand only once too. `eXIf` is free to follow the picture, as older editions allow.
const ONLY_ONCE: [&Kind; 6] = [b"IHDR", b"PLTE", b"acTL", b"eXIf", b"pHYs", b"tIME"];

/// Where `IHDR` has the colour type, and the type whose pixels are indices.
const COLOUR_TYPE_OFFSET: usize = 9;
const INDEXED: u8 = 3;

/// A chunk that stands where it may not.
pub struct Misplaced<'a> {
    pub chunk: Chunk<'a>,
    pub cause: &'static str,
}

impl Misplaced<'_> {
    /// A reader must refuse the file for a critical chunk, and may pass over any other.
    pub fn is_critical(&self) -> bool {
        self.chunk.kind[0].is_ascii_uppercase()
    }
}

pub fn misplaced(file: &[u8]) -> impl Iterator<Item = Misplaced<'_>> {
    let has_palette = png_streams::chunks(file).any(|chunk| chunk.kind == *b"PLTE");
    let mut order = Order { has_palette, ..Order::default() };
    // An iPhone puts a chunk of its own before the header.
    let chunks = png_streams::chunks(file).skip(png_streams::is_cgbi(file).into());
    chunks.filter_map(move |chunk| {
        let cause = order.fault_of(chunk);
        order.add(chunk);
        Some(Misplaced { chunk, cause: cause? })
    })
}

/// What the chunks so far have been.
#[derive(Default)]
struct Order {
    /// Anywhere in the file.
    has_palette: bool,
    is_indexed: bool,
    /// Only the kinds that a rule asks about.
    seen: HashSet<Kind>,
    previous: Option<Kind>,
    /// An `fcTL` has followed the picture, and so has started a later frame.
    is_in_later_frame: bool,
    /// The number of the last `fcTL` or `fdAT`.
    sequence_number: Option<u32>,
}

fn sequence_number_of(chunk: Chunk<'_>) -> Option<u32> {
    let is_numbered = matches!(&chunk.kind, b"fcTL" | b"fdAT");
    chunk.data.first_chunk().filter(|_| is_numbered).map(|&bytes| u32::from_be_bytes(bytes))
}

fn is_near_palette(kind: &Kind) -> bool {
    BEFORE_PALETTE.contains(&kind) || AFTER_PALETTE.contains(&kind)
}

impl Order {
    fn fault_of(&self, chunk: Chunk<'_>) -> Option<&'static str> {
        let kind = &chunk.kind;
        let is_after = |earlier: &Kind| self.seen.contains(earlier);
        let next_number = self.sequence_number.map_or(0, |last| last.wrapping_add(1));
        Some(match kind {
            b"IHDR" if self.previous.is_some() => "it must be the first chunk, and stand only once",
            b"IDAT" | b"IEND" if !is_after(b"IHDR") && !is_after(b"IDAT") => "no IHDR comes before it",
            b"IDAT" if is_after(b"IDAT") && self.previous != Some(*b"IDAT") => {
                "another chunk stands between it and the IDAT before it"
            }
            b"IDAT" if !is_after(b"IDAT") && self.is_indexed && !self.has_palette => "no PLTE comes before it",
            b"IEND" if !is_after(b"IDAT") => "no IDAT comes before it",
            b"fdAT" if !self.is_in_later_frame => "no fcTL stands between the IDAT chunks and it",
            _ if sequence_number_of(chunk).is_some_and(|number| number != next_number) => {
                "its sequence number is not the next one"
            }
            _ if is_after(kind) && (ONLY_ONCE.contains(&kind) || is_near_palette(kind)) => "it may stand only once",
            _ if is_after(b"IDAT") && (BEFORE_PICTURE.contains(&kind) || is_near_palette(kind)) => {
                "it must come before the IDAT chunks"
            }
            _ if is_after(b"PLTE") && BEFORE_PALETTE.contains(&kind) => "it must come before PLTE",
            _ if self.has_palette && !is_after(b"PLTE") && AFTER_PALETTE.contains(&kind) => "it must come after PLTE",
            _ => return None,
        })
    }

    fn add(&mut self, chunk: Chunk<'_>) {
        let kind = &chunk.kind;
        if kind == b"IHDR" {
            self.is_indexed = chunk.data.get(COLOUR_TYPE_OFFSET) == Some(&INDEXED);
        }
        if kind == b"IDAT" || ONLY_ONCE.contains(&kind) || is_near_palette(kind) {
            self.seen.insert(*kind);
        }
        self.is_in_later_frame |= kind == b"fcTL" && self.seen.contains(b"IDAT");
        self.sequence_number = sequence_number_of(chunk).or(self.sequence_number);
        self.previous = Some(*kind);
    }
}
