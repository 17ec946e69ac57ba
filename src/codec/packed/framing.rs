//! The chunk count and the chunk headers.

use super::error::{Error, ErrorKind};

pub const HEADER_SIZE: usize = 5;
pub const MAX_CHUNKS: usize = u8::MAX as usize;
/// The limit of a chunk's packed size and of its unpacked size.
pub const MAX_CHUNK_SIZE: usize = u16::MAX as usize;
pub const MAX_STORED_SIZE: usize = MAX_CHUNK_SIZE - HEADER_SIZE;
/// No reader looks further into a packed file than this.
pub const MAX_FILE_SIZE: usize = 1 + MAX_CHUNKS * MAX_CHUNK_SIZE;

/// Whether data is a whole file or one bare chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    File,
    Chunk,
}

/// Whether a chunk is compressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Stored = 3,
    Coded = 4,
}

/// The game takes a file that starts like a bitmap as it is.
pub fn is_plain_bitmap(data: &[u8]) -> bool {
    data.starts_with(b"BM")
}

/// The five bytes before a chunk's body.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub body_size: usize,
    pub unpacked_size: usize,
    pub method: Method,
}

impl Header {
    pub fn new(packed_size: u16, unpacked_size: u16, method: u8) -> Result<Self, ErrorKind> {
        let method = match method {
            3 => Method::Stored,
            4 => Method::Coded,
            other => return Err(ErrorKind::UnknownMethod(other)),
        };
        let body_size =
            usize::from(packed_size).checked_sub(HEADER_SIZE).ok_or(ErrorKind::PackedSizeTooSmall(packed_size))?;
        let unpacked_size = usize::from(unpacked_size);
        match method {
            Method::Stored if body_size != unpacked_size => Err(ErrorKind::StoredSizesDisagree),
            Method::Coded if unpacked_size == 0 => Err(ErrorKind::EmptyCodedChunk),
            _ => Ok(Self { body_size, unpacked_size, method }),
        }
    }

    /// Reads the header at the start of `data`.
    pub fn parse(data: &[u8]) -> Result<Self, ErrorKind> {
        let &[p0, p1, u0, u1, method] = data.first_chunk().ok_or(ErrorKind::InputEnds)?;
        Self::new(u16::from_le_bytes([p0, p1]), u16::from_le_bytes([u0, u1]), method)
    }

    pub fn write(self, out: &mut Vec<u8>) {
        out.extend_from_slice(&((HEADER_SIZE + self.body_size) as u16).to_le_bytes());
        out.extend_from_slice(&(self.unpacked_size as u16).to_le_bytes());
        out.push(self.method as u8);
    }
}

/// One chunk of a packed file, with its place in the file.
pub struct Chunk<'a> {
    pub index: usize,
    pub header: Header,
    pub body_offset: usize,
    pub body: &'a [u8],
    /// Where its output starts.
    pub out_offset: usize,
}

impl Framing {
    /// Whether `head`, the first bytes of some data, could start this framing.
    pub fn could_start(self, head: &[u8]) -> bool {
        match (self, head) {
            (Self::File, [1..=255, header @ ..]) | (Self::Chunk, header) => Header::parse(header).is_ok(),
            (Self::File, _) => false,
        }
    }

    /// Checks every header and passes each chunk on. Returns where the last chunk ends.
    pub fn for_each_chunk<'a>(self, data: &'a [u8], mut each: impl FnMut(Chunk<'a>)) -> Result<usize, Error> {
        let (count, mut offset) = match (self, data.first()) {
            (Self::Chunk, _) => (1, 0),
            (Self::File, Some(&count)) => (usize::from(count), 1),
            (Self::File, None) => return Err(Error { chunk: None, offset: 0, kind: ErrorKind::InputEnds }),
        };
        let mut out_offset = 0;
        for index in 0..count {
            let locate = |kind: ErrorKind| Error { chunk: Some(index), offset: offset as u64, kind };
            let header = Header::parse(&data[offset..]).map_err(locate)?;
            let body_offset = offset + HEADER_SIZE;
            let body = data[body_offset..].get(..header.body_size).ok_or_else(|| locate(ErrorKind::InputEnds))?;
            each(Chunk { index, header, body_offset, body, out_offset });
            out_offset += header.unpacked_size;
            offset = body_offset + body.len();
        }
        Ok(offset)
    }

    /// Whether the headers are valid, and the last chunk ends where `data` does.
    pub fn fits_exactly(self, data: &[u8]) -> bool {
        self.measure(data).is_ok_and(|sizes| sizes.packed == data.len())
    }

    /// What the headers alone tell.
    pub fn measure(self, data: &[u8]) -> Result<Sizes, Error> {
        if self == Self::File && is_plain_bitmap(data) {
            return Ok(Sizes { packed: data.len(), unpacked: data.len() });
        }
        let mut unpacked = 0;
        let packed = self.for_each_chunk(data, |chunk| unpacked += chunk.header.unpacked_size)?;
        Ok(Sizes { packed, unpacked })
    }
}

/// How large some packed data is, as it is stored and when it is decoded.
pub struct Sizes {
    /// Without spare bytes after the last chunk.
    pub packed: usize,
    #[cfg_attr(not(any(test, feature = "cli")), expect(dead_code, reason = "only the command plans its work by it"))]
    pub unpacked: usize,
}
