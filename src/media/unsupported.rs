//! Containers that lrx does not read, known well enough to say what will.

use std::io::{self, Read};

use super::file::InputFile;
use super::parts;
use crate::error::{Problem, ProblemKind};
use crate::support::name;
use crate::support::wording::typed_path;

/// Stands for the file in a remedy.
const PLACEHOLDER: &str = "FILE";
/// Where a volume's first descriptor has its signature.
const DESCRIPTOR: u64 = 16 * 2048 + 1;
/// A tar file starts with the header of its first member.
const TAR_HEADER_SIZE: usize = 512;
const TAR_SUFFIXES: [&str; 5] = [".txz", ".tbz", ".tbz2", ".tb2", ".tzst"];

/// A type of file that lrx does not read, and what to do with it.
#[derive(Clone, Copy)]
pub struct Unsupported {
    pub what: &'static str,
    /// `FILE` in it stands for the file.
    pub remedy: &'static str,
}

const fn unsupported(what: &'static str, remedy: &'static str) -> Unsupported {
    Unsupported { what, remedy }
}

const UNTAR: &str = "unpack it first: tar -xf FILE (or 7z x, twice)";
const TAR: Unsupported = unsupported("a tar file", "unpack it first: tar -xf FILE (or 7z x)");
const GZIP_TAR: Unsupported = unsupported("a tar file compressed with gzip", UNTAR);
const UDF: Unsupported = unsupported("a UDF disc image without ISO 9660", "unpack it first: 7z x FILE");
const LATER_PART: Unsupported = unsupported(
    "one part of a split file",
    "keep all parts in one folder and name the .001; a .zip with .z01 parts needs: 7z x GAME.zip",
);

impl Unsupported {
    /// All that [`of_head`](Self::of_head) looks at.
    pub const HEAD_SIZE: usize = TAR_HEADER_SIZE;

    pub fn problem_of(self, file: &InputFile) -> Problem {
        file.problem(format!("it is {}, which lrx does not read", self.what))
            .with_kind(ProblemKind::Unsupported)
            .with_hint(self.remedy_for(file))
    }

    /// With the file's own path in the command, where it has one.
    pub fn remedy_for(self, file: &InputFile) -> String {
        let typed = file.path.as_deref().map_or(PLACEHOLDER.into(), |path| typed_path(path, PLACEHOLDER));
        if file.region.part_paths().len() > 1 {
            return format!("join its parts: 7z x -tsplit {typed}; then {}", self.remedy);
        }
        self.remedy.replace(PLACEHOLDER, &typed)
    }

    /// `head` is the first [`HEAD_SIZE`](Self::HEAD_SIZE) bytes of `file`.
    pub fn of(file: &InputFile, head: &[u8]) -> io::Result<Option<Self>> {
        if let Some(unsupported) = Self::of_head(head, &file.name) {
            return Ok(Some(unsupported));
        }
        if head.starts_with(b"\x1F\x8B")
            && let Some(tar) = Self::gzip_tar(file)
        {
            return Ok(Some(tar));
        }
        if file.region.available_len > DESCRIPTOR && file.region.rest(DESCRIPTOR).head(5, &mut Vec::new())? == b"BEA01"
        {
            return Ok(Some(UDF));
        }
        Ok(parts::is_later_part(file).then_some(LATER_PART))
    }

    /// lrx cannot look into xz, bzip2 or Zstandard, so there the name tells whether a tar file is inside.
    pub fn of_head(head: &[u8], file_name: &str) -> Option<Self> {
        let holds_tar = name::has_suffix(name::split_extension(file_name).0, ".tar")
            || TAR_SUFFIXES.iter().any(|suffix| name::has_suffix(file_name, suffix));
        let starts_with = |signature: &[u8]| head.starts_with(signature);
        let is_xz = starts_with(b"\xFD7zXZ\0");
        let is_bzip2 = matches!(
            head,
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..] | [b'B', b'Z', b'h', _, 0x17, 0x72, 0x45, ..]
        );
        // pzstd starts with a frame that readers skip.
        let is_zstd = starts_with(b"\x28\xB5\x2F\xFD") || starts_with(b"\x50\x2A\x4D\x18");
        // xz and zstd name their output by cutting off the suffix, and refuse a file without it.
        let remedy = |suffix: &str, with_suffix: &'static str, without: &'static str| {
            if file_name.ends_with(suffix) { with_suffix } else { without }
        };
        Some(match head {
            _ if is_tar_header(head) => TAR,
            _ if is_xz && holds_tar => unsupported("a tar file compressed with xz", UNTAR),
            _ if is_bzip2 && holds_tar => unsupported("a tar file compressed with bzip2", UNTAR),
            _ if is_zstd && holds_tar => unsupported("a tar file compressed with Zstandard (zstd)", UNTAR),
            _ if is_xz => unsupported(
                "an xz file",
                remedy(".xz", "unpack it first: xz -dk FILE (or 7z x)", "unpack it first: 7z x FILE"),
            ),
            _ if is_bzip2 => unsupported("a bzip2 file", "unpack it first: bzip2 -dk FILE (or 7z x)"),
            _ if is_zstd => unsupported(
                "a Zstandard file",
                remedy(".zst", "unpack it first: zstd -d FILE", "unpack it first: zstd -d FILE -o unpacked"),
            ),
            _ if starts_with(b"MSCF\0\0\0\0") => {
                unsupported("a Microsoft cabinet", "unpack it first: cabextract FILE (or 7z x)")
            }
            _ if starts_with(b"ISc(") => {
                unsupported("an InstallShield cabinet", "run its installer, or unpack it first: unshield x FILE")
            }
            _ if starts_with(b"Rar!\x1A\x07") => {
                unsupported("a RAR archive", "unpack it first: unrar x FILE (or 7z x)")
            }
            _ if starts_with(b"MComprHD") => {
                unsupported("a CHD disc image", "convert it first: chdman extractcd -i FILE -o game.cue")
            }
            _ if starts_with(b"ECM\0") => unsupported("an ECM disc image", "convert it first: unecm FILE (or ecm2bin)"),
            _ => return None,
        })
    }

    /// lrx inflates such a file like any other of gzip, but cannot reach what is in the tar file.
    pub fn gzip_tar(file: &InputFile) -> Option<Self> {
        let mut header = [0; TAR_HEADER_SIZE];
        flate2::read::MultiGzDecoder::new(file.region.open().ok()?).read_exact(&mut header).ok()?;
        is_tar_header(&header).then_some(GZIP_TAR)
    }
}

/// The oldest tar format has no signature, but every header has a checksum: in octal, the sum of its bytes with spaces
/// in the checksum's own place.
pub fn is_tar_header(head: &[u8]) -> bool {
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    let Some(header) = head.get(..TAR_HEADER_SIZE) else { return false };
    let digits = str::from_utf8(&header[CHECKSUM]).unwrap_or_default().trim_matches(['\0', ' ']);
    let Ok(stored) = u32::from_str_radix(digits, 8) else { return false };
    let sum_of = |bytes: &[u8]| -> u32 { bytes.iter().map(|&byte| u32::from(byte)).sum() };
    stored == sum_of(header) - sum_of(&header[CHECKSUM]) + sum_of(b"        ")
}
