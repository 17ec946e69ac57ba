//! Cuts data into pieces a window at a time, on several threads.
//!
//! A window starts where the one before it ended, and that is five bytes early if it had to be
//! stored. So the threads work ahead on the guess that each window ends as the last one did, and
//! what rests on a wrong guess is done again.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};

use super::compression::Compression;
use super::piece::Piece;
use crate::codec::packed::framing::{MAX_CHUNK_SIZE, MAX_CHUNKS, MAX_STORED_SIZE};
use crate::support::parallel;

struct Window<'a> {
    start: usize,
    size: usize,
    pieces: Vec<Piece<'a>>,
}

impl<'a> Window<'a> {
    fn cut(data: &'a [u8], start: usize, level: Compression, mut spare_chunks: usize) -> Self {
        let pieces = Piece::cut(&data[start..data.len().min(start + MAX_CHUNK_SIZE)], level, &mut spare_chunks);
        Self { start, size: pieces.iter().map(|piece| piece.data.len()).sum(), pieces }
    }
}

pub fn cut_all(data: &[u8], level: Compression, threads: NonZero<usize>) -> Vec<Piece<'_>> {
    let mut spare_chunks = MAX_CHUNKS.saturating_sub(data.len().div_ceil(MAX_STORED_SIZE));
    let (mut at, mut stride) = (0, MAX_CHUNK_SIZE);
    let mut pieces = Vec::new();
    while at < data.len() {
        let starts: Vec<usize> = (at..data.len()).step_by(stride).collect();
        let is_guess_wrong = AtomicBool::new(false);
        let shares = parallel::run_workers(&starts, threads, |starts| {
            let mut windows = Vec::new();
            while !is_guess_wrong.load(Ordering::Relaxed)
                && let Some(&start) = starts.next()
            {
                let window = Window::cut(data, start, level, spare_chunks);
                is_guess_wrong.fetch_or(window.size != stride, Ordering::Relaxed);
                windows.push(window);
            }
            windows
        });
        let mut windows: Vec<Window<'_>> = shares.into_iter().flatten().collect();
        windows.sort_by_key(|window| window.start);
        for window in windows {
            // It may also have used spare chunks that an earlier window has taken since.
            let Some(left) = spare_chunks.checked_sub(window.pieces.len() - 1).filter(|_| window.start == at) else {
                break;
            };
            (spare_chunks, stride) = (left, window.size);
            at += window.size;
            pieces.extend(window.pieces);
        }
    }
    pieces
}
