//! Tells whether data is raw DEFLATE, which has no signature.

use std::io;

use super::Wrapper;
use super::blocks::Inflater;
use super::error::Fault;
use super::history::History;
use super::plain::TraceMode;
use super::traced::Traced;
use crate::codec::cursor::{Cursor, Order};
use crate::codec::trace::Halt;

/// Data that inflates to this many bytes without an error is taken to be DEFLATE.
const MAX_TRIAL_SIZE: u64 = 64 << 20;

/// How far some data is raw DEFLATE, which may have started earlier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RawFit {
    ToItsEnd,
    /// It is valid, but cut short or followed by something else.
    InPart,
    No,
}

pub fn raw_fit(mut data: &[u8]) -> RawFit {
    let mut cursor = Cursor::new(&mut data, Order::LowFirst, None);
    let mut nowhere = io::sink();
    match Inflater::new(&mut cursor, History::new(&mut nowhere, MAX_TRIAL_SIZE))
        .whole_input(Wrapper::Raw, TraceMode::LENIENT)
    {
        Ok(traced) if traced.decoded.trailing.is_none() => RawFit::ToItsEnd,
        Err(Halt::Fault(Fault::PastLimit | Fault::EndsAtFlush)) => RawFit::ToItsEnd,
        Ok(Traced { unknown: 0, .. }) | Err(Halt::Fault(Fault::Truncated)) => RawFit::InPart,
        _ => RawFit::No,
    }
}
