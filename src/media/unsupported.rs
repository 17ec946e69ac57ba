//! Containers that lrx does not read, known well enough to say what will.

use std::io;

use super::file::File;
use super::parts;
use crate::problem::Problem;

/// Where a volume's first descriptor has its signature.
const DESCRIPTOR: u64 = 16 * 2048 + 1;

/// A type of file that lrx does not read, and what to do with it.
#[derive(Clone, Copy)]
pub struct Unsupported {
    pub what: &'static str,
    pub remedy: &'static str,
}

const BY_SIGNATURE: [(u64, &[u8], Unsupported); 4] = [
    (
        0,
        b"MComprHD",
        Unsupported { what: "a CHD disc image", remedy: "convert it first: chdman extractcd -i GAME.chd -o GAME.cue" },
    ),
    (
        0,
        b"ECM\0",
        Unsupported { what: "an ECM disc image", remedy: "convert it first: unecm GAME.bin.ecm (or ecm2bin)" },
    ),
    (0, b"Rar!\x1A\x07", Unsupported { what: "a RAR archive", remedy: "unpack it first: unrar x GAME.rar (or 7z x)" }),
    (
        DESCRIPTOR,
        b"BEA01",
        Unsupported { what: "a UDF disc image without ISO 9660", remedy: "unpack it first: 7z x GAME.iso" },
    ),
];

impl Unsupported {
    pub fn problem_of(self, file: &File) -> Problem {
        file.problem(format!("it is {}, which lrx does not read", self.what)).hint(self.remedy)
    }

    pub fn of(file: &File) -> io::Result<Option<Self>> {
        for (offset, signature, unsupported) in BY_SIGNATURE {
            if file.region.held > offset
                && file.region.rest(offset).head(signature.len(), &mut Vec::new())? == signature
            {
                return Ok(Some(unsupported));
            }
        }
        let remedy = "keep all parts in one folder and name the .001; a .zip with .z01 parts needs: 7z x GAME.zip";
        Ok(parts::is_later_part(file).then_some(Self { what: "one part of a split file", remedy }))
    }
}
