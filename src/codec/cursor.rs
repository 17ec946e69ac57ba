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

/// Reads bits, and reports each stretch of them as an event.
pub struct Cursor<'i, 's> {
    input: &'i mut dyn BufRead,
    sink: Option<Sink<'s>>,
    order: Order,
    /// The bit position that reading must not pass.
    pub limit: u64,
    position: u64,
    /// The next bits in reading order, from the highest down, and then zeros.
    ahead: u64,
    held: u32,
    event_start: u64,
    first_bits: u64,
    extra_bits: u32,
    extra: u32,
    /// The symbol that the item being read started with.
    pub symbol: Option<u16>,
}

fn with_each_byte_reversed(word: u64) -> u64 {
    word.reverse_bits().swap_bytes()
}

impl<'i, 's> Cursor<'i, 's> {
    pub fn new(input: &'i mut dyn BufRead, order: Order, sink: Option<Sink<'s>>) -> Self {
        let limit = u64::MAX;
        Self {
            input,
            sink,
            order,
            limit,
            position: 0,
            ahead: 0,
            held: 0,
            event_start: 0,
            first_bits: 0,
            extra_bits: 0,
            extra: 0,
            symbol: None,
        }
    }

    /// Only between two bytes.
    pub fn set_order(&mut self, order: Order) {
        if order != self.order {
            self.ahead = with_each_byte_reversed(self.ahead);
            self.order = order;
        }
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

    /// Holds at least `count` bits afterwards, at most 32, unless the input ends.
    #[inline(never)]
    fn fill(&mut self, count: u32) -> io::Result<()> {
        while self.held < count {
            let bytes = self.input.fill_buf()?;
            let taken = bytes.len().min((63 - self.held as usize) / 8);
            let word = match bytes.first_chunk() {
                Some(&word) => u64::from_be_bytes(word),
                None if bytes.is_empty() => break,
                None => u64::from_be_bytes(std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))),
            };
            let word = word & !(u64::MAX >> (8 * taken));
            self.ahead |=
                (if self.order == Order::LowFirst { with_each_byte_reversed(word) } else { word }) >> self.held;
            self.held += 8 * taken as u32;
            self.input.consume(taken);
        }
        Ok(())
    }

    /// The next `count` bits, at most 32, with the first as the highest. Past the end they are zeros.
    #[inline]
    pub fn look(&mut self, count: u32) -> io::Result<u32> {
        if self.held < count {
            self.fill(count)?;
        }
        Ok((self.ahead >> 32 >> (32 - count)) as u32)
    }

    /// Reads `count` bits, and gives them as [`look`](Self::look) does.
    #[inline]
    pub fn take(&mut self, count: u32) -> Result<u32, ReadError> {
        let bits = self.look(count)?;
        if count > self.held || self.position + u64::from(count) > self.limit {
            self.position = self.limit.min(self.position + u64::from(self.held));
            return Err(ReadError::Exhausted);
        }
        let room = 64u64.saturating_sub(self.position - self.event_start).min(count.into());
        self.first_bits = self.first_bits << room | u64::from(bits) >> (u64::from(count) - room);
        self.ahead <<= count;
        self.held -= count;
        self.position += u64::from(count);
        Ok(bits)
    }

    /// Gives `step` the next 56 bits, the first of them lowest, and passes over as many as it took,
    /// until it takes none or the input's buffer runs low. Only low end first, and without a limit.
    #[inline]
    pub fn skim<E: From<io::Error>>(&mut self, mut step: impl FnMut(u64) -> Result<Option<u32>, E>) -> Result<(), E> {
        let bytes = self.input.fill_buf()?;
        let (mut ahead, mut held, mut taken) = (self.ahead.reverse_bits(), self.held, 0);
        while let Some(&word) = bytes[taken..].first_chunk() {
            // What lies above the bits that are held is the input's too, and is only put there again.
            ahead |= u64::from_le_bytes(word) << held;
            taken += (63 - held as usize) / 8;
            held |= 56;
            let Some(count) = step(ahead)? else { break };
            ahead >>= count;
            held -= count;
        }
        self.position += 8 * taken as u64 + u64::from(self.held) - u64::from(held);
        self.ahead = (ahead & ((1 << held) - 1)).reverse_bits();
        self.held = held;
        self.input.consume(taken);
        Ok(())
    }

    /// The next whole bytes, at most four, if the input has that many. Only between two bytes.
    pub fn peek<const N: usize>(&mut self) -> io::Result<Option<[u8; N]>> {
        self.look(8 * N as u32)?;
        let word = if self.order == Order::LowFirst { with_each_byte_reversed(self.ahead) } else { self.ahead };
        Ok(word.to_be_bytes().first_chunk().copied().filter(|_| self.held as usize >= 8 * N))
    }

    pub fn peek_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.peek()?.map(|[byte]| byte))
    }

    #[inline]
    pub fn bit(&mut self) -> Result<bool, ReadError> {
        Ok(self.take(1)? == 1)
    }

    /// Reads a number of `count` bits, at most 32.
    #[inline]
    pub fn bits(&mut self, count: u32) -> Result<u32, ReadError> {
        let bits = self.take(count)?;
        Ok(match self.order {
            Order::HighFirst => bits,
            Order::LowFirst => (u64::from(bits.reverse_bits()) >> (32 - count)) as u32,
        })
    }

    /// Like [`bits`](Self::bits), for those that follow a code and end the event.
    #[inline]
    pub fn extra_bits(&mut self, count: u32) -> Result<u32, ReadError> {
        self.extra_bits = count;
        self.extra = self.bits(count)?;
        Ok(self.extra)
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
    #[inline(always)]
    pub fn emit(&mut self, fact: Fact<'_>) -> io::Result<()> {
        let bit = std::mem::replace(&mut self.event_start, self.position);
        let first_bits = std::mem::take(&mut self.first_bits);
        let extra_bits = std::mem::take(&mut self.extra_bits);
        let symbol = self.symbol.take();
        match &mut self.sink {
            Some(sink) => {
                sink(&Event { fact, bit, bits: self.position - bit, extra_bits, first_bits, symbol, extra: self.extra })
            }
            None => Ok(()),
        }
    }

    /// Reports what is wrong with the bits read since the last event, and gives `fault` to end the read with.
    #[cold]
    pub fn reject<F>(&mut self, fault: F, value: Option<usize>, reason: &str) -> Halt<F> {
        let start = self.event_start;
        let reported = self.emit(Fact::Rejected { value: value.map(|value| value as u64), reason });
        self.event_start = start;
        reported.map_or_else(Halt::Io, |()| Halt::Fault(fault))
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
