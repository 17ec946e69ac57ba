//! The chunks of a PNG, and the compressed streams in them.

use crate::format::bitmap::pixels::PNG_SIGNATURE;

/// One chunk. The file may end inside it.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    pub offset: usize,
    pub kind: [u8; 4],
    pub data: &'a [u8],
    /// `None` if the file ends before it.
    pub stored_crc: Option<u32>,
}

impl Chunk<'_> {
    pub fn computed_crc(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(&self.kind);
        hasher.update(self.data);
        hasher.finalize()
    }

    /// Where the next chunk would start.
    pub fn end(&self) -> usize {
        // Its size, its type and its CRC.
        self.offset + 3 * size_of::<u32>() + self.data.len()
    }

    pub fn name(&self) -> String {
        format!("{} at offset {}", self.kind.escape_ascii(), self.offset)
    }
}

/// Up to and with `IEND`. `file` starts with the signature.
pub fn chunks(file: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let mut next = Some(PNG_SIGNATURE.len());
    std::iter::from_fn(move || {
        let offset = next.take()?;
        let (&size, rest) = file.get(offset..)?.split_first_chunk()?;
        let (&kind, rest) = rest.split_first_chunk()?;
        let (data, rest) = rest.split_at(rest.len().min(u32::from_be_bytes(size) as usize));
        let stored_crc = rest.first_chunk().map(|&crc| u32::from_be_bytes(crc));
        let chunk = Chunk { offset, kind, data, stored_crc };
        if kind != *b"IEND" && stored_crc.is_some() {
            next = Some(chunk.end());
        }
        Some(chunk)
    })
}

/// The data of the `IDAT` chunks, one after the other.
pub fn picture_stream(file: &[u8]) -> Vec<u8> {
    let mut stream = Vec::new();
    for chunk in chunks(file).filter(|chunk| chunk.kind == *b"IDAT") {
        stream.extend_from_slice(chunk.data);
    }
    stream
}

/// An iPhone's PNG, whose picture is raw DEFLATE.
pub fn is_cgbi(file: &[u8]) -> bool {
    chunks(file).next().is_some_and(|first| first.kind == *b"CgBI")
}

/// Each compressed text, colour profile and later frame, with the chunk in which it starts.
pub fn other_streams(file: &[u8]) -> impl Iterator<Item = (Chunk<'_>, Vec<u8>)> {
    let mut chunks = chunks(file);
    // Other chunks may stand between the `fdAT` chunks of a frame. Only the next `fcTL` ends it.
    let mut frame: Option<(Chunk<'_>, Vec<u8>)> = None;
    std::iter::from_fn(move || {
        for chunk in chunks.by_ref() {
            match &chunk.kind {
                b"fdAT" => frame.get_or_insert((chunk, Vec::new())).1.extend_from_slice(frame_data(chunk)),
                b"fcTL" if frame.is_some() => break,
                _ => {
                    if let Some(stream) = named_stream(chunk) {
                        return Some((chunk, stream.to_vec()));
                    }
                }
            }
        }
        frame.take()
    })
}

/// What follows the chunk's number in the sequence.
fn frame_data(chunk: Chunk<'_>) -> &[u8] {
    chunk.data.get(size_of::<u32>()..).unwrap_or_default()
}

fn after_string(data: &[u8]) -> &[u8] {
    data.splitn(2, |&byte| byte == 0).nth(1).unwrap_or_default()
}

/// The stream of a chunk that starts with a keyword. It is empty if the fields before it are cut.
fn named_stream(chunk: Chunk<'_>) -> Option<&[u8]> {
    match (&chunk.kind, after_string(chunk.data)) {
        (b"zTXt" | b"iCCP", rest) => Some(rest.get(1..).unwrap_or_default()),
        // 1 says that it is compressed. A language and a translated keyword follow the method.
        (b"iTXt", [1, _method, rest @ ..]) => Some(after_string(after_string(rest))),
        _ => None,
    }
}
