//! A compressor for the rows of pictures. It looks only for copies of eight bytes or more, since
//! shorter ones hardly beat coded pixels. On pictures that comes near the size of zlib-rs's level 2
//! in well under half its time; on other data it is correct, but poor.

mod bits;
mod block;
mod lengths;
mod matches;
mod token;

use fearless_simd::{Level, dispatch};

use bits::Bits;
use matches::Finder;

/// A window of 32 KiB, and the level "fastest".
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// About how much input shares one pair of codes.
const BLOCK_SIZE: usize = 96 << 10;

pub fn zlib(data: &[u8]) -> Vec<u8> {
    // Newer processors shift and count bits faster. The bytes are the same.
    dispatch!(Level::new(), _ => compress(data))
}

#[inline(always)]
fn compress(data: &[u8]) -> Vec<u8> {
    let mut bits = Bits::after(&ZLIB_HEADER);
    let mut finder = Finder::new(data);
    loop {
        let (tokens, is_last) = finder.next_tokens(BLOCK_SIZE);
        block::write(tokens, is_last, &mut bits);
        if is_last {
            break;
        }
    }
    let mut stream = bits.finish();
    stream.extend(simd_adler32::adler32(&data).to_be_bytes());
    stream
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(size: usize) -> Vec<u8> {
        (0..size).map(|index| twox_hash::XxHash3_64::oneshot(&index.to_le_bytes()) as u8).collect()
    }

    /// The size, once another inflater has given the data back.
    fn checked_size(data: &[u8]) -> usize {
        let stream = zlib(data);
        let mut out = vec![0; data.len()];
        assert_eq!(libdeflater::Decompressor::new().zlib_decompress(&stream, &mut out).unwrap(), data.len());
        assert!(out == data);
        stream.len()
    }

    #[test]
    fn every_size_near_a_word_or_a_block_round_trips() {
        for size in (0..20).chain(BLOCK_SIZE - 9..BLOCK_SIZE + 9) {
            assert!(checked_size(&vec![7; size]) < 100 + size / 150);
            assert!(checked_size(&noise(size)) < 150 + size + size / 200);
        }
    }

    #[test]
    fn copies_reach_the_whole_window_and_no_further() {
        let repeated = |period: usize| [&noise(2000)[..], &vec![0; period - 2000]].concat().repeat(8);
        assert!(checked_size(&repeated(32_768)) < 12_000);
        assert!(checked_size(&repeated(32_769)) > 16_000);
    }
}
