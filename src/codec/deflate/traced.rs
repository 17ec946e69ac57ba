//! Reads a whole input step by step, with all its members and what follows them.

use std::io::{Read, Write};

use super::blocks::{BeyondWindow, Inflater};
use super::error::{Error, Step};
use super::history::History;
use super::plain::TraceMode;
use super::{Decoded, GZIP_MAGIC, Wrapper};
use crate::codec::cursor::{Cursor, Order};
use crate::codec::lookahead::Lookahead;
use crate::codec::trace::{Fact, Halt, Sink};

/// How a traced stream ended.
pub struct Traced {
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `lrx explain` shows it"))]
    pub beyond_window: Option<BeyondWindow>,
    pub decoded: Decoded,
    /// How many of the bytes were copied from what the input lacks.
    pub unknown: u64,
}

/// Decodes `input`, reporting every step.
pub fn trace(
    wrapper: Wrapper,
    mode: TraceMode,
    input: impl Read,
    out: &mut dyn Write,
    sink: Sink<'_>,
) -> Result<Traced, Halt<Error>> {
    let mut input = Lookahead::new(input);
    let mut cursor = Cursor::new(&mut input, Order::LowFirst, Some(sink));
    let result = Inflater::new(&mut cursor, History::new(out, u64::MAX)).whole_input(wrapper, mode);
    result.map_err(|halt| halt.map(|fault| fault.at(cursor.item_start() / 8)))
}

impl Inflater<'_, '_, '_, '_> {
    pub fn whole_input(&mut self, wrapper: Wrapper, mode: TraceMode) -> Step<Traced> {
        self.may_skim = mode.skims;
        let may_repeat = wrapper == Wrapper::Gzip || (wrapper == Wrapper::Zlib && mode.is_lenient);
        for index in 0.. {
            self.stream(wrapper, mode, index)?;
            if self.cursor.peek_byte()? == Some(0) {
                while self.cursor.peek_byte()? == Some(0) {
                    self.cursor.byte()?;
                }
                self.cursor.emit(Fact::Padding)?;
            }
            let next: Option<[u8; GZIP_MAGIC.len()]> = self.cursor.peek()?;
            if !may_repeat || next.and_then(|head| Wrapper::of(&head)) != Some(wrapper) {
                break;
            }
        }
        let trailing = self.cursor.peek_byte()?.map(|_| self.cursor.position() / 8);
        self.cursor.skip_spare()?;
        self.cursor.emit(Fact::End { out: self.history.position })?;
        Ok(Traced {
            decoded: Decoded { size: self.history.position, trailing },
            unknown: self.history.unknown_count,
            beyond_window: self.beyond_window,
        })
    }
}
