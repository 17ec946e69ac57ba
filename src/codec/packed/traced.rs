//! Reads a whole packed file or chunk step by step, headers included.

use std::io::{BufRead, Read};

use super::error::Error;
use super::framing::{Framing, Header, Method, is_plain_bitmap};
use super::plain::{PlainReader, Step};
use crate::codec::cursor::{Cursor, Order};
use crate::codec::lookahead::Lookahead;
use crate::codec::trace::{Fact, Halt, Sink};
use crate::codec::trace_names::HeaderField;

/// Decodes `input`, reporting every step.
pub fn trace(input: impl Read, framing: Framing, sink: Sink<'_>) -> Result<Vec<u8>, Halt<Error>> {
    let mut input = Lookahead::new(input);
    let is_plain = framing == Framing::File && is_plain_bitmap(input.fill_buf()?);
    let mut out = Vec::new();
    let cursor = Cursor::new(&mut input, Order::HighFirst, Some(sink));
    let mut reader = PlainReader { cursor, out: &mut out, chunk: None };
    let result = if is_plain { reader.stored() } else { reader.chunks(framing) };
    result.map_err(|halt| halt.map(|kind| reader.locate(kind, 0)))?;
    reader.cursor.emit(Fact::End { out: reader.position() })?;
    Ok(out)
}

impl PlainReader<'_, '_, '_> {
    fn chunks(&mut self, framing: Framing) -> Step<()> {
        let mut count = 1;
        if framing == Framing::File {
            count = self.cursor.byte()?;
            self.cursor.emit(Fact::header(HeaderField::Other("chunk count"), count))?;
        }
        for index in 0..count {
            self.chunk = Some(index.into());
            self.cursor.emit(Fact::Chunk { index: index.into(), out: self.position() })?;
            let header = self.header()?;
            self.body(header)?;
        }
        Ok(self.cursor.skip_spare()?)
    }

    fn header(&mut self) -> Step<Header> {
        let packed_size = u16::from_le_bytes(self.cursor.bytes()?);
        self.cursor.emit(Fact::header(HeaderField::Other("packed size"), packed_size))?;
        let unpacked_size = u16::from_le_bytes(self.cursor.bytes()?);
        self.cursor.emit(Fact::header(HeaderField::Other("unpacked size"), unpacked_size))?;
        let method = self.cursor.byte()?;
        let header = Header::new(packed_size, unpacked_size, method)
            .map_err(|kind| self.cursor.reject(kind, Some(method.into()), &format!("method: {method}")))?;
        let meaning = if header.method == Method::Stored { "stored" } else { "coded" };
        self.cursor.emit(Fact::Header { name: HeaderField::ChunkMethod, value: method.into(), meaning })?;
        Ok(header)
    }
}
