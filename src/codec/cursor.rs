//! The bit reader of the step-by-step readers.
//!
//! Each event takes exactly the bits read since the event before, so a trace cannot skip
//! a bit or count one twice.

use std::io::{self, BufRead};

use super::trace::{Event, Fact, Halt, Sink};

/// Which end of a byte is read first. A number's first bit has the same rank.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    HighFirst,
    LowFirst,
}

/// The bits ran out.
pub struct Exhausted;

/// A failed read, which `?` turns into the [`Halt`] of any format.
pub enum ReadError {
    Exhausted,
    Io(io::Error),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl<F: From<Exhausted>> From<ReadError> for Halt<F> {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Exhausted => Self::Fault(Exhausted.into()),
            ReadError::Io(error) => Self::Io(error),
        }
    }
}

pub struct Cursor<'i, 's> {
    input: &'i mut dyn BufRead,
    sink: Option<Sink<'s>>,
    pub order: Order,
    /// The bit position that reading must not pass.
    pub limit: u64,
    position: u64,
    byte: u8,
    event_start: u64,
    first_bits: u64,
}

impl<'i, 's> Cursor<'i, 's> {
    pub fn new(input: &'i mut dyn BufRead, order: Order, sink: Option<Sink<'s>>) -> Self {
        Self { input, sink, order, limit: u64::MAX, position: 0, byte: 0, event_start: 0, first_bits: 0 }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// The bit at which the item being read began.
    pub fn item_start(&self) -> u64 {
        self.event_start
    }

    pub fn is_traced(&self) -> bool {
        self.sink.is_some()
    }

    /// Some of the next bytes that no bit has been taken from; none only at the end.
    pub fn peek(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    pub fn peek_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.peek()?.first().copied())
    }

    pub fn bit(&mut self) -> Result<bool, ReadError> {
        if self.position >= self.limit {
            return Err(ReadError::Exhausted);
        }
        let index = self.position % 8;
        if index == 0 {
            self.byte = self.peek_byte()?.ok_or(ReadError::Exhausted)?;
            self.input.consume(1);
        }
        let bit = match self.order {
            Order::HighFirst => self.byte >> (7 - index) & 1,
            Order::LowFirst => self.byte >> index & 1,
        };
        if self.position - self.event_start < 64 {
            self.first_bits = self.first_bits << 1 | u64::from(bit);
        }
        self.position += 1;
        Ok(bit == 1)
    }

    /// Reads a number of `count` bits, at most 32.
    pub fn bits(&mut self, count: u32) -> Result<u32, ReadError> {
        let mut value = 0;
        for index in 0..count {
            let bit = u32::from(self.bit()?);
            value = match self.order {
                Order::HighFirst => value << 1 | bit,
                Order::LowFirst => value | bit << index,
            };
        }
        Ok(value)
    }

    pub fn byte(&mut self) -> Result<u8, ReadError> {
        Ok(self.bits(8)? as u8)
    }

    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N], ReadError> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.byte()?;
        }
        Ok(bytes)
    }

    /// Reports what the bits read since the last event mean.
    pub fn emit(&mut self, fact: Fact<'_>) -> io::Result<()> {
        let bit = std::mem::replace(&mut self.event_start, self.position);
        let first_bits = std::mem::take(&mut self.first_bits);
        match &mut self.sink {
            Some(sink) => sink(&Event { fact, bit, bits: self.position - bit, first_bits }),
            None => Ok(()),
        }
    }

    /// Passes over the rest of the current byte.
    pub fn align(&mut self) -> Result<(), ReadError> {
        if !self.position.is_multiple_of(8) {
            self.bits(8 - (self.position % 8) as u32)?;
            self.emit(Fact::Padding)?;
        }
        Ok(())
    }

    /// Reads whole bytes up to the limit or the end of the input, and counts them.
    pub fn drain(&mut self, mut each: impl FnMut(u8)) -> Result<u64, ReadError> {
        let mut count = 0;
        while self.position < self.limit && self.peek_byte()?.is_some() {
            each(self.byte()?);
            count += 1;
        }
        Ok(count)
    }

    /// Passes over everything up to the limit or the end of the input.
    pub fn skip_spare(&mut self) -> Result<(), ReadError> {
        self.align()?;
        match self.drain(|_| ())? {
            0 => Ok(()),
            count => Ok(self.emit(Fact::Spare { count })?),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(order: Order, counts: &[u32]) -> Vec<Option<u32>> {
        let mut input = &[0x9A, 0x36, 0xE3][..];
        let mut cursor = Cursor::new(&mut input, order, None);
        counts.iter().map(|&count| cursor.bits(count).ok()).collect()
    }

    #[test]
    fn high_first_reads_the_published_example() {
        assert_eq!(read(Order::HighFirst, &[3, 4, 10, 8]), [Some(0b100), Some(0b1101), Some(0b0001101101), None]);
    }

    #[test]
    fn low_first_fills_numbers_from_the_bottom() {
        assert_eq!(read(Order::LowFirst, &[4, 8, 12]), [Some(0xA), Some(0x69), Some(0xE33)]);
    }
}
